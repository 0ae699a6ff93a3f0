"""A solution in the form that kernels change: linked routes with cached schedules.

A route starts at a visit of its own, `head(plan, route)`, and follows `next` to visit 0, the depot:

    stop = plan.visits[head(plan, route)].next
    while stop:
        stop = plan.visits[stop].next

Every request is either on a route or in the bank. A route may be infeasible, and says so.
A search changes one plan, and then calls `commit` or `rollback` with a second that it keeps.
"""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numba import int64
from numpy.typing import NDArray

from solvers.heuristics.data import Data, departure
from solvers.jit import lean_kernel, specialised

BANKED = -1  # the route of a stop that is on none

VISIT = np.dtype(
    [
        ("next", "u4"),
        ("prev", "u4"),
        ("route", "i4"),
        ("partner", "u4"),  # the other stop of the request; a lone stop is its own
        ("leg", "f8"),  # the distance to the next visit
        ("depart", "f8"),  # the earliest departure
        ("latest", "f8"),  # the latest start that keeps the rest of the route on time
        ("load", "f8"),  # on leaving
    ]
)
ROUTE = np.dtype(
    [
        ("distance", "f8"),  # or whatever else is minimised
        ("key", "i8"),  # a hash of the stops in order
        ("stops", "i8"),
        ("feasible", "?"),
        ("touched", "?"),
        ("vehicle_class", "u2"),
        ("fault", "u4"),  # in a general problem, a stop that makes it infeasible
    ],
    align=True,
)
COUNTS = np.dtype(
    [
        ("vehicles", "i8"),  # routes with stops
        ("slots", "i8"),  # routes from this number on are all empty
        ("banked", "i8"),
        ("touched", "i8"),
    ]
)


class Route(list[int]):
    """A route's stops, and the class of its vehicle where vehicles are unlike."""

    def __init__(self, stops: Iterable[int] = (), vehicle_class: int = 0) -> None:
        super().__init__(stops)
        self.vehicle_class = vehicle_class


class Plan(NamedTuple):
    visits: Any  # a VISIT per node, then one per route for its head
    routes: Any  # a ROUTE per vehicle
    bank: NDArray[np.int64]  # the first `counts.banked` are the pickups that are on no route
    touched: NDArray[np.int64]  # the first `counts.touched` are the routes changed since a commit
    counts: Any  # one COUNTS


def make_plan(data: Any, vehicles: int, routes: Sequence[list[int]] | None = None) -> Plan:
    """A plan with room for `vehicles` routes. Requests not on `routes` are in the bank."""
    size, routes = len(data.nodes), [route for route in routes or [] if route]
    visits = np.zeros(size + vehicles, getattr(data, "visit_type", VISIT))
    visits["route"] = np.append(np.full(size, BANKED), np.arange(vehicles))
    visits["partner"][:size] = data.nodes["partner"]
    visits["depart"][size:] = data.nodes["early"][0] + data.nodes["service"][0]
    visits["latest"][0] = data.nodes["late"][0]
    pickups = np.unique(data.nodes["pickup"][1:]).astype(np.int64)
    served = np.isin(pickups, [stop for route in routes for stop in route])
    bank = np.append(pickups[~served], pickups[served])
    counts = np.zeros(1, COUNTS)[0]
    counts["banked"] = np.count_nonzero(~served)
    plan = Plan(visits, np.zeros(vehicles, ROUTE), bank, np.zeros(vehicles, np.int64), counts)
    plan.routes["feasible"] = True
    for number, route in enumerate(routes):
        visits["next"][[size + number, *route]] = [*route, 0]
        plan.routes["vehicle_class"][number] = getattr(route, "vehicle_class", 0)
        refresh(data, plan, number)
    plan.routes["touched"], counts["touched"] = False, 0
    return plan


def routes_of(plan: Plan) -> list[Any]:
    """Each `Route` that has stops."""
    return list(routes_by_number(plan).values())


def routes_by_number(plan: Plan) -> dict[int, Route]:
    following, classes = plan.visits["next"].tolist(), plan.routes["vehicle_class"].tolist()
    routes = {}
    for number, stop in enumerate(following[-len(plan.routes) :]):
        if stop:
            routes[number] = route = Route((), classes[number])
        while stop:
            route.append(stop)
            stop = following[stop]
    return routes


@lean_kernel
def head(plan: Plan, route: int) -> int:
    """The visit at which `route` leaves the depot."""
    return len(plan.visits) - len(plan.routes) + route


@lean_kernel
def empty_route(plan: Plan) -> int:
    """The first route without stops, or -1 if every vehicle is in use."""
    for route in range(len(plan.routes)):
        if plan.routes[route].stops == 0:
            return route
    return -1


@lean_kernel
def total_distance(plan: Plan) -> float:
    distance = 0.0
    for route in range(plan.counts.slots):
        distance += plan.routes[route].distance
    return distance


@lean_kernel
def touch(plan: Plan, route: int) -> None:
    """Note that `route` has changed."""
    if not plan.routes[route].touched:
        plan.routes[route].touched = True
        plan.touched[plan.counts.touched] = route
        plan.counts.touched += 1


def touch_all(plan: Plan) -> None:
    count = plan.counts["touched"] = len(plan.routes)
    plan.touched[:], plan.routes["touched"] = np.arange(count), True


