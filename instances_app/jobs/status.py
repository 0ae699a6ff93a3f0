"""What the workers and the queue are doing."""

from dataclasses import dataclass

from django.db.models import Min, Q

from instances_app.models import Run, Worker
from instances_app.models.run import SAMPLE


@dataclass(frozen=True)
class QueueStatus:
    workers: list[Worker]
    slots: int
    queued: int
    running: int


def queue_status() -> QueueStatus:
    workers = list(Worker.objects.alive())
    return QueueStatus(
        workers=workers,
        slots=sum(worker.slots for worker in workers),
        queued=Run.objects.filter(state=Run.State.QUEUED).count(),
        running=Run.objects.filter(state=Run.State.RUNNING).count(),
    )


def free_cores() -> int:
    """How many threads a new run can have to itself, whichever worker takes it. At least 1."""
    slots = Worker.objects.alive().aggregate(least=Min("slots", default=1))["least"]
    others = Run.objects.active().values_list("parameters", flat=True)[:slots]
    return max(1, slots - sum(parameters.get("threads", 1) for parameters in others))


def worker_state() -> str:
    """Whether runs can start: "ready", "preparing" while the solvers compile, or "none"."""
    ready = list(Worker.objects.alive().values_list("ready", flat=True))
    return "ready" if any(ready) else "preparing" if ready else "none"


def waiting_for(run: Run) -> str:
    """What keeps a queued run from starting; empty for any other."""
    if run.state != Run.State.QUEUED:
        return ""
    if (state := worker_state()) != "ready":
        return "a worker" if state == "none" else "the solvers to compile"
    ahead = runs_ahead(run)
    return f"{ahead} earlier run{'s' * (ahead > 1)}" if ahead else "a free worker"


def runs_ahead(run: Run) -> int:
    """How many queued runs will start before this one."""
    if run.state != Run.State.QUEUED:
        return 0
    earlier, single = Q(pk__lt=run.pk), Q(background=False)
    if run.is_sample:
        ahead = earlier | ~SAMPLE
    else:
        ahead = (earlier & ~SAMPLE) | single if run.background else earlier & single
    return Run.objects.filter(ahead, state=Run.State.QUEUED).count()
