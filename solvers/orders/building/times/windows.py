"""Reading each window and shift as its cells give it."""

import datetime
from dataclasses import dataclass, field

from solvers.errors import InputError
from solvers.orders import roles
from solvers.orders.building.source import Source
from solvers.orders.building.times.moments import (
    UNIT_FORMS,
    Moment,
    day_of,
    in_zone,
    moment_of,
    zone_named,
)
from solvers.orders.mapping import Column, Mapping
from solvers.orders.notation import time_forms as forms
from solvers.orders.notation import written_times
from solvers.orders.notation.written_times import Written, parse_range, parse_time, parse_windows

OF_STOP = ("early", "late", "window")
OF_SECOND = ("early_2", "late_2", "window_2")
OF_APPOINTMENT, OF_CLOSURE = ("", "", "time"), ("", "", "closed")
OF_SHIFT = ("shift_start", "shift_end", "shift")
OF_BREAK = ("break_early", "break_late", "break_window")


@dataclass(eq=False)
class Window:
    source: Source
    opens: Moment | None = None
    closes: Moment | None = None
    day: datetime.date | None = None  # from a column of dates
    blamed: str = "late"  # the attribute at fault if it closes too soon
    others: list["Window"] = field(default_factory=list)  # further ranges in the same cell
    cell: tuple[Column, str] | None = None  # the last that gave it a time

    @property
    def moments(self) -> list[Moment]:
        return [moment for moment in (self.opens, self.closes) if moment]

    @property
    def days(self) -> list[datetime.date]:
        return [day for day in (self.day, *(moment.day for moment in self.moments)) if day]


class WindowReader:
    def __init__(self, mapping: Mapping, zone: str | None) -> None:
        self.mapping, self.zone = mapping, zone_named(zone) if zone else None
        self.windows: list[Window] = []
        self.time_forms: dict[str, int] = {}  # the first line with each
        self.day_forms: dict[str, int] = {}

    @property
    def clock(self) -> bool:
        return "a clock time" in self.time_forms

    def read(self, source: Source, attributes: tuple[str, str, str] = OF_STOP) -> Window:
        window = self.add_hours(source, attributes)
        if column := source.column("date"):
            with source.cells.blaming(source.row, column):
                time = parse_time(text := source.cells.text(source.row, column))
                if time and time.minutes:
                    raise InputError(f"{text} has a time of day; is it the earliest or the latest?")
                window.day = self._day(time.date if time and time.date else text, source)
        return window

    def add_hours(
        self, source: Source, attributes: tuple[str, str, str], window: Window | None = None
    ) -> Window:
        if window is None:
            self.windows.append(window := Window(source))
        for side, attribute in enumerate(attributes):
            if column := source.column(attribute):
                with source.cells.blaming(source.row, column):
                    self.add(window, column, side, source.cells.text(source.row, column))
        return window

    def add(self, window: Window, column: Column, side: int, text: str) -> None:
        """`side` is 0 for an opening, 1 for a closing, and 2 for both."""
        first, *others = parse_windows(text) or [None]
        if first is None:
            raise InputError(f"{text!r:.60} is not a time")
        if others and column.attribute != "window":
            raise InputError("this takes one range of hours; a pause in a shift is a break")
        if not parse_range(text) and side < 2:
            first = (first[0], None) if side == 0 else (None, first[1])
        self._set(window, column, text, first)
        for written in filter(None, others):
            window.others.append(other := Window(window.source))
            self.windows.append(other)
            self._set(other, column, text, written)

    def _set(
        self, window: Window, column: Column, text: str, written: written_times.Window
    ) -> None:
        opens, closes = (time and self._moment(time, column, window.source) for time in written)
        for name, moment in (("opens", opens), ("closes", closes)):
            if moment and (before := getattr(window, name)) and before[:3] != moment[:3]:
                raise InputError("another cell gives another time for the same thing")
            setattr(window, name, moment or getattr(window, name))
        window.blamed = (
            column.role.removeprefix(f"{roles.end(column.role)}_") if closes else window.blamed
        )
        window.cell = column, text

    def _moment(self, time: Written, column: Column, source: Source) -> Moment:
        form = UNIT_FORMS.get(column.unit, self.mapping.times)
        if column.unit == "s" and len(time.number) >= 10 and time.number.isdigit():
            form = forms.UNIX
        moment = moment_of(time, form, self.mapping.dates, source.cells.numerals)
        if time.date:
            self._day(time.date, source)
        if not (moment.plain and (column.unit or not moment.minutes)):  # those go with either
            kind = "a number" if moment.plain else "a clock time"
            _require_one_form(self.time_forms, kind, source.cells.text(source.row, column), source)
        return moment._replace(written=time)

    def _day(self, text: str, source: Source) -> datetime.date:
        day = day_of(text, self.mapping.dates)
        _require_one_form(self.day_forms, day.form, text, source)
        return day.date

    def to_one_zone(self) -> None:
        """That of the user's choice, or else of the first time that names one."""
        moments = [moment for window in self.windows for moment in window.moments]
        zones = list(dict.fromkeys(moment.zone for moment in moments if moment.zone))
        if not zones:
            return
        local = any(m.minutes and not m.zone for m in moments)
        if local and not self.zone and (zones[1:] or zones[0] == datetime.UTC):
            raise InputError(
                "some times name a zone and others do not; which zone are those in?",
                field="time_zone",
            )
        zone = self.zone or next((z for z in zones if z != datetime.UTC), datetime.UTC)
        self.mapping.notes.append(f"Times are shown in the time zone {zone}.")
        first = min((day for w in self.windows for day in w.days), default=datetime.date.today())
        for window in self.windows:
            window.opens, window.closes = (
                m and in_zone(m, zone, window.day or first) for m in (window.opens, window.closes)
            )


def _require_one_form(seen: dict[str, int], form: str, text: str, source: Source) -> None:
    other, line = next(iter(seen.items()), (form, source.row.line))
    if form != other:
        raise InputError(f"{text} is {form}, but line {line} has {other}; use one form")
    seen[form] = line
