"""The routes that a table gives by itself."""

import math
from collections import defaultdict

from solvers.orders.building.fleet import Fleet
from solvers.orders.building.orders import Order
from solvers.orders.building.source import Source
from solvers.orders.doubts import first_few
from solvers.orders.roles import PICKUP
from solvers.problem import Problem


def given_routes(
    orders: list[Order], nodes: list[list[int]], fleet: Fleet, problem: Problem
) -> list[tuple[int, list[int]]]:
    """Vehicles and their stops. Without a column of vehicles, all are the first one's."""
    mapping = fleet.mapping
    if not mapping.having("sequence"):
        return []
    turns: dict[int, list[tuple[float | None, int, int]]] = defaultdict(list)
    without = []
    for order, own in zip(orders, nodes, strict=True):
        name = next(filter(None, map(mapping.crew.text, order.rows)), "") if mapping.crew else ""
        vehicle = fleet.number_of(name, problem, problem.early[own].max()) if mapping.crew else 1
        numbers = list(map(_turn, order.stops))
        if vehicle and None not in numbers and numbers == sorted(numbers):  # type: ignore[type-var]
            turns[vehicle] += zip(numbers, [own[0]] * len(own), own, strict=True)
        else:
            without.append(order.name)
    if without:
        mapping.warnings.append(
            f"Your own plan has no vehicle or no possible turn for {first_few(without)}."
        )
    return [(vehicle, [node for *_, node in sorted(own)]) for vehicle, own in sorted(turns.items())]


def _turn(source: Source) -> float | None:
    """A stop at the depot that has none comes first, or last."""
    turn = source.cells.amount(source.row, source.column("sequence"))
    if turn is None and source.at_depot:
        return -math.inf if source.prefix == PICKUP else math.inf
    return turn
