"""Rows of text, from CSV or from a workbook."""

from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from solvers.problem.validation import MAX_STOPS

MAX_ROWS = MAX_STOPS + 2  # of a table


class Sign(Enum):
    """What a cell may show besides its value."""

    STRUCK = auto()
    COLOUR = auto()
    COMMENT = auto()
    MERGED = auto()  # with the cell below
    ZERO = auto()  # a formula's, which may never have been calculated


class Mark(NamedTuple):
    column: int
    sign: Sign
    text: str = ""  # the comment, or what tells one colour from another


class Row(NamedTuple):
    line: int
    cells: list[str]
    hidden: bool = False
    marks: tuple[Mark, ...] = ()

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""

    def marked(self, sign: Sign) -> list[Mark]:
        return [mark for mark in self.marks if mark.sign is sign]


class Sheet(NamedTuple):
    title: str
    delimiter: str  # empty for a workbook
    rows: Iterator[Row]  # without the blank ones
    hidden: bool = False
    long: bool = False  # it is known to have more rows than a table may
