"""Finding the row of titles in a sheet."""

import re
from contextlib import suppress
from functools import cached_property
from itertools import islice, pairwise
from statistics import mode

from solvers.errors import InputError
from solvers.files.text import HEAD_LINES
from solvers.orders import roles
from solvers.orders.notation.kinds import Kind, kind_of
from solvers.orders.notation.written_times import is_blank
from solvers.orders.sheets.rows import MAX_ROWS, Row, Sheet
from solvers.orders.tables.table import MAX_COLUMNS, Table, distinct
from solvers.orders.titles.suggesting import Suggestion, suggest
from solvers.orders.titles.words import ENDS, Title, parse_title
from solvers.problem.validation import MAX_STOPS

_LETTER = re.compile("[A-Za-z]")  # every title that we know has one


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
            words = {c for c in row.cells[:MAX_COLUMNS] if _is_word(c)}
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
    def titles(self) -> list[Title]:
        cells = [] if self.by_shape is None else self.head[self.by_shape].cells[:MAX_COLUMNS]
        return list(map(parse_title, cells))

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
        if rows[1:] and _is_units(rows[0]):
            cells = _with_units(cells, rows.pop(0))
        width = max(_width(row) for row in (Row(0, cells), *([] if self.sheet.delimiter else rows)))
        if width > MAX_COLUMNS:
            raise InputError(f"the table has more than the limit of {MAX_COLUMNS} columns")
        width = min(len(cells), MAX_COLUMNS) if self.sheet.delimiter else width
        header = self.head[index]._replace(
            cells=distinct([Row(0, cells).cell(k) for k in range(width)])
        )
        return Table(
            kind,
            self.sheet,
            header,
            self.head[:index],
            rows,
            max(row.line for row in (header, *rows)),
        )


def _width(row: Row) -> int:
    return max((index for index, cell in enumerate(row.cells, 1) if cell), default=0)


def _is_word(cell: str) -> bool:
    return cell.isalpha() or kind_of([cell]) in (Kind.TEXT, Kind.FLAG)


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
        is_end = title and over != title and parse_title(over).has(" ".join(ENDS))
        cells.append(f"{over} {title}" if is_end else title or top)
    is_text = all(kind_of([c]) in (Kind.TEXT, Kind.EMPTY) for c in lower.cells[:MAX_COLUMNS])
    return cells if is_text and not _is_units(lower) else []


def _is_units(row: Row) -> bool:
    """Such as `kg`, `(min)` or `hh:mm`, and nothing else."""
    units = [cell.strip("()[]") for cell in row.cells[:MAX_COLUMNS] if not is_blank(cell)]
    return bool(units) and not any(parse_title(f"({unit})").aside for unit in units)


def _with_units(titles: list[str], units: Row) -> list[str]:
    return [
        title if is_blank(unit := units.cell(index)) else f"{title} ({unit.strip('()[]')})"
        for index, title in enumerate(titles)
    ]


def of_numbers(title: Title) -> Suggestion:
    """What it would be among the orders, if it stood over numbers."""
    found = suggest(roles.ORDERS, title, (Kind.NUMBER,))
    return found if found.whole else Suggestion()


def _strength(cells: list[str]) -> int:
    """How many of the cells name a column of orders in English, if enough do for a header."""
    parsed = [parse_title(cell) for cell in cells[:MAX_COLUMNS] if _LETTER.search(cell)]
    known = {s.role for s in map(of_numbers, parsed) if s.role and not s.foreign}
    typed = any("".join(title.words) in ("type", "stoptype", "action") for title in parsed)
    named = any(title.has("request name order job shipment label") for title in parsed)
    is_header = (
        sum(bool(roles.end(role)) for role in known) >= 2
        or (typed and ({"x", "y"} <= known or {"lat", "lon"} <= known))
        or (named and {"request", "load"} <= known)
    )
    return len(known) * is_header
