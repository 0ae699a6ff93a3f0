"""Rows of text, from CSV or from xlsx."""

from collections.abc import Iterator
from typing import NamedTuple

from solvers.problem.validation import MAX_STOPS

MAX_ROWS = MAX_STOPS + 2  # of a table


class Row(NamedTuple):
    line: int
    cells: list[str]
    hidden: bool = False

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""


class Sheet(NamedTuple):
    title: str
    delimiter: str  # empty for a workbook
    rows: Iterator[Row]  # without the blank ones
    hidden: bool = False
    merged: bool = False  # some rows share a cell
    long: bool = False  # it is known to have more rows than a table may
