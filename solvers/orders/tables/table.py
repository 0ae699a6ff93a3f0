"""A table within a sheet: its header, its rows, and the settings written above it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from solvers.orders.sheets.rows import Row, Sheet

MAX_COLUMNS = 200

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
    remarks: list[Row] = field(default_factory=list)  # the other lines around it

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


def distinct(cells: list[str]) -> list[str]:
    """Titles by which a user can name each column."""
    named: dict[str, str] = {}
    for number, title in enumerate(cells, 1):
        while not title or title.lower() in named:
            title = f"{title} (column {number})" if title else f"column {number}"
        named[title.lower()] = title
    return list(named.values())
