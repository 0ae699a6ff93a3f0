"""The cells and column groups that several tables share."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from django.db.models import QuerySet
from django.template.defaultfilters import pluralize
from django.utils.text import capfirst

from instances_app.models import Family, Instance
from instances_app.standings.bounds import Bound
from instances_app.standings.samples import Entrant
from instances_app.standings.scores import Score
from instances_app.tables.table import (
    BEST_CLAIM,
    CLAIM,
    DISPUTED,
    DOUBT,
    EMPTY,
    MISSING,
    Cell,
    Column,
    Mark,
    Row,
    column_sums,
)
from solvers.problem import Kind
from solvers.problem.solution import Objective, bound_gap

MOST_SIZES = 12
INSTANCE_COLUMNS = [
    Column("instance", "Instance"),
    Column("instance_id", "Id", digits=0, shown=False),
]


class Listed(NamedTuple):
    """The little that a table needs of an instance."""

    pk: int
    name: str
    kind: str
    available: bool
    objective: str
    group: str  # its class, with its size and set where the table has several


def listed(instances: QuerySet[Instance]) -> list[Listed]:
    fields = ("pk", "name", "kind", "available", "objective", "family", "size", "category")
    rows = list(instances.values_list(*fields, named=True))
    several_sets = len({row.family for row in rows}) > 1
    # A set's sizes divide its classes only where they are few enough to be classes themselves.
    sizes = Counter(family for family, _ in {(row.family, row.size) for row in rows})
    counts = Counter(row.family for row in rows)
    sets = dict(Family.choices)

    def group(row: Any) -> str:
        sized = 1 < sizes[row.family] <= (MOST_SIZES if row.category else counts[row.family] / 2)
        parts = [several_sets and sets[row.family], row.category, sized and f"{row.size} stops"]
        return ", ".join(part for part in parts if part) or "All"

    return [Listed._make((*row[:5], group(row))) for row in rows]


def instance_cells(instance: Listed) -> Row:
    mark = None if instance.available else MISSING
    return {
        "instance": Cell(instance.name, ("instance", instance.pk), mark),
        "instance_id": Cell(instance.pk),
        "class": Cell(instance.group),
    }


def holder_cell(score: Score) -> Cell:
    return Cell(score.holder, text=score.holder_name)


def date_cell(score: Score) -> Cell:
    when = score.when
    return (
        Cell(when.text, text=when.text if when.exact else f"by {when.text}") if when.text else EMPTY
    )


class Measures(NamedTuple):
    """Which columns a table shows, by how its instances are ranked."""

    tours: bool = False  # all have one vehicle
    distance: bool = True
    cost: bool = False

    @classmethod
    def of(cls, instances: Sequence[Any], objective: str = "") -> "Measures":
        objectives = {instance.objective for instance in instances} | {objective} - {""}
        tours = {instance.kind for instance in instances} == {Kind.TSPPD}
        return cls(tours, objectives != {Objective.COST}, Objective.COST in objectives)


def score_columns(prefix: str, group: str, measures: Measures, lead: str = "") -> list[Column]:
    """V and T, as the thesis calls vehicles and distance. The length of a tour is its cost."""
    length = "cost" if measures.tours and not measures.cost else "T"
    return [
        Column(f"{prefix}vehicles", f"{lead}V", group, 0, not measures.tours),
        Column(f"{prefix}distance", capfirst(lead + length), group, 2, measures.distance),
        *[Column(f"{prefix}cost", capfirst(f"{lead}cost"), group, 2)] * measures.cost,
    ]


def sample_columns(entrant: Entrant, measures: Measures, seeds: bool) -> list[Column]:
    """Its best and that one's gap; with several seeds, their mean and deviation too."""
    key, group, samples = entrant.key, entrant.title, entrant.samples.values()
    means = score_columns(f"{key}mean_", group, measures, "Mean ")
    uneven = len({sample.runs for sample in samples}) > 1
    return [
        *score_columns(key, group, measures, "Best " * seeds),
        Column(f"{key}gap", "Gap %", group, 2),
        *(replace(column, digits=2, shown=column.shown and seeds) for column in means),
        Column(f"{key}spread", "SD", group, 2, seeds),
        Column(f"{key}runs", "Runs", group, 0, uneven),
        Column(f"{key}solved", "Solved", group, 0, any(s.solved < s.runs for s in samples)),
    ]


def score_cells(prefix: str, score: Score | None, mark: Mark | None = None) -> Row:
    """A score's row always has the key `vehicles`. The value that ranks it has the link."""
    if score is None:
        return {}
    link = ("run", score.run) if score.run else None
    if score.solution and not link:
        link = ("solution", score.solution)
    if score.doubt:
        mark = DOUBT
    elif not score.verified:
        mark = BEST_CLAIM if mark else CLAIM
    ranked = "cost" if score.objective == Objective.COST else "distance"
    plain = ("vehicles", "distance", "cost", "seconds")
    return {prefix + name: Cell(getattr(score, name)) for name in plain} | {
        prefix + ranked: Cell(score.value, link, mark, hint=score.doubt or score.source)
    }


def gap_cell(score: Score | None, best: Score | None) -> Cell:
    """The gap in percent. Where vehicles count first, it has a meaning only at equal vehicles."""
    if score is None or best is None:
        return EMPTY
    if extra := score.ranked_vehicles - best.ranked_vehicles:
        return Cell(text=f"{extra:+} vehicle{pluralize(abs(extra))}", brief=f"{extra:+} V")
    if not (score.beats(best) or best.beats(score)):
        return Cell(0.0)
    return Cell(100 * (score.value - best.value) / best.value) if best.value else EMPTY


def bound_cells(bound: Bound, best: Score | None) -> tuple[Cell, Cell]:
    """A run's bound, and its gap to `best`. One in dispute has none: zero would read as a proof."""
    cell = Cell(bound.value, ("run", bound.run))
    if bound.disputed_by(best):
        return cell._replace(mark=DISPUTED), EMPTY
    return cell, Cell(bound_gap(best.value, bound.value)) if best else EMPTY


def score_sums(rows: list[Row], prefixes: Iterable[str]) -> Row:
    """Only of full columns: a sum over fewer instances would look better than it is."""
    names = ("vehicles", "distance", "cost", "value")
    keys = [prefix + name for prefix in prefixes for name in names]
    return column_sums(
        rows, [k for k in keys if all(r.get(k, EMPTY).value is not None for r in rows)]
    )


def total_label(count: int) -> Row:
    return {"instance": Cell(text=f"Total of {count}")}
