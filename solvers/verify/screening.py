"""Finding the requests that no solution can serve."""

import math
from collections.abc import Callable
from enum import IntEnum
from functools import cache

import numpy as np

from solvers.problem import Problem
from solvers.problem.fleet import Profile, VehicleType
from solvers.problem.metrics import Floats
from solvers.verify.timetable import TOLERANCE, Trip, widened


class Obstacle(IntEnum):
    """What keeps a vehicle from a request. The later it comes, the nearer the vehicle got."""

    SKILLS = 1
    CAPACITY = 2
    NO_WAY_THERE = 3
    NO_WAY_ON = 4
    NO_WAY_BACK = 5
    PICKUP = 6
    DELIVERY = 7
    RETURN = 8
    RIDE = 9
    DURATION = 10


REASONS = {
    Obstacle.NO_WAY_THERE: "there is no way to its pickup",
    Obstacle.NO_WAY_ON: "there is no way from its pickup to its delivery",
    Obstacle.NO_WAY_BACK: "there is no way back from its delivery",
    Obstacle.PICKUP: "no vehicle reaches the pickup before its window closes",
    Obstacle.DELIVERY: "no vehicle reaches the delivery before its window closes",
    Obstacle.RETURN: "no vehicle can serve it and return before the depot closes",
    Obstacle.RIDE: "its ride cannot be as short as its limit",
    Obstacle.DURATION: "serving it takes longer than a vehicle may be out",
}


def impossible_requests(problem: Problem) -> dict[int, str]:
    """The reason for each row of `problem.pairs` that provably cannot be served."""
    types, detours, reasons = _distinct_types(problem), _Detours(problem), {}
    for request in range(problem.requests):
        if direct := _obstacles(problem, request, types):
            proven = [detours.confirm(request, *pair) for pair in zip(types, direct, strict=True)]
            if all(proven):
                reasons[request] = _reason(problem, request, max(filter(None, proven)))
    return reasons


def obstacle_alone(problem: Problem, request: int) -> str | None:
    """Why no vehicle can serve this request and no other, if none can."""
    found = _obstacles(problem, request, _distinct_types(problem))
    return _reason(problem, request, max(found)) if found else None


def any_obstacle_alone(problem: Problem) -> bool:
    types = _distinct_types(problem)
    return any(_obstacles(problem, request, types) for request in range(problem.requests))


def _distinct_types(problem: Problem) -> list[VehicleType]:
    return list(dict.fromkeys(vehicle.terms for vehicle in problem.vehicle_types))


def _obstacles(problem: Problem, request: int, types: list[VehicleType]) -> list[Obstacle]:
    """Each type's obstacle when going direct; empty if some type has none."""
    found = []
    for vehicle in types:
        if (obstacle := _obstacle(problem, request, vehicle)) is None:
            return []
        found.append(obstacle)
    return found


def _obstacle(problem: Problem, request: int, vehicle: VehicleType) -> Obstacle | None:
    pair = problem.pairs[request].tolist()
    if not problem.skills[request] <= vehicle.skills:
        return Obstacle.SKILLS
    if (problem.loads[pair[0]] > widened(np.array(vehicle.capacity))).any():
        return Obstacle.CAPACITY
    trip = Trip(problem, pair, vehicle)
    if trip.blocked:
        return Obstacle(Obstacle.NO_WAY_THERE + trip.blocked[0] - 1)
    if missed := trip.missed(trip.starts(trip.opens)):
        return Obstacle(Obstacle.PICKUP + missed[0] - 1)
    spans, trip.spans = trip.spans, []
    for span in spans:
        trip.spans.append(span)
        if trip.is_too_long(span) or trip.missed(trip.starts_within_spans()):
            return Obstacle.RIDE if span.first else Obstacle.DURATION
    return None


