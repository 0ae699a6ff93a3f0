"""A problem's times for people: in whole minutes, if their unit is known."""

import datetime
import math
from collections.abc import Callable

from solvers.formats import format_time
from solvers.formats.units import in_minutes
from solvers.orders.details import Details
from solvers.problem import Problem
from solvers.problem.windows import Window, Windows
from solvers.verify.tolerance import widened

DAY = 1440
UNIX_TIMES = 1e8, 1e11  # in seconds, from 1973 on


class Clock:
    def __init__(self, problem: Problem, details: Details) -> None:
        self.known = details.in_seconds or in_minutes(problem, details)
        self.of_day = details.in_seconds or problem.clock  # or else minutes from the start
        self.minute = 60 if details.in_seconds else 1
        self.midnight, self.unix_day = 0.0, None
        opens = [*problem.early, *(vehicle.early for vehicle in problem.vehicle_types)]
        first = min((time for time in opens if UNIX_TIMES[0] < time < UNIX_TIMES[1]), default=None)
        if details.in_seconds and first:
            self.midnight = first - first % (60 * DAY)
            self.unix_day = datetime.datetime.fromtimestamp(first, datetime.UTC).date()

    def minutes(self, value: float) -> float:
        return (widened(value) - self.midnight) / self.minute

    def rounded(self, value: float, rounding: Callable[[float], int] = round) -> float:
        """The time that is printed for it."""
        return self.midnight + self.minute * rounding(self.minutes(value)) if self.known else value

    def time(self, value: float, rounding: Callable[[float], int] = round) -> str:
        """Another day has `+1 d` and so on."""
        if not math.isfinite(value):
            return ""
        if not self.known:
            return format_time(value, clock=False)
        minutes = rounding(self.minutes(value))
        if not self.of_day:
            return f"{minutes} min"
        days, minutes = (0, DAY) if minutes == DAY else divmod(minutes, DAY)
        return format_time(minutes, clock=True) + f" {days:+} d" * (days != 0)

    def deadline(self, value: float) -> str:
        return self.time(value, math.floor)

    def rounded_up(self, value: float) -> str:
        return self.time(value, _ceil)

    def time_by(self, deadline: float, value: float) -> str:
        """Rounded down where the nearest minute would be past the deadline."""
        return self.deadline(value) if self.rounded(value) > widened(deadline) else self.time(value)

    def windows(self, windows: Windows) -> str:
        return " or ".join(map(self._window, windows))

    def _window(self, window: Window) -> str:
        opens, closes = self.time(window[0]) * (window[0] > 0), self.deadline(window[1])
        if opens and closes:
            return f"{opens} – {closes}"
        return f"from {opens}" if opens else closes and f"by {closes}"

    def span(self, value: float) -> str:
        """A short length of time, never understated."""
        if not self.known:
            return f"{value:,.4g}"
        return f"{_ceil(value / self.minute):,} min"

    def rounded_span(self, value: float) -> str:
        return f"{round(value / self.minute):,} min" if self.known else f"{value:,.4g}"

    def length(self, value: float) -> str:
        if not self.known:
            return f"{value:,.2f}"
        return "{}:{:02}".format(*divmod(round(value / self.minute), 60))


def _ceil(minutes: float) -> int:
    """A whole minute stays itself, though rounding or a tolerance has taken it just past."""
    return math.ceil(minutes - 1e-6)
