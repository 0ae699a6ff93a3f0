"""Routes for requests that are late on their own, and on time only by way of other stops.

Without the triangle inequality several requests may each need all the others. Inserting them one
at a time then never passes through a feasible route, so such a route is built stop by stop.
"""

from collections.abc import Iterator

import numpy as np

from solvers.heuristics.data import Data
from solvers.problem.solution import Routes

BUDGET = 2000  # the partial routes that are extended, over all requests
BRANCHES = 8  # the soonest next stops that are tried


def with_detour_routes(data: Data, vehicles: int, routes: Routes | None) -> Routes:
    """`routes`, and those that a short search finds for such requests among the unserved."""
    routes, budget = list(routes or []), iter(range(BUDGET))
    free = data.nodes["pickup"] == np.arange(len(data.nodes))  # the unserved pickups
    free[[0, *(stop for route in routes for stop in route)]] = False
    for pickup in _late_alone(data, np.flatnonzero(free)):
        if free[pickup] and len(routes) < vehicles:
            route = _route_through(data, pickup, free, budget)
            free[route] = False
            routes += [route] if route else []
    return routes


def _late_alone(data: Data, pickups: np.ndarray) -> list[int]:
    nodes, deliveries = data.nodes, data.nodes["partner"][pickups]
    time, late = nodes["early"][0] + nodes["service"][0], np.zeros(len(pickups), bool)
    for here, there in ((0, pickups), (pickups, deliveries), (deliveries, 0)):
        time = np.maximum(time + data.travel[here, there], nodes["early"][there])
        late |= time > nodes["late"][there]
        time += nodes["service"][there]
    return pickups[late].tolist()


def _route_through(data: Data, pickup: int, free: np.ndarray, budget: Iterator[int]) -> list[int]:
    """Depth first, the soonest stop first. Empty if no route is found within the budget."""
    nodes = data.nodes
    stack = [([0], nodes["early"][0] + nodes["service"][0])]
    while stack and next(budget, None) is not None:
        path, time = stack.pop()
        starts = np.maximum(time + data.travel[path[-1]], nodes["early"])
        owed = list({pickup, *nodes["partner"][path].tolist()} - {*path})
        if not owed and starts[0] <= nodes["late"][0]:
            return path[1:]
        if time > nodes["late"][[0, *owed]].min():
            continue
        allowed = free.copy()
        allowed[owed], allowed[path] = True, False
        room = data.capacity - nodes["demand"][path].sum()
        stops = np.flatnonzero(allowed & (starts <= nodes["late"]) & (nodes["demand"] <= room))
        soonest = stops[np.argsort(starts[stops], kind="stable")[:BRANCHES]].tolist()
        stack += [([*path, stop], starts[stop] + nodes["service"][stop]) for stop in soonest[::-1]]
    return []
