"""What a vehicle does, in order: the rows of timetables, timelines and drivers' sheets."""

from collections.abc import Iterator
from typing import NamedTuple

from solvers.problem.features import Feature
from solvers.problem.windows import Window, Windows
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

    @property
    def window(self) -> Window:
        """The one in which it starts."""
        return max((w for w in self.windows if w[0] <= self.start), default=self.windows[0])


def events_of(trip: Trip) -> list[Event]:
    return list(_events(trip, trip.visits()))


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
