"""A plan: each vehicle's calls, and the orders that are left."""

import datetime
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from instances_app.models import Instance, OrderBook, Run, Solution
from instances_app.tables.schedule import trips_of, visit_roles
from solvers.formats import format_time
from solvers.orders.details import Carried, Details
from solvers.problem.metrics import Metric
from solvers.problem.solution import Objective
from solvers.verify import route_cost
from solvers.verify.timetable import Trip
from solvers.verify.tolerance import widened

OWN_FORMATS = ("Request table", "JSON", "VROOM")
DAY = 1440


def has_own_orders(instance: Instance) -> bool:
    """As against a benchmark."""
    return instance.format == OWN_FORMATS[0] or (
        not instance.public and instance.format in OWN_FORMATS
    )


def details_of(instance: Instance, carried: bool) -> Details:
    stored = OrderBook.objects.filter(instance=instance).values_list("stored_details", flat=True)
    if (found := stored.first()) is None:
        unit = "km" if instance.metric == Metric.GREAT_CIRCLE else ""
        return Details(distance_unit=unit, named=bool(instance.problem.request_names))
    return Details(**found) if carried else Details(**found).without_carried()


class Stop(NamedTuple):
    """A stop of an order, or an end of a route."""

    action: str
    order: str
    place: str
    point: tuple[float, float] | None
    carried: Carried
    opens: float
    closes: float
    amounts: Sequence[float]  # loaded or unloaded


class Call(NamedTuple):
    number: int | None  # None at the route's ends
    node: int
    stop: Stop
    arrival: float
    start: float
    departure: float
    leave_by: float  # after this some limit would be broken, given the times of the calls so far
    aboard: Sequence[float]
    leg: float  # in the user's unit


class Left(NamedTuple):
    """An order that is not served."""

    pickup: Stop
    delivery: Stop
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
        return sum(call.number is not None for call in self.calls)

    @property
    def distance(self) -> float:
        return math.fsum(call.leg for call in self.calls)

    @property
    def leaves(self) -> float:
        first = self.calls[0]
        return first.start if first.number else first.departure

    @property
    def ends(self) -> float:
        return self.calls[-1].departure

    @property
    def duration(self) -> float:
        return self.ends - self.calls[0].start


def _leaving_late(trip: Trip) -> Trip:
    """The same timetable, less the wait before its first stop."""
    start, first, *_ = trip.visits()
    vehicle = replace(trip.vehicle, early=start.start + (first.start - first.arrival))
    return Trip(trip.problem, trip.nodes[1:-1], vehicle)


