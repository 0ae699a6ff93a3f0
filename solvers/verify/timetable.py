"""The checker's timetables, in plain Python."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from operator import add
from typing import NamedTuple

from solvers.problem import Problem
from solvers.problem.fleet import VehicleType
from solvers.verify.legs import legs_along
from solvers.verify.tolerance import tolerance, widened


@dataclass(frozen=True)
class Visit:
    node: int
    leg: float  # the distance from the visit before
    arrival: float
    start: float
    departure: float
    loads: tuple[float, ...]  # on leaving
    travel: float  # the time from the visit before
    place: int | None  # None at an open start or end

    @property
    def load(self) -> float:
        return self.loads[0]


class Span(NamedTuple):
    """Between two positions of a route: from the end of one service to the start of the other."""

    first: int
    last: int
    longest: float


class Trip:
    """One vehicle's way along a route. Positions count from its start, 0, to its end."""

    def __init__(self, problem: Problem, route: Sequence[int], vehicle: VehicleType) -> None:
        self.problem, self.vehicle, self.nodes = problem, vehicle, [0, *route, 0]
        self.profile = problem.profile_of(vehicle)
        self.places = [vehicle.start, *problem.place[list(route)].tolist(), vehicle.end]
        legs = legs_along(problem, self.profile, self.places)
        self.blocked = [k for k, (_, time) in enumerate(legs, 1) if time == math.inf]
        legs = [(0.0, 0.0) if time == math.inf else (length, time) for length, time in legs]
        self.distances, self.times = zip((0.0, 0.0), *legs, strict=True)
        self.service = [*problem.service_with(self.profile)[self.nodes[:-1]].tolist(), 0.0]
        self.opens = [vehicle.early, *problem.early[list(route)].tolist(), vehicle.early]
        self.closes = [vehicle.late, *problem.late[list(route)].tolist(), vehicle.late]
        self.spans = self._spans()

    def _spans(self) -> list[Span]:
        """The rides that have a limit, and the whole route if it has one."""
        problem, aboard, spans = self.problem, {}, []
        for position, stop in enumerate(self.nodes[1:-1], 1):
            request = problem.request_of[stop]
            if request not in aboard:
                aboard[request] = position
            elif (longest := float(problem.max_ride[request])) < math.inf:
                spans.append(Span(aboard[request], position, longest))
        if self.vehicle.max_duration < math.inf:
            spans.append(Span(0, len(self.nodes) - 1, self.vehicle.max_duration))
        return spans

    def without_waiting(self, span: Span) -> float:
        between = self.service[span.first + 1 : span.last]
        return math.fsum([*between, *self.times[span.first + 1 : span.last + 1]])

    def is_too_long(self, span: Span) -> bool:
        return self.without_waiting(span) > widened(span.longest)

    def starts(self, not_before: Sequence[float]) -> list[float]:
        """The earliest start at each position, given that none is before these."""
        starts = [not_before[0]]
        for service, time, opens in zip(self.service, self.times[1:], not_before[1:], strict=False):
            starts.append(max(starts[-1] + service + time, opens))
        return starts

    def starts_within_spans(self) -> list[float]:
        """The earliest starts that keep every span, by waiting before it instead of within it.

        These are difference constraints. If every span fits without waiting they have no positive
        cycle, so each round settles one more span. Windows may end up missed: then none can work.
        """
        starts = self.starts(self.opens)
        for _ in self.spans:
            delayed = list(starts)
            for first, last, longest in self.spans:
                needed = starts[last] - longest - self.service[first]
                if needed > starts[first] + tolerance(starts[last]):
                    delayed[first] = needed
            if delayed == starts:
                break
            starts = self.starts(delayed)
        return starts

    def latest_departures(self, ends: Sequence[float]) -> list[float]:
        """When each service must have ended, given that those up to it had these `ends`.

        Whatever is under way by then has a deadline: a ride, and the route once it has left.
        """
        latest, departures = self._latest_starts(self.closes), []
        for position, end in enumerate(ends):
            if begun := [span for span in self.spans if span.first == position]:
                for _, last, longest in begun:
                    latest[last] = min(latest[last], end + longest)
                latest = self._latest_starts(latest)
            departures.append(latest[position] + self.service[position])
        return departures

    def _latest_starts(self, closes: Sequence[float]) -> list[float]:
        """The latest start at each position from which these and all spans can be kept."""
        latest = list(closes)
        for _ in range(len(self.spans) + 1):
            for k in reversed(range(len(latest) - 1)):
                latest[k] = min(latest[k], latest[k + 1] - self.times[k + 1] - self.service[k])
            before = list(latest)
            for first, last, longest in self.spans:
                latest[last] = min(latest[last], latest[first] + self.service[first] + longest)
            if latest == before:
                break
        return latest

    def missed(self, starts: Sequence[float]) -> list[int]:
        """The positions after the first at which service would start too late."""
        late = (k for k in range(1, len(starts)) if starts[k] > self.closes[k])
        return [k for k in late if starts[k] > widened(self.closes[k])]

    def visits(self) -> list[Visit]:
        """The earliest timetable that keeps all limits; if there is none, the earliest of all."""
        starts = self.starts_within_spans()
        if self.spans and (any(map(self.is_too_long, self.spans)) or self.missed(starts)):
            starts = self.starts(self.opens)
        if self.vehicle.start is None:  # its day begins at its first stop
            starts[0] = starts[1]
        departures = list(map(add, starts, self.service))
        arrivals = [starts[0], *map(add, departures, self.times[1:])]
        gains = self.problem.loads[self.nodes].T.tolist()
        loads = zip(*map(accumulate, gains), strict=True)
        columns = (self.nodes, self.distances, arrivals, starts, departures, loads)
        return list(map(Visit, *columns, self.times, self.places))


def schedule(problem: Problem, route: Sequence[int], vehicle: int = 1) -> list[Visit]:
    """The timetable of a route, from its vehicle's start to its end."""
    return Trip(problem, route, problem.type_of(vehicle)).visits()
