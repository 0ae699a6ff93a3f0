"""A method's results on one instance, over its seeds."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from statistics import fmean
from typing import Any

from django.db.models import Case, Count, QuerySet, Sum, When

from instances_app.models import Run, Solution
from instances_app.models.refuting import COMPLETE
from instances_app.models.run import RunQuerySet
from instances_app.standings.scores import PRINTED_PRECISION, VERIFIED_PRECISION, Score, score_of
from instances_app.tables.table import Cell, Row
from solvers.problem.solution import Objective


@dataclass(frozen=True)
class Sample:
    objective: str
    runs: int
    solved: int = 0  # the runs that served all that they must, which the means are over
    vehicles: float = math.inf
    value: float = math.inf  # the distance, or under the cost objective the cost
    spread: float | None = None  # the sample standard deviation of that
    seconds: float | None = None
    bound: float | None = None
    precision: float = VERIFIED_PRECISION

    def cells(self, prefix: str) -> Row:
        values: dict[str, float | None] = {"runs": self.runs, "solved": self.solved}
        if self.solved:
            measure = "cost" if self.objective == Objective.COST else "distance"
            values |= {"mean_vehicles": self.vehicles or None, f"mean_{measure}": self.value}
            values["spread"] = self.spread
        return {prefix + name: Cell(value) for name, value in values.items()}


@dataclass(frozen=True)
class Entrant:
    """Anything whose results can be compared: an algorithm, a setting, a submission, a paper."""

    key: str  # prefixes its columns
    title: str
    scores: dict[int, Score]  # its best on each instance
    samples: dict[int, Sample] = field(default_factory=dict)


def _sample(
    objective: str,
    runs: int,
    results: list[tuple[int, float, int]],
    seconds: float | None,
    bound: float | None = None,
) -> Sample:
    """`results` has vehicles, a value, and how many runs ended with them."""
    solved = sum(count for _, _, count in results)
    if not solved:
        return Sample(objective, runs, seconds=seconds, bound=bound)
    # Measured from one result, equal values have exactly that mean and no spread.
    first = results[0][1]
    value = first + math.fsum((d - first) * count for _, d, count in results) / solved
    vehicles = sum(v * count for v, _, count in results) / solved
    squares = math.fsum((d - value) ** 2 * count for _, d, count in results)
    spread = math.sqrt(squares / (solved - 1)) if solved > 1 else None
    return Sample(objective, runs, solved, vehicles, value, spread, seconds, bound)


def samples_of_solutions(solutions: QuerySet[Solution]) -> dict[int, Sample]:
    """The mean of the seconds is over the solutions that state theirs."""
    results, times = defaultdict(list), defaultdict(list)
    value = Case(When(instance__objective=Objective.COST, then="cost"), default="distance")
    fields = ("instance_id", "instance__objective", "vehicles", "value")
    equal: Any = solutions.order_by().annotate(value=value).values_list(*fields)
    for instance, objective, *result, timed, seconds in equal.annotate(
        Count("pk"), Count("seconds"), Sum("seconds", default=0.0)
    ):
        results[instance, objective].append(tuple(result))
        times[instance].append((timed, seconds))
    samples = {}
    for (instance, objective), found in results.items():
        timed, seconds = map(sum, zip(*times[instance], strict=True))
        runs = sum(count for _, _, count in found)
        samples[instance] = _sample(objective, runs, found, seconds / timed if timed else None)
    return samples


def samples_of_claims(claims: Iterable[tuple[int, Score]]) -> dict[int, Sample]:
    return {
        instance: Sample(
            c.objective, 1, 1, c.vehicles or 0, c.value, None, c.seconds, None, PRINTED_PRECISION
        )
        for instance, c in claims
        if not c.doubt
    }


def entrant_of_runs(key: str, title: str, runs: RunQuerySet, objective: str = "") -> Entrant:
    """Runs that went to their end, judged by `objective` or else by each instance's own."""
    fields = ("status", "vehicles", "distance", "cost", "pk", "seconds", "lower_bound", "refuted")
    done, groups = runs.filter(state=Run.State.DONE).judged().order_by(), defaultdict(list)
    for run in done.values_list("instance_id", "instance__objective", *fields, named=True):
        groups[run.instance_id, run.instance__objective].append(run)
    entrant = Entrant(key, title, {}, {})
    for (instance, own), group in groups.items():
        solved = {run: score_of(objective or own, run) for run in group if run.status in COMPLETE}
        bounds = [r.lower_bound for r in group if r.lower_bound is not None and not r.refuted]
        entrant.samples[instance] = _sample(
            objective or own,
            len(group),
            [(run.vehicles, score.value, 1) for run, score in solved.items()],
            fmean([run.seconds or 0.0 for run in group]),
            max(bounds, default=None),
        )
        if solved:
            best = min(solved, key=lambda run: (*solved[run].rank, run.pk))
            # A complete run always has a solution; only its presence matters here.
            entrant.scores[instance] = score_of(own, best, title, solution=0, run=best.pk)
    return entrant
