"""Saving a draft, with any road times: at once if they are few, or else in a worker."""

from dataclasses import replace
from typing import NamedTuple

from django.conf import settings
from django.db import transaction

from instances_app.catalog import drafts
from instances_app.dispatch.network import known_roads
from instances_app.dispatch.versions import plan_draft
from instances_app.jobs.child import Child, Send
from instances_app.jobs.claims import beat, end, held
from instances_app.jobs.errand import run_errand
from instances_app.jobs.outage import persist
from instances_app.jobs.wake import wake_workers
from instances_app.models import Draft, Instance, RoadFetch, Run
from instances_app.models.job import ACTIVE
from solvers.errors import InputError
from solvers.formats import InstanceFile
from solvers.roads.network import points_of
from solvers.roads.osrm import BLOCK, RoadTable, require_server

MAX_MINUTES = 60


class Saved(NamedTuple):
    instance: Instance
    is_new: bool
    run: Run | None


def save(draft: Draft, file: InstanceFile, then_plan: bool = False) -> Saved | RoadFetch:
    known = _known_roads(draft)
    points = set(points_of(file.problem)) if draft.read_options.roads else set()
    if len(points) * len(points.difference(known.points if known else ())) <= BLOCK**2:
        return _store(draft, *drafts.with_roads(draft, file, known), then_plan)
    require_server(settings.OSRM_URL)
    return queue(draft, then_plan=then_plan)


@transaction.atomic
def queue(draft: Draft, **fields: bool) -> RoadFetch:
    drafts.hold(draft)
    defaults = {"owner": draft.owner, "message": "Waiting for a worker", **fields}
    job, _ = RoadFetch.objects.filter(ACTIVE).get_or_create(draft=draft, defaults=defaults)
    wake_workers(1)
    return job


def _known_roads(draft: Draft) -> RoadTable | None:
    """A new version keeps the times of the old, so that the two plans can be compared."""
    return known_roads(draft.parent) if draft.parent else None


@transaction.atomic
def _store(draft: Draft, file: InstanceFile, offsets: list[float] | None, then_plan: bool) -> Saved:
    instance, is_new = drafts.store(draft, file, offsets)
    return Saved(instance, is_new, plan_draft(draft, instance) if then_plan else None)


def execute_road_fetch(job: RoadFetch) -> None:
    if (draft := persist(lambda: job.draft)) is None:
        raise InputError("its upload is gone")
    known = persist(lambda: _known_roads(draft))

    def fetch(send: Send) -> tuple[InstanceFile, list[float] | None]:
        return drafts.with_roads(draft, replace(drafts.read(draft), reading=None), known, send)

    if result := run_errand(job, Child(f"pdsite road fetch {job.pk}", fetch), MAX_MINUTES):
        persist(lambda: _conclude(job, draft, *result))


@transaction.atomic
def _conclude(job: RoadFetch, draft: Draft, file: InstanceFile, offsets: list[float]) -> None:
    if beat(job):
        saved = _store(draft, file, offsets, job.then_plan)
        held(job).update(instance=saved.instance, run=saved.run)
        end(job, RoadFetch.State.DONE, f"Saved {saved.instance}.")
