"""The checker's timetables, in plain Python."""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass
from operator import add

from solvers.problem import Problem
from solvers.problem.fleet import VehicleType
from solvers.verify.breaks import Rest, arrival_after, departure_before, rests_on
from solvers.verify.course import Course
from solvers.verify.placement import place_breaks
from solvers.verify.windows import last_start


@dataclass(frozen=True)
class Visit:
    node: int
    leg: float  # the distance from the visit before
    arrival: float
    start: float  # of its setup, which its service follows
    departure: float
    loads: tuple[float, ...]  # on leaving
    travel: float  # the time from the visit before
    place: int | None  # None at an open start or end
    setup: float = 0.0
    rests: tuple[Rest, ...] = ()  # on the way here

    @property
    def load(self) -> float:
        return self.loads[0]

    @property
    def waiting(self) -> float:
        return self.start - self.arrival + sum(rest.start - rest.arrival for rest in self.rests)


class Trip(Course):
    """A course with its breaks in place, and its timetable."""

    def __init__(self, problem: Problem, route: Sequence[int], vehicle: VehicleType) -> None:
        super().__init__(problem, route, vehicle)
        # If the breaks fit nowhere, the timetable is that without them, and this says why.
        self.break_fault = place_breaks(self) if vehicle.breaks else None

    def latest_departures(self, ends: Sequence[float]) -> list[float]:
        """When each service must have ended, given that those up to it had these `ends`.

        Whatever is under way by then has a deadline: a ride, and the route once it has left.
        """
        latest, departures = self.latest_starts(self.closes), []
        for position, end in enumerate(ends):
            if begun := [span for span in self.spans if span.first == position]:
                for _, last, longest, _ in begun:
                    latest[last] = min(latest[last], end + longest)
                latest = self.latest_starts(latest)
            departures.append(latest[position] + self.service[position])
        return departures

    def latest_starts(self, closes: Sequence[float]) -> list[float]:
        """The latest start at each position from which these and all spans can be kept."""
        latest = list(closes)
        for _ in range(self._rounds + 1):
            for k in reversed(range(len(latest) - 1)):
                breaks = self.breaks.get(k + 1, ())
                departure = departure_before(breaks, latest[k + 1], self.times[k + 1])
                latest[k] = min(latest[k], departure - self.service[k])
                if k in self.several:
                    latest[k] = last_start(self.several[k], latest[k])
            before = list(latest)
            for first, last, longest, _ in self.spans:
                latest[last] = min(latest[last], latest[first] + self.service[first] + longest)
            if latest == before:
                break
        return latest

    def leaving_late(self, position: int) -> "Trip":
        """The same trip, leaving as late as it can without delaying that position."""
        starts, closes, trip = self._shown_starts(), list(self.closes), copy(self)
        closes[position] = starts[position]
        trip.opens = [max(starts[0], self.latest_starts(closes)[0]), *self.opens[1:]]
        return trip

    def _shown_starts(self) -> list[float]:
        starts = self.starts_within_spans()
        if self.spans and (any(map(self.is_too_long, self.spans)) or self.missed(starts)):
            return self.starts(self.opens)
        return starts

    def visits(self) -> list[Visit]:
        """The earliest timetable that keeps all limits; if there is none, the earliest of all."""
        starts = self._shown_starts()
        if self.vehicle.start is None:  # its day begins with its first stop, or with a break
            first = next(rests_on(self.breaks.get(1, ()), starts[0], 0.0), None)
            starts[0] = first.start if first else starts[1]
        departures = list(map(add, starts, self.service))
        arrivals = [starts[0], *map(add, departures, self.times[1:])]
        rests: list[tuple[Rest, ...]] = [()] * len(starts)
        for k, breaks in self.breaks.items():
            rests[k] = tuple(rests_on(breaks, departures[k - 1], self.times[k]))
            arrivals[k] = arrival_after(breaks, departures[k - 1], self.times[k])
        columns = (self.nodes, self.distances, arrivals, starts, departures, self.loads)
        return list(map(Visit, *columns, self.times, self.places, self.setup, rests))


def schedule(problem: Problem, route: Sequence[int], vehicle: int = 1) -> list[Visit]:
    """The timetable of a route, from its vehicle's start to its end."""
    return Trip(problem, route, problem.type_of(vehicle)).visits()
