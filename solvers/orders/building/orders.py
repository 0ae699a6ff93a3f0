"""Which row is the depot, and which stops each order has."""

from collections import defaultdict
from typing import NamedTuple

from solvers.errors import InputError
from solvers.orders import roles
from solvers.orders.building.cells import Cells
from solvers.orders.building.source import Source
from solvers.orders.doubts import Doubt, first_few, quote
from solvers.orders.mapping import Column
from solvers.orders.notation.kinds import Kind, kind_of
from solvers.orders.notation.stop_types import stop_type
from solvers.orders.roles import DELIVERY, PICKUP
from solvers.orders.sheets.rows import Row
from solvers.orders.tables.header import of_numbers
from solvers.orders.titles.words import VEHICLE, parse_title
from solvers.problem.validation import MAX_STOPS

RELOAD, UNLOAD = "reload", "unload"
WAYS = {
    DELIVERY: {
        DELIVERY: "Deliveries from the depot, all loaded at the start",
        RELOAD: "Deliveries from the depot, and vehicles may go back to reload",
    },
    PICKUP: {
        PICKUP: "Pickups that stay aboard to the end",
        UNLOAD: "Pickups for the depot, and vehicles may go back to unload",
    },
}


class Order(NamedTuple):
    name: str
    pickup: Source | None = None
    delivery: Source | None = None

    @property
    def stops(self) -> list[Source]:
        return [stop for stop in (self.pickup, self.delivery) if stop]

    @property
    def cells(self) -> Cells:
        return self.stops[0].cells

    @property
    def rows(self) -> list[Row]:
        return list({stop.row.line: stop.row for stop in self.stops}.values())


def find_orders(cells: Cells, has_depot: bool) -> tuple[Source | None, list[Order]]:
    """`has_depot` says that something besides these rows tells where vehicles start."""
    _check_rows(cells)
    depots: list[Row] = []
    rows: list[Row] = []
    for row in cells.table.rows:
        if _starts_a_table(row):
            cells.fault(
                row, None, "a second table starts here; give it a sheet or a file of its own"
            )
            break
        (depots if _is_depot(cells, row) else rows).append(row)
    if not (depots or has_depot) and cells.mapping.is_list and _starts_with_depot(cells, rows):
        depots.append(rows.pop(0))
    width = len(cells.table.header.cells)
    cells.check_widths([*rows, *(row for row in depots if len(row.cells) > width)])
    for row in depots[1:]:
        cells.fault(row, None, "there can be one depot only; vehicles may have their own starts")
    depot = _depot(cells, depots[0]) if depots else None
    orders = _paired(cells, rows) if cells.row_per_stop else _by_row(cells, rows)
    for end in (PICKUP, DELIVERY):
        orders = _settle_lone_stops(cells, orders, end)
    return depot, orders


def _check_rows(cells: Cells) -> None:
    """Each row has two stops, but for one that may be the depot."""
    table, most = cells.table, MAX_STOPS // 2
    has_pairs = len(cells.placed_ends) != 1 and not cells.row_per_stop
    filled = (
        row for row in table.rows if all(any(Source(cells, row, e).where) for e in roles.ENDS)
    )
    if has_pairs and len(table.rows) - 1 > most and sum(1 for _ in filled) > most:
        rows = f"{len(table.rows):,} rows of orders"
        raise InputError(
            f"{rows} have more than the limit of {MAX_STOPS:,} stops", line=table.header.line
        )


def _starts_a_table(row: Row) -> bool:
    """Words alone: a vehicle first, and a capacity among them."""
    words = [cell for cell in row.cells if cell]
    if not words[1:] or not parse_title(words[0]).has(f"{VEHICLE} name id type"):
        return False
    is_text = all(kind_of([word]) is Kind.TEXT for word in words)
    return is_text and any(of_numbers(parse_title(w)).role in ("capacity", "load") for w in words)


def _is_depot(cells: Cells, row: Row) -> bool:
    """An order may start from a place that is called the depot, but it goes somewhere else."""
    if cells.row_per_stop:
        return stop_type(cells.text(row, "type")) == "depot"
    name = cells.text(row, "request")
    pickup, delivery = (Source(cells, row, end).where for end in roles.ENDS)
    if name.lower() == "depot":
        return True
    if len(cells.placed_ends) == 1:
        return "depot" in map(stop_type, row.cells[:3]) and not _has_load(cells, row)
    named = "depot" in (stop_type(name), stop_type(next(filter(None, row.cells))))
    return named and (not any(delivery) or delivery == pickup)


def _has_load(cells: Cells, row: Row) -> bool:
    return any(c.text(row).strip("0.,-") for c in cells.columns if c.attribute == "load")


