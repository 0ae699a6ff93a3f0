"""Putting all windows and shifts on one axis: minutes from the first day's midnight."""

import datetime
import math
from itertools import pairwise

from solvers.orders.building.times.moments import Moment
from solvers.orders.building.times.windows import Window
from solvers.orders.mapping import Mapping

DAY = 1440
EVENING = 17 * 60  # a shift that starts from here on, and has no end, is a night's
LONGEST_NIGHT = 14 * 60  # of a window that passes midnight; a longer one is more likely a slip

Hours = tuple[float, float]  # infinite at either end where it is open


class Horizon:
    def __init__(
        self, shifts: list[Window], stops: list[Window], clock: bool, mapping: Mapping
    ) -> None:
        self.mapping = mapping
        days = {day for window in (*shifts, *stops) for day in window.days}
        self.first_day = min(days, default=None)
        self.several_days = len(days) > 1
        self.clock = clock or self.several_days
        # A working day runs from the cut to the next one. Unless dates tell otherwise, a time of
        # day before the cut is in the night that follows.
        self.cut = self._cut(shifts, stops) if clock else 0.0
        dated = self.several_days or any(m.day for window in stops for m in window.moments)
        self.night_ends = 0.0 if dated else self.cut
        opens = [self._dated(w.opens, w.day or self.first_day, 0) for w in shifts if w.opens]
        self.day_deadlines = self._are_day_deadlines(stops, min(opens, default=0.0))

    def _cut(self, shifts: list[Window], stops: list[Window]) -> float:
        """Midway through the hours in which nobody works, if the work passes midnight."""
        hours = [_undated(window) for window in shifts]
        opens = min((a for a, _ in hours if a is not None), default=None)
        closes = [b + DAY * (b <= (a or 0)) for a, b in hours if b is not None]
        if closes:
            overnight = opens is not None and DAY < max(closes) <= opens + DAY
            return (max(closes) - DAY + (opens or 0)) / 2 if overnight else 0.0
        hours = [_undated(window) for window in stops]
        wraps = any(a and b and b + DAY - a <= LONGEST_NIGHT and b < a for a, b in hours)
        if opens and (wraps or opens >= EVENING):
            return min(opens, DAY / 2)
        times = sorted({0.0, *(time for pair in hours for time in pair if time and time < DAY)})
        gap = max(pairwise(times), key=lambda pair: pair[1] - pair[0], default=(0.0, 0.0))
        return sum(gap) / 2 if wraps and gap[0] else 0.0

    def _dated(self, moment: Moment, day: datetime.date | None, whole_day: float) -> float:
        day = moment.day or day
        offset = DAY * (day - self.first_day).days if day and self.first_day else 0
        return offset + (whole_day if moment.minutes is None else moment.minutes)

    def _are_day_deadlines(self, stops: list[Window], start: float) -> bool:
        """A date at 00:00 is all of that day, if any such deadline would pass before work."""
        for window in stops:
            if (closes := window.closes) and closes.day and closes.minutes == 0:
                opens = self._dated(window.opens, closes.day, 0) if window.opens else start
                if self._dated(closes, None, 0) <= max(start, opens):
                    self.mapping.notes.append(
                        "A deadline that is a date means the end of that day."
                    )
                    return True
        return False

    def order(self, pickup: Window, delivery: Window) -> tuple[Hours, Hours]:
        """Each stop's own day counts first, and then its partner's."""
        first = self.stop(pickup, [*pickup.days, *delivery.days])
        second = self.stop(delivery, [*delivery.days, *pickup.days])
        if self.clock and not self.night_ends and _passes_midnight(first, second, delivery):
            second = second[0] + DAY, second[1] + DAY
        if self.several_days:
            first, second = (
                self._within_day(pickup, first, first),
                self._within_day(delivery, second, first),
            )
        return first, second

    def _within_day(self, window: Window, hours: Hours, pickup: Hours) -> Hours:
        """A stop with a date and an open side is still served on that date."""
        if window.day is None:
            return hours
        start = self._dated(Moment(window.day, self.cut), None, 0)
        latest = max((time for time in (*hours, *pickup) if math.isfinite(time)), default=start)
        opens = start if hours[0] == -math.inf and start <= hours[1] else hours[0]
        return opens, start + DAY if hours[1] == math.inf and latest <= start + DAY else hours[1]

    def stop(self, window: Window, days: list[datetime.date]) -> Hours:
        if self.several_days and window.moments and not days:
            window.source.fault(
                window.blamed, "the table has several days; which one is this time on?"
            )
        day = next(iter(days), None)
        opens = self._time(window.opens, day, 0) if window.opens else -math.inf
        closes = self._time(window.closes, day, DAY) if window.closes else math.inf
        undated = self.clock and window.closes and not window.closes.day
        if undated and opens > closes and self.night_ends:
            moved = window.opens and not window.opens.day and (window.opens.minutes or 0) < self.cut
            opens, closes = (opens - DAY, closes) if moved else (opens, closes + DAY)
        elif undated and 0 < closes + DAY - opens <= LONGEST_NIGHT and days and opens > closes:
            closes += DAY
        return self._checked(window, opens, closes)

    def _time(self, moment: Moment, day: datetime.date | None, whole_day: float) -> float:
        time, is_deadline = self._dated(moment, day, whole_day), whole_day > 0
        if not self.clock or moment.minutes is None:
            return time
        if moment.day:
            return time + DAY * (is_deadline and self.day_deadlines and moment.minutes == 0)
        at_night = moment.minutes < self.night_ends
        return time + DAY * (at_night or (is_deadline and moment.minutes == 0))

    def _checked(self, window: Window, opens: float, closes: float) -> Hours:
        if opens <= closes:
            return opens, closes
        hint = "; after midnight, write 1:30 as 25:30" if self.clock else ""
        window.source.fault(window.blamed, f"the window closes before it opens{hint}")
        return -math.inf, math.inf

    def working_days(self, hours: list[Hours]) -> list[int]:
        """The days, from the first as 0, on which a shift has work. A night counts as one."""
        times = [opens for opens, _ in hours] + [closes - 1e-6 for _, closes in hours]
        days = {int((time - self.cut) // DAY) for time in times if math.isfinite(time)}
        dated = self.several_days or (self.first_day and self.cut)
        return sorted(days) if days and dated else [0]

    def shift(self, window: Window, first: int, last: int) -> Hours:
        """If it has no dates of its own, from its start on one day to its end on another."""
        day = next(iter(window.days), None)
        opens = self._dated(window.opens, day, 0) if window.opens else -math.inf
        closes = self._dated(window.closes, day, DAY) if window.closes else math.inf
        if self.clock and window.closes and not window.closes.day and closes <= max(opens, 0):
            closes += DAY
        if not any(moment.day for moment in window.moments):
            start = self._dated(Moment(day, 0), None, 0)
            opens, closes = opens - start + DAY * first, closes - start + DAY * last
        return self._checked(window, opens, closes)


def _undated(window: Window) -> tuple[float | None, float | None]:
    opens, closes = (m.minutes if m and not m.day else None for m in (window.opens, window.closes))
    return opens, closes


def _passes_midnight(pickup: Hours, delivery: Hours, window: Window) -> bool:
    """Picked up at 23:00, and due by 02:00."""
    late_start = math.isfinite(pickup[0]) and pickup[0] % DAY >= EVENING
    undated = not any(moment.day for moment in window.moments)
    return late_start and undated and 0 < delivery[1] + DAY - pickup[0] <= LONGEST_NIGHT