@specialised
def refresh(data: Data, plan: Plan, route: int) -> bool:
    """Recompute all that follows from the `next` links of `route`. Returns its feasibility.

    Times are added up in the checker's order, so the two agree at any scale.
    """
    visits, nodes = plan.visits, data.nodes
    last, here = head(plan, route), 0
    time, load, distance, stops, key, feasible = visits[last].depart, 0.0, 0.0, 0, 0, True
    while True:
        there = visits[last].next
        leg = visits[last].leg = data.travel[here, there]
        distance += leg
        if there == 0:
            break
        visit, node = visits[there], nodes[there]
        load += node.demand
        feasible &= (time + leg <= node.late) & (load <= data.capacity)
        time = departure(node, time + leg)
        stops += 1
        key = key * 6364136223846793005 + there
        visit.prev, visit.route, visit.depart, visit.load = last, route, time, load
        last = here = there
    latest = nodes[0].late
    feasible &= (time + leg <= latest) | (stops == 0)
    for _ in range(stops):
        visit, node = visits[here], nodes[here]
        latest = visit.latest = min(node.late, latest - visit.leg - node.service)
        here = visit.prev
    summarise(plan, route, distance, key, stops, feasible)
    return feasible


@lean_kernel
def summarise(
    plan: Plan, route: int, distance: float, key: int, stops: int, feasible: bool
) -> None:
    summary = plan.routes[route]
    plan.counts.vehicles += int(stops > 0) - int(summary.stops > 0)
    plan.counts.slots = max(plan.counts.slots, route + 1)
    summary.distance, summary.key, summary.stops, summary.feasible = distance, key, stops, feasible
    touch(plan, route)


@lean_kernel
def unlink(plan: Plan, pickup: int) -> int:
    """Move a request to the bank. Returns its route, which is stale until `refresh`."""
    visits = plan.visits
    route = int64(visits[pickup].route)
    for stop in (int64(pickup), int64(visits[pickup].partner)):
        visit = visits[stop]
        visits[visit.prev].next = visit.next
        if visit.next:
            visits[visit.next].prev = visit.prev
        visit.route = BANKED
    plan.bank[plan.counts.banked] = pickup
    plan.counts.banked += 1
    touch(plan, route)
    return route


@lean_kernel
def remove(data: Data, plan: Plan, pickup: int) -> bool:
    """Move a request to the bank. Returns whether its route is feasible without it.

    Without the triangle inequality it may not be.
    """
    return refresh(data, plan, unlink(plan, pickup))


@lean_kernel
def insert(data: Data, plan: Plan, pickup: int, pickup_after: int, delivery_after: int) -> bool:
    """Put a banked request after two visits of a route; after the same one, its stops are adjacent.

    Returns whether the route is feasible.
    """
    visits, delivery = plan.visits, plan.visits[pickup].partner
    visits[delivery].next, visits[delivery_after].next = visits[delivery_after].next, delivery
    if delivery != pickup:
        visits[pickup].next, visits[pickup_after].next = visits[pickup_after].next, pickup
    withdraw(plan, pickup)
    return refresh(data, plan, int64(visits[pickup_after].route))


@lean_kernel
def withdraw(plan: Plan, pickup: int) -> None:
    """Take a request out of the bank, whose last request takes its place there."""
    place = plan.counts.banked = plan.counts.banked - 1
    while plan.bank[place] != pickup:
        place -= 1
    plan.bank[place] = plan.bank[plan.counts.banked]


@lean_kernel
def commit(plan: Plan, kept: Plan) -> None:
    """Make `kept` equal to `plan`, given that they differ in the touched routes only."""
    _copy_touched(plan, plan, kept)


@lean_kernel
def rollback(plan: Plan, kept: Plan) -> None:
    """Undo every change to `plan` since it last equalled `kept`."""
    _copy_touched(plan, kept, plan)


@lean_kernel
def copy_plan(source: Plan, target: Plan) -> None:
    """Copy all of `source`. No route of the copy counts as touched."""
    for visit in range(len(source.visits)):
        target.visits[visit] = source.visits[visit]
    for route in range(max(source.counts.slots, target.counts.slots)):
        target.routes[route] = source.routes[route]
        target.routes[route].touched = False
    _copy_bank_and_counts(source, target)


@lean_kernel
def _copy_touched(changed: Plan, source: Plan, target: Plan) -> None:
    for i in range(changed.counts.touched):
        route = changed.touched[i]
        changed.routes[route].touched = False
        target.routes[route] = source.routes[route]
        visit = head(source, route)
        while visit:
            target.visits[visit] = source.visits[visit]
            visit = source.visits[visit].next
    changed.counts.touched = 0
    _copy_bank_and_counts(source, target)


@lean_kernel
def _copy_bank_and_counts(source: Plan, target: Plan) -> None:
    for i in range(source.counts.banked):
        pickup = target.bank[i] = source.bank[i]
        target.visits[pickup].route = target.visits[source.visits[pickup].partner].route = BANKED
    counts = target.counts
    counts.vehicles, counts.slots = source.counts.vehicles, source.counts.slots
    counts.banked, counts.touched = source.counts.banked, 0
