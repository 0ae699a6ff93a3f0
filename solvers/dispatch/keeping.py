"""What a new search must keep of an earlier plan, put as an ordinary problem."""

import math
from dataclasses import dataclass, field, replace
from statistics import fmean
from typing import Any

import numpy as np

from solvers.dispatch.vehicles import idle, singled_out
from solvers.problem import Problem
from solvers.problem.fleet import Profile, VehicleType, floats
from solvers.problem.solution import Objective
from solvers.problem.validation import MAX_PRIORITY
from solvers.verify import route_cost
from solvers.verify.timetable import Trip

MOVE_PRICE = 2  # times what an order costs on average
VEHICLE_PRICE = 100  # times a usual route, where vehicles come first and nothing is to be kept
# A pair counts twice, so two of the highest of the others are still below one load aboard.
OTHER_PRIORITIES = MAX_PRIORITY // 4 - 1


@dataclass(frozen=True)
class Keeping:
    """Requests are rows of `pairs`. It is stored, so a later field needs a default."""

    routes: dict[int, list[int]] = field(default_factory=dict)  # by vehicle; they need not fit
    afresh: bool = False  # whether changing them is free
    out: list[int] = field(default_factory=list)  # the vehicles that have left
    fixed: list[int] = field(default_factory=list)  # those whose routes stay, whatever they break
    aboard: dict[int, int] = field(default_factory=dict)  # the vehicle that has a request's load
    pinned: dict[int, int] = field(default_factory=dict)  # the only vehicle that may serve one
    held: dict[int, str] = field(default_factory=dict)  # why a request is not to be served

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Keeping":
        by_number = (name for name, value in stored.items() if isinstance(value, dict))
        numbered: Any = {n: {int(k): v for k, v in stored[n].items()} for n in by_number}
        return cls(**stored | numbered)

    def stranded(self, routes: dict[int, list[int]], problem: Problem) -> dict[int, int]:
        """Those of the loads aboard that these routes do not deliver."""
        served = {problem.request_of[stop] for route in routes.values() for stop in route}
        return {request: holder for request, holder in self.aboard.items() if request not in served}


class Steering:
    """`problem` is the given one with a price on each move, and with a skill for each pin."""

    def __init__(self, given: Problem, keeping: Keeping, objective: str) -> None:
        self.keeping, self.objective = keeping, objective
        self.given = given if objective == Objective.COST else _by_distance(given)
        routes = {vehicle: route for vehicle, route in keeping.routes.items() if route}
        self.had = {given.request_of[stop]: v for v, route in routes.items() for stop in route}
        costs = [self.running_cost(route, vehicle) for vehicle, route in routes.items()]
        self.route_price = fmean(costs or [self.running_cost(given.stops_of(0), 1)]) or 1.0
        mean = math.fsum(costs) / max(1, len(self.had))
        self.move_price = 0.0 if keeping.afresh else MOVE_PRICE * mean
        self.paid = {*keeping.out, *(() if keeping.afresh else routes)}
        self.profiles: dict[str, Profile] = {}
        self.problem = self._steered()

    def running_cost(self, route: list[int], vehicle: int) -> float:
        terms = self.given.type_of(vehicle)
        return route_cost(Trip(self.given, route, terms)) - terms.fixed_cost

    def _steered(self) -> Problem:
        given, keeping = self.given, self.keeping
        special = {*keeping.routes, *keeping.out, *keeping.fixed, *keeping.pinned.values()}
        types = singled_out(given, special, self._vehicle)
        prices = given.prices + [self.move_price * (r in self.had) for r in range(given.requests)]
        prices[list(keeping.pinned)] = math.inf
        pins = {request: {_pin(vehicle)} for request, vehicle in keeping.pinned.items()}
        return replace(
            given,
            objective=Objective.COST,
            vehicle_types=types,
            vehicle_limit=given.vehicle_limit and max(1, given.vehicle_limit - len(keeping.fixed)),
            profiles=tuple(self.profiles.values()),
            prices=floats(prices),
            priorities=np.where(np.isinf(prices), self._priorities(), 0),
            skills=tuple(own | pins.get(row, set()) for row, own in enumerate(given.skills)),
        )

    def _vehicle(self, number: int, vehicle: VehicleType) -> VehicleType:
        fixed_cost = vehicle.fixed_cost
        if self.objective == Objective.VEHICLES:
            fixed_cost = self.route_price * (VEHICLE_PRICE if self.keeping.afresh else 1)
        pins = {_pin(number)} if number in self.keeping.pinned.values() else set()
        vehicle = replace(
            vehicle,
            profile=self._profile(number, self.given.profile_of(vehicle)),
            fixed_cost=fixed_cost * (number not in self.paid),
            skills=vehicle.skills | pins,
            # It never binds, but with it one set of kernels serves every day.
            max_stops=min(vehicle.max_stops, self.given.size),
        )
        return idle(vehicle) if number in self.keeping.fixed else vehicle

    def _profile(self, number: int, profile: Profile) -> str:
        """It charges for each order that was another vehicle's."""
        is_own = self.move_price and self.keeping.routes.get(number)
        if (name := f"{number if is_own else ''}:{profile.name}") not in self.profiles:
            charges = np.zeros(self.given.size - 1)
            others = [request for request, vehicle in self.had.items() if vehicle != number]
            charges[self.given.pairs[others, 0] - 1] = self.move_price
            charges += 0.0 if profile.charges is None else profile.charges
            self.profiles[name] = replace(profile, name=name, charges=charges)
        return name

    def _priorities(self) -> np.ndarray:
        """Loads aboard, then pins, then the orders' own; of equal ones, those that were planned."""
        own, keeping = self.given.priorities, self.keeping
        ranks = 2 * np.ceil(own * OTHER_PRIORITIES / max(1, own.max())).astype(np.int64)
        ranks[list(self.had)] += not keeping.afresh
        ranks[list(keeping.pinned)] = MAX_PRIORITY // 2
        ranks[list(keeping.aboard)] = MAX_PRIORITY
        return ranks


def _pin(vehicle: int) -> str:
    return f"being vehicle {vehicle}"


def _by_distance(problem: Problem) -> Problem:
    """Its cost is its distance."""
    costs: dict[str, Any] = {"fixed_cost": 0.0, "distance_cost": 1.0, "time_cost": 0.0}
    return replace(
        problem,
        vehicle_types=tuple(replace(vehicle, **costs) for vehicle in problem.vehicle_types),
        profiles=tuple(replace(p, charges=None, setup_cost=0.0) for p in problem.profiles),
    )
