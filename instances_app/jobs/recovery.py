"""Finding what the cluster has dropped. This runs outside it, in every `serve` and `worker`."""

from collections import Counter
from datetime import timedelta

from django.conf import settings
from django.db.models.functions import Now
from django_q.brokers import get_broker

from instances_app.jobs.claims import downloads, for_slots, give_back, in_state, retry
from instances_app.jobs.wake import wake_workers
from instances_app.models import Worker
from instances_app.models.job import Job

ROUND_SECONDS = 1.0
CANCELLED_ROUNDS = 3  # of silence, after which a cancelled job is ended without its worker


class Patrol:
    """Makes a round each second on behalf of `worker`, which may have no slots.

    Silence is counted in rounds, and a round begins with a write. So time in which the database
    was locked or away, or the machine asleep, never counts, and no two clocks are compared.
    """

    def __init__(self, worker: Worker) -> None:
        self.worker = worker
        self.silence: Counter[object] = Counter()
        self.idle_rounds = 0
        self.download_waits = False

    def make_round(self) -> None:
        self._sign_in()
        self._retry_silent(self._running())
        self.download_waits = any(jobs.exists() for jobs in downloads(Job.State.QUEUED))
        busy = sum(
            jobs.filter(worker=self.worker.pk).count() for jobs in for_slots(Job.State.RUNNING)
        )
        waiting = any(jobs.exists() for jobs in for_slots(Job.State.QUEUED))
        if waiting and busy < self.worker.slots and not get_broker().queue_size():
            wake_workers(self.worker.slots - busy)
        ready = Worker.objects.filter(pk=self.worker.pk, ready=True)
        self.idle_rounds = self.idle_rounds + 1 if waiting and not busy and ready.exists() else 0

    @property
    def cluster_is_stuck(self) -> bool:
        """Whether it has left work waiting for a long time, with every slot free."""
        return self.idle_rounds * ROUND_SECONDS > settings.STALE_SECONDS

    def retire(self) -> None:
        """Put the worker's jobs back in the queue. Its processes must be gone by now."""
        for job in self._running():
            if job.worker == self.worker.pk:
                give_back(job)
        Worker.objects.filter(pk=self.worker.pk).delete()

    def _sign_in(self) -> None:
        if not Worker.objects.filter(pk=self.worker.pk).update(seen_at=Now()) and self.worker.slots:
            Worker.objects.filter(seen_at__lt=Now() - timedelta(days=1)).delete()
            self.worker.seen_at = Now()
            self.worker.save(force_insert=True)

    def _running(self) -> list[Job]:
        fields = ("token", "worker", "attempts", "heartbeat_at", "cancel_requested")
        return [job for jobs in in_state(Job.State.RUNNING) for job in jobs.only(*fields)]

    def _retry_silent(self, running: list[Job]) -> None:
        before, self.silence = self.silence, Counter()
        for job in running:
            last_beat = (job.token, job.heartbeat_at)
            rounds = self.silence[last_beat] = before[last_beat] + 1
            stale = rounds * ROUND_SECONDS > settings.STALE_SECONDS
            if stale or (job.cancel_requested and rounds >= CANCELLED_ROUNDS):
                retry(job, "its worker died or stopped answering")
