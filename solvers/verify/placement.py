"""Choosing the legs on which a vehicle takes its breaks. Routes do not say it."""

import math
from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING

from solvers.problem.fleet import Break
from solvers.verify.breaks import allows_load, arrival_after
from solvers.verify.tolerance import widened
from solvers.verify.windows import first_start

if TYPE_CHECKING:
    from solvers.verify.timetable import Trip

Legs = tuple[int, ...]  # for each break, the position to which its leg leads
Placement = dict[int, list[Break]]  # by that position

MOST_PLACEMENTS = 2000  # that are tried against rides and durations


def place_breaks(trip: "Trip") -> str | None:
    """Set `trip.breaks` so that all limits are kept. If that fails, return why."""
    breaks, legs = trip.vehicle.breaks, _earliest_legs(trip)
    if len(legs) < len(breaks):
        name = breaks[len(legs)].name or len(legs) + 1
        return f"the break {name} fits nowhere" + " after those before it" * bool(legs)
    trip.breaks = _placement(breaks, legs)
    if trip.has_timetable():
        return None
    trip.breaks, others = {}, _all_legs(_likely_legs(trip))
    for legs in islice(others, MOST_PLACEMENTS if trip.has_timetable() else 0):
        trip.breaks = _placement(breaks, legs)
        if trip.has_timetable():
            return None
    trip.breaks = {}
    limits = " and ".join(sorted({span.kind for span in trip.spans}, reverse=True))
    tried = f", in the first {MOST_PLACEMENTS:,} ways to place them" * (
        next(others, None) is not None
    )
    return f"the breaks do not fit within the longest {limits}{tried}"


def _placement(breaks: tuple[Break, ...], legs: Legs) -> Placement:
    placement: Placement = {}
    for position, each in zip(legs, breaks, strict=True):
        placement.setdefault(position, []).append(each)
    return placement


def _earliest_legs(trip: "Trip") -> Legs:
    """For as many of the breaks as fit the windows, the legs that end the day soonest.

    Of two ways to a position with equally many breaks behind them, the earlier is never worse.
    """
    breaks = trip.vehicle.breaks
    ways: dict[int, tuple[float, Legs]] = {0: (trip.opens[0], ())}
    for k in range(1, len(trip.nodes)):
        before, ways = ways, {}
        for taken, (start, legs) in sorted(before.items()):
            for count in range(taken, len(breaks) + 1):
                if count > taken and not allows_load(breaks[count - 1], trip.loads[k - 1]):
                    break
                departure = start + trip.service[k - 1]
                arrival = arrival_after(breaks[taken:count], departure, trip.times[k])
                if arrival > widened(trip.closes[k]) or arrival == math.inf:
                    break
                then = first_start(trip.windows(k), arrival)
                if count not in ways or then < ways[count][0]:
                    ways[count] = then, (*legs, *[k] * (count - taken))
    return ways[max(ways)][1] if ways else ()


def _likely_legs(trip: "Trip") -> list[list[int]]:
    """For each break, the legs that its own windows and load do not rule out."""
    starts, likely = trip.starts(trip.opens), []
    for each in trip.vehicle.breaks:
        soonest_end, legs = each.windows[0][0] + each.length, list[int]()
        for k in range(1, len(starts)):
            in_time = starts[k - 1] + trip.service[k - 1] <= widened(each.windows[-1][1])
            if widened(trip.closes[k]) < soonest_end:
                legs.clear()
            elif in_time and allows_load(each, trip.loads[k - 1]):
                legs.append(k)
        likely.append(legs)
    return likely


def _all_legs(likely: list[list[int]], least: int = 0) -> Iterator[Legs]:
    """Each choice that keeps the breaks' order, the earliest legs first. None is a dead end."""
    if not likely:
        yield ()
        return
    for leg in (leg for leg in likely[0] if leg >= least):
        rests = _all_legs(likely[1:], leg)
        if (first := next(rests, None)) is None:
            return
        yield (leg, *first)
        yield from ((leg, *rest) for rest in rests)