def _starts_with_depot(cells: Cells, rows: list[Row]) -> bool:
    if not rows[1:] or _has_load(cells, rows[0]):
        return False
    name = cells.text(rows[0], "request") or next(filter(None, rows[0].cells))
    message = f"No row is called the depot. Is the first, {quote(name)}, where vehicles start?"
    answers = {"first": "Yes", "none": "No, I will give its position"}
    doubt = Doubt(f"depot is {name:.150}", roles.ORDERS, message, answers, line=rows[0].line)
    return cells.mapping.doubts.ask(doubt) == "first"


def _depot(cells: Cells, row: Row) -> Source:
    end = DELIVERY if cells.placed_ends == {DELIVERY} else PICKUP
    for column in cells.columns:
        if column.attribute == "load" and cells.amount(row, column):
            cells.fault(row, column, "the depot has no load; a capacity has a column of its own")
        twin = cells.text(row, column.role.replace(f"{DELIVERY}_", f"{end}_"))
        is_used = roles.end(column.role) == DELIVERY and column.attribute != roles.NOTE
        is_used &= column.attribute not in roles.CLOCK  # those are read as its hours too
        if is_used and cells.filled(row, column.role) and cells.text(row, column) != twin:
            cells.fault(row, column, "give the depot's place in the pickup columns")
    return Source(cells, row, end)


def _by_row(cells: Cells, rows: list[Row]) -> list[Order]:
    orders = []
    for number, row in enumerate(rows, 1):
        stops = {end: Source(cells, row, end) for end in roles.ENDS}
        placed = {end: stop for end, stop in stops.items() if any(stop.where)}
        if len(ends := cells.placed_ends) == 1:
            placed = {end or DELIVERY: stops[end or DELIVERY] for end in ends}
        orders.append(Order(cells.text(row, "request") or str(number), **placed or stops))
    return orders


def _paired(cells: Cells, rows: list[Row]) -> list[Order]:
    """In the order in which they first appear."""
    stops: dict[object, list[Source]] = defaultdict(list)
    for row in rows:
        if end := stop_type(cells.text(row, "type")):
            stops[cells.text(row, "request") or row.line].append(Source(cells, row, end))
        else:
            cells.fault(row, "type", "must be pickup, delivery or depot")
    orders = []
    for number, own in enumerate(stops.values(), 1):
        name = own[0].text("request") or str(number)
        firsts = {stop.prefix: stop for stop in reversed(own)}
        if len(firsts) == 1:
            orders += [Order(name, **{stop.prefix: stop}) for stop in own]
            continue
        orders.append(Order(name, **firsts))
        for stop in own:
            if (line := firsts[stop.prefix].row.line) != stop.row.line:
                stop.fault("request", f"{name!r:.40} has a {stop.prefix} in line {line} already")
    return orders


def _settle_lone_stops(cells: Cells, orders: list[Order], end: str) -> list[Order]:
    """An order whose only stop is at `end` may have its other one at the depot."""
    other = next(each for each in roles.ENDS if each != end)
    lone = [order for order in orders if not getattr(order, other)]
    if not lone:
        return orders
    way = cells.mapping.doubts.ask(_lone_doubt(cells, lone, end))

    def settled(order: Order) -> Order:
        row = order.rows[0]
        base = Source(cells, row, other, at_depot=True)
        if way in (PICKUP, UNLOAD) and end == DELIVERY:
            base = base._replace(prefix=DELIVERY)
            return Order(order.name, Source(cells, row, PICKUP), base if way == UNLOAD else None)
        is_timed = not cells.row_per_stop and any(map(base.column, roles.OF_DAY))
        if way in (RELOAD, UNLOAD) or is_timed:
            return Order(order.name, order.pickup or base, order.delivery or base)
        return order

    return [order if getattr(order, other) else settled(order) for order in orders]


def _lone_doubt(cells: Cells, lone: list[Order], end: str) -> Doubt:
    names, line = first_few([quote(order.name) for order in lone]), lone[0].rows[0].line
    if cells.mapping.is_list:
        where = " and ".join(quote(c.title) for c in _where(cells))
        message = f"Each row has one place, under {where}. What are these orders?"
        return Doubt("list", roles.ORDERS, message, WAYS[DELIVERY] | WAYS[PICKUP], line=line)
    message = f"There is only a {end} for {names}. What are such orders?"
    return Doubt(f"only a {end}", roles.ORDERS, message, WAYS[end], line=line)


def _where(cells: Cells) -> list[Column]:
    mapping = cells.mapping
    return mapping.having(*roles.COORDINATES, table=roles.ORDERS) or cells.all("place")
