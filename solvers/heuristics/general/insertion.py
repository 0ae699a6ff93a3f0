"""The cheapest feasible place for a request in the route of any vehicle."""

from numba import int64

from solvers.heuristics.general.data import GeneralData
from solvers.heuristics.general.legs import drive
from solvers.heuristics.general.limits import overloaded_at, timetable, tolerance
from solvers.heuristics.insertion import Place, best_insertion
from solvers.heuristics.plan import Plan, head
from solvers.jit import inlined_kernel, specialised_inline


@best_insertion.register(GeneralData)
def best_pair_insertion(
    data: GeneralData, plan: Plan, pickup: int, route: int, bound: float
) -> Place:
    """For a route that has stops. Cached values filter the places, and `fits` tests the rest."""
    visits, nodes, vehicle_class = plan.visits, data.nodes, plan.routes[route].vehicle_class
    vehicle, calls, first = data.classes[vehicle_class], data.calls[vehicle_class], nodes[pickup]
    charges, service = calls[pickup].charge + calls[first.partner].charge, calls[pickup].service
    best = (bound, 0, 0)
    if charges >= bound:
        return best
    legs = data.legs[vehicle.network]
    room, room2 = vehicle.capacity - first.demand, vehicle.capacity2 - first.demand2
    before, here = head(plan, route), vehicle.start
    home_by = visits[before].latest
    while before and visits[before].depart <= first.late:
        visit = visits[before]
        stop = int64(visit.next)
        there = nodes[stop].place if stop else vehicle.end
        latest = visits[stop].latest if stop else home_by
        if (visit.load <= room) & (visit.load2 <= room2) & (first.early + service <= latest):
            inward = drive(vehicle, legs, here, first.place)
            arrival = visit.depart + inward.time
            time = max(arrival, first.early) + service
            detour = inward.time + service - visit.hop
            if (arrival <= first.late) & (time <= latest) & (detour <= visit.slack):
                spent = charges + inward.cost - visit.leg
                best = _best_delivery(data, plan, pickup, route, before, time, spent, detour, best)
        before, here = stop, there
    return best


@inlined_kernel
def _best_delivery(
    data: GeneralData,
    plan: Plan,
    pickup: int,
    route: int,
    before: int,
    time: float,
    spent: float,
    detour: float,
    best: Place,
) -> Place:
    """Walk on from the pickup, left at `time`, trying the delivery after each visit.

    `spent` is what the route's cost has grown by, and `detour` what the time to the next visit
    has, both still without the way to that visit.
    """
    visits, nodes, vehicle_class = plan.visits, data.nodes, plan.routes[route].vehicle_class
    vehicle, calls, first = data.classes[vehicle_class], data.calls[vehicle_class], nodes[pickup]
    legs, second = data.legs[vehicle.network], nodes[first.partner]
    service, longest = calls[first.partner].service, first.max_ride + tolerance(first.max_ride)
    room, room2 = vehicle.capacity - first.demand, vehicle.capacity2 - first.demand2
    last, here, stop, ride = before, first.place, int64(visits[before].next), 0.0
    deadline, home_by = second.late, visits[head(plan, route)].latest
    while True:
        there = nodes[stop].place if stop else vehicle.end
        latest = visits[stop].latest if stop else home_by
        inward = drive(vehicle, legs, here, second.place)
        outward = drive(vehicle, legs, second.place, there)
        cost = spent + inward.cost + outward.cost
        if cost < best[0]:
            start, way = max(time + inward.time, second.early), inward.time + service + outward.time
            in_time = (start <= deadline) & (start + service + outward.time <= latest)
            short = (ride + inward.time <= longest) & (detour + way <= visits[last].slack)
            if in_time and short and fits(data, plan, pickup, route, before, last):
                best = (cost, before, last)
        passed, leg = visits[stop], drive(vehicle, legs, here, there)
        if stop == 0 or time + leg.time > latest or passed.load > room or passed.load2 > room2:
            return best
        # The pickup must be left in time for this visit, and the ride counts from then.
        deadline = min(deadline, latest - leg.time - ride + longest)
        spent += leg.cost
        time = max(max(time + leg.time, nodes[stop].early) + calls[stop].service, passed.depart)
        ride += leg.time + calls[stop].service
        too_long = (ride > longest) | (detour + leg.time > visits[last].slack)
        if (spent >= best[0]) | (time > deadline) | too_long:
            return best
        last, here, stop = stop, there, int64(passed.next)
        spent, detour = spent - passed.leg, -passed.hop


@specialised_inline
def fits(
    data: GeneralData, plan: Plan, pickup: int, route: int, pickup_after: int, delivery_after: int
) -> bool:
    """Link the request in, test the limits that are not cached, and take it out again."""
    if not data.timed and len(data.more_loads) == 0:
        return True
    visits, delivery = plan.visits, data.nodes[pickup].partner
    visits[delivery].next, visits[delivery_after].next = visits[delivery_after].next, delivery
    visits[pickup].next, visits[pickup_after].next = visits[pickup_after].next, pickup
    fault = overloaded_at(data, plan, route) or (timetable(data, plan, route) if data.timed else 0)
    visits[pickup_after].next = visits[pickup].next
    visits[delivery_after].next = visits[delivery].next
    return fault == 0
