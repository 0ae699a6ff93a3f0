"""A sheet of any kind of workbook, while it is being loaded."""

import warnings
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import product

from solvers.errors import InputError
from solvers.orders.sheets.rows import Mark, Row, Sheet, Sign

MAX_CELLS = 5_000_000


class Room:
    """Counts a workbook's cells before they are made."""

    def __init__(self) -> None:
        self.left = MAX_CELLS

    def take(self, cells: int) -> None:
        self.left -= cells
        if self.left < 0:
            raise InputError(f"the workbook has over {MAX_CELLS:,} cells; use CSV")


@dataclass
class Grid:
    """Rows and columns count from 0."""

    title: str
    hidden: bool
    cells: list[list[str]] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    marks: dict[int, list[Mark]] = field(default_factory=lambda: defaultdict(list))  # by row

    def merge(self, rows: range, columns: range, room: Room) -> None:
        """Give each cell of the area its first one's value."""
        own = self.cells[rows.start : rows.stop]
        room.take(len(own) * len(columns))
        if len(rows) > 1:
            self.marks[rows.start].append(Mark(columns.start, Sign.MERGED))
        if own and len(own[0]) > columns.start:
            for row, column in product(own, columns):
                row.extend([""] * (column + 1 - len(row)))
                row[column] = own[0][columns.start]

    def rows(self) -> Iterator[Row]:
        for index, cells in enumerate(self.cells):
            if any(cells):
                marks = tuple(self.marks.get(index, ()))
                yield Row(index + 1, cells, index in self.hidden_rows, marks)

    def sheet(self) -> Sheet:
        return Sheet(self.title, "", self.rows(), self.hidden)


@contextmanager
def damage_named() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except BaseException as error:  # the libraries let all kinds through, and Rust's panics too
        if isinstance(error, Exception) or type(error).__name__ == "PanicException":
            message = f"the workbook is damaged, or has a password: {error!s:.200}"
            raise InputError(message) from error
        raise
