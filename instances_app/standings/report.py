"""An experiment's results: per instance, pair by pair, and as a performance profile."""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from statistics import fmean

from instances_app.catalog import thesis
from instances_app.models import Experiment, Instance, PublishedResult, Run
from instances_app.standings import cells
from instances_app.standings.scores import Score, best_known, best_solutions, claim_scores
from instances_app.standings.significance import holm, signed_rank_p
from instances_app.tables.table import RECORD, Cell, Column, Row, Table
from solvers.solution import Objective, Status

COMPLETE = (Status.FEASIBLE, Status.OPTIMAL)
TIE = 1e-9


@dataclass(frozen=True)
class Sample:
    """One setting's finished runs on one instance."""

    runs: int
    solved: list[tuple[int, float, int]]  # vehicles, distance and id of each complete run
    seconds: float
    bound: float | None

    @cached_property
    def vehicles(self) -> float:
        return fmean([vehicles for vehicles, _, _ in self.solved])

    @cached_property
    def distance(self) -> float:
        return fmean([distance for _, distance, _ in self.solved])

    @property
    def spread(self) -> float | None:
        """The sample standard deviation of the distance."""
        squares = [(distance - self.distance) ** 2 for _, distance, _ in self.solved]
        return math.sqrt(sum(squares) / (len(squares) - 1)) if len(squares) > 1 else None


