"""A plan: each vehicle's calls, and the orders that are left."""

import datetime
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from instances_app.models import Instance, OrderBook, Run, Solution
from instances_app.plans.clock import Clock
from instances_app.tables.events import Event, events_of, stop_numbers
from instances_app.tables.schedule import trips_of
from solvers.formats.units import usual_details
from solvers.formats.vroom.reader import LABEL as VROOM
from solvers.orders.details import Carried, Details
from solvers.problem.description import RequestKind
from solvers.problem.solution import Objective
from solvers.problem.windows import Window, Windows
from solvers.verify import route_cost
from solvers.verify.timetable import Trip

OWN_FORMATS = ("Request table", "JSON", VROOM)


def has_own_orders(instance: Instance) -> bool:
    """As against a benchmark."""
    return instance.format == OWN_FORMATS[0] or (
        not instance.public and instance.format in OWN_FORMATS
    )


def details_of(instance: Instance, carried: bool) -> Details:
    stored = OrderBook.objects.filter(instance=instance).values_list("stored_details", flat=True)
    if (found := stored.first()) is None:
        return usual_details(instance.problem, from_vroom=instance.format == VROOM)
    return Details(**found) if carried else Details(**found).without_carried()


class Stop(NamedTuple):
    """A stop of an order, a break, or an end of a route."""

    action: str
    order: str
    place: str
    point: tuple[float, float] | None
    carried: Carried
    windows: Windows
    amounts: Sequence[float] = ()  # loaded or unloaded
    returns: Sequence[float] = ()  # loaded in exchange


class Call(NamedTuple):
    number: int | None  # None for a break, and at the route's ends; shared by one loading's calls
    node: int | None  # None for a break
    stop: Stop
    window: Window  # in which it starts
    arrival: float
    start: float
    departure: float
    leave_by: float  # after this some limit would be broken, given the times of the calls so far
    aboard: Sequence[float]
    leg: float  # in the user's unit


class Left(NamedTuple):
    """An order that is not served."""

    stops: list[Stop]
    reason: str


@dataclass(frozen=True)
class Round:
    """One vehicle's work. It leaves as late as it can without delaying any stop."""

    vehicle: int
    name: str
    carried: Carried
    calls: list[Call]
    cost: float

    @property
    def stops(self) -> int:
        return max(call.number or 0 for call in self.calls)

    @property
    def distance(self) -> float:
        return math.fsum(call.leg for call in self.calls)

    @property
    def leaves(self) -> float:
        first = self.calls[0]
        return first.departure if first.node == 0 else first.start

    @property
    def ends(self) -> float:
        return self.calls[-1].departure

    @property
    def duration(self) -> float:
        return self.ends - self.calls[0].start


class Plan:
    def __init__(self, row: Run | Solution, carried: bool) -> None:
        self.row, self.problem = row, row.instance.problem
        self.details = details_of(row.instance, carried)
        self.clock = Clock(self.problem, self.details)
        trips = trips_of(self.problem, row.routes, row.route_vehicles)
        self.trips = {vehicle: trip.leaving_late(1) for vehicle, trip in trips.items()}
        self.rounds = [self._round(*vehicle) for vehicle in self.trips.items()]
        self.unserved = self._unserved()
        self.has_costs = self.problem.objective == Objective.COST

    def only(self, vehicle: int) -> None:
        self.rounds, self.unserved = [r for r in self.rounds if r.vehicle == vehicle], []

    def _round(self, vehicle: int, trip: Trip) -> Round:
        latest = trip.latest_departures(self._as_printed([v.departure for v in trip.visits()]))
        numbers = stop_numbers(trip)
        calls = [self._call(event, latest[event.position], numbers) for event in events_of(trip)]
        carried = self.details.vehicle_types
        own = carried[self.problem.type_index(vehicle)] if carried else []
        return Round(vehicle, self.problem.vehicle_name(vehicle), own, calls, route_cost(trip))

    def _call(self, event: Event, latest: float, numbers: list[int]) -> Call:
        stop = self._stop(event.node or 0, event.place, event.action, event.name, event.windows)
        if event.node is None:
            where = {"place": "On the way", "point": None} if event.on_the_road else {}
            stop = stop._replace(carried=[], amounts=(), **where)  # type: ignore[arg-type]
        elif event.position == 0:
            stop = stop._replace(amounts=event.loads)
        return Call(
            number=numbers[event.position] if event.node else None,
            node=event.node,
            stop=stop,
            window=event.window,
            arrival=event.arrival,
            start=event.start,
            departure=event.departure,
            leave_by=math.inf if event.node is None else max(latest, event.departure),
            aboard=event.loads,
            leg=event.leg * self.details.distance_scale,
        )

    def _as_printed(self, departures: list[float]) -> list[float]:
        """Where that is earlier: a driver who keeps to the sheet starts a ride at its minute."""
        first, *others = departures
        printed = [self.clock.rounded(first, math.floor), *map(self.clock.rounded, others)]
        return list(map(min, departures, printed))

    def _stop(self, node: int, place: int, action: str, order: str, windows: Windows) -> Stop:
        problem, details = self.problem, self.details
        name = details.places[place] if details.places else ""
        if node and problem.stop_names:
            name = problem.stop_names[node - 1]
        point = None if problem.coords is None else tuple(problem.coords[place].tolist())
        carried = details.stops[node] if details.stops and (node or not place) else []
        kind = problem.kind_of(problem.request_of[node]) if node else RequestKind.PAIR
        amounts = abs((problem.preloads if kind.from_start else problem.loads)[node]).tolist()
        returns = problem.loads[node].tolist() if kind == RequestKind.EXCHANGE else ()
        return Stop(action, order, name, point, carried, windows, amounts, returns)

    def _unserved(self) -> list[Left]:
        problem, row = self.problem, self.row
        listed = row.result["unserved"] if isinstance(row, Run) and row.result else []
        reasons = {item["pickup"]: item["reason"] for item in listed}
        served = {stop for route in row.routes for stop in route}

        def stop(node: int) -> Stop:
            role = problem.stop_role(node)
            return self._stop(node, problem.place[node], *role, problem.windows_of(node))

        return [
            Left(list(map(stop, stops)), reasons.get(stops[0], "it is optional, and was left"))
            for stops in map(problem.stops_of, range(problem.requests))
            if stops[0] not in served
        ]

    # The totals

    @property
    def distance(self) -> float:
        return math.fsum(r.distance for r in self.rounds)

    @property
    def duration(self) -> float:
        return math.fsum(r.duration for r in self.rounds)

    @property
    def served(self) -> int:
        return len(
            {self.problem.request_of[c.node] for r in self.rounds for c in r.calls if c.node}
        )

    @property
    def day(self) -> datetime.date | None:
        first = self.details.first_day
        return datetime.date.fromisoformat(first) if first else self.clock.unix_day

    # In words

    def time_at(self, call: Call, value: float) -> str:
        return self.clock.time_by(call.leave_by, value)

    def way(self, distance: float) -> str:
        unit = self.details.distance_unit
        return f"{distance / 1000:,.1f} km" if unit == "m" else f"{distance:,.1f} {unit}".strip()

    def load(self, amounts: Sequence[float]) -> str:
        details = self.details
        titles = details.load_titles if len(amounts) > 1 else []
        units = [
            unit or title for unit, title in zip(details.load_units, titles or [""], strict=False)
        ]
        units = units or [""] * len(amounts)
        parts = zip(amounts, units, strict=True)
        return ", ".join(f"{round(amount, 3) + 0.0:,.10g} {unit}".strip() for amount, unit in parts)
