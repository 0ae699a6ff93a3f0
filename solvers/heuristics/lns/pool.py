"""The routes that one thread has met: for each set of stops and class of vehicle, the cheapest."""

from typing import Any, NamedTuple

import numpy as np
from numba import int64
from numpy.typing import NDArray

from solvers.heuristics.plan import Plan, head, routes_of
from solvers.heuristics.rng import scrambled
from solvers.jit import lean_kernel
from solvers.problem.metrics import Floats

MOST_ROUTES, MOST_STOPS = 2**15, 2**21
ENTRY = np.dtype([("key", "u8"), ("cost", "f8"), ("vehicle_class", "i8"), ("stops", "i8")])


class Pool(NamedTuple):
    """A hash table in which a route takes the place of any other, so that old ones fade."""

    entries: Any
    stops: NDArray[np.uint32]  # a row for each entry


class RouteTable(NamedTuple):
    costs: Floats
    classes: NDArray[np.int64]
    stops: NDArray[np.uint32]  # a row for each route, filled up with zeros

    def joined(self, other: "RouteTable") -> "RouteTable":
        width = max(self.stops.shape[1], other.stops.shape[1])
        stops = [np.pad(s, ((0, 0), (0, width - s.shape[1]))) for s in (self.stops, other.stops)]
        costs, classes = np.append(self.costs, other.costs), np.append(self.classes, other.classes)
        return RouteTable(costs, classes, np.vstack(stops))


def routes_in(plan: Plan) -> RouteTable:
    routes, used = routes_of(plan), plan.routes[plan.routes["stops"] > 0]
    stops = np.zeros((len(routes), used["stops"].max(initial=0)), np.uint32)
    for row, route in zip(stops, routes, strict=True):
        row[: len(route)] = route
    return RouteTable(used["distance"], used["vehicle_class"].astype(np.int64), stops)


def pooled(pools: list[Pool]) -> RouteTable:
    """Where several pools have a route, the cheapest."""
    entries = np.concatenate([pool.entries[pool.entries["stops"] > 0] for pool in pools])
    stops = np.concatenate([pool.stops[pool.entries["stops"] > 0] for pool in pools])
    stops[np.arange(stops.shape[1]) >= entries["stops"][:, None]] = 0
    by_cost = np.argsort(entries["cost"], kind="stable")
    kept = by_cost[np.unique(entries["key"][by_cost], return_index=True)[1]]
    longest = entries["stops"].max(initial=0)
    return RouteTable(entries["cost"][kept], entries["vehicle_class"][kept], stops[kept, :longest])


def make_pool(longest: int) -> Pool:
    """For routes of up to that many stops."""
    size = min(MOST_ROUTES, 1 + MOST_STOPS // longest)
    return Pool(np.zeros(size, ENTRY), np.zeros((size, longest), np.uint32))


@lean_kernel
def note_routes(pool: Pool, plan: Plan, nodes: NDArray[np.int64]) -> None:
    """`nodes` are the pool's numbers for the plan's stops."""
    for route in range(plan.counts.slots):
        summary = plan.routes[route]
        if 0 < summary.stops <= pool.stops.shape[1]:
            key = _key(plan, route, nodes)
            row = int64(key % np.uint64(len(pool.entries)))
            entry = pool.entries[row]
            if entry.key != key or summary.distance < entry.cost:
                entry.key, entry.cost = key, summary.distance
                entry.vehicle_class, entry.stops = summary.vehicle_class, summary.stops
                stop = head(plan, route)
                for place in range(summary.stops):
                    stop = int64(plan.visits[stop].next)
                    pool.stops[row, place] = nodes[stop]


@lean_kernel
def _key(plan: Plan, route: int, nodes: NDArray[np.int64]) -> np.uint64:
    """The same for any order of the stops."""
    key, stop = np.uint64(plan.routes[route].vehicle_class), plan.visits[head(plan, route)].next
    while stop:
        key += scrambled(np.uint64(nodes[stop]))
        stop = plan.visits[stop].next
    return key
