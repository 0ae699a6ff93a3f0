"""A vehicle's break: its length, and the hours within which all of it is taken."""

import math
import re
from typing import NamedTuple

from solvers.orders import roles
from solvers.orders.building.cells import Cells
from solvers.orders.building.source import Source
from solvers.orders.building.times.horizon import DAY, Horizon, Hours
from solvers.orders.building.times.windows import OF_BREAK, Window, WindowReader
from solvers.orders.doubts import proposing, quote
from solvers.orders.mapping import Column
from solvers.orders.notation.units import parse_duration
from solvers.orders.notation.written_times import parse_range
from solvers.problem.fleet import Break

LONGEST = 90  # minutes; a longer range is when a break may be, and a longer length a time of day
LENGTHS = {str(minutes): f"{minutes} minutes" for minutes in (15, 30, 45, 60)}
NOON = 11.5 * 60, 14 * 60
_BOTH = re.compile(r"([0-9]+ ?[a-z']+)[ ,(]+(?:between |from )?(.+?)\)?", re.IGNORECASE)


class Pause(NamedTuple):
    length: float | None
    window: Window
    column: Column


def read_pause(source: Source, reader: WindowReader) -> Pause | None:
    cells, row = source.cells, source.row
    if (column := cells.filled(row, *roles.BREAK)) is None:
        return None
    text = cells.text(row, column)
    both = _BOTH.fullmatch(text)
    if both and parse_range(both[2]) and (length := parse_duration(both[1])):  # 30 min, 12-14
        when = both[2]
    elif column.role == "break" and (
        parse_range(text) or (parse_duration(text) or 0) > 4 * LONGEST
    ):
        length, when = None, text
    else:
        length = source.minutes("break")
        return None if length == 0 else Pause(length, reader.read(source, OF_BREAK), column)
    with cells.blaming(row, column):
        reader.add(window := reader.read(source, ("", "", "")), column, 2, when)
    return Pause(length, window, column)


def usual_pause(orders: Cells, reader: WindowReader) -> Pause | None:
    rows = [row for row in orders.table.rows if orders.filled(row, *roles.BREAK)]
    for row in rows:
        if any(orders.text(row, role) != orders.text(rows[0], role) for role in roles.BREAK):
            orders.fault(row, orders.filled(row, *roles.BREAK), "must be the same everywhere")
    return read_pause(Source(orders, rows[0], "fleet"), reader) if rows else None


def breaks_in(
    pause: Pause, shift: Hours, horizon: Horizon, days: list[int], offset: float
) -> list[Break]:
    """One for each day on which the shift has room for it."""
    breaks = []
    for day in days:
        if pause.window.moments:
            opens, closes = _given_hours(pause.window, shift, horizon, day)
        else:
            opens, closes = _asked_hours(pause, shift, horizon, day)
        length = pause.length or _length(pause, closes - opens)
        first = max(opens, shift[0], -offset)
        last = min(max(opens, closes - length), shift[1] - length)
        if first <= last:
            breaks.append(Break(length, [(first + offset, last + offset)]))
    return list(dict.fromkeys(breaks))  # a window with a date is the same for every day


def _given_hours(window: Window, shift: Hours, horizon: Horizon, day: int) -> Hours:
    """A single time is its start. In a night shift the small hours are the next day's."""
    opens, closes = horizon.shift(window, day, day)
    closes = opens if window.opens == window.closes else closes
    is_next_day = closes < shift[0] and shift[1] > DAY * (day + 1)
    return opens + DAY * is_next_day, closes + DAY * is_next_day


def _asked_hours(pause: Pause, shift: Hours, horizon: Horizon, day: int) -> Hours:
    third = (shift[1] - shift[0]) / 3
    has_shift = third <= DAY / 3
    answers = {"middle": "In the middle third of the shift"} if has_shift else {}
    answers |= {"noon": "Between 11:30 and 14:00"} if horizon.clock else {}
    answers |= {"any": "At any time, even just before the end"}
    message = f"{quote(pause.column.title)} does not say when the break is. When?"
    doubt = pause.column.question("when" if has_shift else "when, with no shift", message, answers)
    answer = pause.window.source.cells.mapping.doubts.ask(doubt)
    if answer == "middle":
        return shift[0] + third, shift[1] - third
    return (NOON[0] + DAY * day, NOON[1] + DAY * day) if answer == "noon" else (-math.inf, math.inf)


def _length(pause: Pause, span: float) -> float:
    if 0 < span <= LONGEST:
        return span
    message = f"{quote(pause.column.title)} does not say how long the break is. How long?"
    doubt = pause.column.question("length", message, proposing("30", LENGTHS))
    return float(pause.window.source.cells.mapping.doubts.ask(doubt))
