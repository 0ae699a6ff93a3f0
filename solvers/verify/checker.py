"""The checker: the only code that makes a number.

It is plain Python and measures each leg itself, so a mistake in a solver's matrix or kernels
cannot hide here too.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from solvers.errors import InputError, SolverError
from solvers.problem import Problem
from solvers.problem.features import Feature
from solvers.verify.limits import Violation, broken_limits
from solvers.verify.timetable import Trip


@dataclass(frozen=True)
class Verdict:
    vehicles: int
    distance: float
    duration: float
    waiting: float
    violations: list[Violation]
    unserved: list[int]  # rows of `problem.pairs` with neither stop on a route
    cost: float  # with the prices of the optional ones among those
    route_vehicles: list[int]  # for the routes that have stops
    missing: int  # how many of the unserved are not optional

    @property
    def feasible(self) -> bool:
        return not self.violations

    def as_dict(self) -> dict[str, Any]:
        totals = {
            key: getattr(self, key)
            for key in ("vehicles", "distance", "duration", "waiting", "cost")
        }
        violations = [asdict(violation) for violation in self.violations]
        return {"feasible": self.feasible, **totals, "violations": violations}


def verify(
    problem: Problem,
    routes: Sequence[Sequence[int]],
    route_vehicles: Sequence[int] | None = None,
    *,
    partial: bool = False,
) -> Verdict:
    """Measure `routes` and list all that is wrong. `partial` lets any request be left out.

    Without `route_vehicles`, route k is vehicle k's; of alike vehicles, the next free one's.
    """
    violations = list(_unknown_stops(problem, routes))
    first, size = problem.first_stop, problem.size
    known = [[int(stop) for stop in route if first <= stop < size] for route in routes]
    vehicles = _vehicles(problem, known, route_vehicles)
    trips = {n: Trip(problem, known[n - 1], problem.type_of(v)) for n, v in vehicles.items()}
    schedules = {number: trip.visits() for number, trip in trips.items()}
    for number, trip in trips.items():
        violations += broken_limits(trip, number, schedules[number])
    visited = {stop for route in known for stop in route}
    unserved = [i for i, pair in enumerate(problem.pairs.tolist()) if visited.isdisjoint(pair)]
    optional = [request for request in unserved if problem.is_optional(request)]
    excused = set(problem.pairs[unserved if partial else optional].ravel().tolist())
    for stop in sorted(set(problem.stops) - visited - excused):
        violations.append(Violation("missing", "is on no route", stop=stop))
    violations += _repeats(known)
    violations += _broken_pairs(problem, known)
    violations += _wrong_vehicles(problem, vehicles)
    every_visit = [visit for visits in schedules.values() for visit in visits]
    return Verdict(
        vehicles=len(schedules),
        distance=_total(visit.leg for visit in every_visit),
        duration=_total(visits[-1].arrival - visits[0].start for visits in schedules.values()),
        waiting=_total(visit.waiting for visit in every_visit),
        violations=violations,
        unserved=unserved,
        cost=_total([*problem.prices[optional], *(c for t in trips.values() for c in _costs(t))]),
        route_vehicles=list(vehicles.values()),
        missing=len(unserved) - len(optional),
    )


def accepted(
    problem: Problem, routes: Sequence[Sequence[int]], route_vehicles: Sequence[int] | None = None
) -> Verdict:
    """The verdict on a solver's routes, which may leave requests out but must break no limit."""
    verdict = verify(problem, routes, route_vehicles, partial=True)
    if not verdict.feasible:
        raise SolverError(f"the checker rejected the solver's routes: {verdict.violations[0]}")
    return verdict


def route_cost(trip: Trip) -> float:
    return _total(_costs(trip))


def travel_cost(trip: Trip, position: int) -> float:
    """Of the leg to that position."""
    vehicle = trip.vehicle
    return (
        vehicle.distance_cost * trip.distances[position] + vehicle.time_cost * trip.times[position]
    )


def stay_cost(trip: Trip, position: int) -> float:
    node, charges = trip.nodes[position], trip.profile.charges
    charge = charges.item(node - 1) if node and charges is not None else 0.0
    return charge + trip.profile.setup_cost * trip.setup[position]


def _costs(trip: Trip) -> Iterator[float]:
    yield trip.vehicle.fixed_cost
    for position in range(1, len(trip.nodes)):
        yield travel_cost(trip, position)
        yield stay_cost(trip, position)


def _vehicles(
    problem: Problem, routes: list[list[int]], given: Sequence[int] | None
) -> dict[int, int]:
    """The vehicle of each route that has stops, by the route's number."""
    used = [number for number, route in enumerate(routes, 1) if route]
    if given is None:
        alike = Feature.UNLIKE_VEHICLES not in problem.features
        return {number: count if alike else number for count, number in enumerate(used, 1)}
    if len(given) != len(routes):
        message = f"must have a vehicle for each of the {len(routes)} routes, not {len(given)}"
        raise InputError(message, field="route_vehicles")
    return {number: int(given[number - 1]) for number in used}


def _wrong_vehicles(problem: Problem, vehicles: dict[int, int]) -> Iterator[Violation]:
    if problem.fleet is not None and len(vehicles) > problem.fleet:
        yield Violation("fleet", f"{len(vehicles)} routes, but the fleet has {problem.fleet}")
        return
    last = problem.first_vehicles[-1] + (problem.vehicle_types[-1].count or math.inf) - 1
    routes: dict[int, int] = {}
    for number, vehicle in vehicles.items():
        if not 1 <= vehicle <= last:
            yield Violation("vehicle", f"there is no vehicle {vehicle}; they count from 1", number)
        elif routes.setdefault(vehicle, number) != number:
            yield Violation("vehicle", f"vehicle {vehicle} has route {routes[vehicle]} too", number)


def _total(values: Iterable[float]) -> float:
    """The sum to 13 digits, so that neither order nor rounding noise can break a tie."""
    return float(f"{math.fsum(values):.13g}")


def _unknown_stops(problem: Problem, routes: Sequence[Sequence[int]]) -> Iterator[Violation]:
    message = f"is not one of the stops {problem.first_stop} to {problem.size - 1}"
    for number, route in enumerate(routes, 1):
        for stop in route:
            if not problem.first_stop <= stop < problem.size:
                yield Violation("unknown", message, number, int(stop))


def _repeats(routes: list[list[int]]) -> Iterator[Violation]:
    seen: Counter[int] = Counter()
    for number, route in enumerate(routes, 1):
        for stop in route:
            seen[stop] += 1
            if seen[stop] == 2:
                yield Violation("repeated", "is visited more than once", number, stop)


def _broken_pairs(problem: Problem, routes: list[list[int]]) -> Iterator[Violation]:
    place = {stop: (n, k) for n, route in enumerate(routes, 1) for k, stop in enumerate(route)}
    for pickup, delivery in problem.pairs.tolist():
        if pickup not in place or delivery not in place:
            continue
        number = place[delivery][0]
        if place[pickup][0] != number:
            message = f"its pickup {pickup} is on route {place[pickup][0]}"
            yield Violation("pairing", message, number, delivery)
        elif place[pickup] > place[delivery]:
            yield Violation("precedence", f"comes before its pickup {pickup}", number, delivery)
