"""Dates as people write them."""

import datetime
import re
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from dateutil import parser

DAY_FIRST, MONTH_FIRST = "day-first", "month-first"
ORDERS = {DAY_FIRST: "Day first: 31/12/2026", MONTH_FIRST: "Month first: 12/31/2026"}
FIRST_SHORT_YEAR = 69  # two digits stand for 1969 to 2068, as in POSIX
EXCEL_EPOCH = datetime.date(1899, 12, 30)

_YEAR_FIRST = re.compile(
    r"([12][0-9]{3}) ?[-/.年년] ?([0-9]{1,2}) ?[-/.月월] ?([0-9]{1,2})[.日일]?"
)
_COMPACT = re.compile(r"(20[0-9]{2})([01][0-9])([0-3][0-9])")
_NUMERIC = re.compile(r"([0-9]{1,2})([-/.]) ?([0-9]{1,2})(?:\2 ?([0-9]{2}|[0-9]{4}))?\.?")
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? (?=[0-9])", re.IGNORECASE)
# What dateutil leaves as in the default was not written. Both are Mondays.
_DEFAULTS = datetime.datetime(2029, 1, 1), datetime.datetime(2030, 7, 15)


_OTHER_MONTHS = (  # German, French, Spanish, Portuguese, Italian and Dutch
    "januar jänner janvier janv enero ene janeiro gennaio gen januari",
    "februar février févr febrero fevereiro fev febbraio februari",
    "märz mrz mär mars marzo março maart mrt",
    "avril avr abril abr aprile",
    "mai mayo maio maggio mag mei",
    "juni juin junio junho giugno giu",
    "juli juillet juil julio julho luglio lug",
    "août agosto ago augustus",
    "septembre septiembre setembro settembre set",
    "oktober okt octobre octubre outubro out ottobre ott",
    "novembre noviembre novembro",
    "dezember dez décembre déc diciembre dic dezembro dicembre",
)


class _Months(parser.parserinfo):
    JUMP = [*parser.parserinfo.JUMP, "de"]
    MONTHS = [
        (*own, *more.split())
        for own, more in zip(parser.parserinfo.MONTHS, _OTHER_MONTHS, strict=True)
    ]


class Day(NamedTuple):
    date: datetime.date
    form: str  # "a date", "a date without a year" or "a weekday"


@lru_cache(maxsize=4096)
def readings(text: str) -> dict[str, Day]:
    """The day under each order of day and month that makes it one."""
    text = _WEEKDAY.sub("", text)
    with suppress(ValueError, OverflowError):
        if match := _YEAR_FIRST.fullmatch(text) or _COMPACT.fullmatch(text):
            return dict.fromkeys(ORDERS, Day(datetime.date(*map(int, match.groups())), "a date"))
        if match := _NUMERIC.fullmatch(text):
            return _numeric(*match.groups())
        if len(text) < 40 and re.search(r"[^\W\d]{3}", text) and (day := _in_words(text)):
            return dict.fromkeys(ORDERS, day)
    return {}


def _numeric(first: str, mark: str, second: str, year: str | None) -> dict[str, Day]:
    if not year and mark == "-":
        return {}  # 9-11 is a range of hours
    number = int(year) if year else datetime.date.today().year
    if year and len(year) == 2:
        number += 1900 if number >= FIRST_SHORT_YEAR else 2000
    found = {}
    for order, (day, month) in zip(ORDERS, ((first, second), (second, first)), strict=True):
        with suppress(ValueError):
            date = datetime.date(number, int(month), int(day))
            found[order] = Day(date, "a date" if year else "a date without a year")
    if mark == "." and DAY_FIRST in found:  # where dots are used, the day comes first
        return dict.fromkeys(ORDERS, found[DAY_FIRST])
    return found


def _in_words(text: str) -> Day | None:
    one, other = (
        parser.parse(text, _Months(), default=d, dayfirst=True, ignoretz=True) for d in _DEFAULTS
    )
    if one.time() != datetime.time():
        return None
    if one == other:
        return Day(one.date(), "a date")
    if (one.month, one.day) == (other.month, other.day):
        return Day(one.date().replace(year=datetime.date.today().year), "a date without a year")
    is_weekday = text.rstrip(".").isalpha() and one - _DEFAULTS[0] == other - _DEFAULTS[1]
    return Day(one.date(), "a weekday") if is_weekday else None
