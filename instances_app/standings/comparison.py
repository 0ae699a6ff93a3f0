"""Methods side by side: published, pdsite's, or from other people's solvers."""

from dataclasses import replace
from functools import cached_property
from typing import Any

from django import forms
from django.db.models import QuerySet

from instances_app.models import Instance
from instances_app.standings import cells
from instances_app.standings.head_to_head import HeadToHead
from instances_app.standings.methods import entrants, method_choices
from instances_app.standings.samples import Entrant
from instances_app.standings.scores import Score, best_known, best_solutions
from instances_app.standings.selection import TimedSelection
from instances_app.tables.table import BEST, Cell, Column, Row, Table, column_means, column_sums
from solvers.problem.solution import Objective

MAX_METHODS = 24


class ComparisonQuery(TimedSelection):
    method = forms.MultipleChoiceField(
        required=False, help_text="origin:name, such as run:lns or published:Ropke06."
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.methods = method_choices()
        self.fields["method"].choices = self.methods  # type: ignore[attr-defined]

    def clean_method(self) -> list[str]:
        chosen = list(dict.fromkeys(self.cleaned_data["method"]))
        if len(chosen) > MAX_METHODS:
            raise forms.ValidationError(f"Choose at most {MAX_METHODS} methods.")
        return chosen

    @cached_property
    def entrants(self) -> list[Entrant]:
        return entrants(self.cleaned_data["method"], self.instances(), self.time_filter())

    @cached_property
    def head_to_head(self) -> HeadToHead:
        present = [entrant for entrant in self.entrants if entrant.samples]
        return HeadToHead(f"Comparison: {self.caption()}", present)

    def table(self) -> Table:
        instances = self.instances()
        best = best_known(instances, best_solutions(instances))
        table = compare(self.head_to_head.title, instances, self.entrants, best)
        return replace(table, note=f"{table.note} {self.head_to_head.verdict()}".strip())


def compare(
    title: str,
    instances: QuerySet[Instance],
    methods: list[Entrant],
    best: dict[int, Score],
    best_title: str = "Best known",
) -> Table:
    listed = cells.listed(instances)
    measures = cells.Measures.of(listed)
    columns = [*cells.INSTANCE_COLUMNS, *cells.score_columns("best_", best_title, measures)]
    roomy = len(methods) <= 2 and not any(map(_has_seeds, methods))
    columns.append(Column("best_source", "Holder", best_title, shown=roomy))
    for method in methods:
        columns += _method_columns(method, measures)
    if not best:
        of_the_best = [c.key for c in columns if c.group == best_title or c.title == "Gap %"]
        columns = [replace(c, shown=False) if c.key in of_the_best else c for c in columns]
    rows = [_row(instance, methods, best.get(instance.pk)) for instance in listed]
    counted = {f"{method.key}runs" for method in methods if _has_seeds(method)}  # by the note
    columns = [replace(c, shown=False) if c.key in counted else c for c in columns]
    if measures.distance and measures.cost:
        columns = _with_ranked_values(columns, rows, listed)
    return Table(title, columns, rows, *_totals(rows, methods))


def _with_ranked_values(
    columns: list[Column], rows: list[Row], listed: list[cells.Listed]
) -> list[Column]:
    """To save width, each pair of distance and cost is shown as the one that ranks its row."""
    prefixes = [c.key.removesuffix("cost") for c in columns if c.key.endswith("cost")]
    for row, instance in zip(rows, listed, strict=True):
        ranked = "cost" if instance.objective == Objective.COST else "distance"
        row |= {f"{p}value": row[p + ranked] for p in prefixes if p + ranked in row}
    merged = []
    for column in columns:
        if (prefix := column.key.removesuffix("distance")) != column.key:
            merged.append(replace(column, key=f"{prefix}value", title=f"{column.title}/cost"))
        paired = column.key.endswith(("distance", "cost"))
        merged.append(replace(column, shown=False) if paired else column)
    return merged


def _has_seeds(method: Entrant) -> bool:
    return any(sample.runs > 1 for sample in method.samples.values())


def _method_columns(method: Entrant, measures: cells.Measures) -> list[Column]:
    key, seeds = method.key, _has_seeds(method)
    times = [score.seconds for score in method.scores.values()]
    times += [sample.seconds for sample in method.samples.values()]
    timed = any(seconds is not None for seconds in times)
    return [
        *cells.sample_columns(method, measures, seeds),
        Column(f"{key}seconds", "Seconds", method.title, 2, timed and not seeds),
        Column(f"{key}mean_seconds", "Mean s", method.title, 2, timed and seeds),
        Column(f"{key}verified", "Verified", method.title, shown=False),
        Column(f"{key}doubt", "Doubt", method.title, shown=False),
    ]


def _row(instance: cells.Listed, methods: list[Entrant], best: Score | None) -> Row:
    row = cells.instance_cells(instance) | cells.score_cells("best_", best)
    if best:
        row["best_source"] = cells.holder_cell(best)
    scores = {m.key: score for m in methods if (score := m.scores.get(instance.pk))}
    rivals = [score for score in scores.values() if not score.doubt]
    leader = min(rivals, key=lambda score: score.rank, default=None)
    for key, score in scores.items():
        leads = leader and len(rivals) > 1 and not leader.beats(score)
        row |= cells.score_cells(key, score, BEST if leads else None)
        row[f"{key}gap"] = cells.gap_cell(score, best)
        row[f"{key}matched"] = Cell(bool(best and not best.beats(score)))
        row |= {f"{key}verified": Cell(score.verified), f"{key}doubt": Cell(score.doubt or None)}
    for method in methods:
        if sample := method.samples.get(instance.pk):
            row |= sample.cells(method.key) | {f"{method.key}mean_seconds": Cell(sample.seconds)}
    return row


def _totals(rows: list[Row], methods: list[Entrant]) -> tuple[Row, str, list[Row]]:
    present = [method for method in methods if method.scores]
    common = [row for row in rows if all(f"{m.key}distance" in row for m in present)]
    if not present or not common:
        return (
            {},
            "There are no totals: the methods have no instance in common." * bool(present),
            [],
        )
    keys = [method.key for method in present]
    totals = cells.total_label(len(common))
    totals |= cells.score_sums(common, ["best_", *keys, *(f"{key}mean_" for key in keys)])
    totals |= column_means(
        common, [key + name for key in keys for name in ("gap", "seconds", "mean_seconds")]
    )
    note = (
        f"Totals cover the {len(common)} of {len(rows)} instances that every method with results "
        "has. Gaps, at equal vehicles, and seconds are means."
    )
    if all("best_vehicles" in row for row in common):
        matched = column_sums(common, [f"{key}matched" for key in keys])
        counts = [f"{m.title} {matched[m.key + 'matched'].value}" for m in present]
        note += f" Best-known values matched: {', '.join(counts)}."
    return totals, " ".join([note, *filter(None, map(_seeds_note, present))]), common


def _seeds_note(method: Entrant) -> str:
    counts = [sample.runs for sample in method.samples.values()]
    if not _has_seeds(method):
        return ""
    runs = str(max(counts)) if len(set(counts)) == 1 else f"{min(counts)} to {max(counts)}"
    return f"{method.title} has {runs} results for each instance."
