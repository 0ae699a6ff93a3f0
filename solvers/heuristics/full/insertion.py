"""The cheapest feasible place for a request in a route, under the full model."""

import math
from typing import Any

from numba import int64

from solvers.heuristics.full.data import FullData
from solvers.heuristics.full.limits import fault_on, goes_too_far
from solvers.heuristics.full.windows import first_start, stay
from solvers.heuristics.general.insertion import best_pair_insertion, fits
from solvers.heuristics.general.legs import Leg, drive
from solvers.heuristics.general.limits import is_too_long
from solvers.heuristics.insertion import Place
from solvers.heuristics.plan import Plan, head
from solvers.jit import inlined_kernel, lean_kernel


@lean_kernel
def best_full_insertion(data: FullData, plan: Plan, pickup: int, route: int, bound: float) -> Place:
    """The body of `best_insertion`, for a route that has stops."""
    summary, lone = plan.routes[route], data.nodes[pickup].partner == pickup
    if summary.stops + (1 if lone else 2) > data.classes[summary.vehicle_class].max_stops:
        return bound, 0, 0
    if lone:
        return _best_lone_insertion(data, plan, pickup, route, bound)
    return best_pair_insertion(data, plan, pickup, route, bound)


@inlined_kernel
def _best_lone_insertion(data: FullData, plan: Plan, stop: int, route: int, bound: float) -> Place:
    """One pass. A place is tested in constant time, and by a walk if its vehicle needs that."""
    visits, node, vehicle_class = plan.visits, data.nodes[stop], plan.routes[route].vehicle_class
    vehicle, call = data.classes[vehicle_class], data.calls[vehicle_class, stop]
    legs, ready = data.legs[vehicle.network], node.early + call.service
    collected, collected2 = node.demand + node.preload, node.demand2 + node.preload2
    before, here, best = head(plan, route), vehicle.start, 0
    apart = -math.inf  # no way from `here` to the stop costs less, so far legs need no look-up
    while before and call.charge < bound:
        visit = visits[before]
        # Neither gets better further on.
        full = (visit.room_before < node.preload) | (visit.room_before2 < node.preload2)
        if full | (visit.depart > node.late):
            break
        near = (call.charge + 2 * (apart - visit.leg) < bound) | (visit.next == 0)  # it may be open
        if near & (ready <= visit.due):
            # A row of the table stays in the processor's cache, and a column does not.
            a, b = (node.place, here) if data.measured else (here, node.place)
            inward = drive(vehicle, legs, a, b)
            outward = drive(vehicle, legs, node.place, visit.there)
            apart = outward.cost + visit.leg if data.measured else -math.inf
            cost = call.charge + inward.cost + outward.cost - visit.leg
            arrival = visit.depart + inward.time
            onward = max(arrival + call.service, ready) + outward.time
            likely = (cost < bound) & (arrival <= node.late) & (onward <= visit.due)
            room = (visit.room_after >= collected) & (visit.room_after2 >= collected2)
            if (
                likely
                and room
                and _lone_fits(data, plan, stop, route, before, here, inward, outward)
            ):
                bound, best = cost, before
        before, here, apart = int64(visit.next), int64(visit.there), apart - visit.leg
    return bound, best, best


@inlined_kernel
def _lone_fits(
    data: FullData,
    plan: Plan,
    stop: int,
    route: int,
    before: int,
    here: int,
    inward: Leg,
    outward: Leg,
) -> bool:
    """What the loop above has left out: setup, closures, totals, the duration and the walk."""
    visit, vehicle_class = plan.visits[before], plan.routes[route].vehicle_class
    vehicle, calls = data.classes[vehicle_class], data.calls[vehicle_class]
    node, after = data.nodes[stop], int64(visit.next)
    length = stay(calls[stop], here != node.place)
    time = first_start(data, node, visit.depart + inward.time) + length + outward.time
    if time > visit.due or _goes_too_far(data, plan, route, visit, here, node.place):
        return False
    # The time without waiting since the start, and the latest departure that the windows allow.
    busy = visit.elapsed + inward.time
    start_by, busy = min(visit.start_by, node.late - busy), busy + length + outward.time
    if after:
        later, length = plan.visits[after], stay(calls[after], node.place != visit.there)
        time = first_start(data, data.nodes[after], time) + length
        if time > later.leave_by:
            return False
        start_by = min(start_by, data.nodes[after].late - busy, later.leave_by - busy - length)
        time, busy = max(time + later.remaining, later.end_from), busy + length + later.remaining
    longest = vehicle.max_duration
    if longest < math.inf and is_too_long(max(busy, time - start_by), longest):
        return False
    return not vehicle.walked or _fits_after(data, plan, stop, route, before)


@inlined_kernel
def _goes_too_far(
    data: FullData, plan: Plan, route: int, visit: Any, here: int, place: int
) -> bool:
    vehicle, first = data.classes[plan.routes[route].vehicle_class], plan.visits[head(plan, route)]
    if min(vehicle.max_distance, vehicle.max_driving) == math.inf:
        return False
    legs = data.legs[vehicle.network]
    inward, outward = legs[here, place], legs[place, visit.there]
    distance = first.total_distance + inward.distance + outward.distance - visit.distance
    driving = first.total_driving + (inward.time + outward.time) * vehicle.pace - visit.hop
    return distance > vehicle.max_distance or driving > vehicle.max_driving


@lean_kernel
def _fits_after(data: FullData, plan: Plan, stop: int, route: int, before: int) -> bool:
    visits = plan.visits
    visits[stop].next, visits[before].next = visits[before].next, stop
    fault = fault_on(data, plan, route)
    visits[before].next = visits[stop].next
    return fault == 0


@fits.register(FullData)
def _pair_fits(
    data: FullData, plan: Plan, pickup: int, route: int, pickup_after: int, delivery_after: int
) -> bool:
    visits, delivery = plan.visits, data.nodes[pickup].partner
    in_order = visits[pickup_after].mark_in == visits[delivery_after].mark_out
    if data.classes[plan.routes[route].vehicle_class].unloading and not in_order:
        return False
    visits[delivery].next, visits[delivery_after].next = visits[delivery_after].next, delivery
    visits[pickup].next, visits[pickup_after].next = visits[pickup_after].next, pickup
    fault = goes_too_far(data, plan, route) or fault_on(data, plan, route) != 0
    visits[pickup_after].next = visits[pickup].next
    visits[delivery_after].next = visits[delivery].next
    return not fault
