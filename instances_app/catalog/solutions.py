"""Storing solutions. Every row passes the checker here, and takes its numbers from it."""

import datetime
import hashlib
import json
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from instances_app.catalog.methods import claim_default_method, claim_method
from instances_app.catalog.text import one_line
from instances_app.models import Import, Instance, Run, Solution
from instances_app.models.instance import NAME_LENGTH
from instances_app.models.solution import SCORE_DIGITS
from solvers.errors import InputError
from solvers.formats import SolutionFile
from solvers.problem.solution import Objective, Routes
from solvers.verify import Violation, verify
from solvers.verify.mismatch import OTHER_INSTANCE, explained

NOTE_LENGTH = 500
MEASURES = ("vehicles", "distance", "duration", "waiting", "cost")


class Rejected(InputError):
    """The checker found violations."""

    def __init__(self, violations: list[Violation]) -> None:
        self.violations = violations
        more = f", and {len(violations) - 1} more" if len(violations) > 1 else ""
        lead = "the checker rejected these routes: " * (violations[0].kind != OTHER_INSTANCE)
        super().__init__(f"{lead}{violations[0]}{more}")


def store_run_solution(
    run: Run, routes: Routes, seconds: float, vehicles: list[int] | None = None
) -> Solution:
    """Store a run's complete routes, in place of any that it stored before."""
    fields = _measured(run.instance, routes, vehicles) | {
        "instance": run.instance,
        "origin": Solution.Origin.RUN,
        "method": run.algorithm,
        "owner_id": run.owner_id,
        "seconds": seconds,
        "found_on": timezone.localdate(),
    }
    return Solution.objects.update_or_create(run=run, defaults=fields)[0]


def store_upload(
    instance: Instance,
    routes: Routes,
    owner: User | None,
    *,
    method: str = "",
    authors: str = "",
    reference: str = "",
    seconds: float | None = None,
    seed: int | None = None,
    vehicles: list[int] | None = None,
) -> tuple[Solution, bool]:
    """The row for a visitor's routes from this method and seed, and whether it is new."""
    fields = uploaded_fields(instance, routes, vehicles, owner, authors, reference)
    fields["seconds"] = seconds
    with transaction.atomic():
        if method.strip():
            method = claim_method(method, owner)
        else:
            default = one_line(authors, NAME_LENGTH) or (owner.username if owner else "Uploaded")
            method = claim_default_method(default, owner)
        same = {key: fields.pop(key) for key in ("instance", "digest", "origin")}
        return Solution.objects.get_or_create(
            **same, method=method, seed=seed, submission=None, defaults=fields
        )


def uploaded_fields(
    instance: Instance,
    routes: Routes,
    vehicles: list[int] | None,
    owner: User | None,
    authors: str,
    reference: str,
) -> dict[str, Any]:
    """A visitor's solution is dated today, so that it cannot take an equal, older record."""
    return _measured(instance, routes, vehicles) | {
        "instance": instance,
        "origin": Solution.Origin.UPLOAD,
        "owner": owner,
        "found_on": timezone.localdate(),
        "authors": one_line(authors, NOTE_LENGTH),
        "reference": one_line(reference, NOTE_LENGTH),
    }


def store_imported(
    instance: Instance,
    file: SolutionFile,
    holder: str,
    date: datetime.date | None,
    imported: Import | None,
) -> tuple[Solution, bool]:
    """The row for a published solution, and whether it is new.

    One without a date counts from today, since nothing shows that it is older than what is here.
    """
    fields = _measured(instance, file.routes, file.vehicles_in(instance.problem))
    fields |= {"reference": one_line(file.reference, NOTE_LENGTH), "imported": imported}
    return Solution.objects.get_or_create(
        instance=instance,
        digest=fields.pop("digest"),
        origin=Solution.Origin.IMPORT,
        method=one_line(holder, NAME_LENGTH),
        authors=one_line(file.authors, NOTE_LENGTH),
        **({"dated": True, "found_on": date} if date else {"dated": False}),
        defaults=fields | {"found_on": date or timezone.localdate()},
    )


def _measured(instance: Instance, routes: Routes, vehicles: list[int] | None) -> dict[str, Any]:
    problem = instance.problem
    verdict = verify(problem, routes, vehicles)
    if not verdict.feasible:
        raise Rejected(explained(problem, routes, verdict.violations))
    routes, vehicles = [route for route in routes if route], verdict.route_vehicles
    content = sorted(zip(routes, vehicles, strict=True) if problem.vehicle_types[1:] else routes)
    value = verdict.cost if instance.objective == Objective.COST else verdict.distance
    return {
        "routes": routes,
        "vehicle_numbers": None if vehicles == list(range(1, len(routes) + 1)) else vehicles,
        "digest": hashlib.sha256(json.dumps(content).encode()).hexdigest(),
        "ranked_vehicles": verdict.vehicles * (instance.objective == Objective.VEHICLES),
        "score": round(value, SCORE_DIGITS),
        **{key: getattr(verdict, key) for key in MEASURES},
    }
