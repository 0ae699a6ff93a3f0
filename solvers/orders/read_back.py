"""A problem in a few sentences, so that a misreading is caught at a glance.

They come from the Problem, and never from the cells.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from solvers.files.clock import format_time
from solvers.orders.details import Details
from solvers.orders.doubts import counted, first_few
from solvers.orders.notation.units import amount_in_words
from solvers.problem import Problem
from solvers.problem.description import RequestKind
from solvers.problem.fleet import Unloading, VehicleType

DAY = 1440
MOST_TYPES, MOST_NEEDS = 8, 6
KINDS = {
    RequestKind.PAIR: "with a pickup and a delivery",
    RequestKind.DELIVERY: "loaded at the start and delivered",
    RequestKind.PICKUP: "picked up and kept aboard to the end",
    RequestKind.EXCHANGE: "delivered with something to collect",
    RequestKind.VISIT: "only visited",
}


def read_back(problem: Problem, details: Details) -> list[str]:
    words = _Words(problem, details)
    parts = (words.orders(), words.vehicles(), words.day(), words.sizes(), words.terms())
    return [f"{text[0].upper()}{text[1:]}." for part in parts for text in part]


def _and(parts: Sequence[str]) -> str:
    return " and ".join(filter(None, (", ".join(parts[:-1]), *parts[-1:])))


class _Words:
    def __init__(self, problem: Problem, details: Details) -> None:
        self.problem, self.details = problem, details

    def orders(self) -> Iterator[str]:
        kinds, total = Counter(self.problem.request_kinds.tolist()), self.problem.requests
        if len(kinds) == 1:
            yield f"{counted(total, 'order')}, {'each ' * (total > 1)}{KINDS[RequestKind(*kinds)]}"
        else:
            parts = [f"{count:,} {KINDS[RequestKind(kind)]}" for kind, count in kinds.most_common()]
            yield f"{counted(total, 'order')}: {'; '.join(parts)}"

    def vehicles(self) -> Iterator[str]:
        fleet = self.problem.fleet
        yield "as many vehicles as are needed" if fleet is None else counted(fleet, "vehicle")
        alike: dict[VehicleType, list[str]] = {}
        for vehicle in self.problem.vehicle_types:
            name = f"{vehicle.count} × {vehicle.name}" if vehicle.count != 1 else vehicle.name
            alike.setdefault(vehicle.terms, []).append(name if vehicle.name else "each")
        for vehicle, names in list(alike.items())[:MOST_TYPES]:
            yield f"{first_few(names)}: {'; '.join(self._abilities(vehicle))}"
        if len(alike) > MOST_TYPES:
            yield f"and {counted(len(alike) - MOST_TYPES, 'more kind')} of vehicle"

    def _abilities(self, vehicle: VehicleType) -> Iterator[str]:
        if limits := self._load(vehicle.capacity):
            yield f"room for {limits}"
        elif self.problem.largest_loads.any():
            yield "room for any load"
        if skills := sorted(skill for skill in vehicle.skills if not skill.startswith("is ")):
            yield f"has {_and(skills)}"
        yield f"works {self._hours(vehicle.early, vehicle.late)}"
        for rest in vehicle.breaks[:1]:
            when = self._hours(*rest.windows[0])
            yield f"a break of {self._length(rest.length)}, starting {when}"
        if limits := _and(list(self._limits(vehicle))):
            yield f"at most {limits}"
        if (vehicle.start, vehicle.end) != (0, 0):
            yield f"starts {self._place(vehicle.start)} and ends {self._place(vehicle.end)}"
        if vehicle.unloading != Unloading.ANY:
            yield vehicle.unloading.description
        if not vehicle.costs_distance:
            yield f"costs {_and(list(self._costs(vehicle))) or 'nothing'}"

    def _limits(self, vehicle: VehicleType) -> Iterator[str]:
        distance = vehicle.max_distance * self.details.distance_scale
        for limit, words in (
            (vehicle.max_duration, lambda: f"{self._length(vehicle.max_duration)} out"),
            (vehicle.max_driving, lambda: f"{self._length(vehicle.max_driving)} of driving"),
            (distance, lambda: f"{distance:,.6g} {self.details.distance_unit or 'of distance'}"),
            (vehicle.max_stops, lambda: counted(int(vehicle.max_stops), "stop")),
        ):
            if math.isfinite(limit):
                yield words()

    def _costs(self, vehicle: VehicleType) -> Iterator[str]:
        unit = self.details.distance_unit or "unit of distance"
        for cost, words in (
            (vehicle.fixed_cost, "if used"),
            (vehicle.distance_cost / self.details.distance_scale, f"per {unit}"),
            (vehicle.time_cost * 60, "per hour of driving"),
        ):
            if cost:
                yield f"{cost:,.4g} {words}" if cost < 1000 else f"{cost:,.0f} {words}"

    def day(self) -> Iterator[str]:
        problem, stops = self.problem, self.problem.stops
        given = [*problem.early[stops].tolist(), *problem.late[stops].tolist()]
        if not (times := [time for time in given if 0 < time < math.inf]):
            yield "no stop has a time window"
            return
        if problem.clock and max(times) >= 2 * DAY:
            yield f"the stops are spread over several days, until {self._time(max(times))}"
        else:
            yield f"the times given for stops are {self._hours(min(times), max(times))}"
        if several := len(problem.several_windows):
            yield f"{counted(several, 'stop')} can be served in more than one window"

    def sizes(self) -> Iterator[str]:
        problem = self.problem
        for dimension, loads in enumerate(problem.largest_loads.T):
            if loads.any():
                largest, total = (self._amount(n, dimension) for n in (loads.max(), loads.sum()))
                name = problem.request_name(int(loads.argmax()))
                yield f"the largest load is {largest} (order {name}), of {total} in all"
        if not problem.largest_loads.any():
            yield "no order has a load"
        if (stays := (problem.service + problem.setup)[1:]).any():
            name = problem.stop_role(1 + int(stays.argmax()))[1]
            yield f"the longest stop takes {self._length(stays.max())} (order {name})"
        else:
            yield "stops take no time"

    def terms(self) -> Iterator[str]:
        problem = self.problem
        needs = Counter(skill for own in problem.skills for skill in sorted(own))
        for skill, count in needs.most_common(MOST_NEEDS):
            need = f"only with {skill[3:]}" if skill.startswith("is ") else f"only with “{skill}”"
            yield f"{counted(count, 'order')} can go {need}"
        if (rides := problem.max_ride[np.isfinite(problem.max_ride)]).size:
            limits = " to ".join(map(self._length, sorted({rides.min(), rides.max()})))
            yield f"{counted(rides.size, 'order')} may be aboard for at most {limits}"
        if optional := int(np.isfinite(problem.prices).sum()):
            yield f"{counted(optional, 'order')} will be left unserved wherever that is cheaper"
        if problem.priorities.any():
            rows = np.flatnonzero(problem.priorities == problem.priorities.max()).tolist()
            names = first_few(list(map(problem.request_name, rows)))
            yield f"if not all can be served, these come first: {names}"

    def _amount(self, amount: float, dimension: int) -> str:
        titles = self.details.load_titles
        title = titles[dimension] * (len(titles) > 1)
        return amount_in_words(amount, self.details.load_units[dimension], title)

    def _load(self, amounts: Sequence[float]) -> str:
        return _and([self._amount(n, k) for k, n in enumerate(amounts) if math.isfinite(n)])

    def _place(self, place: int | None) -> str:
        if place is None:
            return "anywhere"
        return f"at {self.details.places[place] or 'its own base'}" if place else "at the depot"

    def _hours(self, opens: float, closes: float) -> str:
        if opens == closes:
            return f"at {self._time(opens)}"
        parts = [f"from {self._time(opens)}"] if opens > 0 else []
        parts += [f"until {self._time(closes)}"] if math.isfinite(closes) else []
        return " ".join(parts) or "at any hour"

    def _time(self, time: float) -> str:
        if not self.problem.clock or time <= DAY:
            return format_time(time, self.problem.clock)
        days = math.ceil(time / DAY) - 1
        minutes = time - days * DAY
        return format_time(minutes, True) + (
            " the next day" if days == 1 else f" on day {days + 1:g}"
        )

    def _length(self, minutes: float) -> str:
        if not (self.problem.clock or self.details.distance_unit):
            return f"{minutes:g}"
        hours, rest = divmod(round(minutes, 1), 60)
        return " ".join(
            [f"{hours:g} h"] * bool(hours) + [f"{rest:g} min"] * bool(rest or not hours)
        )
