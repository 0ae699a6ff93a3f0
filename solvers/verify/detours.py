"""Without the triangle inequality, the way through other stops may be the quicker one."""

import math
from collections.abc import Callable, Iterator
from functools import cache

import numpy as np

from solvers.problem import Problem
from solvers.problem.fleet import VehicleType
from solvers.problem.metrics import Floats
from solvers.verify.obstacles import Obstacle
from solvers.verify.tolerance import tolerance, widened

STEPS = 64  # of a search, between two calls of `watch`


class Detours:
    """Of one type of vehicle. Node 0 is its start as a source, and its end as a target."""

    def __init__(self, problem: Problem, vehicle: VehicleType, watch: Callable[[], None]) -> None:
        self.problem, self.vehicle, self.watch = problem, vehicle, watch
        self.profile = problem.profile_of(vehicle)
        self.service = problem.service_with(self.profile)
        self._from_start: Callable[[bool], Floats] = cache(self._search_from_start)

    def confirm(self, request: int) -> Obstacle | None:
        """The obstacle that remains in any company; None if a detour might get past them all."""
        problem, vehicle = self.problem, self.vehicle
        pickup, delivery = problem.pairs[request].tolist()
        legs = ((0, pickup), (pickup, delivery), (delivery, 0))
        for number, (source, target) in enumerate(legs):
            direct = math.isfinite(self._times_from(source)[target])
            if not direct and math.isinf(self._earliest(source, 0.0, target, timed=False)):
                return Obstacle(Obstacle.NO_WAY_THERE + number)
        start = vehicle.early
        for number, (source, target) in enumerate(legs):
            if math.isinf(start := self._earliest(source, start, target, timed=True)):
                return Obstacle(Obstacle.PICKUP + number)
        return self._too_long(request, legs)

    def _too_long(self, request: int, legs: tuple[tuple[int, int], ...]) -> Obstacle | None:
        problem, (pickup, delivery) = self.problem, legs[1]
        longest_ride, longest = float(problem.max_ride[request]), self.vehicle.max_duration
        if longest_ride == longest == math.inf:
            return None
        lengths = [self._earliest(source, 0.0, target, timed=False) for source, target in legs]
        # A ride also lasts from the pickup's last moment to the delivery's first.
        apart = problem.early[delivery] - problem.late[pickup]
        ride = max(lengths[1], apart - 2 * tolerance(problem.early[delivery]))
        if ride - self.service[pickup] > widened(longest_ride, 2):
            return Obstacle.RIDE
        return Obstacle.DURATION if sum(lengths) > widened(longest, 2) else None

    def _earliest(self, source: int, start: float, target: int, timed: bool) -> float:
        """Through any stops, if `timed` within their windows; or infinity.

        One search from the start serves every request. A stop that it misses is missed from any
        other stop that it reaches.
        """
        if source == 0 or math.isinf(self._from_start(timed)[target]):
            return float(self._from_start(timed)[target])
        closes = widened(self._windows(timed)[1][target])
        for node, time in self._search(source, start, timed):
            if node == target or time > closes:
                return time if node == target else math.inf
        return math.inf

    def _search_from_start(self, timed: bool) -> Floats:
        starts = np.full(self.problem.size, math.inf)
        for node, time in self._search(0, self.vehicle.early if timed else 0.0, timed):
            starts[node] = time
        return starts

    def _search(self, node: int, start: float, timed: bool) -> Iterator[tuple[int, float]]:
        """Dijkstra's: each node that can be reached with its earliest start, the soonest first."""
        size, (early, late) = self.problem.size, self._windows(timed)
        starts, unsettled, late = np.full(size, math.inf), np.ones(size, dtype=bool), widened(late)
        unsettled[node] = node == 0
        for step in range(size):
            if step % STEPS == 0:
                self.watch()
            if node or not step:  # nothing follows the end
                arrivals = np.maximum(start + self.service[node] + self._times_from(node), early)
                better = unsettled & (arrivals < starts) & (arrivals <= late)
                starts[better] = arrivals[better]
            node = int(starts.argmin())
            if math.isinf(start := float(starts[node])):
                return
            starts[node], unsettled[node] = math.inf, False
            yield node, start

    def _windows(self, timed: bool) -> tuple[Floats, Floats]:
        problem = self.problem
        if not timed:
            return np.full(problem.size, -math.inf), np.full(problem.size, math.inf)
        early = np.append(-math.inf, problem.early[1:])
        return early, np.append(self.vehicle.late, problem.late[1:])

    def _times_from(self, node: int) -> Floats:
        """To each node. An open start or end is next to everything."""
        problem, vehicle = self.problem, self.vehicle
        place = int(problem.place[node]) if node else vehicle.start
        if place is None:
            return np.zeros(problem.size)
        _, to_places = self.profile.legs_from(place, problem.coords)
        times = to_places[problem.place]
        times[0] = 0.0 if vehicle.end is None else to_places[vehicle.end]
        return times / self.profile.speed
