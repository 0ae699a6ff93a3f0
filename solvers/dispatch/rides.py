"""Times that keep rides short: the vehicle waits while it is empty, as far as it can."""

import math
from collections.abc import Collection
from copy import copy
from itertools import accumulate

import numpy as np

from solvers.dispatch.holding import Times, not_before, opening_at
from solvers.verify.placement import other_placements
from solvers.verify.timetable import Trip


def with_short_rides(trip: Trip, riders: Collection[int], told: Times) -> Trip:
    """The earliest timetable with the least time aboard, summed over the requests in `riders`.

    No stop starts before the time that it was `told`, where the limits allow that.
    """
    changes = _boarding(trip, riders)
    if not any(changes) or trip.break_fault or not trip.has_timetable():
        return trip
    trip = not_before(_resting_empty(trip, list(accumulate(changes))), told)
    earliest = trip.starts_within_spans()
    return opening_at(trip, (earliest + _delays(trip, earliest, changes)).tolist())


def _boarding(trip: Trip, riders: Collection[int]) -> list[int]:
    """For each position, the riders who board less those who alight."""
    problem, changes = trip.problem, [0] * len(trip.nodes)
    for position, stop in enumerate(trip.nodes[1:-1], 1):
        if (request := problem.request_of[stop]) not in riders:
            continue
        kind, (first, last) = problem.kind_of(request), problem.pairs[request]
        changes[position] += int(stop == first) - int(stop == last) + kind.to_end - kind.from_start
        changes[0] += kind.from_start
        changes[-1] -= kind.to_end
    return changes


def _resting_empty(trip: Trip, aboard: list[int]) -> Trip:
    """With its breaks on legs without riders, if they fit there."""
    if not any(aboard[position - 1] for position in trip.breaks):
        return trip
    other = copy(trip)
    for other.breaks in other_placements(trip, lambda position: not aboard[position - 1]):
        if other.has_timetable():
            return other
    return trip


def _delays(trip: Trip, earliest: list[float], changes: list[int]) -> np.ndarray:
    """By a linear program over difference constraints, in which each start keeps its window."""
    from scipy.optimize import linprog  # slow to import

    size = len(earliest)
    slack = {  # by how much the second of two positions may be delayed more than the first
        (k, k - 1): earliest[k] - earliest[k - 1] - trip.service[k - 1] - trip.leg_time(k)
        for k in range(1, size)
    }
    for first, last, longest, _ in trip.spans:
        spare = longest - (earliest[last] - earliest[first] - trip.service[first])
        slack[first, last] = min(spare, slack.get((first, last), math.inf))
    rows = np.zeros((len(slack), size))
    for row, (first, second) in zip(rows, slack, strict=True):
        row[[first, second]] = -1, 1
    closes = [
        min((closes for _, closes in trip.windows(k) if closes >= start), default=start)
        for k, start in enumerate(earliest)
    ]
    most = np.subtract(trip.latest_starts(closes), earliest).clip(0)
    # All delays together weigh less than one ride, so they only break ties.
    costs = 1 / (size + 1) - np.array(changes)
    limits = np.clip(list(slack.values()), 0, None)
    solved = linprog(costs, rows, limits, bounds=np.c_[np.zeros(size), most], method="highs-ds")
    return solved.x.round(10) if solved.success else np.zeros(size)
