"""Bounds and proofs that a verified solution contradicts. They stay stored, and are never shown."""

from django.db.models import Case, Exists, OuterRef, Q, Value, When
from django.db.models.functions import Coalesce

from instances_app.models.solution import Solution
from solvers.problem.solution import Objective, Status
from solvers.problem.validation import MAX_VEHICLES

COMPLETE = (Status.FEASIBLE, Status.OPTIMAL)
MET = 1 - 3e-7  # a bound and a fractional distance that are this close have met
# Where vehicles come first, a bound beside routes is for fleets no larger than theirs.
FOR_ITS_FLEET = Q(objective=Objective.VEHICLES, status__in=COMPLETE)


def is_refuted() -> Case:
    """Of a run. Like the best known it is derived each time, since solutions come and go."""
    solutions = Solution.objects.filter(instance=OuterRef("instance"))
    allowed = Q(vehicles__lte=Coalesce(OuterRef("fleet"), MAX_VEHICLES))
    shorter = Q(distance__lt=OuterRef("lower_bound") * MET - (1 - MET))
    bounded = Q(lower_bound__isnull=False)
    claims_and_counterexamples = [
        (bounded & FOR_ITS_FLEET, shorter & Q(vehicles__lte=OuterRef("vehicles"))),
        (bounded & ~FOR_ITS_FLEET, shorter & allowed),
        (FOR_ITS_FLEET & Q(status=Status.OPTIMAL), Q(vehicles__lt=OuterRef("vehicles"))),
        (Q(fleet_bound__gt=1), Q(vehicles__lt=OuterRef("fleet_bound"))),
        (Q(status=Status.INFEASIBLE), allowed),
    ]
    refutations = [
        When(claim & Exists(solutions.filter(counterexample)), then=True)
        for claim, counterexample in claims_and_counterexamples
    ]
    return Case(*refutations, default=False)


def sound_status() -> Case:
    """Of a run that is annotated as `refuted` or not. Its routes stand either way."""
    return Case(
        When(refuted=False, then="status"),
        When(status__in=COMPLETE, then=Value(Status.FEASIBLE.value)),
        default=Value(Status.UNKNOWN.value),
    )
