"""Breaks are no part of a plan: each test finds the best legs for them anew.

A break may interrupt a leg, and the vehicle drives while it waits for one. So of two ways to a stop
with equally many breaks behind them, the earlier is never worse.
"""

import math
from typing import Any

from numba import float64, int64

from solvers.heuristics.full.data import BREAK_SLOTS, FullData
from solvers.heuristics.full.windows import first_start, last_start, stay
from solvers.heuristics.general.legs import drive
from solvers.heuristics.plan import Plan, head
from solvers.jit import inlined_kernel, lean_kernel, stack_array
from solvers.problem.metrics import Floats


@inlined_kernel
def rest(data: FullData, pause: Any, free: float, arrival: float) -> tuple[float, float]:
    """Take a break on a leg. Returns its end and the leg's, which is infinite if it is missed."""
    start = first_start(data, pause, free)
    delayed = max(arrival, start) + pause.length
    return start + pause.length, delayed if start <= pause.late else math.inf


@lean_kernel
def late_at(data: FullData, plan: Plan, route: int) -> int:
    """A stop that is late wherever the breaks are, or 0. It follows the `next` links alone.

    Sets each stop's `soonest`.
    """
    vehicle_class, visit = plan.routes[route].vehicle_class, plan.visits[head(plan, route)]
    vehicle, calls = data.classes[vehicle_class], data.calls[vehicle_class]
    legs, here, last = data.legs[vehicle.network], vehicle.start, 0
    # By the number of breaks behind, from `fewest` to `most`: the earliest departure.
    times, fewest, most = stack_array(BREAK_SLOTS, float64), 0, 0
    times[0] = vehicle.early + calls[0].service
    while visit.next:
        last = int64(visit.next)
        node = data.nodes[last]
        travel = drive(vehicle, legs, here, node.place).time
        length = stay(calls[last], here != node.place)
        for taken in range(most, fewest - 1, -1):
            most = _go_on(data, vehicle, visit, node, travel, length, times, taken, most)
        while times[fewest] == math.inf:
            if fewest == most:
                return last
            fewest += 1
        visit, here = plan.visits[last], node.place
        visit.soonest = times[fewest]
    home = drive(vehicle, legs, here, vehicle.end).time
    for taken in range(fewest, most + 1):
        end = arrival_after(data, vehicle, visit, times[taken], home, taken, vehicle.breaks)
        if end <= vehicle.late:
            return 0
    return last


@inlined_kernel
def _go_on(
    data: FullData,
    vehicle: Any,
    visit: Any,
    node: Any,
    travel: float,
    length: float,
    times: Floats,
    taken: int,
    most: int,
) -> int:
    """From `times[taken]` to the departure from `node`, with any further breaks. Returns `most`."""
    free, arrival = times[taken], times[taken] + travel
    times[taken] = math.inf
    while arrival <= node.late:
        departure = first_start(data, node, arrival) + length
        if taken > most:
            times[taken], most = math.inf, taken
        if taken == vehicle.breaks:
            times[taken] = min(times[taken], departure)
            break
        pause = data.breaks[vehicle.first_break + taken]
        if departure <= pause.late:
            times[taken] = min(times[taken], departure)
        # A break that has not opened by then is better taken on the next leg, if any load may.
        if visit.barred >> taken & 1 if vehicle.load_limits else departure <= pause.early:
            break
        free, arrival = rest(data, pause, free, arrival)
        taken += 1
    return most


@inlined_kernel
def arrival_after(
    data: FullData, vehicle: Any, visit: Any, free: float, travel: float, first: int, last: int
) -> float:
    """The end of the leg from `visit` with this range of breaks, or infinity."""
    arrival = free + travel
    for index in range(first, last):
        if vehicle.load_limits and visit.barred >> index & 1:
            return math.inf
        free, arrival = rest(data, data.breaks[vehicle.first_break + index], free, arrival)
    return arrival


@lean_kernel
def cache_breaks(data: FullData, plan: Plan, route: int, last: int) -> None:
    """After `late_at`, narrow the cached times to the widest that any legs for breaks allow."""
    vehicle_class, visits = plan.routes[route].vehicle_class, plan.visits
    vehicle, calls = data.classes[vehicle_class], data.calls[vehicle_class]
    breaks = data.breaks[vehicle.first_break : vehicle.first_break + vehicle.breaks]
    # By the number of breaks behind: the latest start at the next visit, and then departure here.
    times = stack_array(BREAK_SLOTS, float64)
    for taken in range(len(breaks) + 1):
        times[taken] = vehicle.late if taken == len(breaks) else -math.inf
    while last < len(data.nodes):
        visit, node = visits[last], data.nodes[last]
        _go_back(data, breaks, visit.hop, times)
        length, leave_by = stay(calls[last], _moved(data, plan, vehicle, last)), -math.inf
        for taken in range(len(breaks) + 1):
            if taken == 0 or times[taken] >= breaks[taken - 1].early + breaks[taken - 1].length:
                leave_by = max(leave_by, times[taken])
            start = last_start(data, node, times[taken] - length)
            times[taken] = start if start >= node.early else -math.inf
        visit.depart, visit.leave_by = visit.soonest, min(visit.leave_by, leave_by)
        visit.latest = min(visit.latest, leave_by - calls[last].service)
        last = int64(visit.prev)
        visits[last].due = visit.latest


@inlined_kernel
def _moved(data: FullData, plan: Plan, vehicle: Any, stop: int) -> bool:
    before = plan.visits[stop].prev
    here = data.nodes[before].place if before < len(data.nodes) else vehicle.start
    return here != data.nodes[stop].place


@inlined_kernel
def _go_back(data: FullData, breaks: Any, travel: float, times: Floats) -> None:
    """From the latest ends of a leg to its latest starts."""
    for behind in range(len(breaks) + 1):
        due = times[behind]
        departure = times[behind] = due - travel
        for index in range(behind - 1, -1, -1):
            due = last_start(data, breaks[index], due - breaks[index].length)
            if due < breaks[index].early:
                break
            departure = min(departure - breaks[index].length, due)
            times[index] = max(times[index], departure)
