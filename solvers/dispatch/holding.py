"""Holding stops to the times that an earlier plan gave them. The times are by node."""

import math
from collections.abc import Mapping, Sequence
from copy import copy

from solvers.verify.placement import place_breaks
from solvers.verify.timetable import Trip

Times = Mapping[int, float]


def not_before(trip: Trip, times: Times) -> Trip:
    """No stop starts before its time, as far as the limits allow, even if that delays others."""
    return _waiting(trip, times, trip.closes)


def as_before(trip: Trip, times: Times) -> Trip:
    """Each stop waits for its time, as far as that makes no other one later than its own."""
    if not times or trip.break_fault or not trip.has_timetable():
        return trip
    trip = _with_breaks_between(trip, times)
    closes = [
        min(closes, max(times.get(node, math.inf), start))
        for node, closes, start in zip(
            trip.nodes, trip.closes, trip.starts_within_spans(), strict=True
        )
    ]
    return _waiting(trip, times, closes)


def opening_at(trip: Trip, opens: list[float]) -> Trip:
    """The checker has the last word: if these times break a limit, the trip stays as it is."""
    later = copy(trip)
    later.opens = opens
    return later if later.has_timetable() else trip


def _waiting(trip: Trip, times: Times, closes: Sequence[float]) -> Trip:
    columns = zip(trip.nodes, trip.opens, trip.latest_starts(closes), strict=True)
    return opening_at(
        trip, [max(opens, min(times.get(node, opens), latest)) for node, opens, latest in columns]
    )


def _with_breaks_between(trip: Trip, times: Times) -> Trip:
    """On legs that leave every stop its time, if there are such."""
    exact = copy(trip)
    exact.opens = [max(t, times.get(n, t)) for n, t in zip(trip.nodes, trip.opens, strict=True)]
    exact.closes = [min(t, times.get(n, t)) for n, t in zip(trip.nodes, trip.closes, strict=True)]
    if not trip.vehicle.breaks or place_breaks(exact):
        return trip
    exact.opens, exact.closes = trip.opens, trip.closes
    return exact
