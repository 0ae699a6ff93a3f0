"""Storing the next version of a day's plan: after a search, or as the dispatcher left it."""

from dataclasses import asdict, replace
from typing import Any
from uuid import uuid4

from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction

from instances_app.catalog import drafts
from instances_app.catalog.instances import store_instance
from instances_app.catalog.names import split_name
from instances_app.dispatch.days import add_version, is_run_by
from instances_app.dispatch.news import News, vehicles_of
from instances_app.dispatch.outlook import Outlook
from instances_app.jobs.status import free_cores
from instances_app.jobs.submit import record, submit
from instances_app.models import Day, Draft, Instance, PlanVersion, Run
from instances_app.plans.matching import what_still_fits
from instances_app.plans.orders import Orders
from instances_app.plans.plan import Plan, plan_of, version_of
from instances_app.plans.situation import Situation
from solvers.dispatch.again import measured
from solvers.errors import InputError
from solvers.registry import DEFAULT_ALGORITHM
from solvers.verify.warm_start import fitting_start

REST = "Rest of a day"  # the format of such an instance
# Seconds of search: for each order, at least, and at most.
THOROUGH, QUICK = (0.125, 3, 60), (0.01, 1, 30)
MOST_THREADS = 8  # each needs memory, and a large machine keeps cores for the next plan


def draft_after(plan: Plan, news: News, owner: User | None) -> Draft:
    """Unsaved: its orders, to be changed and then planned again."""
    draft = drafts.of_version(plan.orders.instance, owner, plan.orders.carried)
    draft.previous, draft.news = plan.version.run if plan.version else None, news.stored()
    return draft


def plan_draft(draft: Draft, instance: Instance) -> Run:
    """For the orders that it has become: the next version of its day, or else a new day."""
    plan, news = plan_revised_by(draft), News.from_json(draft.news)
    if plan:
        is_other_date = Orders(instance, carried=False).day != plan.orders.day
        if news.now is not None or plan.begun or not is_other_date:
            Day.objects.filter(versions__run=draft.previous).update(
                name=split_name(instance.name)[0]
            )
            return plan_again(plan, news, instance)
    return plan_first(instance, draft.owner, draft.previous)


def plan_first(instance: Instance, owner: User | None, previous: Run | None = None) -> Run:
    """It starts from what still fits of the `previous` routes, and is free to change them all."""
    run = _timed(instance, instance.requests, THOROUGH, owner=owner, previous=previous)
    if previous and (start := what_still_fits(previous, instance))[0]:
        run.warm_start, run.warm_vehicles = start
    return submit([run])[0]


def plan_revised_by(draft: Draft) -> Plan | None:
    """Unless it is someone else's, or there is none."""
    run = draft.previous
    version = version_of(run) if run and run.has_plan else None
    return working_plan(version.run) if version and is_run_by(version.day, draft.owner) else None


def working_plan(run: Run) -> Plan:
    """As the owner of its day sees it, since later versions keep its words."""
    if (version := version_of(run)) is None or not run.has_plan:
        raise InputError("only a finished plan of your own orders can be planned again")
    owner, orders = version.day.owner, version.orders
    is_hidden = settings.SHARED_MODE and not orders.public and orders.owner != owner
    return plan_of(run, carried=not is_hidden or bool(owner and owner.is_staff))


def plan_again(plan: Plan, news: News, instance: Instance | None = None) -> Run:
    """`instance` has the orders as they now are, if they have changed."""
    return search(Outlook(plan, news, instance), in_words(plan, news, instance))


@transaction.atomic
def search(outlook: Outlook, reason: str) -> Run:
    plan, keeping = outlook.plan, outlook.keeping
    is_free = keeping.afresh and outlook.situation.is_whole_day
    budget = THOROUGH if is_free else QUICK
    run = _timed(_stored(outlook), outlook.problem.requests, budget, **_lineage(plan))
    if is_free and not (keeping.pinned or keeping.fixed):
        routes, vehicles = fitting_start(outlook.problem, keeping.routes.items())
        run.warm_start, run.warm_vehicles = routes or None, vehicles or None
    else:
        run.keeping = asdict(keeping)
    submit([run], enrol=False)
    _add(plan, run, outlook.orders.instance, outlook.situation, reason)
    return run