class Plan:
    def __init__(self, row: Run | Solution, carried: bool) -> None:
        self.row, self.problem = row, row.instance.problem
        self.details = details_of(row.instance, carried)
        self.in_minutes = self.problem.clock or bool(self.details.distance_unit)
        trips = trips_of(self.problem, row.routes, row.route_vehicles)
        self.trips = {vehicle: _leaving_late(trip) for vehicle, trip in trips.items()}
        self.rounds = [self._round(*vehicle) for vehicle in self.trips.items()]
        self.unserved = self._unserved()
        self.has_costs = self.problem.objective == Objective.COST

    def only(self, vehicle: int) -> None:
        self.rounds, self.unserved = [r for r in self.rounds if r.vehicle == vehicle], []

    def _round(self, vehicle: int, trip: Trip) -> Round:
        visits, calls = trip.visits(), []
        latest = trip.latest_departures(self._as_printed([visit.departure for visit in visits]))
        for k, (visit, (action, order)) in enumerate(zip(visits, visit_roles(trip), strict=True)):
            if action:
                call = Call(
                    number=k if visit.node else None,
                    node=visit.node,
                    stop=self._stop(
                        visit.node, visit.place or 0, action, order, trip.opens[k], trip.closes[k]
                    ),
                    arrival=visit.arrival,
                    start=visit.start,
                    departure=visit.departure,
                    leave_by=max(latest[k], visit.departure),
                    aboard=visit.loads,
                    leg=visit.leg * self.details.distance_scale,
                )
                calls.append(call)
        carried = self.details.vehicle_types
        own = carried[self.problem.type_index(vehicle)] if carried else []
        return Round(vehicle, self.problem.vehicle_name(vehicle), own, calls, route_cost(trip))

    def _as_printed(self, departures: list[float]) -> list[float]:
        """Where that is earlier: a driver who keeps to the sheet starts a ride at its minute."""
        if not self.in_minutes:
            return departures
        first, *others = map(widened, departures)
        return list(map(min, departures, [math.floor(first), *map(round, others)]))

    def _stop(
        self, node: int, place: int, action: str, order: str, opens: float, closes: float
    ) -> Stop:
        problem, details = self.problem, self.details
        name = details.places[place] if details.places else ""
        if node and problem.stop_names:
            name = problem.stop_names[node - 1]
        point = None if problem.coords is None else tuple(problem.coords[place].tolist())
        carried = details.stops[node] if details.stops and (node or not place) else []
        return Stop(
            action, order, name, point, carried, opens, closes, abs(problem.loads[node]).tolist()
        )

    def _unserved(self) -> list[Left]:
        problem, row = self.problem, self.row
        listed = row.result["unserved"] if isinstance(row, Run) and row.result else []
        reasons = {item["pickup"]: item["reason"] for item in listed}
        served = {stop for route in row.routes for stop in route}

        def stop(node: int) -> Stop:
            window = float(problem.early[node]), float(problem.late[node])
            return self._stop(node, problem.place[node], *problem.stop_role(node), *window)

        return [
            Left(stop(pickup), stop(delivery), reasons.get(pickup, "it is optional, and was left"))
            for pickup, delivery in problem.pairs.tolist()
            if pickup not in served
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
        return sum(r.stops for r in self.rounds) // 2

    @property
    def day(self) -> datetime.date | None:
        return (
            datetime.date.fromisoformat(self.details.first_day) if self.details.first_day else None
        )

    # In words

    def time(self, value: float, rounding: Callable[[float], int] = round) -> str:
        """In whole minutes, if it is in minutes. A later day has `+1 d` and so on."""
        if not math.isfinite(value):
            return ""
        if not self.in_minutes:
            return format_time(value, clock=False)
        minutes = rounding(widened(value))
        if not self.problem.clock:
            return f"{minutes} min"
        days, minutes = (0, DAY) if minutes == DAY else divmod(minutes, DAY)
        return format_time(minutes, clock=True) + f" +{days} d" * (days > 0)

    def deadline(self, value: float) -> str:
        return self.time(value, math.floor)

    def time_at(self, call: Call, value: float) -> str:
        """Rounded down where the nearest minute would be past the call's `leave_by`."""
        return (
            self.deadline(value)
            if round(widened(value)) > widened(call.leave_by)
            else self.time(value)
        )

    def window(self, stop: Stop) -> str:
        opens, closes = self.time(stop.opens) * (stop.opens > 0), self.deadline(stop.closes)
        return (
            f"{opens} – {closes}"
            if opens and closes
            else f"from {opens}"
            if opens
            else closes and f"by {closes}"
        )

    def length_of_time(self, value: float) -> str:
        return "{}:{:02}".format(*divmod(round(value), 60)) if self.in_minutes else f"{value:,.2f}"

    def load(self, amounts: Sequence[float]) -> str:
        details = self.details
        titles = details.load_titles if len(amounts) > 1 else []
        units = [
            unit or title for unit, title in zip(details.load_units, titles or [""], strict=False)
        ]
        units = units or [""] * len(amounts)
        parts = zip(amounts, units, strict=True)
        return ", ".join(f"{round(amount, 3) + 0.0:,.10g} {unit}".strip() for amount, unit in parts)
