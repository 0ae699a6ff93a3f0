"""Measuring a route for its own vehicle, and caching what tests a place in it."""

import math

from numba import int64

from solvers.heuristics.full.breaks import cache_breaks
from solvers.heuristics.full.data import FullData
from solvers.heuristics.full.limits import fault_on
from solvers.heuristics.full.loads import mark_loads
from solvers.heuristics.full.windows import first_start, last_start, stay
from solvers.heuristics.general.legs import Leg, drive
from solvers.heuristics.general.limits import is_too_long
from solvers.heuristics.general.routes import cache_rides
from solvers.heuristics.plan import Plan, head, summarise
from solvers.jit import inlined_kernel, lean_kernel


@lean_kernel
def measure(data: FullData, plan: Plan, route: int) -> bool:
    """The body of `refresh`."""
    summary, first = plan.routes[route], plan.visits[head(plan, route)]
    vehicle = data.classes[summary.vehicle_class]
    cost, key, stops, last, fault = _forwards(data, plan, route)
    fault = _backwards(data, plan, route, last) or fault
    if vehicle.max_duration < math.inf and _lasts_too_long(data, plan, route, last):
        fault = fault or last
    too_far = first.total_distance > vehicle.max_distance
    if too_far | (first.total_driving > vehicle.max_driving) | (stops > vehicle.max_stops):
        fault = fault or last
    if stops and vehicle.walked and not fault:
        fault = _walk(data, plan, route, last)
    summary.fault = fault if stops else 0
    summarise(plan, route, cost if stops else 0.0, key, stops, summary.fault == 0)
    return summary.feasible


@inlined_kernel
def _forwards(data: FullData, plan: Plan, route: int) -> tuple[float, int, int, int, int]:
    """Returns the cost, the key, the number of stops, the last visit and the first fault.

    Breaks are left out. The head gets the preloads' sum, and the stops what they add to that.
    """
    vehicle_class, visits, last = plan.routes[route].vehicle_class, plan.visits, head(plan, route)
    vehicle, calls, first = data.classes[vehicle_class], data.calls[vehicle_class], visits[last]
    legs, here = data.legs[vehicle.network], vehicle.start
    time = first.depart = vehicle.early + calls[0].service
    cost, stops, key, fault = vehicle.fixed_cost, 0, int64(vehicle_class), 0
    distance = driving = preload = preload2 = load = load2 = peak = peak2 = 0.0
    first.room_before = first.room_before2 = 0.0
    while True:
        visit, stop = visits[last], int64(visits[last].next)
        node, call = data.nodes[stop], calls[stop]
        there = node.place if stop else vehicle.end
        # Most legs are as they were, and the table is too large for the processor's cache.
        if (visit.there != there) | (visit.leg_class != vehicle_class + 1):
            leg, visit.distance = drive(vehicle, legs, here, there), legs[here, there].distance
            visit.there, visit.leg_class = there, vehicle_class + 1
            visit.leg, visit.hop = leg.cost, leg.time
        leg, visit.slack = Leg(visit.hop, visit.leg), math.inf
        cost, distance, driving = cost + leg.cost, distance + visit.distance, driving + leg.time
        if stop == 0:
            break
        cost += call.charge if here != there else call.charge - vehicle.setup_cost * call.setup
        if not (fault or ((time + leg.time <= node.late) & (cost < math.inf))):
            fault = stop
        time = first_start(data, node, time + leg.time) + stay(call, here != there)
        preload, preload2 = preload + node.preload, preload2 + node.preload2
        load, load2 = load + node.demand, load2 + node.demand2
        peak, peak2 = max(peak, load), max(peak2, load2)
        visit = visits[stop]
        visit.prev, visit.route, visit.depart = last, route, time
        visit.service, visit.load, visit.load2 = stay(call, here != there), load, load2
        visit.room_before, visit.room_before2 = -peak, -peak2
        key, stops, last, here = key * 6364136223846793005 + stop, stops + 1, stop, there
    first.load, first.load2 = preload, preload2
    first.total_distance, first.total_driving = distance, driving
    return cost, key, stops, last, fault or (last if time + leg.time > vehicle.late else 0)


@inlined_kernel
def _backwards(data: FullData, plan: Plan, route: int, last: int) -> int:
    """Cache the latest times, and complete the loads. Returns where an overload begins, or 0."""
    vehicle_class, first = plan.routes[route].vehicle_class, plan.visits[head(plan, route)]
    vehicle, calls = data.classes[vehicle_class], data.calls[vehicle_class]
    free, free2 = vehicle.capacity - first.load, vehicle.capacity2 - first.load2
    due = latest = first.latest = vehicle.late
    room, room2, fault = math.inf, math.inf, 0
    while last < len(data.nodes):
        visit, node = plan.visits[last], data.nodes[last]
        visit.due, visit.leave_by = due, latest - visit.hop
        due = visit.latest = min(node.late, visit.leave_by - calls[last].service)
        latest = last_start(data, node, visit.leave_by - visit.service)
        room, room2 = min(room, free - visit.load), min(room2, free2 - visit.load2)
        visit.load, visit.load2 = first.load + visit.load, first.load2 + visit.load2
        visit.room_before, visit.room_before2 = free + visit.room_before, free2 + visit.room_before2
        visit.room_after, visit.room_after2 = room, room2
        if min(visit.room_before, visit.room_before2) < 0:
            fault = last
        last = int64(visit.prev)
    first.due, first.room_before, first.room_before2 = due, free, free2
    first.room_after, first.room_after2 = min(room, free), min(room2, free2)
    return fault


@lean_kernel
def _lasts_too_long(data: FullData, plan: Plan, route: int, last: int) -> bool:
    """Even without breaks and closures. Caches what tests that for a further stop."""
    visits, first = plan.visits, plan.visits[head(plan, route)]
    visit, first.elapsed, first.start_by = first, 0.0, math.inf
    while visit.next:
        before, visit = visit, visits[visit.next]
        arrival = before.elapsed + before.hop
        visit.start_by = min(before.start_by, data.nodes[before.next].late - arrival)
        visit.elapsed = arrival + visit.service
    busy, end, start_by = visit.elapsed + visit.hop, visit.depart + visit.hop, visit.start_by
    end_from = -math.inf
    while last < len(data.nodes):
        visit = visits[last]
        visit.remaining, visit.end_from = busy - visit.elapsed, end_from
        end_from = max(end_from, data.nodes[last].early + visit.service + visit.remaining)
        last = int64(visit.prev)
    longest = data.classes[plan.routes[route].vehicle_class].max_duration
    return is_too_long(max(busy, end - start_by), longest)


@lean_kernel
def _walk(data: FullData, plan: Plan, route: int, last: int) -> int:
    """Test what no cached value can, and narrow those by what that finds. Returns a fault, or 0."""
    vehicle = data.classes[plan.routes[route].vehicle_class]
    fault = fault_on(data, plan, route)
    if fault:
        return fault
    if vehicle.unloading:
        mark_loads(data, plan, route)
    if vehicle.breaks:
        cache_breaks(data, plan, route, last)
    elif vehicle.timed:
        cache_rides(data, plan, route)
    return 0
