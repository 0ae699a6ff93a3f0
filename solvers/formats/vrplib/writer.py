"""A solution in VRPLIB's form."""

from collections.abc import Sequence

from solvers.problem import Problem
from solvers.problem.solution import Routes
from solvers.verify import verify


def to_vrplib(problem: Problem, routes: Routes, route_vehicles: Sequence[int]) -> str:
    """With several vehicle types, line k is vehicle k's, and is empty if that is not used."""
    cost = verify(problem, routes, route_vehicles, partial=True).cost
    if problem.vehicle_types[1:]:
        by_vehicle = dict(zip(route_vehicles, routes, strict=True))
        listed = sum(vehicle.count or 0 for vehicle in problem.vehicle_types)
        routes = [by_vehicle.get(vehicle, []) for vehicle in range(1, listed + 1)]
    lines = [" ".join([f"Route #{k}:", *map(str, route)]) for k, route in enumerate(routes, 1)]
    return "".join(f"{line}\n" for line in [*lines, f"Cost {cost:.13g}"])
