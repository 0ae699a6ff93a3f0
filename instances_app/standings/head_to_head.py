"""Methods against each other: pair by pair, and as a performance profile."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from instances_app.standings.samples import Entrant, Sample
from instances_app.standings.significance import holm, signed_rank_p
from instances_app.tables.table import Cell, Column, Table
from solvers.problem.solution import Objective


@dataclass(frozen=True)
class HeadToHead:
    title: str
    entrants: list[Entrant]

    @cached_property
    def pairs(self) -> Table:
        """Wins, ties and losses of each entrant against each later one, with a paired test."""
        rows, p_values = [], []
        for first, second in combinations(self.entrants, 2):
            shared = first.samples.keys() & second.samples.keys()
            leads = [self._lead(first.samples[i], second.samples[i]) for i in shared]
            p_values.append(signed_rank_p(leads))
            wins, losses = sum(lead > 0 for lead in leads), sum(lead < 0 for lead in leads)
            counts = {"wins": wins, "ties": len(leads) - wins - losses, "losses": losses}
            values = {"first": first.title, "second": second.title, **counts}
            rows.append({key: Cell(value) for key, value in values.items()})
        for row, p, adjusted in zip(rows, p_values, holm(p_values), strict=True):
            row |= {"p": Cell(p, text=f"{p:.3g}"), "p_holm": Cell(adjusted, text=f"{adjusted:.3g}")}
        columns = [
            Column("first", "Method"),
            Column("second", "Against"),
            *(Column(key, key.title(), digits=0) for key in ("wins", "ties", "losses")),
            Column("p", "p", digits=4),
            Column("p_holm", "p, Holm-adjusted", digits=4, shown=len(rows) > 1),
        ]
        note = (
            "Each instance that both have results on counts once, by the mean over their seeds. "
            "p is from the two-sided Wilcoxon signed-rank test."
        )
        return Table(f"{self.title}: pairs", columns, rows, note=note)

    @property
    def objectives(self) -> set[str]:
        return {s.objective for entrant in self.entrants for s in entrant.samples.values()}

    def verdict(self) -> str:
        """The first entrant against each other one, as a sentence for a table's footnote."""
        rows = [self.pairs.values(row) for row in self.pairs.rows[: len(self.entrants) - 1]]
        results = [
            f"against {row['second']} {row['wins']}/{row['ties']}/{row['losses']}, "
            f"p = {row['p_holm']:.3g}"
            for row in rows
        ]
        if not results:
            return ""
        test = "two-sided Wilcoxon signed-rank test" + ", Holm-adjusted" * (len(rows) > 1)
        first = self.entrants[0].title
        return f"Wins/ties/losses of {first} by mean result ({test}): {'; '.join(results)}."

    def profile(self) -> dict[str, list[float | None]]:
        """Per entrant, its gap in percent to the best one on each instance that all have.

        None stands for one that used more vehicles or solved fewer runs than the best.
        """
        gaps: dict[str, list[float | None]] = {entrant.title: [] for entrant in self.entrants}
        instances = [set(entrant.samples) for entrant in self.entrants]
        for instance in sorted(set.intersection(*instances)) if instances else []:
            samples = [entrant.samples[instance] for entrant in self.entrants]
            best = min(samples, key=lambda sample: (self._level(sample), sample.value))
            for title, sample in zip(gaps, samples, strict=True):
                gap = None
                if sample.solved and self._level(sample) == self._level(best):
                    behind = sample.value - best.value if self._lead(best, sample) else 0.0
                    gap = 100 * behind / (best.value or 1)
                gaps[title].append(gap)
        return gaps

    def _level(self, sample: Sample) -> tuple[float, float]:
        """What counts before the value; lower is better: the share of unsolved runs, vehicles."""
        counted = sample.objective == Objective.VEHICLES and sample.solved
        return 1 - sample.solved / sample.runs, sample.vehicles if counted else 0.0

    def _lead(self, first: Sample, second: Sample) -> float:
        """How far `first` is ahead. A lead in value is below 1, so any other outranks it."""
        level_a, level_b = self._level(first), self._level(second)
        if level_a != level_b:
            size = 1 + abs(level_a[1] - level_b[1]) if level_a[0] == level_b[0] else 1e9
            return size if level_a < level_b else -size
        a, b, precision = first.value, second.value, max(first.precision, second.precision)
        return 0.0 if math.isclose(a, b, abs_tol=precision) else (b - a) / max(a, b)
