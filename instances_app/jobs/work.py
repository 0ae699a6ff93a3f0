"""Doing queued jobs. `work` is the task that django-q runs."""

import uuid

from instances_app.jobs.addresses import execute_lookup
from instances_app.jobs.child import explain
from instances_app.jobs.claims import claim, downloads, end, for_slots
from instances_app.jobs.fetch import execute_download
from instances_app.jobs.outage import persist
from instances_app.jobs.roads import execute_road_fetch
from instances_app.jobs.solving import Attempt
from instances_app.models import Download, RoadFetch, Run
from instances_app.models.job import Job


def work(worker: uuid.UUID | None = None) -> None:
    """Do the jobs of a slot until none is queued."""
    while job := persist(lambda: claim(worker, for_slots)):
        _execute(job)


def download(worker: uuid.UUID) -> None:
    while job := persist(lambda: claim(worker, downloads)):
        _execute(job)


def _execute(job: Job) -> None:
    try:
        if isinstance(job, Run):
            Attempt(job).execute()
        elif isinstance(job, Download):
            execute_download(job)
        elif isinstance(job, RoadFetch):
            (execute_lookup if job.addresses else execute_road_fetch)(job)
    except Exception as error:
        message = explain(error)
        persist(lambda: end(job, Job.State.FAILED, message))
