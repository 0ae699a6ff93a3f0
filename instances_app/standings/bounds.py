"""What the runs have proven of each instance."""

from typing import Any, NamedTuple

from django.db.models import Case, Q, QuerySet, When

from instances_app.models import Instance, Run
from instances_app.models.refuting import FOR_ITS_FLEET, MET
from instances_app.standings.scores import PRINTED_PRECISION, TOURS, Score, as_ranked, first_of_each
from solvers.problem.solution import Objective, Status


class Bound(NamedTuple):
    """On the distance."""

    value: float
    vehicles: int | None  # it holds for fleets up to this size; None for any
    seconds: float | None
    cuts: int | None
    run: int
    proven: bool

    def disputed_by(self, best: Score | None) -> bool:
        """Whether a published claim lies below it. Without routes, either may be the wrong one."""
        if best is None or (self.vehicles and best.ranked_vehicles > self.vehicles):
            return False
        return best.value < self.value * MET - PRINTED_PRECISION


class FleetBound(NamedTuple):
    vehicles: int
    run: int

    def disputed_by(self, best: Score | None) -> bool:
        return best is not None and best.vehicles is not None and best.vehicles < self.vehicles


class Proof(NamedTuple):
    """The bounds, which may come from two runs, beside the best verified solution."""

    distance: Bound | None
    fleet: FleetBound | None
    verified: Score | None

    @property
    def optimal(self) -> bool:
        return bool(self.distance and self.distance.proven)

    @property
    def fewest(self) -> bool:
        """Whether its fleet is minimal."""
        if not self.verified or self.verified.objective != Objective.VEHICLES:
            return False
        return self.optimal or bool(self.fleet and self.fleet.vehicles == self.verified.vehicles)

    @property
    def shortest(self) -> bool:
        """Whether nothing is shorter; where vehicles come first, with as few of them."""
        if not (self.distance and self.verified):
            return False
        value = self.verified.value
        return self.optimal or self.distance.value >= value * (1 if value % 1 == 0 else MET)

    def disputed_by(self, best: Score | None) -> bool:
        return any(bound.disputed_by(best) for bound in (self.distance, self.fleet) if bound)


def proofs(
    instances: QuerySet[Instance], verified: dict[int, Score], **filters: Any
) -> dict[int, Proof]:
    """For each instance of which a run that passes `filters` has a bound."""
    distances, fleets = best_bounds(instances, **filters), _fleet_bounds(instances, **filters)
    return {
        pk: Proof(distances.get(pk), fleets.get(pk), verified.get(pk)) for pk in distances | fleets
    }


def is_disputed(run: Run, best: Score | None) -> bool:
    """Whether `best` is a claim that contradicts a bound of this run."""
    if best is None or best.verified:
        return False
    only = Instance.objects.filter(pk=run.instance_id)
    return any(proof.disputed_by(best) for proof in proofs(only, {}, pk=run.pk).values())


def best_bounds(instances: QuerySet[Instance], **filters: Any) -> dict[int, Bound]:
    """Each instance's highest lower bound among the runs that pass `filters`."""
    # A limit on the fleet may raise the least distance. If vehicles come first it does not, but
    # only a run that found a solution shows that the limit was high enough.
    whole = as_ranked() & (FOR_ITS_FLEET | Q(fleet=None))
    runs = Run.objects.filter(whole | TOURS, lower_bound__isnull=False, **filters).unrefuted()
    fleet = Case(When(FOR_ITS_FLEET & ~TOURS, then="vehicles"))
    fields: Any = ("instance_id", "lower_bound", fleet, "seconds", "cuts", "pk", "status")
    highest = first_of_each(instances, runs.order_by("-lower_bound", "seconds"))
    proven = first_of_each(instances, runs.filter(status=Status.OPTIMAL).order_by("seconds"))
    return {
        instance: Bound._make([*values, status == Status.OPTIMAL])
        for rows in (highest, proven)
        for instance, *values, status in rows.values_list(*fields)
    }


def _fleet_bounds(instances: QuerySet[Instance], **filters: Any) -> dict[int, FleetBound]:
    """A run under any objective may give one, but it is shown only where vehicles come first."""
    runs = Run.objects.filter(fleet_bound__isnull=False, **filters).unrefuted()
    runs = runs.order_by("-fleet_bound", "pk")
    highest = first_of_each(instances, runs).filter(instance__objective=Objective.VEHICLES)
    rows = highest.exclude(TOURS).values_list("instance_id", "fleet_bound", "pk")
    return {instance: FleetBound(vehicles, pk) for instance, vehicles, pk in rows}