def _reason(problem: Problem, request: int, obstacle: Obstacle) -> str:
    needed, types = problem.skills[request], problem.vehicle_types
    able = [vehicle for vehicle in types if needed <= vehicle.skills]
    if obstacle is Obstacle.SKILLS:
        return f"no vehicle has the skills that it needs: {', '.join(sorted(needed))}"
    if obstacle is Obstacle.CAPACITY:
        load, capacities = problem.loads[problem.pairs[request, 0]], {v.capacity for v in able}
        limit = f"of {_listed(*capacities)}" if len(capacities) == 1 else "of every vehicle"
        return f"its load of {_listed(load)} exceeds the capacity {limit}" + (
            " with its skills" * (len(able) < len(types))
        )
    reason = REASONS[obstacle]
    if len(types) > 1 or types[0].name:
        reason = reason.replace("return before the depot closes", "finish within its shift")
    return reason.replace("no vehicle", "no suitable vehicle") if len(types) > 1 else reason


def _listed(numbers: tuple[float, ...] | Floats) -> str:
    return " / ".join(f"{number:g}" for number in numbers)


class _Detours:
    """Without the triangle inequality, the way through other stops may be the quicker one."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.times: Callable[[Profile], Floats] = cache(self._times)

    def _times(self, profile: Profile) -> Floats:
        """Between all places, and from and to one more that stands for an open end."""
        places = np.arange(self.problem.places)
        distances = profile.distances_between(places, self.problem.coords)
        return np.pad(profile.times_between(places, distances), (0, 1))

    def confirm(self, request: int, vehicle: VehicleType, direct: Obstacle) -> Obstacle | None:
        """The obstacle that remains in any company; None if a detour might get past them all."""
        problem = self.problem
        if direct <= Obstacle.CAPACITY or problem.profile_of(vehicle).triangular:
            return direct
        pickup, delivery = problem.pairs[request].tolist()
        legs, lengths = ((0, pickup), (pickup, delivery), (delivery, 0)), []
        for number, (source, target) in enumerate(legs):
            lengths.append(self._earliest(vehicle, source, 0.0, target, timed=False))
            if math.isinf(lengths[-1]):
                return Obstacle(Obstacle.NO_WAY_THERE + number)
        start = vehicle.early
        for number, (source, target) in enumerate(legs):
            if math.isinf(start := self._earliest(vehicle, source, start, target, timed=True)):
                return Obstacle(Obstacle.PICKUP + number)
        # A ride also lasts from the pickup's last moment to the delivery's first.
        ride = max(lengths[1], problem.early[delivery] - problem.late[pickup])
        ride -= problem.service_with(problem.profile_of(vehicle))[pickup]
        if ride > problem.max_ride[request] + 2 * TOLERANCE:
            return Obstacle.RIDE
        return Obstacle.DURATION if sum(lengths) > vehicle.max_duration + 2 * TOLERANCE else None

    def _earliest(
        self, vehicle: VehicleType, source: int, start: float, target: int, timed: bool
    ) -> float:
        """Dijkstra's search through any stops, if `timed` within their windows; or infinity."""
        problem, profile = self.problem, self.problem.profile_of(vehicle)
        times, service = self.times(profile), problem.service_with(profile)
        places = np.append(-1 if vehicle.end is None else vehicle.end, problem.place[1:])
        early, late = np.full(problem.size, -math.inf), np.full(problem.size, math.inf)
        if timed:
            early[1:], late = problem.early[1:], np.append(vehicle.late, problem.late[1:])
        starts, unsettled = np.full(problem.size, math.inf), np.ones(problem.size, dtype=bool)
        unsettled[0] = target == 0
        node, here = (
            source,
            places[source] if source else -1 if vehicle.start is None else vehicle.start,
        )
        while node != target:
            unsettled[node] = False
            arrivals = np.maximum(start + service[node] + times[here, places], early)
            better = unsettled & (arrivals < starts) & (arrivals <= widened(late))
            starts[better] = arrivals[better]
            starts[node] = math.inf
            node = int(starts.argmin())
            start, here = float(starts[node]), places[node]
            if start > widened(late[target]) or math.isinf(start):
                return math.inf
        return start
