"""The limits that only a walk along the route can test.

These follow the `next` links alone, so a request may be linked in on trial.
"""

import math

from numba import int64

from solvers.heuristics.full.breaks import late_at
from solvers.heuristics.full.data import FullData
from solvers.heuristics.full.loads import bar_breaks, blocked_at, overloaded_at
from solvers.heuristics.full.timetable import timetable
from solvers.heuristics.general.data import CACHED_DIMENSIONS
from solvers.heuristics.plan import Plan, head
from solvers.jit import call_at, inlined_kernel, lean_kernel


@inlined_kernel
def fault_on(data: FullData, plan: Plan, route: int) -> int:
    """A stop that breaks a limit of time, of unloading or of further dimensions; or 0."""
    return call_at(data.addresses.fault_on, int64(0), (data, plan, int64(route)))


@lean_kernel
def find_fault(data: FullData, plan: Plan, route: int) -> int:
    vehicle = data.classes[plan.routes[route].vehicle_class]
    fault = overloaded_at(data, plan, route) if len(data.loads) > CACHED_DIMENSIONS else 0
    if vehicle.unloading and not fault:
        fault = blocked_at(data, plan, route)
    if vehicle.load_limits and not fault:
        bar_breaks(data, plan, route)
    fault = fault or late_at(data, plan, route)
    if (vehicle.timed or vehicle.max_duration < math.inf) and not fault:
        return timetable(data, plan, route)
    return fault


@lean_kernel
def goes_too_far(data: FullData, plan: Plan, route: int) -> bool:
    """By its distance, or by its driving time."""
    vehicle = data.classes[plan.routes[route].vehicle_class]
    if min(vehicle.max_distance, vehicle.max_driving) == math.inf:
        return False
    legs, here, visit = data.legs[vehicle.network], vehicle.start, head(plan, route)
    distance = driving = 0.0
    while visit:
        visit = int64(plan.visits[visit].next)
        there = data.nodes[visit].place if visit else vehicle.end
        distance += legs[here, there].distance
        driving += legs[here, there].time * vehicle.pace
        here = there
    return distance > vehicle.max_distance or driving > vehicle.max_driving
