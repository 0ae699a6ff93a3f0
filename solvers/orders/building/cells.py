"""Reading a table's cells as its Mapping says. A fault is noted, and the reading goes on."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property

from solvers.errors import InputError
from solvers.files.numerals import Numerals
from solvers.orders import roles
from solvers.orders.mapping import Column, Mapping
from solvers.orders.notation.units import (
    TIME,
    UNITS,
    Unit,
    convert,
    parse_duration,
    split_amount,
    unit_named,
    without_currency,
)
from solvers.orders.notation.written_times import is_blank
from solvers.orders.sheets.rows import Row, Sign
from solvers.orders.tables.table import Table

NOT_NUMERIC = (
    roles.NOTE,
    roles.IGNORE,
    "request",
    "name",
    "place",
    "skills",
    "vehicle",
    "date",
    "status",
)


class CellError(InputError):
    def __init__(self, message: str, table: str, line: int | None, title: str | None) -> None:
        field = title if table == roles.ORDERS else " ".join(filter(None, (f"{table}:", title)))
        super().__init__(message, line=line, field=field and field.removesuffix(":"))
        self.table = table


class Cells:
    def __init__(self, table: Table, mapping: Mapping, faults: list[InputError]) -> None:
        self.table, self.mapping, self.faults = table, mapping, faults
        self.columns = mapping.of(table.kind)
        self.by_role = {column.role: column for column in reversed(self.columns)}
        self.row_per_stop = mapping.row_per_stop
        self.placed_ends = mapping.ends_with(*roles.WHERE)

    @cached_property
    def numerals(self) -> Numerals:
        skipped = (*NOT_NUMERIC, *(roles.CLOCK if self.mapping.times == "dotted" else ()))
        numeric = [column for column in self.columns if column.attribute not in skipped]
        return Numerals(
            lambda: (split_amount(v)[0] for c in numeric for v in c.values),
            semicolons=self.table.sheet.delimiter == ";",
            commas=self.table.sheet.delimiter == ",",
        )

    def all(self, role: str) -> list[Column]:
        return [column for column in self.columns if column.role == role]

    def text(self, row: Row, role: str | Column) -> str:
        column = self.by_role.get(role) if isinstance(role, str) else role
        return column.text(row) if column else ""

    def filled(self, row: Row, *options: str) -> Column | None:
        """The first of these roles' columns that has a value in this row."""
        columns = (self.by_role.get(role) for role in options)
        return next((c for c in columns if c and not is_blank(self.text(row, c))), None)

    def fault(self, row: Row, column: Column | str | None, message: str) -> None:
        column = self.by_role.get(column, column) if isinstance(column, str) else column
        line, title = row.line, column.title if isinstance(column, Column) else column
        if isinstance(column, Column):
            line = column.line or line
        self.faults.append(CellError(message, self.table.kind, line, title))

    @contextmanager
    def blaming(self, row: Row, column: Column | str | None) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.fault(row, column, error.message)

    def unit_in(self, text: str, column: Column) -> Unit | None:
        """The cell's own unit, or else its column's."""
        name = split_amount(text)[1]
        if name and not (unit := unit_named(name, roles.measures(column.role) or ["none"])):
            raise InputError(f"{text!r:.40} has a unit that does not fit")
        return unit if name else UNITS.get(column.unit)

    def amount(
        self, row: Row, column: Column | None, target: Unit | None = None, signed: bool = False
    ) -> float | None:
        """In the `target` unit. None if the cell is blank or at fault."""
        text = self.text(row, column) if column else ""
        if column is None or is_blank(text):
            return None
        with self.blaming(row, column):
            value = self._amount(
                without_currency(text) if column.role == "penalty" else text,
                column,
                target,
            )
            if value < 0 and not signed:
                raise InputError("cannot be negative")
            return value
        return None

    def _amount(self, text: str, column: Column, target: Unit | None) -> float:
        if target and target.measure == TIME and (minutes := parse_duration(text)) is not None:
            return minutes
        number, unit = self.numerals.parse(split_amount(text)[0], None), self.unit_in(text, column)
        if not (unit and target):
            return number
        if unit.measure != target.measure and "pieces" not in (unit.name, target.name):
            raise InputError(f"{unit.name} cannot be compared with {target.name}")
        if {unit.name, target.name} == {"tons", "lb"}:
            raise InputError("beside pounds, a ton may be short or metric; write t, or pounds")
        return convert(number, unit, target) if unit.measure == target.measure else number

    def minutes(self, row: Row, *options: str) -> float | None:
        return self.amount(row, self.filled(row, *options), UNITS["min"])

    def setting(self, role: str, target: Unit | None = None) -> float | None:
        """A value for the whole fleet: in any row of a column, or above the header."""
        found = None
        for column in self.all(role):
            for row in {self.text(row, column): row for row in reversed(self.table.rows)}.values():
                value = self.amount(row, column, target)
                if None not in (found, value) and value != found:
                    self.fault(
                        row,
                        column,
                        "must be the same everywhere; unlike vehicles need a table of their own",
                    )
                    return found
                found = found if value is None else value
        return found

    def carried(self, row: Row, *attributes: str) -> list[tuple[str, str]]:
        """The titles and values of these roles, in the table's order."""
        columns = [column for column in self.columns if column.role in attributes]
        cells = [(c.title, self.table.cell(row, c.index)) for c in columns]
        cells += [("Comment", mark.text) for mark in row.marked(Sign.COMMENT)]
        return [(title, text) for title, text in cells if text]

    def check_widths(self, rows: list[Row]) -> None:
        """A missing or extra delimiter would move values into the wrong columns."""
        width = len(self.table.header.cells)
        used = [c.index for c in self.columns if c.attribute not in (roles.NOTE, roles.IGNORE)]
        last = max((index for index in used if index < width), default=0)
        for row in rows if self.table.sheet.delimiter else ():
            if len(row.cells) <= last or any(row.cells[width:]):
                message = (
                    f"this row has {len(row.cells)} cells and the header has {width}; is it cut "
                    "short, or does a value hold the separator without quotes?"
                )
                self.fault(row, None, message)
