"""A table of results, from which the page, the downloads and the API are all made."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from statistics import fmean
from typing import Any, NamedTuple

from solvers.errors import InputError


class Mark(NamedTuple):
    style: str
    symbol: str
    meaning: str


RECORD = Mark("record", "★", "matches the best known")
BEST = Mark("best", "★", "best in its row")
BEST_CLAIM = Mark("best", "†", "a published claim that is best in its row")
PROVEN = Mark("proven", "✓", "proven optimal here")
SHORTEST = Mark("proven", "‡", "proven shortest for its fleet, which is not proven minimal")
CLAIM = Mark("claim", "†", "a published claim, not verified here")
DOUBT = Mark("doubt", "?", "a doubtful printed value")
DISPUTED = Mark("doubt", "!", "a bound above a published value; one of the two is wrong")
MISSING = Mark("missing", "○", "the instance's file is not imported")


class Cell(NamedTuple):
    value: Any = None
    link: tuple[str, int] | None = None  # a URL name and its argument
    mark: Mark | None = None
    text: str | None = None  # shown in place of the value
    hint: str = ""
    brief: str = ""  # shown in place of the text where room is short


EMPTY = Cell()
Row = dict[str, Cell]


@dataclass(frozen=True)
class Column:
    key: str
    title: str
    group: str = ""
    digits: int | None = None  # None for text
    shown: bool = True  # on the page and in LaTeX; CSV and the API have every column

    def display(self, cell: Cell) -> str:
        if cell.text is not None:
            return cell.text
        if cell.value is None:
            return ""
        return str(cell.value) if self.digits is None else f"{cell.value:.{self.digits}f}"


@dataclass(frozen=True)
class Table:
    title: str
    columns: list[Column]
    rows: list[Row]
    totals: Row = field(default_factory=dict)
    note: str = ""  # says, among other things, which rows the totals cover
    totalled: list[Row] = field(default_factory=list)  # those rows, each with a "class" cell

    @property
    def shown(self) -> list[Column]:
        return [column for column in self.columns if column.shown]

    def sorted_by(self, order: str) -> "Table":
        """Sorted by a column's key, descending after a minus sign. Empty cells go last."""
        key = order.removeprefix("-")
        if not order:
            return self
        if key not in {column.key for column in self.columns}:
            raise InputError(f"there is no column {key!r:.60}", field="sort")
        filled = [row for row in self.rows if row.get(key, EMPTY).value is not None]
        empty = [row for row in self.rows if row.get(key, EMPTY).value is None]
        filled.sort(key=lambda row: row[key].value, reverse=order.startswith("-"))
        return replace(self, rows=filled + empty)

    def values(self, row: Row) -> dict[str, Any]:
        return {column.key: row.get(column.key, EMPTY).value for column in self.columns}


def column_sums(rows: list[Row], keys: Iterable[str]) -> Row:
    return {key: Cell(sum(found)) for key in keys if (found := _filled(rows, key))}


def column_means(rows: list[Row], keys: Iterable[str]) -> Row:
    return {key: Cell(fmean(found)) for key in keys if (found := _filled(rows, key))}


def _filled(rows: list[Row], key: str) -> list[float]:
    return [value for row in rows if (value := row.get(key, EMPTY).value) is not None]
