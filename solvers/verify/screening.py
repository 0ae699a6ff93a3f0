"""Finding the requests that no solution can serve."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache

import numpy as np
from numpy.typing import NDArray

from solvers.problem import Problem
from solvers.problem.fleet import VehicleType
from solvers.verify.detours import Detours
from solvers.verify.obstacles import Obstacle, reason_for
from solvers.verify.timetable import Trip
from solvers.verify.tolerance import widened


class _OutOfTime(Exception):
    pass


def impossible_requests(problem: Problem) -> dict[int, str]:
    """The reason for each row of `problem.pairs` that provably cannot be served."""
    return Screening(problem).impossible_requests()


class Screening:
    """Once it is `out_of_time`, it passes each request that would take a search or a second type.

    That is safe: a solver leaves such a request unserved by itself.
    """

    def __init__(self, problem: Problem, out_of_time: Callable[[], bool] = lambda: False) -> None:
        self.problem, self.out_of_time, types = problem, out_of_time, problem.vehicle_types
        self.capacities = widened(np.array([vehicle.capacity for vehicle in types]))
        # Types that travel alike meet the same obstacles on the way, whatever they may carry.
        numbers: dict[VehicleType, int] = {}
        self.way_of = np.array([numbers.setdefault(_way(v), len(numbers)) for v in types])
        self.ways = list(numbers)
        self._skilled, self._direct = cache(self._with_skills), cache(self._going_direct)
        self._detours = cache(lambda way: Detours(problem, way, self._watch))

    def impossible_requests(self) -> dict[int, str]:
        reasons = {}
        for request in range(self.problem.requests):
            with suppress(_OutOfTime):
                if obstacle := self._in_any_company(request):
                    reasons[request] = reason_for(self.problem, request, obstacle)
        return reasons

    def obstacle_alone(self, request: int) -> str | None:
        """Why no vehicle can serve this request and no other, if none can."""
        with suppress(_OutOfTime):
            if direct := self._direct(request):
                return reason_for(self.problem, request, max(direct.values()))
        return None

    def any_obstacle_alone(self) -> bool:
        return any(map(self.obstacle_alone, range(self.problem.requests)))

    def _going_direct(self, request: int) -> dict[VehicleType | None, Obstacle]:
        """The obstacle on each way of the types that may carry it. Empty if some way has none."""
        problem, pair = self.problem, self.problem.pairs[request].tolist()
        skilled = self._skilled(problem.skills[request])
        able = skilled & (problem.loads[pair[0]] <= self.capacities).all(axis=1)
        if not able.any():
            return {None: Obstacle.CAPACITY if skilled.any() else Obstacle.SKILLS}
        found: dict[VehicleType | None, Obstacle] = {}
        for number in dict.fromkeys(self.way_of[able].tolist()):
            if found:
                self._watch()
            if (obstacle := _obstacle_on(Trip(problem, pair, self.ways[number]))) is None:
                return {}
            found[self.ways[number]] = obstacle
        return found

    def _in_any_company(self, request: int) -> Obstacle | None:
        proven = []
        for way, direct in self._direct(request).items():
            sure = way is None or self.problem.profile_of(way).triangular
            if (obstacle := direct if sure else self._detours(way).confirm(request)) is None:
                return None
            proven.append(obstacle)
        return max(proven, default=None)

    def _with_skills(self, needed: frozenset[str]) -> NDArray[np.bool_]:
        return np.array([needed <= vehicle.skills for vehicle in self.problem.vehicle_types])

    def _watch(self) -> None:
        if self.out_of_time():
            raise _OutOfTime


def _way(vehicle: VehicleType) -> VehicleType:
    """All of a type that decides where it can be, and when."""
    terms = ("start", "end", "early", "late", "max_duration", "profile")
    return VehicleType(**{key: getattr(vehicle, key) for key in terms})


def _obstacle_on(trip: Trip) -> Obstacle | None:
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
