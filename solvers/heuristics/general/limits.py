"""The limits that no cached value can test: rides, durations and further dimensions of load.

These follow the `next` links alone, so a request may be linked in on trial.
"""

from typing import Any

from numba import int64

from solvers.heuristics.general.data import GeneralData
from solvers.heuristics.general.legs import drive
from solvers.heuristics.plan import Plan, head
from solvers.jit import inlined_kernel, lean_kernel
from solvers.verify.tolerance import ROUNDING, TOLERANCE


@inlined_kernel
def tolerance(limit: float) -> float:
    """The checker's."""
    return TOLERANCE + ROUNDING * abs(limit)


@inlined_kernel
def overloaded_at(data: GeneralData, plan: Plan, route: int) -> int:
    """A stop at which a dimension that is not cached is over its capacity, or 0."""
    for dimension in range(len(data.more_loads)):
        room = data.more_capacities[dimension, plan.routes[route].vehicle_class]
        load, stop = 0.0, int64(plan.visits[head(plan, route)].next)
        while stop:
            load += data.more_loads[dimension, stop]
            if load > room:
                return stop
            stop = int64(plan.visits[stop].next)
    return 0


@lean_kernel
def timetable(data: GeneralData, plan: Plan, route: int) -> int:
    """Set each `start` to the earliest that keeps all limits. Returns a stop at fault, or 0.

    A ride that is too long delays its pickup, and a route that is too long its departure. Each
    sweep then passes the delays on. Times are added up in the checker's order.
    """
    visits, nodes, first = plan.visits, data.nodes, plan.visits[head(plan, route)]
    vehicle = data.classes[plan.routes[route].vehicle_class]
    fault, last, home = _lay_out(data, plan, route)
    delayed = True
    while delayed and not fault:
        delayed, time, stop = False, first.start + first.service, int64(first.next)
        while stop:
            visit, node = visits[stop], nodes[stop]
            visit.start = max(visit.start, time + visit.approach)
            if visit.start > node.late:
                return stop
            if node.pickup != stop:
                delayed |= delay(visits[node.pickup], visit.start, node.max_ride)
            time, stop = visit.start + visit.service, int64(visit.next)
        if time + home > vehicle.late:
            return last
        delayed |= delay(first, time + home, vehicle.max_duration)
    return fault


@lean_kernel
def delay(visit: Any, until: float, longest: float) -> bool:
    """Let `visit` end no more than `longest` before `until`. Returns whether that moved it."""
    needed = until - longest - visit.service
    if needed > visit.start + tolerance(until) / 2:
        visit.start = needed
        return True
    return False


@inlined_kernel
def _lay_out(data: GeneralData, plan: Plan, route: int) -> tuple[int, int, float]:
    """Note each visit's times. Returns a stop at fault, the last stop and the time from it home.

    A limit that fails even without waiting is found here; delaying would go on for ever.
    """
    vehicle_class, visit = plan.routes[route].vehicle_class, plan.visits[head(plan, route)]
    vehicle, calls = data.classes[vehicle_class], data.calls[vehicle_class]
    legs, here, last, busy = data.legs[vehicle.network], vehicle.start, 0, 0.0
    visit.start, visit.service = vehicle.early, calls[0].service
    while visit.next:
        last = int64(visit.next)
        visit, node = plan.visits[last], data.nodes[last]
        visit.start, visit.service = node.early, calls[last].service
        visit.approach = drive(vehicle, legs, here, node.place).time
        busy += visit.approach
        if node.pickup != last and is_too_long(busy - plan.visits[node.pickup].busy, node.max_ride):
            return last, last, 0.0
        busy = visit.busy = busy + visit.service
        here = node.place
    home = drive(vehicle, legs, here, vehicle.end).time
    return last if is_too_long(busy + home, vehicle.max_duration) else 0, last, home


@inlined_kernel
def is_too_long(length: float, longest: float) -> bool:
    return length > longest + tolerance(longest) / 4
