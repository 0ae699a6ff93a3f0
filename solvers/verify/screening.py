"""Finding the requests that no solution can serve."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache

import numpy as np
from numpy.typing import NDArray

from solvers.problem import Problem
from solvers.problem.features import Feature
from solvers.problem.fleet import VehicleType
from solvers.verify.detours import Detours
from solvers.verify.limits import exceeded_totals
from solvers.verify.obstacles import Obstacle, on_leg, reason_for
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

    def too_much_for_any_vehicle(self) -> dict[int, str]:
        """Those that fail by their load or their skills, however long the ways are."""
        unfit = (r for r in range(self.problem.requests) if not self._able(r).any())
        return {r: reason_for(self.problem, r, self._lack(r)) for r in unfit}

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
        problem, stops = self.problem, self.problem.stops_of(request)
        if not (able := self._able(request)).any():
            return {None: self._lack(request)}
        found: dict[VehicleType | None, Obstacle] = {}
        for number in dict.fromkeys(self.way_of[able].tolist()):
            if found:
                self._watch()
            if (obstacle := _obstacle_on(Trip(problem, stops, self.ways[number]))) is None:
                return {}
            found[self.ways[number]] = obstacle
        return found

    def _able(self, request: int) -> NDArray[np.bool_]:
        has_room = (self.problem.largest_loads[request] <= self.capacities).all(axis=1)
        return self._skilled(self.problem.skills[request]) & has_room

    def _lack(self, request: int) -> Obstacle:
        """Why no type is able to carry it."""
        is_skilled = self._skilled(self.problem.skills[request]).any()
        return Obstacle.CAPACITY if is_skilled else Obstacle.SKILLS

    def _in_any_company(self, request: int) -> Obstacle | None:
        proven = []
        for way, direct in self._direct(request).items():
            sure = way is None or needs_no_company(self.problem, way)
            if (obstacle := direct if sure else self._detours(way).confirm(request)) is None:
                return None
            proven.append(obstacle)
        return max(proven, default=None)

    def _with_skills(self, needed: frozenset[str]) -> NDArray[np.bool_]:
        return np.array([needed <= vehicle.skills for vehicle in self.problem.vehicle_types])

    def _watch(self) -> None:
        if self.out_of_time():
            raise _OutOfTime


def needs_no_company(problem: Problem, vehicle: VehicleType) -> bool:
    """Whether other stops never help it: no detour is quicker, and none spares a setup."""
    return problem.profile_of(vehicle).triangular and Feature.SETUP not in problem.features


def _way(vehicle: VehicleType) -> VehicleType:
    """All of a type that decides where it can be, and when."""
    terms = ("start", "end", "early", "late", "max_duration", "profile", "breaks")
    limits = ("max_stops", "max_distance", "max_driving")
    return VehicleType(**{key: getattr(vehicle, key) for key in terms + limits}).terms


def _obstacle_on(trip: Trip) -> Obstacle | None:
    legs, trip.breaks = len(trip.nodes) - 1, {}
    if trip.blocked:
        return on_leg(Obstacle.NO_WAY_THERE, trip.blocked[0] - 1, legs)
    if missed := trip.missed(trip.starts(trip.opens)):
        return on_leg(Obstacle.FIRST_WINDOW, missed[0] - 1, legs)
    for kind, *_ in exceeded_totals(trip):
        return Obstacle[kind.upper()]
    spans, trip.spans = trip.spans, []
    for span in spans:
        trip.spans.append(span)
        if not trip.has_timetable():
            return Obstacle[span.kind.upper()]
    return Obstacle.BREAKS if trip.break_fault else None
