"""Fetching the public benchmark sets in a worker."""

from django.contrib.auth.models import User
from django.db import transaction

from instances_app.jobs.child import Child
from instances_app.jobs.claims import end
from instances_app.jobs.errand import run_errand
from instances_app.jobs.fetch_child import fetch
from instances_app.jobs.outage import persist
from instances_app.models import Download
from instances_app.models.job import ACTIVE

MAX_MINUTES = 60


@transaction.atomic
def start_fetch(owner: User | None) -> Download:
    """Queue a download, or return the one that is under way."""
    fields = {"owner": owner, "message": "Waiting for a worker"}
    return Download.objects.filter(ACTIVE).get_or_create(defaults=fields)[0]


def execute_download(download: Download) -> None:
    if summary := run_errand(
        download, Child("pdsite download", fetch, method="spawn"), MAX_MINUTES
    ):
        persist(lambda: end(download, Download.State.DONE, summary))