class Report:
    def __init__(self, experiment: Experiment) -> None:
        self.experiment = experiment
        self.labels: list[str] = [setting["label"] for setting in experiment.settings]
        self.instances = Instance.objects.filter(pk__in=experiment.runs.values("instance"))
        self.by_vehicles = experiment.objective == Objective.VEHICLES
        self.samples = _samples(experiment)

    def results(self) -> Table:
        """Best, mean and spread of each setting on each instance."""
        best = best_known(self.instances, best_solutions(self.instances))
        printed = self._printed()
        columns = [*cells.INSTANCE_COLUMNS, *cells.score_columns("best_", "Best known")]
        if printed:
            columns += cells.score_columns("printed_", "ILS-MRD (printed)")
            columns.append(Column("printed_seconds", "Seconds", "ILS-MRD (printed)", 2))
        rows = []
        for instance in cells.listed(self.instances):
            row = cells.instance_cells(instance) | cells.score_cells("best_", best.get(instance.pk))
            row |= cells.score_cells("printed_", printed.get(instance.pk))
            for index, samples in enumerate(self.samples):
                if sample := samples.get(instance.pk):
                    row |= self._sample_cells(_key(index), sample, best.get(instance.pk))
            rows.append(row)
        for index in range(len(self.labels)):
            columns += self._sample_columns(index)
        return Table(f"{self.experiment.name}: results", columns, rows, *self._totals(rows))

    def pairs(self) -> Table:
        """Wins, ties and losses of each setting against each later one, with a paired test."""
        rows, p_values = [], []
        for a, b in combinations(range(len(self.labels)), 2):
            first, second = self.samples[a], self.samples[b]
            leads = [self._lead(first[i], second[i]) for i in first.keys() & second.keys()]
            p_values.append(signed_rank_p(leads))
            wins, losses = sum(lead > 0 for lead in leads), sum(lead < 0 for lead in leads)
            counts = {"wins": wins, "ties": len(leads) - wins - losses, "losses": losses}
            values = {"first": self.labels[a], "second": self.labels[b], **counts}
            rows.append({key: Cell(value) for key, value in values.items()})
        for row, p, adjusted in zip(rows, p_values, holm(p_values), strict=True):
            row |= {"p": Cell(p, text=f"{p:.3g}"), "p_holm": Cell(adjusted, text=f"{adjusted:.3g}")}
        columns = [
            Column("first", "Setting"),
            Column("second", "Against"),
            *(Column(key, key.title(), digits=0) for key in ("wins", "ties", "losses")),
            Column("p", "p", digits=4),
            Column("p_holm", "p, Holm-adjusted", digits=4, shown=len(rows) > 1),
        ]
        note = (
            "Each instance that both settings have finished counts once, by its mean over the "
            "seeds. p is from the two-sided Wilcoxon signed-rank test."
        )
        return Table(f"{self.experiment.name}: pairs", columns, rows, note=note)

    def profile(self) -> dict[str, list[float | None]]:
        """Per setting, its gap in percent to the best setting on each instance that all finished.

        None stands for a setting that used more vehicles or solved fewer runs than the best.
        """
        gaps: dict[str, list[float | None]] = {label: [] for label in self.labels}
        for instance in sorted(set.intersection(*(set(samples) for samples in self.samples))):
            ranks = [self._rank(samples[instance]) for samples in self.samples]
            *level, shortest = min(ranks)
            for label, (*own_level, distance) in zip(self.labels, ranks, strict=True):
                comparable = own_level == level and math.isfinite(distance)
                gap = 100 * (distance - shortest) / (shortest or 1)
                gaps[label].append(gap if comparable else None)
        return gaps

    def _rank(self, sample: Sample) -> tuple[float, float, float]:
        """Lower is better: the share of unsolved runs, mean vehicles, mean distance."""
        if not sample.solved:
            return 1.0, math.inf, math.inf
        unsolved = 1 - len(sample.solved) / sample.runs
        return unsolved, sample.vehicles if self.by_vehicles else 0.0, sample.distance

    def _lead(self, first: Sample, second: Sample) -> float:
        """How far `first` is ahead. A lead in distance is below 1, so any other outranks it."""
        (*level_a, a), (*level_b, b) = self._rank(first), self._rank(second)
        if level_a != level_b:
            size = 1 + abs(level_a[1] - level_b[1]) if level_a[0] == level_b[0] else 1e9
            return size if level_a < level_b else -size
        return 0.0 if math.isclose(a, b, rel_tol=TIE) else (b - a) / max(a, b)

    def _printed(self) -> dict[int, Score]:
        if self.experiment.preset != "thesis":
            return {}
        claims = PublishedResult.objects.filter(method=thesis.HEURISTIC, table__lte=6)
        return dict(claim_scores(claims))

    def _sample_cells(self, key: str, sample: Sample, best: Score | None) -> Row:
        row = {f"{key}runs": Cell(sample.runs), f"{key}solved": Cell(len(sample.solved))}
        if sample.solved:
            vehicles, distance, run = min(
                sample.solved, key=lambda s: s if self.by_vehicles else s[1:]
            )
            # A complete run always has a solution; only its presence matters here.
            score = Score(vehicles, distance, "", solution=0, run=run)
            matched = bool(best and not best.beats(score))
            row |= cells.score_cells(key, score, RECORD if matched else None)
            row[f"{key}matched"] = Cell(matched)
            row[f"{key}mean_vehicles"] = Cell(sample.vehicles)
            row[f"{key}mean_distance"] = Cell(sample.distance)
            row[f"{key}spread"] = Cell(sample.spread)
        return row | {f"{key}seconds": Cell(sample.seconds), f"{key}bound": Cell(sample.bound)}

    def _sample_columns(self, index: int) -> list[Column]:
        key, label, samples = _key(index), self.labels[index], self.samples[index].values()
        seeds = len(self.experiment.seeds) > 1
        return [
            Column(f"{key}vehicles", "Best V" if seeds else "V", label, 0),
            Column(f"{key}distance", "Best T" if seeds else "T", label, 2),
            Column(f"{key}mean_vehicles", "Mean V", label, 2, seeds),
            Column(f"{key}mean_distance", "Mean T", label, 2, seeds),
            Column(f"{key}spread", "SD T", label, 2, seeds),
            Column(f"{key}bound", "Bound", label, 2, any(s.bound is not None for s in samples)),
            Column(f"{key}seconds", "Seconds", label, 2),
            Column(f"{key}runs", "Runs", label, 0, shown=False),
            Column(
                f"{key}solved", "Solved", label, 0, any(len(s.solved) < s.runs for s in samples)
            ),
            Column(f"{key}matched", "Matched", label, shown=False),
        ]

    def _totals(self, rows: list[Row]) -> tuple[Row, str]:
        keys = [_key(index) for index in range(len(self.labels))]
        common = [row for row in rows if all(f"{key}distance" in row for key in keys)]
        if not common:
            return {}, ""
        summed = ("vehicles", "distance", "mean_vehicles", "mean_distance", "matched")
        prefixes = ["best_", "printed_", *keys]
        totals = cells.total_label(len(common))
        totals |= cells.column_sums(common, [key + name for key in prefixes for name in summed])
        totals |= cells.column_means(common, [f"{key}seconds" for key in prefixes])
        matched = [
            f"{label} {totals[key + 'matched'].value}"
            for label, key in zip(self.labels, keys, strict=True)
        ]
        return totals, (
            f"Totals cover the {len(common)} of {len(rows)} instances that every setting has "
            f"solved; seconds are means. Best-known values matched: {'; '.join(matched)}."
        )


def _key(index: int) -> str:
    return f"setting{index + 1}_"


def _samples(experiment: Experiment) -> list[dict[int, Sample]]:
    """For each setting, its sample on each instance."""
    fields = ("status", "vehicles", "distance", "pk", "seconds", "lower_bound")
    done = experiment.runs.filter(state=Run.State.DONE).order_by()
    groups = defaultdict(list)
    for setting, instance, *run in done.values_list("setting", "instance_id", *fields):
        groups[setting, instance].append(run)
    samples: list[dict[int, Sample]] = [{} for _ in experiment.settings]
    for (setting, instance), runs in groups.items():
        samples[setting][instance] = Sample(
            runs=len(runs),
            solved=[
                (v, distance, pk) for status, v, distance, pk, *_ in runs if status in COMPLETE
            ],
            seconds=fmean([seconds or 0.0 for *_, seconds, _ in runs]),
            bound=max((bound for *_, bound in runs if bound is not None), default=None),
        )
    return samples
