"""Every change of a job's state. Each is one conditional UPDATE, so two can never both win."""

import logging
import uuid
from collections.abc import Callable
from typing import Any

from django.db.models import Exists, F, QuerySet
from django.utils import timezone

from instances_app.jobs.machine import describe_machine
from instances_app.models import Download, RoadFetch, Run
from instances_app.models.job import Job
from instances_app.models.run import SAMPLE
from solvers.installation import VERSION

MAX_ATTEMPTS = 3
HEARTBEAT_SECONDS = 0.5

logger = logging.getLogger(__name__)


def in_state(state: str) -> list[QuerySet[Any]]:
    return [*downloads(state), *for_slots(state)]


def downloads(state: str) -> list[QuerySet[Any]]:
    """They take minutes, so they have a process beside the slots.

    Lookups take turns, even on several machines, so that the geocoder's rate holds for the site.
    """
    lookups = RoadFetch.objects.filter(addresses=True)
    is_free = ~Exists(lookups.filter(state=Job.State.RUNNING))
    ready = lookups.filter(is_free) if state == Job.State.QUEUED else lookups
    return [ready.filter(state=state), Download.objects.filter(state=state)]


def for_slots(state: str) -> list[QuerySet[Any]]:
    """The jobs that take a worker's slot, in the order of service. Samples come last."""
    runs = Run.objects.filter(state=state).order_by("background", "id")
    return [
        RoadFetch.objects.filter(state=state, addresses=False),
        runs.exclude(SAMPLE),
        runs.filter(SAMPLE),
    ]


def someone_waits() -> bool:
    """Whether a queued job needs a slot more than a sample does."""
    return any(jobs.exists() for jobs in for_slots(Job.State.QUEUED)[:-1])


def claim(worker: uuid.UUID | None, kinds: Callable[[str], list[QuerySet[Any]]]) -> Job | None:
    """Start an attempt at the first queued job of these kinds, under a fresh token."""
    for queued in kinds(Job.State.QUEUED):
        while (first := queued.values_list("pk", flat=True).first()) is not None:
            token, now = uuid.uuid4(), timezone.now()
            queued.filter(pk=first).update(
                state=Job.State.RUNNING,
                attempts=F("attempts") + 1,
                token=token,
                worker=worker,
                started_at=now,
                heartbeat_at=now,
                machine=describe_machine(),
                version=VERSION,
            )
            if job := queued.model.objects.filter(pk=first, token=token).first():
                return job
    return None


def held(job: Job) -> QuerySet[Any]:
    """The job's row while this attempt holds it; empty once it is deleted, ended or taken away."""
    return type(job)._default_manager.filter(pk=job.pk, state=Job.State.RUNNING, token=job.token)


def beat(job: Job, **fields: object) -> bool:
    """Show that the attempt is alive and store `fields`, if it still holds the job."""
    return bool(held(job).update(heartbeat_at=timezone.now(), **fields))


def ending(job: Job, state: str, message: str = "") -> dict[str, object]:
    """The update that ends a job."""
    ended = {"state": state, "token": None, "finished_at": timezone.now()}
    return ended | job.closing_fields(message)


def end(job: Job, state: str, message: str = "") -> None:
    held(job).update(**ending(job, state, message))


def retry(job: Job, reason: str) -> None:
    """After an attempt that died: queue the job again, or fail it if that was the last."""
    logger.warning("%s, attempt %d of %d: %s", job, job.attempts, MAX_ATTEMPTS, reason)
    if job.attempts < MAX_ATTEMPTS:
        _requeue(job, job.attempts)
    else:
        end(job, Job.State.FAILED, f"Gave up after {MAX_ATTEMPTS} attempts. In the last, {reason}.")


def give_back(job: Job) -> None:
    """Queue the job again without counting this attempt against it."""
    _requeue(job, job.attempts - 1)


def _requeue(job: Job, attempts: int) -> None:
    wanted = held(job).filter(cancel_requested=False)
    if not wanted.update(state=Job.State.QUEUED, token=None, attempts=attempts, started_at=None):
        end(job, Job.State.CANCELLED)
