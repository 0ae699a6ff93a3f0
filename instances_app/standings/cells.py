"""The cells and column groups that several tables share."""

from collections.abc import Iterable
from statistics import fmean
from typing import NamedTuple

from django.db.models import QuerySet
from django.template.defaultfilters import pluralize

from instances_app.models import Instance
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


def listed(instances: QuerySet[Instance]) -> list[Listed]:
    return [Listed(*row) for row in instances.values_list("pk", "name", "kind", "available")]


def instance_cells(instance: Listed) -> Row:
    mark = None if instance.available else MISSING
    return {
        "instance": Cell(instance.name, ("instance", instance.pk), mark),
        "instance_id": Cell(instance.pk),
    }


def score_columns(prefix: str, group: str, *, tours: bool = False) -> list[Column]:
    """V and T, as the thesis calls vehicles and distance. A tour has only its cost."""
    return [
        Column(f"{prefix}vehicles", "V", group, 0, shown=not tours),
        Column(f"{prefix}distance", "Cost" if tours else "T", group, 2),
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


def column_sums(rows: list[Row], keys: Iterable[str]) -> Row:
    return {key: Cell(sum(found)) for key in keys if (found := _filled(rows, key))}


def column_means(rows: list[Row], keys: Iterable[str]) -> Row:
    return {key: Cell(fmean(found)) for key in keys if (found := _filled(rows, key))}


def _filled(rows: list[Row], key: str) -> list[float]:
    return [value for row in rows if (value := row.get(key, EMPTY).value) is not None]


def total_label(count: int) -> Row:
    return {"instance": Cell(text=f"Total of {count}")}
