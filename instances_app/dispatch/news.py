"""What the dispatcher says of the day when she plans again."""

import datetime
import math
import re
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from instances_app.plans.clock import DAY
from instances_app.plans.plan import Plan
from solvers.errors import InputError
from solvers.files.clock import parse_clock
from solvers.orders.doubts import first_few, normal, quote
from solvers.orders.mapping import Point

MOST_LATE = 1e6  # minutes
_TIME = re.compile(r"(?:([0-9]{4}-[0-9]{2}-[0-9]{2})[T ])?(.*?)(?: ?\+([0-9]{1,3}) ?d)?")


@dataclass(frozen=True)
class Report:
    """On one vehicle. None leaves a thing as it was."""

    late: float = 0.0  # behind the plan, in the problem's unit of time
    broken: bool | None = None
    point: Point | None = None  # where it stands, if it is broken
    fixed: bool | None = None  # whether its stops stay, whatever limit they break

    def is_broken(self, was: bool) -> bool:
        return was if self.broken is None else self.broken

    def is_fixed(self, was: bool) -> bool:
        return was if self.fixed is None else self.fixed


@dataclass(frozen=True)
class News:
    now: float | None = None  # None if the day has not begun
    vehicles: dict[str, Report] = field(default_factory=dict)  # by their keys
    afresh: bool = False

    def of(self, vehicle: str) -> Report:
        return self.vehicles.get(vehicle, Report())

    def stored(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "News":
        reports = {
            key: replace(Report(**report), point=report["point"] and tuple(report["point"]))
            for key, report in stored.get("vehicles", {}).items()
        }
        return replace(cls(**stored), vehicles=reports)


def parse_now(plan: Plan, text: str) -> float:
    """A clock time, perhaps with a date or with `+1 d`; or a number, if the plan has no clock."""
    clock, text = plan.clock, text.strip()
    if not clock.of_day:
        number = re.fullmatch(r"([0-9]{1,12}(?:\.[0-9]+)?)(?: min)?", text)
        if not number:
            raise InputError(
                "this plan has no clock times, so give a number as it does", field="now"
            )
        return float(number[1])
    date, time, days = match.groups() if (match := _TIME.fullmatch(text)) else ("", "", "")
    if (minutes := parse_clock(time)) is None:
        raise InputError(f"{text!r:.40} is not a time such as 11:00", field="now")
    later = _days_until(plan, date) if date else int(days or 0)
    now = clock.midnight + clock.minute * (minutes + DAY * later)
    return now if date or days else _in_the_night(plan, now)


def _days_until(plan: Plan, date: str) -> int:
    if plan.orders.day is None:
        raise InputError("this plan has no date, so give the time alone", field="now")
    try:
        return (datetime.date.fromisoformat(date) - plan.orders.day).days
    except ValueError:
        raise InputError(f"{date} is not a date", field="now") from None


def _in_the_night(plan: Plan, now: float) -> float:
    """In a plan that passes midnight, the small hours are the next day's."""
    day, shifts = DAY * plan.clock.minute, [one.terms for one in plan.rounds if one.terms]
    begins = min((one.calls[0].start for one in plan.rounds), default=now)
    ends = [*(one.ends for one in plan.rounds), *(s.late for s in shifts if s.late < math.inf)]
    last = max(ends, default=now)
    if last - begins < day:
        is_night = last > plan.clock.midnight + day and now + day - last < begins - now
        return now + day * is_night
    if now < plan.clock.midnight + day and max(one.ends for one in plan.rounds) - begins >= day:
        message = "this plan spans several days, so say which, as in 11:00 +0 d or 11:00 +1 d"
        raise InputError(message, field="now")
    return now


def vehicles_of(plan: Plan) -> dict[str, str]:
    """Their names, by their keys."""
    orders, used = plan.orders, [one.vehicle for one in plan.rounds if one.terms]
    return {orders.vehicle_key(n): plan.problem.vehicle_name(n) for n in orders.fleet(used)}


def vehicles_named(plan: Plan, names: Iterable[str], field: str) -> list[str]:
    """Their keys. One text may list several, with commas between."""
    known, keys = vehicles_of(plan), []
    for text in names:
        is_one = normal(text) in map(normal, known.values())
        for name in filter(str.strip, [text] if is_one else text.split(",")):
            found = [key for key, own in known.items() if normal(own) == normal(name)]
            if len(found) != 1:
                count, choice = "several are" if found else "no vehicle is", list(known.values())
                message = f"{count} called {quote(name.strip())}; there are {first_few(choice, 20)}"
                raise InputError(message, field=field)
            keys += found
    return keys
