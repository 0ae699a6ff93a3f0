"""Which rows are the depot, and which the two stops of each order."""

import re
from collections import defaultdict
from typing import NamedTuple

from solvers.errors import InputError
from solvers.orders import roles
from solvers.orders.building.cells import Cells
from solvers.orders.mapping import Column
from solvers.orders.notation.kinds import Kind, kind_of
from solvers.orders.notation.stop_types import stop_type
from solvers.orders.sheets.rows import Row
from solvers.orders.tables.table import Table
from solvers.orders.titles.words import VEHICLE, is_capacity, parse_title
from solvers.problem.validation import MAX_STOPS

TOTALS = re.compile(r"(grand |sub ?)?(total|sum)s?:?|summe|gesamt|итого|合计|合計", re.IGNORECASE)


class Source(NamedTuple):
    """The cells that describe one stop, or one end of a vehicle's route."""

    cells: Cells
    row: Row
    prefix: str  # of their roles; a role without it serves too

    def roles(self, attribute: str) -> list[str]:
        return [f"{self.prefix}_{attribute}", attribute]

    def column(self, attribute: str) -> Column | None:
        """If it has a value in this row."""
        return self.cells.filled(self.row, *self.roles(attribute))

    def text(self, attribute: str) -> str:
        texts = (self.cells.text(self.row, role) for role in self.roles(attribute))
        return next(filter(None, texts), "")

    def fault(self, attribute: str, message: str) -> None:
        present = [role for role in self.roles(attribute) if role in self.cells.by_role]
        self.cells.fault(self.row, self.column(attribute) or next(iter(present), None), message)

    @property
    def where(self) -> list[str]:
        return [self.text(attribute) for attribute in roles.WHERE]


class Order(NamedTuple):
    name: str
    pickup: Source
    delivery: Source

    @property
    def rows(self) -> list[Row]:
        same = self.pickup.row is self.delivery.row
        return [self.pickup.row] if same else [self.pickup.row, self.delivery.row]


def find_orders(cells: Cells) -> tuple[Source | None, list[Order]]:
    per_stop = cells.mapping.row_per_stop
    if not per_stop:
        _check_rows(cells.table)
    depots, rows = [], []
    for row in cells.table.rows:
        if _starts_a_table(row):
            cells.fault(
                row, None, "a second table starts here; give it a sheet or a file of its own"
            )
            break
        if _is_total(cells, row):
            cells.fault(
                row,
                "request" if "request" in cells.by_role else None,
                "this looks like a row of totals; remove it",
            )
        elif stop_type(cells.text(row, "type")) == "depot" if per_stop else _is_depot(cells, row):
            depots.append(row)
        else:
            rows.append(row)
    cells.check_widths(
        [*rows, *(row for row in depots if len(row.cells) > len(cells.table.header.cells))]
    )
    for row in depots[1:]:
        cells.fault(row, None, "there can be one depot only; vehicles may have their own starts")
    depot = Source(cells, depots[0], "pickup") if depots else None
    if depot:
        _check_depot(depot)
    if per_stop:
        return depot, _paired(cells, rows)
    return depot, [
        Order(
            cells.text(row, "request") or str(number),
            *(Source(cells, row, end) for end in roles.ENDS),
        )
        for number, row in enumerate(rows, 1)
    ]


def _check_rows(table: Table) -> None:
    """Each row is an order of two stops, but for one that may be the depot."""
    if len(table.rows) - 1 > MAX_STOPS // 2:
        message = (
            f"{len(table.rows):,} rows of orders have more than the limit of {MAX_STOPS:,} stops"
        )
        raise InputError(message, line=table.header.line)


def _starts_a_table(row: Row) -> bool:
    """Words alone, and among them a title of vehicles."""
    words = [cell for cell in row.cells if cell]
    if len(words) < 2 or not parse_title(words[0]).only(VEHICLE, "name id type"):
        return False
    return all(kind_of([word]) is Kind.TEXT for word in words) and any(
        is_capacity(parse_title(word)) for word in words
    )


def _is_total(cells: Cells, row: Row) -> bool:
    return bool(TOTALS.fullmatch(cells.text(row, "request"))) or (
        bool(TOTALS.fullmatch(next(filter(None, row.cells))))
        and not any(Source(cells, row, "delivery").where)
    )


def _is_depot(cells: Cells, row: Row) -> bool:
    """An order may start from a place that is called the depot, but it goes somewhere else."""
    name = cells.text(row, "request")
    pickup, delivery = (Source(cells, row, end).where for end in roles.ENDS)
    if name.lower() == "depot":
        return True
    named = "depot" in (stop_type(name), stop_type(next(filter(None, row.cells))))
    return named and (not any(delivery) or delivery == pickup)


def _check_depot(depot: Source) -> None:
    cells, row = depot.cells, depot.row
    for column in cells.columns:
        if column.attribute == "load" and cells.amount(row, column):
            cells.fault(row, column, "the depot has no load; a capacity has a column of its own")
        twin = cells.text(row, column.role.replace("delivery_", "pickup_"))
        is_used = column.role.startswith("delivery_") and column.attribute != roles.NOTE
        is_used &= column.attribute not in roles.CLOCK  # those are read as its hours too
        if is_used and cells.filled(row, column.role) and cells.text(row, column) != twin:
            cells.fault(row, column, "give the depot's place in the pickup columns")


def _paired(cells: Cells, rows: list[Row]) -> list[Order]:
    """In the order in which they first appear."""
    stops: dict[str, dict[str, Source]] = defaultdict(dict)
    for row in rows:
        name, end = cells.text(row, "request"), stop_type(cells.text(row, "type"))
        if not end:
            cells.fault(row, "type", "must be pickup, delivery or depot")
        elif not name:
            cells.fault(row, "request", "a stop needs its order's name, to find the other stop")
        elif stops[name].setdefault(end, Source(cells, row, end)).row is not row:
            first = stops[name][end].row.line
            cells.fault(row, "request", f"{name!r:.40} has a {end} in line {first} already")
    for name, ends in stops.items():
        for missing in set(roles.ENDS) - set(ends):
            row = next(iter(ends.values())).row
            cells.fault(row, "request", f"{name!r:.40} has no {missing}; pdsite needs both stops")
    return [Order(name, **ends) for name, ends in stops.items() if len(ends) == 2]
