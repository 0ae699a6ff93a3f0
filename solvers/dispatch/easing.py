"""A timetable for a route that has none, since a person has insisted on it."""

import math
from copy import copy

from solvers.verify.placement import place_breaks
from solvers.verify.timetable import Trip


def eased(trip: Trip) -> Trip:
    """With its limits widened just enough, so that one late stop spoils no ride and no break."""
    if not trip.break_fault and trip.has_timetable():
        return trip
    bare = copy(trip)
    bare.breaks = {}
    bare = _widened(bare)
    first_late = next((k for k, closes in enumerate(trip.closes) if bare.closes[k] > closes), 0)
    # The breaks go where they make nothing later; or else only what is late already; or anything.
    for kept in (len(trip.closes), first_late, 0):
        loose = copy(bare)
        loose.closes = bare.closes[:kept] + [math.inf] * (len(trip.closes) - kept)
        loose.spans = bare.spans if kept else []
        if not trip.vehicle.breaks or not place_breaks(loose):
            loose.closes, loose.spans, loose.break_fault = trip.closes, trip.spans, None
            return _widened(loose)
    return bare


def _widened(trip: Trip) -> Trip:
    trip.spans = [s._replace(longest=max(s.longest, trip.without_waiting(s))) for s in trip.spans]
    starts = trip.starts_within_spans()
    if math.inf in starts:  # keeping the rides would cost it a break
        trip.spans, starts = [], trip.starts(trip.opens)
    trip.closes = list(map(max, trip.closes, starts))
    return trip
