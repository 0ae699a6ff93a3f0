"""A method's results on one instance, over its seeds."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from statistics import fmean

from django.db.models import Count, QuerySet, Sum

from instances_app.models import Run, Solution
from instances_app.standings.scores import PRINTED_PRECISION, VERIFIED_PRECISION, Score
from instances_app.tables.table import Cell, Row
from solvers.solution import Status

COMPLETE = (Status.FEASIBLE, Status.OPTIMAL)


@dataclass(frozen=True)
class Sample:
    runs: int
    solved: int = 0  # the runs that served every request, which the means are over
    vehicles: float = math.inf
    distance: float = math.inf
    spread: float | None = None  # the sample standard deviation of the distance
    seconds: float | None = None
    bound: float | None = None
    precision: float = VERIFIED_PRECISION

    def cells(self, prefix: str) -> Row:
        values: dict[str, float | None] = {"runs": self.runs, "solved": self.solved}
        if self.solved:
            values |= {"mean_vehicles": self.vehicles, "mean_distance": self.distance}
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
    runs: int,
    results: list[tuple[int, float, int]],
    seconds: float | None,
    bound: float | None = None,
) -> Sample:
    """`results` has vehicles, distance, and how many runs ended with them."""
    solved = sum(count for _, _, count in results)
    if not solved:
        return Sample(runs, seconds=seconds, bound=bound)
    # Measured from one result, equal distances have exactly that mean and no spread.
    first = results[0][1]
    distance = first + math.fsum((d - first) * count for _, d, count in results) / solved
    vehicles = sum(v * count for v, _, count in results) / solved
    squares = math.fsum((d - distance) ** 2 * count for _, d, count in results)
    spread = math.sqrt(squares / (solved - 1)) if solved > 1 else None
    return Sample(runs, solved, vehicles, distance, spread, seconds, bound)


def samples_of_solutions(solutions: QuerySet[Solution]) -> dict[int, Sample]:
    """The mean of the seconds is over the solutions that state theirs."""
    results, times = defaultdict(list), defaultdict(list)
    equal = solutions.order_by().values_list("instance_id", "vehicles", "distance")
    for instance, *result, timed, seconds in equal.annotate(
        Count("pk"), Count("seconds"), Sum("seconds", default=0.0)
    ):
        results[instance].append(tuple(result))
        times[instance].append((timed, seconds))
    samples = {}
    for instance, found in results.items():
        timed, seconds = map(sum, zip(*times[instance], strict=True))
        runs = sum(count for _, _, count in found)
        samples[instance] = _sample(runs, found, seconds / timed if timed else None)
    return samples


def samples_of_claims(claims: Iterable[tuple[int, Score]]) -> dict[int, Sample]:
    return {
        instance: Sample(1, 1, c.vehicles, c.distance, None, c.seconds, None, PRINTED_PRECISION)
        for instance, c in claims
        if not c.doubt
    }


def entrant_of_runs(key: str, title: str, runs: QuerySet[Run], by_vehicles: bool) -> Entrant:
    """Runs that went to their end. Those that left requests unserved count against it."""
    fields = ("instance_id", "status", "vehicles", "distance", "pk", "seconds", "lower_bound")
    groups = defaultdict(list)
    for run in runs.filter(state=Run.State.DONE).order_by().values_list(*fields, named=True):
        groups[run.instance_id].append(run)
    entrant = Entrant(key, title, {}, {})
    for instance, group in groups.items():
        solved = [run for run in group if run.status in COMPLETE]
        entrant.samples[instance] = _sample(
            len(group),
            [(run.vehicles, run.distance, 1) for run in solved],
            fmean([run.seconds or 0.0 for run in group]),
            max((run.lower_bound for run in group if run.lower_bound is not None), default=None),
        )
        if solved:
            best = min(solved, key=lambda run: (run.vehicles * by_vehicles, run.distance, run.pk))
            # A complete run always has a solution; only its presence matters here.
            values = (best.vehicles, best.distance, title, best.seconds)
            entrant.scores[instance] = Score(*values, solution=0, run=best.pk)
    return entrant
