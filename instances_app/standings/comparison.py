"""Methods side by side: published, ours, or from other people's solvers."""

from dataclasses import dataclass, replace
from typing import Any

from django import forms
from django.db.models import QuerySet

from instances_app.models import Instance, PublishedResult, Solution
from instances_app.standings import cells
from instances_app.standings.scores import Score, best_known, best_solutions, claim_scores
from instances_app.standings.selection import TimedSelection
from instances_app.tables.table import BEST, Cell, Column, Row, Table
from solvers.problem import Kind
from solvers.registry import ALGORITHMS

MAX_METHODS = 8
ORIGINS = {"published": "Published", "run": "Ours", "upload": "Uploaded", "import": "Imported"}


@dataclass(frozen=True)
class Method:
    key: str  # prefixes its columns
    title: str
    scores: dict[int, Score]


def method_choices() -> list[tuple[str, list[tuple[str, str]]]]:
    """Every method that can be compared, as `origin:name`, grouped by origin."""
    results = PublishedResult.objects.filter(role=PublishedResult.Role.RESULT)
    outside = Solution.objects.filter(origin__in=["import", "upload"]).exclude(method="")
    published = results.order_by("year", "method").values_list("method", flat=True).distinct()
    names: dict[str, list[str]] = {"published": list(published), "run": list(ALGORITHMS)}
    for origin, name in outside.order_by("method").values_list("origin", "method").distinct():
        names.setdefault(origin, []).append(name)
    return [
        (title, [(f"{origin}:{name}", name) for name in names[origin]])
        for origin, title in ORIGINS.items()
        if names.get(origin)
    ]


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

    def table(self) -> Table:
        instances = self.instances()
        methods = [self._method(key, instances) for key in self.cleaned_data["method"]]
        best = best_known(instances, best_solutions(instances))
        return compare(f"Comparison: {self.caption()}", instances, methods, best)

    def _method(self, key: str, instances: QuerySet[Instance]) -> Method:
        origin, _, name = key.partition(":")
        if origin == "published":
            claims = PublishedResult.objects.filter(
                instance__in=instances, role=PublishedResult.Role.RESULT, method=name
            )
            # Where two tables print one method, the last row wins: not in doubt, and timed.
            ordered = claims.filter(**self.time_filter()).order_by("-doubt", "-table")
            scores = dict(claim_scores(ordered))
        else:
            scores = best_solutions(instances, origin=origin, method=name, **self.time_filter())
        return Method(f"{key}:", f"{name} ({ORIGINS[origin].lower()})", scores)


def compare(
    title: str,
    instances: QuerySet[Instance],
    methods: list[Method],
    best: dict[int, Score],
    best_title: str = "Best known",
) -> Table:
    listed = cells.listed(instances)
    tours = {instance.kind for instance in listed} == {Kind.TSPPD}
    columns = [*cells.INSTANCE_COLUMNS, *cells.score_columns("best_", best_title, tours=tours)]
    columns.append(Column("best_source", "Source", best_title, shown=len(methods) <= 2))
    if not best:
        columns = [replace(column, shown=False) if column.group else column for column in columns]
    for method in methods:
        timed = any(score.seconds is not None for score in method.scores.values())
        columns += cells.score_columns(method.key, method.title, tours=tours)
        columns += [
            Column(f"{method.key}gap", "Gap %", method.title, 2, bool(best) and len(methods) <= 3),
            Column(f"{method.key}seconds", "Seconds", method.title, 2, timed),
            Column(f"{method.key}verified", "Verified", method.title, shown=False),
            Column(f"{method.key}doubt", "Doubt", method.title, shown=False),
        ]
    rows = [_row(instance, methods, best.get(instance.pk)) for instance in listed]
    return Table(title, columns, rows, *_totals(rows, methods))


def _row(instance: cells.Listed, methods: list[Method], best: Score | None) -> Row:
    row = cells.instance_cells(instance) | cells.score_cells("best_", best)
    row["best_source"] = Cell(best.holder if best else None)
    scores = {m.key: score for m in methods if (score := m.scores.get(instance.pk))}
    rivals = [score for score in scores.values() if not score.doubt]
    leader = min(rivals, key=lambda score: (score.vehicles, score.distance), default=None)
    for key, score in scores.items():
        leads = leader and len(rivals) > 1 and not leader.beats(score)
        row |= cells.score_cells(key, score, BEST if leads else None)
        row[f"{key}gap"] = cells.gap_cell(score, best)
        row[f"{key}matched"] = Cell(bool(best and not best.beats(score)))
        row |= {f"{key}verified": Cell(score.verified), f"{key}doubt": Cell(score.doubt or None)}
    return row


def _totals(rows: list[Row], methods: list[Method]) -> tuple[Row, str]:
    present = [method for method in methods if method.scores]
    common = [row for row in rows if all(f"{m.key}distance" in row for m in present)]
    if not present or not common:
        return {}, "There are no totals: the methods have no instance in common." if present else ""
    keys = [method.key for method in present]
    totals = cells.total_label(len(common))
    totals |= cells.column_sums(
        common, [key + name for key in ["best_", *keys] for name in ("vehicles", "distance")]
    )
    totals |= cells.column_means(
        common, [key + name for key in keys for name in ("gap", "seconds")]
    )
    note = (
        f"Totals cover the {len(common)} of {len(rows)} instances that every method with results "
        "has. Gaps, at equal vehicles, and seconds are means."
    )
    if "best_distance" in totals:
        matched = cells.column_sums(common, [f"{key}matched" for key in keys])
        counts = [f"{m.title} {matched[m.key + 'matched'].value}" for m in present]
        note += f" Best-known values matched: {', '.join(counts)}."
    return totals, note
