"""Breaks on a leg. The vehicle drives until a break may start, rests, and drives on."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from solvers.problem.fleet import Break
from solvers.verify.tolerance import widened
from solvers.verify.windows import first_start, last_start


class Rest(NamedTuple):
    """A break as it is taken."""

    terms: Break
    arrival: float  # before `start` only if the leg is over by then
    start: float
    end: float
    driven: float  # the part of the leg's travel time that lies behind


def rests_on(breaks: Sequence[Break], departure: float, travel: float) -> Iterator[Rest]:
    """Each as early as it can be, which may be too late."""
    time, driven = departure, 0.0
    for each in breaks:
        start = first_start(each.windows, time)
        driving = min(travel - driven, start - time)
        driven += driving
        yield Rest(each, time + driving, start, time := start + each.length, driven)


def arrival_after(breaks: Sequence[Break], departure: float, travel: float) -> float:
    """The end of a leg with these breaks; infinity if one of them is missed."""
    free, arrival = departure, departure + travel
    for each in breaks:
        start = first_start(each.windows, free)
        if start > widened(each.windows[-1][1]):
            return math.inf
        free, arrival = start + each.length, max(arrival, start) + each.length
    return arrival


def departure_before(breaks: Sequence[Break], arrival: float, travel: float) -> float:
    """The latest start of a leg with these breaks that is to be over by `arrival`."""
    due, departure = arrival, arrival - travel
    for each in reversed(breaks):
        due = last_start(each.windows, due - each.length)
        departure = min(departure - each.length, due)
    return departure


def allows_load(each: Break, loads: Sequence[float]) -> bool:
    return all(load <= widened(most) for load, most in zip(loads, each.max_load, strict=False))
