"""What all threads of a search share: the problem as kernels read it, and its scale."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from solvers.algorithm import Task
from solvers.heuristics.data import make_data
from solvers.heuristics.detour_routes import with_detour_routes
from solvers.heuristics.full.data import FULL_FEATURES, make_full_data
from solvers.heuristics.full.linking import linked
from solvers.heuristics.general.classes import VehicleClasses
from solvers.heuristics.general.data import make_general_data
from solvers.heuristics.general.legs import NEVER
from solvers.heuristics.general.routes import price_routes_alone
from solvers.heuristics.lns.tuning import TUNINGS, Tuning
from solvers.heuristics.nearness import nearest_stops
from solvers.heuristics.plan import Route, make_plan
from solvers.problem.features import Feature
from solvers.problem.solution import Objective
from solvers.verify.screening import Screening, needs_no_company
from solvers.verify.tolerance import widened

NEIGHBOURS = 64
TINY = 10  # requests
SCREENING_SHARE = 0.1  # of the time limit, at most


class Setup:
    def __init__(self, task: Task) -> None:
        problem = task.problem
        self.task, self.classes = task, VehicleClasses(problem)
        self.room = min(problem.fleet or problem.requests, problem.requests)
        self.data: Any
        if task.plain:
            self.data = make_data(problem)
        elif problem.features & FULL_FEATURES:
            self.data = linked(make_full_data(problem, self.classes, task.objective))
        else:
            self.data = make_general_data(problem, self.classes, task.objective)
        if not task.plain:
            price_routes_alone(self.data, make_plan(self.data, 1))
        self.near = nearest_stops(self.data, NEIGHBOURS, timed=True)
        # The usual cost between neighbouring stops, and a price that outweighs any insertion.
        self.unit, self.prohibitive = self._plain_scale() if task.plain else self._general_scale()
        self.tuning = self._tuning()

    def _tuning(self) -> Tuning:
        tuning = TUNINGS[self._kind_of_search()]
        return replace(tuning, regrowing=tuning.regrowing * self._insertion_may_miss())

    def _kind_of_search(self) -> str:
        if self.task.plain:
            return "plain"
        problem, classes = self.task.problem, self.data.classes
        paired = 2 * np.count_nonzero(problem.request_kinds) <= problem.requests
        if Feature.OPTIONAL in problem.features:
            return "optional" if paired else "lone optional"
        if paired:
            return "priced" if classes["fixed_cost"].any() else "constrained"
        if self.task.objective == Objective.VEHICLES:
            return "lone fewest"
        priced = classes["fixed_cost"].any() or np.ptp(classes["distance_cost"]) > 0
        return "lone priced" if priced else "lone"

    def first_routes(self) -> list[Route]:
        task = self.task
        if task.plain:
            return list(map(Route, with_detour_routes(self.data, self.room, task.warm_start)))
        return self.classes.routes(task.warm_start or [], task.warm_vehicles)

    def vehicles(self, routes: list[Any]) -> list[int] | None:
        return None if self.task.plain else self.classes.numbers(routes)

    @property
    def least_fixed_cost(self) -> float:
        """In units."""
        return 0.0 if self.task.plain else self.data.classes["fixed_cost"].min() / self.unit

    @cached_property
    def least_fleet(self) -> int:
        """Goods from the start are all aboard at once, and so are those for the end."""
        problem = self.task.problem
        due = problem.pairs[np.isinf(problem.prices) & (problem.request_kinds > 0), 0]
        goods = np.maximum(problem.preloads[due].sum(axis=0), problem.loads[due].sum(axis=0))
        room = widened(np.max([vehicle.capacity for vehicle in self.classes.terms], axis=0))
        return math.ceil((goods[goods > 0] / room[goods > 0]).max(initial=1))

    @property
    def _fifth_nearest(self) -> np.ndarray:
        return self.near[:, min(5, self.near.shape[1] - 1)]

    def _plain_scale(self) -> tuple[float, float]:
        travel = self.task.problem.travel_times
        if Feature.NO_WAY in self.task.problem.features:
            travel = np.where(np.isfinite(travel), travel, 0.0)
        longest = max(travel[0].max(), travel[:, 0].max()) or 1.0
        unit = float(travel[np.arange(len(travel)), self._fifth_nearest].mean() or longest / 100)
        return unit, 8 * float(travel.max() or 1.0)

    def _general_scale(self) -> tuple[float, float]:
        data, place = self.data, self.data.nodes["place"]
        classes, charges = data.classes, data.calls["charge"]
        usual = self._costs(data.legs[:, place[1:], place[self._fifth_nearest[1:]]], np.mean)
        # A sample of the rows is enough to find the order of the dearest leg.
        legs = self._costs(data.legs[:, :: 1 + data.legs.shape[1] // 200], np.max)
        charges = charges.max(axis=1, where=charges < math.inf, initial=0)
        dearest = (classes["fixed_cost"] + charges + legs).max()
        prices = data.nodes["price"]
        unit = float(np.mean(usual) or (dearest or 1.0) / 100)
        return unit, float(8 * (dearest or 1.0) + prices.sum(where=prices < math.inf))

    def _costs(self, legs: Any, summary: Callable[[Any], float]) -> np.ndarray:
        """What a summary of some legs of its network costs each class. No way counts as zero."""
        classes = self.data.classes
        times = np.array([summary(np.where(some < NEVER, some, 0.0)) for some in legs["time"]])
        distances, own = np.array([summary(some) for some in legs["distance"]]), classes["network"]
        driving = classes["time_cost"] * classes["pace"] * times[own]
        return driving + classes["distance_cost"] * distances[own]

    def _insertion_may_miss(self) -> bool:
        """Whether some feasible route may not be reached by inserting one request at a time."""
        problem = self.task.problem
        if all(needs_no_company(problem, vehicle) for vehicle in self.classes.terms):
            return False
        screening = Screening(problem, self.task.stop.share(SCREENING_SHARE).reached)
        return problem.requests <= TINY or screening.any_obstacle_alone()
