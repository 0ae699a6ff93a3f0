"""Checking runs and putting them in the queue."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import FloatField, Sum, Value
from django.db.models.fields.json import KT
from django.db.models.functions import Cast, Coalesce
from django.utils import timezone

from instances_app.catalog.solutions import store_run_solution
from instances_app.dispatch import days
from instances_app.jobs.incumbent import SHORT_FIELDS, is_complete
from instances_app.jobs.wake import wake_workers
from instances_app.models import Instance, Run
from instances_app.plans.orders import VROOM, details_of
from solvers.errors import InputError
from solvers.installation import VERSION
from solvers.problem import Problem
from solvers.registry import get_algorithm
from solvers.solve import check_options
from solvers.verify.warm_start import Start, checked_start, fitting_start

FEW_REQUESTS = 600  # these fit any memory, so their problem need not be loaded to see that


class QuotaExceeded(InputError):
    """The owner would have more solver time waiting than one user may."""


def submit(runs: Sequence[Run], enrol: bool = True) -> list[Run]:
    """Check unsaved runs, and queue all of them or none. `enrol` finds the day of each plan."""
    fitting, own_start = set(), cache(_own_start)
    for run in runs:
        _check_request(run)
        if run.warm_start is None and not run.keeping and run.instance.format == VROOM:
            run.warm_start, run.warm_vehicles = own_start(run.instance)
        # Runs that differ only in seed or limits need the problem loaded once.
        key = repr(
            (
                run.instance_id,
                run.algorithm,
                run.parameters,
                run.objective,
                run.fleet,
                run.warm_start,
            )
        )
        if key not in fitting:
            _check_fit(run)
            fitting.add(key)
    with transaction.atomic():
        _check_quotas(runs)
        created = Run.objects.bulk_create(runs, batch_size=500)
        for run in created if enrol else ():
            days.enrol(run)
        wake_workers(len(created))
    return created


def record(run: Run, result: dict[str, Any]) -> Run:
    """Store an unsaved run whose result is there without a search."""
    vars(run).update({name: result.get(name) for name in SHORT_FIELDS})
    run.state, run.result, run.finished_at = Run.State.DONE, result, timezone.now()
    run.algorithm, run.objective, run.version = result["algorithm"], result["objective"], VERSION
    run.parameters = result["parameters"]
    run.save()
    if is_complete(result):
        store_run_solution(run, run.routes, result["seconds"], run.route_vehicles)
    return run


def _own_start(instance: Instance) -> Start | tuple[None, None]:
    """VROOM's input may ask for one, with its vehicles' `steps`."""
    start = fitting_start(instance.problem, details_of(instance, carried=False).start)
    return start if start[0] else (None, None)


def check(run: Run) -> None:
    """Raise InputError unless the unsaved `run` can be solved, and complete its settings."""
    _check_request(run)
    _check_fit(run)


def _check_request(run: Run) -> None:
    if not run.instance.available:
        message = f"the file of {run.instance.name} has not been imported yet"
        raise InputError(message, field="instance")
    if not isinstance(run.parameters or {}, dict):
        raise InputError("must map names to values", field="parameters")
    run.parameters = get_algorithm(run.algorithm).settings(run.parameters)
    run.objective = run.objective or run.instance.objective
    check_options(run.time_limit, run.iterations, run.seed, run.objective)
    if run.time_limit is not None and run.time_limit > settings.MAX_TIME_LIMIT:
        raise InputError(f"must be at most {settings.MAX_TIME_LIMIT:,} seconds", field="time_limit")


def _check_fit(run: Run) -> None:
    algorithm = get_algorithm(run.algorithm)
    small = run.instance.requests <= FEW_REQUESTS
    if small and algorithm.check is None and run.fleet is None and run.warm_start is None:
        algorithm.require_takes(run.instance.kind, run.instance.features, run.objective)
        return
    if run.fleet is not None:
        most = run.instance.problem.fleet or 1_000_000
        if not 1 <= run.fleet <= most:
            raise InputError(f"must be from 1 to {most:,} for this instance", field="fleet")
    algorithm.require_fit(run.problem, run.parameters, run.objective)
    algorithm.require_memory(run.problem, run.objective, settings.RUN_MEMORY_MB * 2**20)
    if run.warm_start is not None:
        _check_warm_start(run.problem, run.warm_start, run.warm_vehicles)


def _check_warm_start(problem: Problem, routes: object, vehicles: Any) -> None:
    if not isinstance(routes, list) or not all(
        isinstance(route, list) and all(type(stop) is int for stop in route) for route in routes
    ):
        raise InputError("must be a list of routes, each a list of stops", field="warm_start")
    if vehicles is not None and not (
        isinstance(vehicles, list) and set(map(type, vehicles)) <= {int}
    ):
        raise InputError("must be a list of vehicles' numbers", field="warm_vehicles")
    checked_start(problem, routes, vehicles)


def _check_quotas(runs: Sequence[Run]) -> None:
    owners = {run.owner_id for run in runs if run.owner_id is not None}
    # The lock makes one user's simultaneous requests take turns.
    for user in User.objects.select_for_update(no_key=True).filter(pk__in=owners, is_staff=False):
        asked = sum(_cost(run) for run in runs if run.owner_id == user.pk)
        waiting = _queued_seconds(user)
        if waiting + asked > settings.QUEUED_SECONDS_PER_USER:
            raise QuotaExceeded(
                f"this would add {asked / 3600:,.2f} hours of solver time to the "
                f"{waiting / 3600:,.2f} that you have waiting, and the limit is "
                f"{settings.QUEUED_SECONDS_PER_USER / 3600:,g}. Ask for less, or cancel some runs."
            )


def _cost(run: Run) -> float:
    return (run.time_limit or settings.UNLIMITED_RUN_SECONDS) * run.parameters.get("threads", 1)


def _queued_seconds(user: User) -> float:
    """The sum of `_cost` over the user's unfinished runs."""
    seconds = Coalesce("time_limit", Value(float(settings.UNLIMITED_RUN_SECONDS)))
    threads = Coalesce(Cast(KT("parameters__threads"), FloatField()), Value(1.0))
    runs = Run.objects.active().filter(owner=user)
    return runs.aggregate(total=Sum(seconds * threads, default=0.0))["total"]
