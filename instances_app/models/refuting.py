"""Bounds and proofs that a verified solution contradicts. They stay stored, and are never shown."""

from typing import Any

from django.db.models import Case, Exists, IntegerField, OuterRef, Q, QuerySet, When
from django.db.models.functions import Coalesce

from instances_app.models.solution import Solution
from solvers.problem.solution import Objective, Status
from solvers.problem.validation import MAX_VEHICLES

COMPLETE = (Status.FEASIBLE, Status.OPTIMAL)
PROOFS = (Status.OPTIMAL, Status.INFEASIBLE)
# A bound and a fractional distance that are this close have met. It is stricter than a solver's
# BOUND_TOLERANCE, since a false alarm only hides a bound here, where there it fails a run.
MET = 1 - 3e-7
# Where vehicles come first, a bound beside routes is for fleets no larger than theirs.
FOR_ITS_FLEET = Q(objective=Objective.VEHICLES, status__in=COMPLETE)
CLAIMS = Q(lower_bound__isnull=False) | Q(fleet_bound__gt=1) | Q(status__in=PROOFS)


def with_refuted(runs: QuerySet[Any]) -> Any:
    """Annotated as `refuted` or not. It is derived each time, since solutions come and go."""
    allowed = Coalesce("fleet", MAX_VEHICLES, output_field=IntegerField())
    runs = runs.alias(
        # It says that no solution with at most so many vehicles is shorter than its bound,
        most=Case(
            When(FOR_ITS_FLEET, then="vehicles"), default=allowed, output_field=IntegerField()
        ),
        # and that none has fewer than so many.
        fewest=Case(
            When(FOR_ITS_FLEET & Q(status=Status.OPTIMAL), then="vehicles"),
            When(status=Status.INFEASIBLE, then=allowed + 1),
            default="fleet_bound",
            output_field=IntegerField(),
        ),
    )
    solutions = Solution.objects.filter(instance=OuterRef("instance"))
    shorter = solutions.filter(
        distance__lt=OuterRef("lower_bound") * MET - (1 - MET), vehicles__lte=OuterRef("most")
    )
    # The ranked vehicles are never more, and have an index.
    smaller = solutions.filter(
        ranked_vehicles__lt=OuterRef("fewest"), vehicles__lt=OuterRef("fewest")
    )
    return runs.annotate(
        refuted=Case(When(CLAIMS, then=Exists(shorter) | Exists(smaller)), default=False)
    )


def sound_status(status: str, refuted: bool) -> str:
    """Its routes stand either way."""
    if not refuted:
        return status
    return Status.FEASIBLE.value if status in COMPLETE else Status.UNKNOWN.value


def having_status(status: str) -> Q:
    """The runs whose sound status this is."""
    fallen = [stored for stored in Status if sound_status(stored, refuted=True) == status]
    return Q(status=status, refuted=False) | Q(status__in=fallen, refuted=True)
