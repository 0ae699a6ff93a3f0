"""Measuring a route for its own vehicle."""

import math
from typing import Any

from numba import int64

from solvers.heuristics.general.data import GeneralData
from solvers.heuristics.general.legs import drive
from solvers.heuristics.general.limits import overloaded_at, timetable, tolerance
from solvers.heuristics.plan import Plan, head, refresh, summarise
from solvers.jit import inlined_kernel, lean_kernel


@refresh.register(GeneralData)
def _refresh(data: GeneralData, plan: Plan, route: int) -> bool:
    summary = plan.routes[route]
    cost, key, stops, last, fault = _forwards(data, plan, route)
    if stops and not fault:
        fault = overloaded_at(data, plan, route)
    if stops and not fault and data.timed:
        fault = timetable(data, plan, route)
    _backwards(data, plan, route, last)
    if stops and not fault and data.timed:
        cache_rides(data, plan, route)
        _backwards(data, plan, route, last)
    summary.fault = fault
    summarise(plan, route, cost if stops else 0.0, key, stops, fault == 0)
    return fault == 0


@inlined_kernel
def _forwards(data: GeneralData, plan: Plan, route: int) -> tuple[float, int, int, int, int]:
    """Returns the cost, the key, the number of stops, the last visit and the first fault."""
    vehicle_class, visits = plan.routes[route].vehicle_class, plan.visits
    vehicle, calls = data.classes[vehicle_class], data.calls[vehicle_class]
    legs, last, here = data.legs[vehicle.network], head(plan, route), vehicle.start
    time = visits[last].depart = vehicle.early + calls[0].service
    visits[last].latest = vehicle.late
    cost, load, load2, stops, key, fault = vehicle.fixed_cost, 0.0, 0.0, 0, int64(vehicle_class), 0
    while True:
        stop = int64(visits[last].next)
        node = data.nodes[stop]
        leg = drive(vehicle, legs, here, node.place if stop else vehicle.end)
        visits[last].leg, visits[last].hop = leg.cost, leg.time
        visits[last].slack = math.inf
        cost += visits[last].leg
        if stop == 0:
            break
        load, load2, cost = load + node.demand, load2 + node.demand2, cost + calls[stop].charge
        fits = (load <= vehicle.capacity) & (load2 <= vehicle.capacity2) & (cost < math.inf)
        if not (fault or (fits and time + leg.time <= node.late)):
            fault = stop
        time = max(time + leg.time, node.early) + calls[stop].service
        visit = visits[stop]
        visit.latest = node.late
        visit.prev, visit.route, visit.depart, visit.load, visit.load2 = (
            last,
            route,
            time,
            load,
            load2,
        )
        key, stops, last, here = key * 6364136223846793005 + stop, stops + 1, stop, node.place
    if stops and not fault and time + leg.time > vehicle.late:
        fault = last
    return cost, key, stops, last, fault


@inlined_kernel
def _backwards(data: GeneralData, plan: Plan, route: int, last: int) -> None:
    """Lower each latest start to what the later ones allow."""
    vehicle_class = plan.routes[route].vehicle_class
    latest = plan.visits[head(plan, route)].latest
    while last < len(data.nodes):
        visit, service = plan.visits[last], data.calls[vehicle_class, last].service
        latest = visit.latest = min(visit.latest, latest - visit.hop - service)
        last = int64(visit.prev)


@inlined_kernel
def cache_rides(data: Any, plan: Plan, route: int) -> None:
    """Narrow the cached times by what `timetable` has just found, so that they filter more."""
    visits, first = plan.visits, plan.visits[head(plan, route)]
    stop, longest = int64(first.next), data.classes[plan.routes[route].vehicle_class].max_duration
    first.depart = first.start + first.service
    first.latest = min(first.latest, visits[stop].latest - first.hop + longest + tolerance(longest))
    while stop:
        visit, node = visits[stop], data.nodes[stop]
        visit.depart = visit.start + visit.service
        if node.pickup != stop and node.max_ride < math.inf:
            pickup = visits[node.pickup]
            longest = node.max_ride + tolerance(node.max_ride)
            visit.latest = min(visit.latest, pickup.latest + pickup.service + longest)
            slack, aboard = longest - (visit.busy - visit.service - pickup.busy), int64(node.pickup)
            while aboard != stop:
                visits[aboard].slack = min(visits[aboard].slack, slack)
                aboard = int64(visits[aboard].next)
        stop = int64(visit.next)


@lean_kernel
def price_routes_alone(data: GeneralData, plan: Plan) -> None:
    """Fill `data.alone`, on an empty plan that is of no use afterwards."""
    visits, start = plan.visits, plan.visits[head(plan, 0)]
    for pickup in plan.bank:
        delivery = data.nodes[pickup].partner
        start.next, visits[pickup].next, visits[delivery].next = pickup, delivery, 0
        for vehicle_class in range(len(data.classes)):
            plan.routes[0].vehicle_class = vehicle_class
            if refresh(data, plan, int64(0)):
                data.alone[pickup, vehicle_class] = plan.routes[0].distance
