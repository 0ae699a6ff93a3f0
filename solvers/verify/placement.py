"""Choosing the legs on which a vehicle takes its breaks. Routes do not say it."""

import math
from collections.abc import Callable, Iterator
from copy import copy
from itertools import islice

from solvers.problem.fleet import Break
from solvers.verify.breaks import allows_load, arrival_after
from solvers.verify.course import Course
from solvers.verify.tolerance import widened
from solvers.verify.windows import first_start

Legs = tuple[int, ...]  # for each break, the position to which its leg leads
Placement = dict[int, list[Break]]  # by that position

MOST_PLACEMENTS = 2000  # that are tried against rides and durations


def place_breaks(course: Course) -> str | None:
    """Set `course.breaks` so that all limits are kept. If that fails, return why."""
    breaks, legs = course.vehicle.breaks, _earliest_legs(course)
    if len(legs) < len(breaks):
        name = breaks[len(legs)].name or len(legs) + 1
        return f"the break {name} fits nowhere" + " after those before it" * bool(legs)
    course.breaks = _placement(breaks, legs)
    if course.has_timetable():
        return None
    course.breaks = {}
    others = _all_legs(_likely_legs(course))
    for legs in islice(others, MOST_PLACEMENTS if course.has_timetable() else 0):
        course.breaks = _placement(breaks, legs)
        if course.has_timetable():
            return None
    course.breaks = {}
    limits = " and ".join(sorted({span.kind for span in course.spans}, reverse=True))
    tried = f", in the first {MOST_PLACEMENTS:,} ways to place them" * (
        next(others, None) is not None
    )
    return f"the breaks do not fit within the longest {limits}{tried}"


def other_placements(course: Course, allowed: Callable[[int], bool]) -> Iterator[Placement]:
    """Ways to place its breaks on the legs to the `allowed` positions. They may not fit."""
    bare = copy(course)
    bare.breaks = {}
    likely = [list(filter(allowed, legs)) for legs in _likely_legs(bare)]
    for legs in islice(_all_legs(likely), MOST_PLACEMENTS):
        yield _placement(course.vehicle.breaks, legs)


def _placement(breaks: tuple[Break, ...], legs: Legs) -> Placement:
    placement: Placement = {}
    for position, each in zip(legs, breaks, strict=True):
        placement.setdefault(position, []).append(each)
    return placement


def _earliest_legs(course: Course) -> Legs:
    """For as many of the breaks as fit the windows, the legs that end the day soonest.

    Of two ways to a position with equally many breaks behind them, the earlier is never worse.
    """
    breaks = course.vehicle.breaks
    ways: dict[int, tuple[float, Legs]] = {0: (course.opens[0], ())}
    for k in range(1, len(course.nodes)):
        before, ways = ways, {}
        for taken, (start, legs) in sorted(before.items()):
            for count in range(taken, len(breaks) + 1):
                if count > taken and not allows_load(breaks[count - 1], course.loads[k - 1]):
                    break
                departure = start + course.service[k - 1]
                arrival = arrival_after(breaks[taken:count], departure, course.times[k])
                if arrival > widened(course.closes[k]) or arrival == math.inf:
                    break
                then = first_start(course.windows(k), arrival)
                if count not in ways or then < ways[count][0]:
                    ways[count] = then, (*legs, *[k] * (count - taken))
    return ways[max(ways)][1] if ways else ()


def _likely_legs(course: Course) -> list[list[int]]:
    """For each break of a course that has none yet, the legs that its own limits allow."""
    starts, likely = course.starts(course.opens), []
    for each in course.vehicle.breaks:
        soonest_end, legs = each.windows[0][0] + each.length, list[int]()
        for k in range(1, len(starts)):
            in_time = starts[k - 1] + course.service[k - 1] <= widened(each.windows[-1][1])
            if widened(course.closes[k]) < soonest_end:
                legs.clear()
            elif in_time and allows_load(each, course.loads[k - 1]):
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
