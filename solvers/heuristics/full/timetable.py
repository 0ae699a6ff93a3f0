"""Longest rides and durations, together with breaks, setup and several windows.

These follow the `next` links alone, so a request may be linked in on trial.
"""

import numpy as np
from numba import int64
from numpy.typing import NDArray

from solvers.heuristics.full.breaks import arrival_after
from solvers.heuristics.full.data import BREAK_SLOTS, FullData
from solvers.heuristics.full.windows import first_start, stay
from solvers.heuristics.general.legs import drive
from solvers.heuristics.general.limits import delay, is_too_long
from solvers.heuristics.plan import Plan, head
from solvers.jit import inlined_kernel, lean_kernel, stack_array

# The checker tries more of them, in the same order, so it finds a timetable wherever this does.
MOST_PLACEMENTS = 200


@lean_kernel
def timetable(data: FullData, plan: Plan, route: int) -> int:
    """Returns a stop at fault, or 0. `late_at` must have passed the route just before."""
    count = data.classes[plan.routes[route].vehicle_class].breaks
    # For each break, the first and the last leg to try, and the one on trial. Legs count from 0.
    firsts, lasts = stack_array(BREAK_SLOTS, int64), stack_array(BREAK_SLOTS, int64)
    legs = stack_array(BREAK_SLOTS, int64)
    for index in range(count - 1, -1, -1):
        firsts[index], lasts[index] = _likely_legs(data, plan, route, index)
        if index + 1 < count:
            lasts[index] = min(lasts[index], lasts[index + 1])
    fault, moved = 0, 0
    for _ in range(MOST_PLACEMENTS):
        for index in range(moved, count):
            legs[index] = max(firsts[index], legs[index - 1] if index else 0)
        legs[count] = -1
        fault = _timetable_with(data, plan, route, legs)
        moved = count
        while moved and legs[moved - 1] >= lasts[moved - 1]:
            moved -= 1
        if fault == 0 or moved == 0:
            break
        legs[moved - 1] += 1
    return fault


@inlined_kernel
def _likely_legs(data: FullData, plan: Plan, route: int, index: int) -> tuple[int, int]:
    """It cannot precede a stop that closes before its end, or follow one that is left too late."""
    pause = data.breaks[data.classes[plan.routes[route].vehicle_class].first_break + index]
    first, last, leg, stop = 0, 0, 0, int64(plan.visits[head(plan, route)].next)
    while stop:
        leg += 1
        if data.nodes[stop].late < pause.early + pause.length:
            first = leg
        if plan.visits[stop].soonest <= pause.late:
            last = leg
        stop = int64(plan.visits[stop].next)
    return first, last


@lean_kernel
def _timetable_with(data: FullData, plan: Plan, route: int, legs: NDArray[np.int64]) -> int:
    """As the general `timetable`, with each break on its leg. Rides may reach the ends."""
    visits, first = plan.visits, plan.visits[head(plan, route)]
    vehicle = data.classes[plan.routes[route].vehicle_class]
    fault, last, home = _lay_out(data, plan, route, legs)
    delayed = True
    while delayed and not fault:
        delayed, before = False, first
        while before.next:
            stop = int64(before.next)
            visit, node, time = visits[stop], data.nodes[stop], before.start + before.service
            time = arrival_after(
                data, vehicle, before, time, visit.approach, before.taken, visit.taken
            )
            visit.start = first_start(data, node, max(visit.start, time))
            if visit.start > node.late:
                return stop
            if node.pickup != stop or node.from_start:
                loaded = first if node.from_start else visits[node.pickup]
                delayed |= delay(loaded, visit.start, node.max_ride)
            before = visit
        time = before.start + before.service
        time = arrival_after(data, vehicle, before, time, home, before.taken, vehicle.breaks)
        if time > vehicle.late:
            return last
        delayed |= delay(first, time, vehicle.max_duration) | _delay_returns(
            data, plan, route, time
        )
    return fault


@inlined_kernel
def _delay_returns(data: FullData, plan: Plan, route: int, end: float) -> bool:
    delayed, stop = False, int64(plan.visits[head(plan, route)].next)
    while stop:
        if data.nodes[stop].to_end:
            delayed |= delay(plan.visits[stop], end, data.nodes[stop].max_ride)
        stop = int64(plan.visits[stop].next)
    return delayed


@inlined_kernel
def _lay_out(
    data: FullData, plan: Plan, route: int, legs: NDArray[np.int64]
) -> tuple[int, int, float]:
    """As the general `_lay_out`. It also notes how many breaks precede each visit."""
    vehicle_class, visit = plan.routes[route].vehicle_class, plan.visits[head(plan, route)]
    vehicle, calls = data.classes[vehicle_class], data.calls[vehicle_class]
    table, here, last, busy = data.legs[vehicle.network], vehicle.start, 0, 0.0
    visit.start, visit.service, visit.taken = vehicle.early, calls[0].service, 0
    leg = taken = 0
    while visit.next:
        while legs[taken] == leg:
            busy, taken = busy + data.breaks[vehicle.first_break + taken].length, taken + 1
        last, leg = int64(visit.next), leg + 1
        visit, node = plan.visits[last], data.nodes[last]
        visit.start, visit.service = node.early, stay(calls[last], here != node.place)
        visit.approach, visit.taken = drive(vehicle, table, here, node.place).time, taken
        busy += visit.approach
        if node.pickup != last or node.from_start:
            loaded = 0.0 if node.from_start else plan.visits[node.pickup].busy
            if is_too_long(busy - loaded, node.max_ride):
                return last, last, 0.0
        busy = visit.busy = busy + visit.service
        here = node.place
    home = drive(vehicle, table, here, vehicle.end).time
    for index in range(taken, vehicle.breaks):
        busy += data.breaks[vehicle.first_break + index].length
    if is_too_long(busy + home, vehicle.max_duration):
        return last, last, home
    return _long_return(data, plan, route, busy + home), last, home


@inlined_kernel
def _long_return(data: FullData, plan: Plan, route: int, busy: float) -> int:
    """A stop whose load rides too long to the end even without waiting, or 0."""
    stop = int64(plan.visits[head(plan, route)].next)
    while stop:
        node = data.nodes[stop]
        if node.to_end and is_too_long(busy - plan.visits[stop].busy, node.max_ride):
            break
        stop = int64(plan.visits[stop].next)
    return stop
