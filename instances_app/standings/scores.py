"""The best that is known of each instance, derived from the stored rows on every request."""

import datetime
from collections.abc import Iterator
from typing import Any, NamedTuple

from django.db.models import OuterRef, Q, QuerySet, Subquery

from instances_app.catalog.published import holder_name
from instances_app.models import Instance, PublishedResult, Run, Solution
from instances_app.models.solution import RANK
from solvers.problem import Kind
from solvers.solution import Objective, Status

# Printed distances have two decimals, rounded or cut off.
PRINTED_PRECISION = 0.0101
VERIFIED_PRECISION = 1e-6


class When(NamedTuple):
    """When a value was first known. Of equal values, the earlier holds the record."""

    day: datetime.date = datetime.date.max  # the latest that it can have been
    text: str = ""  # as much of the date as is known
    exact: bool = False


class Score(NamedTuple):
    vehicles: int
    distance: float
    holder: str
    seconds: float | None = None
    solution: int | None = None  # None for a claim
    run: int | None = None
    doubt: str = ""
    source: str = ""  # where the holder claimed it, if that came before any verified routes
    when: When = When()
    published: bool = False  # so that its holder may be a code of the record tables

    @property
    def holder_name(self) -> str:
        return holder_name(self.holder) if self.published else self.holder

    @property
    def verified(self) -> bool:
        return self.solution is not None

    def is_held_by(self, solution: int | None) -> bool:
        return self.verified and self.solution == solution and not self.source

    def beats(self, other: "Score") -> bool:
        """Whether this is strictly better, as far as printed digits can tell."""
        if self.vehicles != other.vehicles:
            return self.vehicles < other.vehicles
        precision = VERIFIED_PRECISION if self.verified and other.verified else PRINTED_PRECISION
        return self.distance < other.distance - precision


class Bound(NamedTuple):
    value: float
    seconds: float | None
    cuts: int | None
    run: int
    proven: bool


def best_solutions(instances: QuerySet[Instance], **filters: Any) -> dict[int, Score]:
    """Each instance's best solution among those that pass `filters`."""
    ranked = Solution.objects.filter(**filters).order_by(*RANK)
    return dict(solution_scores(_first_of_each(instances, ranked)))


def solution_scores(solutions: QuerySet[Solution]) -> Iterator[tuple[int, Score]]:
    """Each solution, with the id of its instance."""
    fields = ("instance_id", "method", "authors", "origin", "found_on", "dated", "run_id")
    for s in solutions.values_list(*fields, "vehicles", "distance", "seconds", "pk", named=True):
        when = When(s.found_on, s.found_on.isoformat() if s.dated else "", s.dated)
        values = (s.vehicles, s.distance, s.method or s.authors, s.seconds, s.pk, s.run_id)
        yield s.instance_id, Score(*values, when=when, published=s.origin == Solution.Origin.IMPORT)


def claim_scores(claims: QuerySet[PublishedResult]) -> Iterator[tuple[int, Score]]:
    """Each claim that is not a bound, with the id of its instance."""
    fields = ("instance_id", "vehicles", "distance", "method", "seconds", "doubt", "source")
    for c in claims.values_list(*fields, "year", "date", "dated", named=True):
        when = When()
        if c.date:
            when = When(c.date, c.date.isoformat(), c.dated)
        elif c.year:
            when = When(datetime.date(min(c.year, datetime.MAXYEAR), 12, 31), str(c.year))
        if c.vehicles is not None:
            values = (c.vehicles, c.distance, c.method, c.seconds, None, None, c.doubt, c.source)
            yield c.instance_id, Score(*values, when=when, published=True)


def best_known(instances: QuerySet[Instance], verified: dict[int, Score]) -> dict[int, Score]:
    """The best verified solution, unless a record that is not in doubt claims a better value.

    Routes that only match an earlier claim verify it, and leave the record with its holder.
    """
    claims = PublishedResult.objects.filter(
        instance__in=instances, role=PublishedResult.Role.RECORD, doubt=""
    )
    best = dict(verified)
    for instance, claim in claim_scores(claims):
        rival = best.get(instance)
        if rival is None or claim.beats(rival):
            best[instance] = claim
        elif not rival.beats(claim) and claim.when.day < rival.when.day:
            best[instance] = rival._replace(
                holder=claim.holder, source=claim.source, when=claim.when, published=True
            )
    return best


def best_known_of(instance: Instance) -> Score | None:
    only = Instance.objects.filter(pk=instance.pk)
    return best_known(only, best_solutions(only)).get(instance.pk)


def best_bounds(instances: QuerySet[Instance], **filters: Any) -> dict[int, Bound]:
    """Each instance's highest lower bound among the runs that pass `filters`."""
    # With a fleet, the least distance says nothing of the solution with the fewest vehicles.
    comparable = Q(objective=Objective.VEHICLES) | Q(instance__kind=Kind.TSPPD)
    runs = Run.objects.filter(comparable, lower_bound__isnull=False, **filters)
    fields = ("instance_id", "lower_bound", "seconds", "cuts", "pk", "status")
    highest = _first_of_each(instances, runs.order_by("-lower_bound", "seconds"))
    proofs = _first_of_each(instances, runs.filter(status=Status.OPTIMAL).order_by("seconds"))
    return {
        instance: Bound(value, seconds, cuts, pk, status == Status.OPTIMAL)
        for rows in (highest, proofs)
        for instance, value, seconds, cuts, pk, status in rows.values_list(*fields)
    }


def _first_of_each(instances: QuerySet[Instance], ordered: QuerySet[Any]) -> QuerySet[Any]:
    """The first of `ordered` for each instance: one index look-up each, however many rows exist."""
    first = Subquery(ordered.filter(instance=OuterRef("pk")).values("pk")[:1])
    ids = instances.order_by().annotate(first=first).values("first")
    return ordered.model.objects.filter(pk__in=ids).order_by()
