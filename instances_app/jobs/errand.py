"""Watching a child that fetches something, and reports its progress in words."""

from collections.abc import Callable
from functools import partial
from typing import Any

from instances_app.jobs.child import Child
from instances_app.jobs.claims import HEARTBEAT_SECONDS, beat, end, retry
from instances_app.jobs.outage import persist
from instances_app.models.job import Job


def run_errand(job: Job, child: Child, max_minutes: int, take: Callable[[Any], str] = str) -> Any:
    """The child's result. Without one, the job has been failed, queued again or taken away.

    `take` gets all that the child sends, and puts it in words.
    """
    with child:
        message = "Starting"
        while not child.wait(HEARTBEAT_SECONDS) and child.seconds < 60 * max_minutes:
            message = [message, *map(take, child.news())][-1]
            if not persist(partial(beat, job, message=message)):
                return None
    for news in child.news():
        take(news)
    if child.result is None:
        persist(lambda: _give_up(job, child, max_minutes))
    return child.result


def _give_up(job: Job, child: Child, max_minutes: int) -> None:
    if child.error is not None:
        end(job, Job.State.FAILED, child.error)
    elif child.seconds >= 60 * max_minutes:
        end(job, Job.State.FAILED, f"Gave up after {max_minutes} minutes.")
    else:
        retry(job, f"the download {child.cause_of_death}")
