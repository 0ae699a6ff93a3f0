"""Starting from earlier routes, as far as they still fit."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from solvers.errors import InputError
from solvers.problem import Problem
from solvers.problem.fleet import VehicleType
from solvers.problem.solution import Routes
from solvers.verify.checker import verify

Start = tuple[Routes, list[int]]  # routes, and the vehicle of each


def checked_start(problem: Problem, routes: Routes, vehicles: list[int] | None) -> Start:
    """Feasible routes. Of more than the fleet has vehicles, the longest are kept."""
    vehicles = vehicles if problem.vehicle_types[1:] else None
    verdict = verify(problem, routes, vehicles, partial=True)
    if faults := [violation for violation in verdict.violations if violation.kind != "fleet"]:
        raise InputError(f"is not feasible ({faults[0]})", field="warm_start")
    used = list(zip(filter(None, routes), verdict.route_vehicles, strict=True))
    if verdict.feasible:
        return [route for route, _ in used], verdict.route_vehicles
    longest = sorted(used, key=lambda pair: -len(pair[0]))[: problem.fleet]
    kept = [pair for pair in used if pair in longest]
    return checked_start(problem, [route for route, _ in kept], [number for _, number in kept])


def fitting_part(problem: Problem, route: list[int], vehicle: int) -> list[int]:
    """The route without the requests that no longer fit, taking them in their order."""

    def fits(stops: list[int]) -> bool:
        return verify(problem, [stops], [vehicle], partial=True).feasible

    if fits(route):
        return route
    kept: list[int] = []
    for request in dict.fromkeys(problem.request_of[stop] for stop in route):
        wanted = {*kept, *problem.pairs[request].tolist()}
        if fits(longer := [stop for stop in route if stop in wanted]):
            kept = longer
    return kept


def fitting_start(problem: Problem, given: Iterable[tuple[int, list[int]]]) -> Start:
    """What fits of some vehicles' routes."""
    parts = {vehicle: fitting_part(problem, route, vehicle) for vehicle, route in given}
    used = sorted(vehicle for vehicle, part in parts.items() if part)
    return [parts[vehicle] for vehicle in used], used


def as_before(problem: Problem, found: Start, before: Start) -> Start:
    """Among alike vehicles, each route goes to the one that had most of its stops."""
    had = {stop: vehicle for route, vehicle in zip(*before, strict=True) for stop in route}
    groups: dict[VehicleType, Routes] = defaultdict(list)
    numbers: dict[VehicleType, list[int]] = defaultdict(list)
    for route, vehicle in zip(*found, strict=True):
        groups[terms := problem.type_of(vehicle).terms].append(route)
        numbers[terms].append(vehicle)
    for vehicle in before[1] if problem.vehicle_types[1:] else ():
        if vehicle not in numbers[terms := problem.type_of(vehicle).terms]:
            numbers[terms].append(vehicle)
    assigned: dict[int, list[int]] = {}
    for terms, routes in groups.items():
        assigned |= _by_overlap(routes, numbers[terms], had)
    return [assigned[vehicle] for vehicle in sorted(assigned)], sorted(assigned)


def _by_overlap(
    routes: Routes, vehicles: Sequence[int], had: dict[int, int]
) -> dict[int, list[int]]:
    from scipy.optimize import linear_sum_assignment  # slow to import

    owners = [[had.get(stop) for stop in route] for route in routes]
    overlap = [[row.count(vehicle) for vehicle in vehicles] for row in owners]
    rows, columns = linear_sum_assignment(overlap, maximize=True)
    return {vehicles[column]: routes[row] for row, column in zip(rows, columns, strict=True)}