@transaction.atomic
def keep_routes(outlook: Outlook, routes: dict[int, list[int]], reason: str) -> Run:
    """A version with these routes, and no search."""
    plan, before = outlook.plan, {left.stops[0].key: left.reason for left in outlook.plan.unserved}
    firsts = enumerate(outlook.problem.pairs[:, 0].tolist())
    reasons = {
        r: before.get(outlook.stop(n).key, "it has no place in the plan yet") for r, n in firsts
    }
    result = measured(outlook.problem, routes, reasons | outlook.keeping.held)
    run = record(Run(instance=_stored(outlook), **_lineage(plan)), result.as_dict())
    _add(plan, run, outlook.orders.instance, outlook.situation, reason)
    return run


@transaction.atomic
def undo(plan: Plan) -> Run:
    """A new version that is the one before, so that the drivers get it like any other."""
    assert plan.version
    if (old := plan.version.undo_to) is None or not old.run.result:
        raise InputError("there is nothing to undo")
    run = record(Run(instance=old.run.instance, **_lineage(plan)), old.run.result)
    undone = f"version {plan.version.number}, which held from {plan.now_in_words}"
    notes = [f"This plan takes it that no driver has followed {undone}."] * (plan.now is not None)
    situation = replace(Situation.of(old.situation), notes=notes)
    reason = f"Version {plan.version.number} was undone, so this is version {old.number} again."
    version = _add(plan, run, old.orders, situation, reason)
    PlanVersion.objects.filter(pk=version.pk).update(undo_to=old.undo_to)
    return run


def in_words(plan: Plan, news: News, instance: Instance | None = None) -> str:
    """What the dispatcher has said, as the reason for a version."""
    names, parts = vehicles_of(plan), ["The orders changed."] * bool(instance)
    for key, report in news.vehicles.items():
        was_broken = plan.situation.is_broken(key)
        if key in names and report.broken not in (None, was_broken):
            parts.append(f"{names[key]} is {'out of' if report.broken else 'back in'} service.")
        if key in names and report.late:
            parts.append(f"{names[key]} is {plan.clock.span(report.late)} late.")
    return " ".join([*parts, *["Planned afresh."] * news.afresh]) or "Planned again."


def _timed(
    instance: Instance, orders: int, budget: tuple[float, int, int], **fields: object
) -> Run:
    each, least, most = budget
    seconds = min(most, max(least, round(each * orders)))
    fields["parameters"] = {"threads": min(MOST_THREADS, free_cores())}
    return Run(instance=instance, algorithm=DEFAULT_ALGORITHM, time_limit=seconds, **fields)


def _lineage(plan: Plan) -> dict[str, Any]:
    assert plan.version
    return {"owner": plan.version.day.owner, "previous_id": plan.version.pk}


def _stored(outlook: Outlook) -> Instance:
    """The instance of its problem."""
    whole = outlook.orders.instance
    if outlook.situation.is_whole_day:
        return whole
    facts: dict[str, Any] = {"variant": uuid4().hex, "private": whole.private, "rest_of": whole}
    return store_instance(outlook.problem, REST, _lineage(outlook.plan)["owner"], **facts)[0]


def _add(plan: Plan, run: Run, orders: Instance, situation: Situation, reason: str) -> PlanVersion:
    assert plan.version
    notes = list(situation.notes)
    if fleet := plan.version.run.fleet:
        notes.append(f"The limit of {fleet} vehicles was the last search's alone, and is lifted.")
    later = plan.version.day.versions.filter(number__gt=plan.version.number)
    if newer := later.filter(run__in=Run.objects.active()).last() or plan.successor:
        lacks = f"so it lacks what changed up to version {newer.number}"
        notes.append(f"This was made from version {plan.version.number}, {lacks}.")
    situation = replace(situation, notes=notes)
    fields = {"situation": situation.stored(), "reason": reason, "undo_to": plan.version}
    return add_version(plan.version.day, run, orders, **fields)
