"""What a vehicle does, in order: the rows of timetables, timelines and drivers' sheets."""

import math
from collections.abc import Collection, Iterator
from typing import NamedTuple

from solvers.problem import Problem
from solvers.problem.features import Feature
from solvers.problem.windows import Window, Windows, window_at
from solvers.verify.breaks import Rest
from solvers.verify.timetable import Trip, Visit

BREAK = "break"


class Event(NamedTuple):
    """A visit or a break. An open start or end is none."""

    action: str
    name: str  # of its request, or of the break
    position: int  # in the trip; for a break, of the visit that it precedes
    node: int | None  # None for a break
    place: int
    windows: Windows
    arrival: float
    start: float
    departure: float
    loads: tuple[float, ...]  # on leaving
    leg: float = 0.0  # the whole distance from the visit before
    setup: float = 0.0
    on_the_road: bool = False  # whether it interrupts a leg
    sets_off: float = -math.inf  # for here, if that is not right after the event before

    @property
    def window(self) -> Window:
        """The one in which it starts."""
        return window_at(self.windows, self.start)


def events_of(trip: Trip, visits: list[Visit] | None = None) -> list[Event]:
    return list(_events(trip, visits or trip.visits()))


def stop_numbers(trip: Trip, visits: list[Visit], stores: Collection[int] = ()) -> list[int]:
    """For each position. Pickups in a row at a depot are one stop, unless it waits between them.

    The pickups in `stores` count as at a depot.
    """
    problem, numbers, was_loading = trip.problem, [0], None
    depots = {
        _spot(problem, end) for end in (trip.vehicle.start, trip.vehicle.end) if end is not None
    }
    for visit in visits[1:-1]:
        spot = _spot(problem, problem.place[visit.node])
        at_depot = spot in depots or visit.node in stores
        is_loading = at_depot and problem.stop_role(visit.node)[0] == "pickup"
        goes_on = was_loading == spot and is_loading and not (visit.waiting > 1e-6 or visit.rests)
        numbers.append(numbers[-1] + (not goes_on))
        was_loading = spot if is_loading else None
    return numbers


def _spot(problem: Problem, place: int) -> object:
    return int(place) if problem.coords is None else tuple(problem.coords[place])


def _events(trip: Trip, visits: list[Visit]) -> Iterator[Event]:
    problem = trip.problem
    ends = ("start", "end") if Feature.OWN_ENDS in problem.features else ("depot", "depot")
    for k, visit in enumerate(visits):
        yield from (_break(rest, k, visits[k - 1], visit) for rest in visit.rests)
        if visit.place is not None:
            action, name = problem.stop_role(visit.node) if visit.node else (ends[k > 0], "")
            where = k, visit.node, visit.place, trip.windows(k)
            times = visit.arrival, visit.start, visit.departure
            yield Event(action, name, *where, *times, visit.loads, visit.leg, visit.setup)


def _break(rest: Rest, position: int, before: Visit, after: Visit) -> Event:
    """One that interrupts a leg has the place that it left."""
    ends = (
        [after.place, before.place] if rest.driven == after.travel else [before.place, after.place]
    )
    place, terms = next(place for place in ends if place is not None), rest.terms
    times, on_the_road = (rest.arrival, rest.start, rest.end), 0 < rest.driven < after.travel
    what = BREAK, terms.name, position, None, place, terms.windows
    return Event(*what, *times, before.loads, on_the_road=on_the_road)
