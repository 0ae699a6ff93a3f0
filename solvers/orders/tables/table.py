"""A table within a sheet: its header, its rows, and the settings written above it."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice, pairwise
from statistics import mode

from solvers.errors import InputError
from solvers.files.text import HEAD_LINES
from solvers.orders import roles
from solvers.orders.notation.kinds import Kind, kind_of
from solvers.orders.sheets.rows import MAX_ROWS, Row, Sheet
from solvers.orders.titles import words as titles
from solvers.problem.validation import MAX_STOPS

MAX_COLUMNS = 200
_LETTER = re.compile("[A-Za-z]")  # every title that we know has one

Edits = Mapping[str, Sequence[str] | None]  # by line: the cells instead, or None to drop it


@dataclass
class Table:
    kind: str
    sheet: Sheet
    header: Row  # no title is empty or repeated
    above: list[Row]
    rows: list[Row]
    end: int  # the last line, counting hidden and dropped rows
    # Each is like one more column, with the same value in every row.
    settings: list[tuple[str, Row]] = field(default_factory=list)

    @property
    def titles(self) -> list[str]:
        return [*self.header.cells, *(title for title, _ in self.settings)]

    def cell(self, row: Row, index: int) -> str:
        setting = index - len(self.header.cells)
        return row.cell(index) if setting < 0 else self.settings[setting][1].cells[0]

    def values(self, index: int) -> list[str]:
        return [value for row in self.rows if (value := self.cell(row, index))]

    def edit(self, edits: Edits) -> None:
        rows = {row.line: row for row in self.rows}
        for line, cells in edits.items():
            rows[int(line)] = Row(int(line), list(cells or ()))
        self.end = max([self.end, *rows])
        self.rows = [row for _, row in sorted(rows.items()) if any(row.cells)]


class Candidate:
    """A sheet, or a way of splitting a text, and the row that looks most like its header."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.head: list[Row] = []
        with suppress(InputError):  # the wrong delimiter
            self.head = list(islice(sheet.rows, HEAD_LINES))

    @cached_property
    def _by_titles(self) -> tuple[int, int, list[str]]:
        """The most titles of orders that a row has, its index, and its titles."""
        options = [(index, row.cells) for index, row in enumerate(self.head) if _has_letters(row)]
        pairs = enumerate(pairwise(self.head), 1)
        options += [(k, _stacked(*rows)) for k, rows in pairs if any(map(_has_letters, rows))]
        scored = ((_strength(cells), index, cells) for index, cells in options)
        return max(scored, key=lambda option: option[0], default=(0, 0, []))

    @property
    def strength(self) -> int:
        return self._by_titles[0]

    @cached_property
    def by_shape(self) -> int | None:
        """The index of the first row of distinct words that is about as wide as those below."""
        for index, row in enumerate(self.head):
            words = {c for c in row.cells[:MAX_COLUMNS] if kind_of([c]) in (Kind.TEXT, Kind.FLAG)}
            filled, below = sum(map(bool, row.cells)), self.head[index + 1 :]
            widest = max((sum(map(bool, set(other.cells))) for other in below), default=0)
            if len(words) >= max(2, 0.8 * filled, 0.7 * widest):
                return index
        return None

    @property
    def width(self) -> int:
        """Of a table whose titles mean nothing to us; 0 if it does not look like one."""
        if self.by_shape is None or self.sheet.delimiter == " ":
            return 0
        header, *below = self.head[self.by_shape :]
        ragged = (
            self.sheet.delimiter
            and below
            and mode(len(r.cells) for r in below) != len(header.cells)
        )
        return 0 if ragged or not below else sum(map(bool, header.cells))

    @property
    def titles(self) -> list[titles.Title]:
        cells = [] if self.by_shape is None else self.head[self.by_shape].cells[:MAX_COLUMNS]
        return [titles.parse_title(cell) for cell in cells]

    def table(self, kind: str) -> Table:
        if kind == roles.ORDERS and self.strength:
            _, index, cells = self._by_titles
        elif self.by_shape is not None:
            index, cells = self.by_shape, self.head[self.by_shape].cells
        else:
            raise InputError(f"the table of {kind} has no row of titles")
        below = () if self.sheet.long else islice(self.sheet.rows, MAX_ROWS)
        rows = [*self.head[index + 1 :], *below]
        if self.sheet.long or len(rows) >= MAX_ROWS:
            counted = "stops" if kind == roles.ORDERS else f"rows of {kind}"
            raise InputError(f"the table has more than the limit of {MAX_STOPS:,} {counted}")
        rows = [row for row in rows if not _is_comment(row) and row.cells != cells]
        width = max(_width(row) for row in (Row(0, cells), *([] if self.sheet.delimiter else rows)))
        if width > MAX_COLUMNS:
            raise InputError(f"the table has more than the limit of {MAX_COLUMNS} columns")
        width = min(len(cells), MAX_COLUMNS) if self.sheet.delimiter else width
        header = Row(self.head[index].line, distinct([Row(0, cells).cell(k) for k in range(width)]))
        return Table(
            kind,
            self.sheet,
            header,
            self.head[:index],
            rows,
            max(row.line for row in (header, *rows)),
        )


def distinct(cells: list[str]) -> list[str]:
    """Titles by which a user can name each column."""
    named: dict[str, str] = {}
    for number, title in enumerate(cells, 1):
        while not title or title.lower() in named:
            title = f"{title} (column {number})" if title else f"column {number}"
        named[title.lower()] = title
    return list(named.values())


def _width(row: Row) -> int:
    return max((index for index, cell in enumerate(row.cells, 1) if cell), default=0)


def _has_letters(row: Row) -> bool:
    return _LETTER.search("".join(row.cells[:MAX_COLUMNS])) is not None


def _is_comment(row: Row) -> bool:
    return row.cells[0].startswith("#") and not any(row.cells[1:])


def _stacked(upper: Row, lower: Row) -> list[str]:
    """The titles of two rows, where `Pickup` and `Delivery` each stand over several columns."""
    cells, over = [], ""
    for index in range(min(MAX_COLUMNS, max(len(upper.cells), len(lower.cells)))):
        top, title = upper.cell(index), lower.cell(index)
        over = top or over
        is_end = title and over != title and titles.parse_title(over).has(set(titles.ENDS))
        cells.append(f"{over} {title}" if is_end else title or top)
    return (
        cells
        if all(kind_of([c]) in (Kind.TEXT, Kind.EMPTY) for c in lower.cells[:MAX_COLUMNS])
        else []
    )


def _strength(cells: list[str]) -> int:
    """How many of the cells name a column of orders, if enough do for a header."""
    parsed = [titles.parse_title(cell) for cell in cells[:MAX_COLUMNS] if _LETTER.search(cell)]
    known = {role: title for title in parsed if (role := titles.order_role(title, Kind.NUMBER))}
    ended = [
        t
        for role, t in known.items()
        if role.startswith(roles.ENDS) and not t.only(titles.FILLER, "ready due deadline")
    ]
    bare = {titles.stop_role(title, Kind.NUMBER) for title in parsed}
    typed = any(title.squashed in ("type", "stoptype", "action") for title in parsed)
    if typed and ({"x", "y"} <= bare or {"lat", "lon"} <= bare):
        return len(bare - {""})
    return len(known) if len(ended) >= 2 or {"request", "load"} <= set(known) else 0
