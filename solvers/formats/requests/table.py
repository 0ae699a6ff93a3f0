"""Finding the table in a spreadsheet, and reading its cells."""

import datetime
import re
from contextlib import suppress
from itertools import islice, pairwise

from solvers.errors import InputError
from solvers.formats.clock import parse_clock
from solvers.formats.limits import check_stops
from solvers.formats.numerals import Numerals
from solvers.formats.requests.columns import header_strength, match_columns, meaning
from solvers.formats.requests.sheets import Row, Sheet, sheets
from solvers.formats.text import HEAD_LINES, Document
from solvers.validation import MAX_STOPS

_DATED = re.compile(r"([0-9]{4}-[0-9]{2}-[0-9]{2})[ T](.+)")


def find_headers(document: Document) -> list[tuple[Sheet, list[Row], int]]:
    """Each sheet with a header, its first rows and the header's index; the clearest first."""
    found = []
    for sheet in sheets(document):
        head: list[Row] = []
        with suppress(InputError):  # the wrong delimiter
            head = list(islice(sheet.rows, HEAD_LINES))
        if any(strengths := [header_strength(row) for row in head]):
            found.append((max(strengths), (sheet, head, strengths.index(max(strengths)))))
    return [candidate for _, candidate in sorted(found, key=lambda item: -item[0])]


class Table:
    def __init__(self, document: Document) -> None:
        candidates = find_headers(document)
        if document.is_zip and len(candidates) > 1:
            titles = ", ".join(repr(sheet.title) for sheet, _, _ in candidates)
            raise InputError(f"the sheets {titles} all hold requests; keep one")
        sheet, head, place = candidates[0]
        self.above, self.header = head[:place], head[place]
        self.rows = [*head[place + 1 :], *islice(sheet.rows, MAX_STOPS // 2 + 2)]
        self.rows = [row for row in self.rows if not _is_comment(row)]
        check_stops(max(2, 2 * len(self.rows) - 2), self.header.line)
        self.columns = match_columns(self.header, self.rows, document.notes)
        if "id" in self.columns:
            self.columns.setdefault("request", self.columns.pop("id"))
        self.numerals = Numerals(self._numeric_cells, semicolons=sheet.delimiter == ";")
        self.first_day = min(filter(None, map(_day, self._numeric_cells())), default=None)
        self.time_kinds: dict[str, int] = {}  # the first line with each way of writing a time
        for row in self.rows:
            self._check_width(row, padded=document.is_zip)
            if self.text(row, "request").lower().rstrip("s:") in ("total", "sum", "grand total"):
                raise self.error(row, "request", "this looks like a row of totals; remove it")

    def _numeric_cells(self) -> list[str]:
        names = [name for name in self.columns if name != "request"]
        return [self.text(row, name) for row in self.rows for name in names]

    def _check_width(self, row: Row, padded: bool) -> None:
        """A missing or extra delimiter would move values into the wrong columns."""
        width = len(self.header.cells)
        short = len(row.cells) <= max(self.columns.values()) and not (padded or self.is_depot(row))
        if short or any(row.cells[width:]):
            raise InputError(
                f"this row has {len(row.cells)} cells and the header has {width}; is it cut short, "
                "or does a value hold the separator without quotes?",
                line=row.line,
            )

    def is_depot(self, row: Row) -> bool:
        return "depot" in (self.text(row, "request").lower(), next(filter(None, row.cells)).lower())

    def text(self, row: Row, name: str) -> str:
        index = self.columns.get(name, len(row.cells))
        return row.cells[index] if index < len(row.cells) else ""

    def error(self, row: Row, name: str, message: str) -> InputError:
        title = self.header.cells[self.columns[name]] if name in self.columns else name
        return InputError(message, line=row.line, field=title)

    def number(self, row: Row, name: str, default: float | None = None) -> float:
        if text := self.text(row, name):
            return self.numerals.parse(text, row.line, self.header.cells[self.columns[name]])
        if default is None:
            raise self.error(row, name, "is empty")
        return default

    def amount(self, row: Row, name: str) -> float:
        """A load or a service time; the latter may be written as 0:05."""
        minutes = parse_clock(self.text(row, name)) if "service" in name else None
        value = self.number(row, name, 0.0) if minutes is None else minutes
        if value < 0:
            raise self.error(row, name, "cannot be negative")
        return value

    def time(self, row: Row, name: str, default: float) -> float:
        """A number, a clock time, or a date and a clock time. All of a table's must be alike."""
        text = self.text(row, name)
        day = _day(text)
        minutes = parse_clock(text[11:] if day else text)
        if not text:
            return default
        if minutes is None:
            kind, minutes = "a number", self.number(row, name)
        elif day and self.first_day:
            kind, minutes = "a date", minutes + 1440 * (day - self.first_day).days
        else:
            kind = "a clock time"
        if minutes or kind != "a number":  # a plain 0 means the same in all
            self.time_kinds.setdefault(kind, row.line)
        if len(self.time_kinds) > 1:
            other, line = next(iter(self.time_kinds.items()))
            raise self.error(
                row, name, f"{text} is {kind}, but line {line} has {other}; use one form"
            )
        return minutes

    def setting(self, name: str) -> float | None:
        """A value for the whole fleet: in a column, or in a row above such as `capacity, 10`."""
        cells = [(row.line, self.text(row, name)) for row in self.rows]
        for row in self.above:
            words = [part.strip() for cell in row.cells for part in re.split("[:=]", cell)]
            words = [word for word in words if word]
            cells += [(row.line, b) for a, b in pairwise(words) if meaning(a) == name]
        values = {self.numerals.parse(text, line, name): line for line, text in cells if text}
        if len(values) > 1:
            raise InputError("must be the same everywhere", line=max(values.values()), field=name)
        return next(iter(values), None)


def _is_comment(row: Row) -> bool:
    return row.cells[0].startswith("#") and not any(row.cells[1:])


def _day(text: str) -> datetime.date | None:
    if match := _DATED.fullmatch(text):
        with suppress(ValueError):
            return datetime.date.fromisoformat(match[1])
    return None
