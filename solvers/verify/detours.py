"""Without the triangle inequality, the way through other stops may be the quicker one."""

import math
from collections.abc import Callable, Iterator
from enum import Enum, auto
from functools import cache
from itertools import pairwise

import numpy as np

from solvers.problem import Problem
from solvers.problem.description import RequestKind
from solvers.problem.fleet import VehicleType
from solvers.problem.metrics import Floats
from solvers.verify.obstacles import Obstacle, on_leg
from solvers.verify.tolerance import tolerance, widened

STEPS = 64  # of a search, between two calls of `watch`

Legs = list[tuple[int, int]]


class Measure(Enum):
    """What a search adds up."""

    CLOCK = auto()  # travel, service and waiting, within the windows
    BUSY = auto()  # travel and service
    DRIVING = auto()
    DISTANCE = auto()


class Detours:
    """Of one type of vehicle. Node 0 is its start as a source, and its end as a target.

    It knows no breaks and no spells between windows, and spares each setup that may be spared.
    """

    def __init__(self, problem: Problem, vehicle: VehicleType, watch: Callable[[], None]) -> None:
        self.problem, self.vehicle, self.watch = problem, vehicle, watch
        self.profile = problem.profile_of(vehicle)
        self.service = problem.service_with(self.profile)
        self.setup = problem.setup_with(self.profile)
        self.least_stay = self.service + self.setup * ~problem.shares_place
        self._from_start: Callable[[Measure], Floats] = cache(self._search_from_start)

    def confirm(self, request: int) -> Obstacle | None:
        """The obstacle that remains in any company; None if a detour might get past them all."""
        legs = list(pairwise([0, *self.problem.stops_of(request), 0]))
        if len(legs) - 1 > self.vehicle.max_stops:
            return Obstacle.STOPS
        for number, (source, target) in enumerate(legs):
            direct = math.isfinite(self._legs_from(source, Measure.BUSY)[target])
            if not direct and math.isinf(self._least(source, 0.0, target, Measure.BUSY)):
                return on_leg(Obstacle.NO_WAY_THERE, number, len(legs))
        start = self.vehicle.early
        for number, (source, target) in enumerate(legs):
            if math.isinf(start := self._least(source, start, target, Measure.CLOCK)):
                return on_leg(Obstacle.FIRST_WINDOW, number, len(legs))
        return self._too_long(request, legs)

    def _too_long(self, request: int, legs: Legs) -> Obstacle | None:
        def total(measure: Measure) -> float:
            return sum(self._least(source, 0.0, target, measure) for source, target in legs)

        vehicle, longest_ride = self.vehicle, self.problem.max_ride.item(request)
        for obstacle, most, least in (
            (Obstacle.DISTANCE, vehicle.max_distance, lambda: total(Measure.DISTANCE)),
            (Obstacle.DRIVING, vehicle.max_driving, lambda: total(Measure.DRIVING)),
            (Obstacle.RIDE, longest_ride, lambda: self._least_ride(request, legs)),
            (Obstacle.DURATION, vehicle.max_duration, lambda: total(Measure.BUSY)),
        ):
            if most < math.inf and least() > widened(most, 2):
                return obstacle
        return None

    def _least_ride(self, request: int, legs: Legs) -> float:
        problem, kind = self.problem, self.problem.kind_of(request)
        rides = legs[:1] * kind.from_start + legs[1:2] * (kind != RequestKind.DELIVERY)
        least = max(self._least(a, 0.0, b, Measure.BUSY) - self.least_stay[a] for a, b in rides)
        if kind != RequestKind.PAIR:
            return least
        # A ride also lasts from the pickup's last moment to the delivery's first.
        pickup, delivery = legs[1]
        opens = problem.early[delivery]
        apart = opens - problem.late[pickup] - 2 * tolerance(opens)
        return max(least, apart - self.service[pickup] - self.setup[pickup])

    def _least(self, source: int, start: float, target: int, measure: Measure) -> float:
        """Through any stops; or infinity.

        One search from the start serves every request. A stop that it misses is missed from any
        other stop that it reaches.
        """
        if source == 0 or math.isinf(self._from_start(measure)[target]):
            return float(self._from_start(measure)[target])
        closes = widened(self._windows(measure)[1][target])
        for node, time in self._search(source, start, measure):
            if node == target or time > closes:
                return time if node == target else math.inf
        return math.inf

    def _search_from_start(self, measure: Measure) -> Floats:
        starts = np.full(self.problem.size, math.inf)
        start = self.vehicle.early if measure is Measure.CLOCK else 0.0
        for node, time in self._search(0, start, measure):
            starts[node] = time
        return starts

    def _search(self, node: int, start: float, measure: Measure) -> Iterator[tuple[int, float]]:
        """Dijkstra's: each node that can be reached with its earliest start, the soonest first."""
        size, (early, late) = self.problem.size, self._windows(measure)
        starts, unsettled, late = np.full(size, math.inf), np.ones(size, dtype=bool), widened(late)
        stay = self.least_stay * (measure in (Measure.CLOCK, Measure.BUSY))
        unsettled[node], unsettled[1 : self.problem.first_stop] = node == 0, False
        for step in range(size):
            if step % STEPS == 0:
                self.watch()
            if node or not step:  # nothing follows the end
                arrivals = np.maximum(start + stay[node] + self._legs_from(node, measure), early)
                better = unsettled & (arrivals < starts) & (arrivals <= late)
                starts[better] = arrivals[better]
            node = int(starts.argmin())
            if math.isinf(start := float(starts[node])):
                return
            starts[node], unsettled[node] = math.inf, False
            yield node, start

    def _windows(self, measure: Measure) -> tuple[Floats, Floats]:
        problem = self.problem
        if measure is not Measure.CLOCK:
            return np.full(problem.size, -math.inf), np.full(problem.size, math.inf)
        early = np.append(-math.inf, problem.early[1:])
        return early, np.append(self.vehicle.late, problem.late[1:])

    def _legs_from(self, node: int, measure: Measure) -> Floats:
        """To each node. An open start or end is next to everything."""
        problem, vehicle = self.problem, self.vehicle
        place = int(problem.place[node]) if node else vehicle.start
        if place is None:
            return np.zeros(problem.size)
        distances, times = self.profile.legs_from(place, problem.coords)
        to_places = distances if measure is Measure.DISTANCE else times / self.profile.speed
        legs = to_places[problem.place]
        legs[0] = 0.0 if vehicle.end is None else to_places[vehicle.end]
        return legs
