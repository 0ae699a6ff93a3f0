"""The cells and column groups that several tables share."""

from collections import Counter
from typing import Any, NamedTuple

from django.db.models import QuerySet
from django.template.defaultfilters import pluralize
from django.utils.text import capfirst

from instances_app.models import Family, Instance
from instances_app.standings.samples import Entrant
from instances_app.standings.scores import Score
from instances_app.tables.table import (
    BEST_CLAIM,
    CLAIM,
    DOUBT,
    EMPTY,
    MISSING,
    Cell,
    Column,
    Mark,
    Row,
)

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
    group: str  # its class, with its size and set where the table has several


def listed(instances: QuerySet[Instance]) -> list[Listed]:
    fields = ("pk", "name", "kind", "available", "family", "size", "category")
    rows = list(instances.values_list(*fields, named=True))
    several_sets = len({row.family for row in rows}) > 1
    # A set's sizes divide its classes only where they are few enough to be classes themselves.
    sizes = Counter(family for family, _ in {(row.family, row.size) for row in rows})
    sets = dict(Family.choices)

    def group(row: Any) -> str:
        sized = 1 < sizes[row.family] <= (MOST_SIZES if row.category else len(rows))
        parts = [several_sets and sets[row.family], row.category, sized and f"{row.size} stops"]
        return ", ".join(filter(None, parts)) or "All"

    return [Listed(row.pk, row.name, row.kind, row.available, group(row)) for row in rows]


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


def score_columns(prefix: str, group: str, *, tours: bool = False) -> list[Column]:
    """V and T, as the thesis calls vehicles and distance. A tour has only its cost."""
    return [
        Column(f"{prefix}vehicles", "V", group, 0, shown=not tours),
        Column(f"{prefix}distance", "Cost" if tours else "T", group, 2),
    ]


def sample_columns(entrant: Entrant, *, seeds: bool, tours: bool = False) -> list[Column]:
    """Its best and that one's gap; with several seeds, their mean and deviation too."""
    key, group, samples = entrant.key, entrant.title, entrant.samples.values()
    best, value = "Best " * seeds, "cost" if tours else "T"
    uneven = len({sample.runs for sample in samples}) > 1
    return [
        Column(f"{key}vehicles", f"{best}V", group, 0, not tours),
        Column(f"{key}distance", capfirst(f"{best}{value}"), group, 2),
        Column(f"{key}gap", "Gap %", group, 2),
        Column(f"{key}mean_vehicles", "Mean V", group, 2, seeds and not tours),
        Column(f"{key}mean_distance", f"Mean {value}", group, 2, seeds),
        Column(f"{key}spread", f"SD {value}", group, 2, seeds),
        Column(f"{key}runs", "Runs", group, 0, uneven),
        Column(f"{key}solved", "Solved", group, 0, any(s.solved < s.runs for s in samples)),
    ]


def score_cells(prefix: str, score: Score | None, mark: Mark | None = None) -> Row:
    if score is None:
        return {}
    link = ("run", score.run) if score.run else None
    if score.solution and not link:
        link = ("solution", score.solution)
    if score.doubt:
        mark = DOUBT
    elif not score.verified:
        mark = BEST_CLAIM if mark else CLAIM
    return {
        f"{prefix}vehicles": Cell(score.vehicles),
        f"{prefix}distance": Cell(score.distance, link, mark, hint=score.doubt or score.source),
        f"{prefix}seconds": Cell(score.seconds),
    }


def gap_cell(score: Score | None, best: Score | None) -> Cell:
    """The distance gap in percent, which has a meaning only at equal vehicles."""
    if score is None or best is None:
        return EMPTY
    if extra := score.vehicles - best.vehicles:
        return Cell(text=f"{extra:+} vehicle{pluralize(abs(extra))}")
    if not (score.beats(best) or best.beats(score)):
        return Cell(0.0)
    return Cell(100 * (score.distance - best.distance) / best.distance) if best.distance else EMPTY


def total_label(count: int) -> Row:
    return {"instance": Cell(text=f"Total of {count}")}
