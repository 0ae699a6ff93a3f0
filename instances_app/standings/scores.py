"""The best that is known of each instance, derived from the stored rows on every request."""

import datetime
from collections.abc import Iterator
from typing import Any, NamedTuple

from django.db.models import F, OuterRef, Q, QuerySet, Subquery

from instances_app.catalog.published import LOOSE, holder_name
from instances_app.models import Instance, PublishedResult, Solution
from instances_app.models.solution import RANK, summary
from solvers.problem import Kind
from solvers.problem.solution import Objective

# Printed distances have two decimals, rounded or cut off.
PRINTED_PRECISION = 0.0101
VERIFIED_PRECISION = 1e-6
TOURS = Q(instance__kind=Kind.TSPPD)  # whose objectives all agree


class When(NamedTuple):
    """When a value was first known. Of equal values, the earlier holds the record."""

    day: datetime.date = datetime.date.max  # the latest that it can have been
    text: str = ""  # as much of the date as is known
    exact: bool = False


class Score(NamedTuple):
    vehicles: int | None  # a claim need not state them, where they do not count
    value: float  # the distance, or under the cost objective the cost
    holder: str
    seconds: float | None = None
    solution: int | None = None  # None for a claim
    run: int | None = None
    doubt: str = ""
    source: str = ""  # where the holder claimed it, if that came before any verified routes
    when: When = When()
    published: bool = False  # so that its holder may be a code of the record tables
    objective: str = Objective.VEHICLES  # its instance's
    other: float | None = None  # of distance and cost, the one that `value` is not
    record: bool = True  # as a best known. It is none if all that it beats is a loose value.

    def __str__(self) -> str:
        return summary(self.objective, self.vehicles, self.distance, self.cost)

    @property
    def distance(self) -> float | None:
        return self.other if self.objective == Objective.COST else self.value

    @property
    def cost(self) -> float | None:
        return self.value if self.objective == Objective.COST else self.other

    @property
    def ranked_vehicles(self) -> int:
        return self.vehicles or 0 if self.objective == Objective.VEHICLES else 0

    @property
    def rank(self) -> tuple[int, float]:
        return self.ranked_vehicles, self.value

    @property
    def holder_name(self) -> str:
        return holder_name(self.holder) if self.published else self.holder

    @property
    def verified(self) -> bool:
        return self.solution is not None

    def is_held_by(self, solution: int | None) -> bool:
        return self.verified and self.solution == solution and self.record and not self.source

    def after(self, claim: "Score") -> "Score":
        """As the best known, having beaten `claim`."""
        if claim.source not in LOOSE or self.published or not self.record:
            return self
        return self._replace(holder=f"No record; best here: {self.holder}", record=False)

    def beats(self, other: "Score") -> bool:
        """Whether this is strictly better, as far as printed digits can tell."""
        if self.ranked_vehicles != other.ranked_vehicles:
            return self.ranked_vehicles < other.ranked_vehicles
        precision = VERIFIED_PRECISION if self.verified and other.verified else PRINTED_PRECISION
        return self.value < other.value - precision


def score_of(objective: str, row: Any, holder: str = "", **fields: Any) -> Score:
    """Of a solution's or a run's row, under its instance's objective."""
    value, other = (
        (row.cost, row.distance) if objective == Objective.COST else (row.distance, row.cost)
    )
    return Score(
        row.vehicles, value, holder, row.seconds, objective=objective, other=other, **fields
    )


def best_solutions(instances: QuerySet[Instance], **filters: Any) -> dict[int, Score]:
    """Each instance's best solution among those that pass `filters`."""
    ranked = Solution.objects.filter(**filters).order_by(*RANK)
    return dict(solution_scores(first_of_each(instances, ranked)))


def solution_scores(solutions: QuerySet[Solution]) -> Iterator[tuple[int, Score]]:
    """Each solution, with the id of its instance."""
    fields = ("instance_id", "instance__objective", "method", "authors", "origin", "run_id", "pk")
    measures = ("vehicles", "distance", "cost", "seconds", "found_on", "dated")
    for s in solutions.values_list(*fields, *measures, named=True):
        yield (
            s.instance_id,
            score_of(
                s.instance__objective,
                s,
                s.method or s.authors,
                solution=s.pk,
                run=s.run_id,
                when=When(s.found_on, s.found_on.isoformat() if s.dated else "", s.dated),
                published=s.origin == Solution.Origin.IMPORT,
            ),
        )


def claim_scores(claims: QuerySet[PublishedResult]) -> Iterator[tuple[int, Score]]:
    """Each claim that is not a bound, with the id of its instance."""
    fields = ("instance_id", "vehicles", "distance", "method", "seconds", "doubt", "source")
    solutions = claims.exclude(role=PublishedResult.Role.BOUND)
    for c in solutions.values_list(
        *fields, "year", "date", "dated", "instance__objective", named=True
    ):
        when = When()
        if c.date:
            when = When(c.date, c.date.isoformat(), c.dated)
        elif c.year:
            when = When(datetime.date(min(c.year, datetime.MAXYEAR), 12, 31), str(c.year))
        values = (c.vehicles, c.distance, c.method, c.seconds, None, None, c.doubt, c.source)
        yield c.instance_id, Score(*values, when, True, c.instance__objective)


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
        elif rival.beats(claim):
            best[instance] = rival.after(claim)
        elif claim.when.day < rival.when.day:
            best[instance] = rival._replace(
                holder=claim.holder, source=claim.source, when=claim.when, published=True
            )
    return best


def best_known_of(instance: Instance) -> Score | None:
    only = Instance.objects.filter(pk=instance.pk)
    return best_known(only, best_solutions(only)).get(instance.pk)


def as_ranked(path: str = "") -> Q:
    """Runs whose objective is their instance's. Any other says nothing of how it is ranked."""
    return Q(**{f"{path}objective": F("instance__objective")}) | TOURS


def first_of_each(instances: QuerySet[Instance], ordered: QuerySet[Any]) -> QuerySet[Any]:
    """The first of `ordered` for each instance: one index look-up each, however many rows exist."""
    first = Subquery(ordered.filter(instance=OuterRef("pk")).values("pk")[:1])
    ids = instances.order_by().annotate(first=first).values("first")
    return ordered.model.objects.filter(pk__in=ids).order_by()
