"""A stop's hours: in one of its windows, near its appointed time, and while its place is open."""

import datetime
import math
from itertools import product
from typing import Any, NamedTuple

from solvers.orders import roles
from solvers.orders.building.source import Source
from solvers.orders.building.times.horizon import Horizon, Hours
from solvers.orders.building.times.windows import (
    OF_APPOINTMENT,
    OF_CLOSURE,
    OF_SECOND,
    Window,
    WindowReader,
)


class StopWindows(NamedTuple):
    windows: list[Window]  # at least one, which may say nothing
    appointment: Window | None
    closure: Window | None

    @property
    def first(self) -> Window:
        return self.windows[0]

    @property
    def all(self) -> list[Window]:
        return [*self.windows, *filter(None, [self.appointment, self.closure])]


def read_stop(source: Source, reader: WindowReader) -> StopWindows:
    found = [reader.read(source)]
    found += [reader.read(source, OF_SECOND)] if any(map(source.column, OF_SECOND)) else []
    found = [each for window in found for each in (window, *window.others)]
    for window in found:
        window.day = found[0].day
    appointment = reader.read(source, OF_APPOINTMENT) if source.column("time") else None
    closure = reader.read(source, OF_CLOSURE) if source.column("closed") else None
    return StopWindows([w for w in found if w.moments] or found[:1], appointment, closure)


def hours_of(
    stops: list[StopWindows], places: list[StopWindows | None], horizon: Horizon
) -> list[list[Hours]]:
    """For each of an order's stops."""
    found = []
    for side, (stop, place) in enumerate(zip(stops, places, strict=True)):

        def laid_out(window: Window, side: int = side) -> Hours:
            pair = [stops[0].first, stops[-1].first] if stops[1:] else [window, window]
            pair[side] = window
            return horizon.order(*pair)[side]

        hours = list(map(laid_out, stop.windows))
        if stop.appointment:
            near = _with_margin(stop.appointment, laid_out(stop.appointment))
            hours = _common(stop, hours, [near], "its appointed time is outside this window")
        if place and place.first.moments:
            days = _days(stop, stops)
            opening = [horizon.stop(window, days) for window in place.windows]
            hours = _common(stop, hours, opening, "its place is closed during all of this window")
        for closure in filter(None, (stop.closure, place and place.closure)):
            shuts, opens = horizon.stop(closure, _days(stop, stops))
            around = [(a, b) for a, b in ((-math.inf, shuts), (opens, math.inf)) if a < b]
            hours = _common(stop, hours, around, "it is closed during all of this window")
        found.append(sorted(hours))
    return found


def _days(stop: StopWindows, order: list[StopWindows]) -> list[datetime.date]:
    return [day for each in (stop, *order) for window in each.all for day in window.days]


def _with_margin(window: Window, hours: Hours) -> Hours:
    opens, closes = hours
    margin = roles.MARGIN.fullmatch(window.cell[0].unit) if window.cell else None
    if not margin or opens != closes:
        return hours
    return max(opens - int(margin[1]), min(opens, 0)), closes + int(margin[2])


def _common(stop: StopWindows, own: list[Hours], other: list[Hours], fault: str) -> list[Hours]:
    both = [(max(a[0], b[0]), min(a[1], b[1])) for a, b in product(own, other)]
    if not (both := [(opens, closes) for opens, closes in both if opens <= closes]):
        stop.first.source.fault(stop.first.blamed, fault)
    return both or own


def window_arguments(hours: list[Hours], offset: float) -> dict[str, Any]:
    """For a Stop."""
    windows = [(a + offset if a > -math.inf else min(0.0, b), b + offset) for a, b in hours]
    return (
        {"windows": windows}
        if windows[1:]
        else dict(zip(("early", "late"), windows[0], strict=True))
    )
