"""From what a cell says to a day and a time of day, all in one time zone."""

import datetime
import re
from typing import NamedTuple
from zoneinfo import ZoneInfo, available_timezones

from solvers.errors import InputError
from solvers.files.numerals import Numerals
from solvers.orders.notation import dates as days
from solvers.orders.notation import time_forms as forms
from solvers.orders.notation.written_times import Written

# Only those that mean one thing everywhere.
ZONE_HOURS = {"Z": 0, "UTC": 0, "GMT": 0, "WET": 0, "WEST": 1, "CET": 1, "CEST": 2, "EET": 2}
ZONE_HOURS |= {"EEST": 3, "MSK": 3, "JST": 9, "KST": 9, "EST": -5, "EDT": -4, "MST": -7}
ZONE_HOURS |= {"MDT": -6, "PST": -8, "PDT": -7, "CDT": -5, "CST": -6, "BST": 1}
UNIT_FORMS = {"h": forms.HOURS, "s": forms.SECONDS, "min": forms.NUMBERS, "days": forms.SERIAL}
UNIX_EPOCH = datetime.date(1970, 1, 1)


class Moment(NamedTuple):
    day: datetime.date | None
    minutes: float | None  # None for all of the day
    zone: datetime.tzinfo | None = None
    plain: bool = False  # a number that may be no time of day at all
    written: Written = Written()


def zone_named(name: str) -> datetime.tzinfo:
    if name.upper() in ZONE_HOURS:
        return datetime.timezone(datetime.timedelta(hours=ZONE_HOURS[name.upper()]))
    if match := re.fullmatch(r"(?:UTC|GMT)?([+-])([01]?[0-9]):?([0-5][0-9])?", name.upper()):
        offset = datetime.timedelta(hours=int(match[2]), minutes=int(match[3] or 0))
        return datetime.timezone(-offset if match[1] == "-" else offset)
    if "/" in name and name in available_timezones():
        return ZoneInfo(name)
    raise InputError(
        f"{name!r:.40} is no time zone such as +01:00 or Europe/Berlin", field="time_zone"
    )


def day_of(text: str, order: str) -> days.Day:
    if text.isdigit() and forms.FIRST_SERIAL <= int(text[:9]) <= forms.LAST_SERIAL:
        return days.Day(days.EXCEL_EPOCH + datetime.timedelta(int(text)), "a date")
    found = days.readings(text)
    if day := found.get(order or days.DAY_FIRST):
        return day
    raise InputError(
        f"{text!r:.40} is not a date{f' with the {order}'.replace('-', ' ') * bool(found)}"
    )


def moment_of(time: Written, form: str, order: str, numerals: Numerals) -> Moment:
    if not time.number:
        day = day_of(time.date, order).date if time.date else None
        return Moment(day, time.minutes, zone_named(time.zone) if time.zone else None)
    if form == forms.UNIX and time.number.isdigit() and 13 <= len(time.number) <= 14:
        return _unix(int(time.number) / 1000)
    value = numerals.parse(time.number, None)
    if form == forms.NUMBERS or not value:
        return Moment(None, value, plain=True)
    if form == forms.UNIX:
        return _unix(value)
    if form == forms.SERIAL:
        return _serial(value)
    if form in (forms.DOTTED, forms.HHMM):
        hours, minutes = divmod(round(100 * value if form == forms.DOTTED else value), 100)
        if minutes >= 60:
            raise InputError(f"{time.number} is not {forms.FORMS[form].partition(',')[0]}")
        return Moment(None, 60.0 * hours + minutes)
    seconds = value * {forms.HOURS: 3600, forms.MINUTES: 60, forms.SECONDS: 1}[form]
    return Moment(None, _minutes(round(seconds, 3)))


def _minutes(seconds: float) -> float:
    """As a clock time would give them, to the last bit."""
    return seconds // 60 + seconds % 60 / 60


def _unix(seconds: float) -> Moment:
    if not 0 < seconds < 1e10:
        raise InputError("is not a Unix time")
    day = UNIX_EPOCH + datetime.timedelta(seconds // 86400)
    return Moment(day, _minutes(seconds % 86400), datetime.UTC)


def _serial(value: float) -> Moment:
    if not 0 < value <= forms.LAST_SERIAL:
        raise InputError("is not a spreadsheet's date or time")
    dated = value >= forms.FIRST_SERIAL
    seconds = 86400 * (value % 1 if dated else value)
    # Four decimals are exact only to nine seconds.
    seconds = (
        60 * round(seconds / 60) if abs(seconds - 60 * round(seconds / 60)) < 5 else round(seconds)
    )
    day = days.EXCEL_EPOCH + datetime.timedelta(int(value)) if dated else None
    return Moment(day, _minutes(seconds) if value % 1 or not dated else None)


def in_zone(moment: Moment, zone: datetime.tzinfo, day: datetime.date) -> Moment:
    """The local time in `zone`. `day` stands in if the moment has none."""
    if moment.zone is None or moment.minutes is None:
        return moment
    midnight = datetime.datetime.combine(moment.day or day, datetime.time(), moment.zone)
    there = midnight + datetime.timedelta(minutes=moment.minutes)
    shift = there.astimezone(zone).replace(tzinfo=None) - there.replace(tzinfo=None)
    more, minutes = divmod(moment.minutes + shift.total_seconds() / 60, 1440)
    return Moment(moment.day and moment.day + datetime.timedelta(more), minutes)
