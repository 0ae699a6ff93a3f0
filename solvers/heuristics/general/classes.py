"""Classes of vehicles: those that can take each other's place, whatever their types' names."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, count, islice

from solvers.heuristics.plan import Route
from solvers.problem import Problem
from solvers.problem.fleet import VehicleType
from solvers.problem.solution import Routes


class VehicleClasses:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        members: dict[VehicleType, list[Iterator[int]]] = {}
        for vehicle, first in zip(problem.vehicle_types, problem.first_vehicles, strict=True):
            members.setdefault(vehicle.terms, []).append(islice(count(first), vehicle.count))
        self.terms = list(members)
        # No solution uses more vehicles than there are requests.
        self.vehicles = [list(islice(chain(*m), problem.requests)) for m in members.values()]

    def routes(self, routes: Routes, vehicles: Sequence[int] | None) -> list[Route]:
        """`routes` with the classes of their vehicles."""
        types = map(self.problem.type_of, vehicles or [1] * len(routes))
        return [Route(r, self.terms.index(v.terms)) for r, v in zip(routes, types, strict=True)]

    def numbers(self, routes: Sequence[Route]) -> list[int]:
        """A vehicle for each route: the first of its class that is still free."""
        free = [iter(vehicles) for vehicles in self.vehicles]
        return [next(free[route.vehicle_class]) for route in routes]

    def available(self, routes: Sequence[Route]) -> list[Route]:
        """Without the earliest routes of each class that has too few vehicles for all of its."""
        surplus = Counter(route.vehicle_class for route in routes)
        surplus.subtract(dict(enumerate(map(len, self.vehicles))))
        kept = []
        for route in routes:
            surplus[route.vehicle_class] -= 1
            if surplus[route.vehicle_class] < 0:
                kept.append(route)
        return kept
