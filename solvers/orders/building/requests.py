"""What an order asks for besides its stops."""

import math
from collections.abc import Iterable

from solvers.model import Request, Stop
from solvers.orders.building.fleet import Fleet
from solvers.orders.building.loads import Dimension, load_of, skills_in
from solvers.orders.building.orders import Order
from solvers.problem.validation import MAX_PRIORITY


def request_of(
    order: Order, stops: Iterable[Stop], dimensions: list[Dimension], fleet: Fleet
) -> Request:
    cells, stops = order.cells, iter(stops)
    rides = [cells.minutes(row, "max_ride") for row in order.rows]
    needs = (skills_in(cells, row) | fleet.permissions(row) for row in order.rows)
    prices = _given(order, "penalty")
    return Request(
        *(next(stops) if source else None for source in (order.pickup, order.delivery)),
        load=[load_of(order, dimension) for dimension in dimensions],
        returns=_returns(order, dimensions),
        skills=set().union(*needs),
        max_ride=min((ride for ride in rides if ride is not None), default=math.inf),
        price=max(prices, default=math.inf),
        priority=0 if prices else _priority(order),  # a price says what it is worth
        name=order.name,
    )


def _given(order: Order, role: str) -> list[float]:
    found = (order.cells.amount(row, order.cells.by_role.get(role)) for row in order.rows)
    return [value for value in found if value is not None]


def _returns(order: Order, dimensions: list[Dimension]) -> list[float] | None:
    """They count against the first load's capacity."""
    cells, row = order.cells, order.rows[0]
    if not (amount := cells.amount(row, cells.by_role.get("returns"), dimensions[0].unit)):
        return None
    if order.pickup:
        cells.fault(row, "returns", "goes only with a delivery that is loaded at the start")
    return [amount] + [0.0] * (len(dimensions) - 1)


def _priority(order: Order) -> int:
    priority = max(_given(order, "priority"), default=0)
    if priority % 1 or priority > MAX_PRIORITY:
        order.cells.fault(order.rows[0], "priority", f"must be whole, up to {MAX_PRIORITY:,}")
    return int(priority)
