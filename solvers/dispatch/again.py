"""Searching again, and disturbing little."""

import math
from collections.abc import Callable
from itertools import pairwise
from typing import Any

from solvers.dispatch.insertion import inserted, is_sound
from solvers.dispatch.keeping import Keeping, Steering
from solvers.dispatch.vehicles import with_stranded
from solvers.errors import SolverError
from solvers.installation import VERSION
from solvers.problem import Problem
from solvers.problem.solution import Objective, Result, Status
from solvers.solve import NO_ROOM, describe_unserved, solve, too_dear
from solvers.verify import verify
from solvers.verify.warm_start import Start, fitting_start

BY_HAND = "by hand"  # in place of an algorithm's name
TRIES = 150  # for each request that is added to a route in its old order
TOO_MUCH = "no vehicle was found with room and time for it"

ByVehicle = dict[int, list[int]]
Reasons = dict[int, str]  # by request
Prepare = Callable[[Problem, str], None]  # is told of each problem and objective before its search


def compile_kernels() -> None:
    """Those that every steered problem needs."""
    from solvers.heuristics.lns.solver import compile_full_kernels  # slow to import

    compile_full_kernels()


def solve_again(
    problem: Problem, keeping: Keeping, prepare: Prepare = lambda *_: None, **options: Any
) -> Result:
    """It takes the options of `solve`. The result's numbers are free of the prices of moves.

    A load that cannot be delivered stays aboard. If its vehicle turns out to have no room for
    that, the search is repeated with that room taken.
    """
    fixed = {vehicle: keeping.routes.get(vehicle, []) for vehicle in keeping.fixed}
    reasons, searches = dict(keeping.held), list[Result]()

    def search(part: Problem, start: Start) -> Result:
        prepare(part, part.objective)
        routes, vehicles = start if start[0] else (None, None)
        searches.append(solve(part, warm_start=routes, warm_vehicles=vehicles, **options))
        return searches[-1]

    while True:
        stranded = {r: holder for r, holder in keeping.aboard.items() if r in reasons}
        steering = Steering(with_stranded(problem, stranded), keeping, problem.objective)
        taken = {problem.request_of[stop] for route in fixed.values() for stop in route}
        free = sorted(set(range(problem.requests)) - taken - set(reasons))
        routes, left = _search(steering, free, search) if free else ({}, {})
        loaded = with_stranded(problem, now := keeping.stranded(routes | fixed, problem))
        if all(is_sound(loaded, route, vehicle) for vehicle, route in routes.items()):
            return measured(problem, routes | fixed, reasons | left, searches)
        if not (more := {request: left[request] for request in now if request in left}):
            raise SolverError("the checker rejected the solver's routes")
        reasons |= more


def _search(
    steering: Steering, free: list[int], search: Callable[[Problem, Start], Result]
) -> tuple[ByVehicle, Reasons]:
    keeping, whole = steering.keeping, steering.problem
    part, nodes = whole.restricted_to(free)
    numbers = {node: number for number, node in enumerate(nodes)}
    before = [
        (v, [numbers[s] for s in route if s in numbers]) for v, route in keeping.routes.items()
    ]
    start = fitting_start(part, before)
    is_too_many = len(start[0]) > (part.fleet or math.inf)
    result = search(part, ([], []) if is_too_many else start)
    routes = {
        vehicle: _in_old_order(steering, [nodes[stop] for stop in route], vehicle)
        for vehicle, route in zip(result.route_vehicles, result.routes, strict=True)
    }
    left = {whole.request_of[nodes[item.pickup]]: item.reason for item in result.unserved}
    return routes, {request: _reason(steering, request, why) for request, why in left.items()}


def _reason(steering: Steering, request: int, found: str) -> str:
    given, pinned = steering.given, steering.keeping.pinned
    if holder := steering.keeping.aboard.get(request):
        is_fixed = holder in steering.keeping.fixed
        why = "keeps its stops as they are" if is_fixed else "can no longer deliver it in time"
        return f"{given.vehicle_name(holder)} {why}"
    if request in pinned:
        return f"it is pinned to {given.vehicle_name(pinned[request])}, which cannot fit it in"
    if given.is_optional(request):
        return too_dear(given, request)
    return TOO_MUCH if found.startswith(NO_ROOM) else found


def _in_old_order(steering: Steering, found: list[int], vehicle: int) -> list[int]:
    """The same stops in the order that they had, if that fits and costs too little to matter."""
    problem, keeping = steering.problem, steering.keeping
    route = [stop for stop in keeping.routes.get(vehicle, ()) if stop in found]
    now = [stop for stop in found if stop in route]
    if now == route:
        return found
    turns = len(set(pairwise([0, *route])) - set(pairwise([0, *now])))
    for request in dict.fromkeys(problem.request_of[stop] for stop in found if stop not in now):
        if is_sound(problem, route, vehicle):
            route = inserted(problem, route, vehicle, request, tries=TRIES)
    if not is_sound(problem, route, vehicle):
        return found
    extra = steering.running_cost(route, vehicle) - steering.running_cost(found, vehicle)
    is_kept = vehicle in keeping.pinned.values() or extra <= steering.move_price * turns
    return route if is_kept else found


def measured(
    problem: Problem, routes: ByVehicle, reasons: Reasons, searches: list[Result] | None = None
) -> Result:
    """The checker's word on routes that a person may have had a hand in, and so may break limits.

    `details` then has the `violations`.
    """
    vehicles = sorted(vehicle for vehicle, route in routes.items() if route)
    ordered = [routes[vehicle] for vehicle in vehicles]
    verdict, searches = verify(problem, ordered, vehicles, partial=True), searches or []
    return Result(
        status=Status.FEASIBLE if verdict.feasible and not verdict.missing else Status.UNKNOWN,
        vehicles=verdict.vehicles,
        distance=verdict.distance,
        duration=verdict.duration,
        waiting=verdict.waiting,
        cost=verdict.cost,
        lower_bound=None,
        gap=None,
        routes=ordered,
        route_vehicles=vehicles,
        unserved=[
            describe_unserved(problem, r, reasons.get(r, TOO_MUCH)) for r in verdict.unserved
        ],
        seconds=sum(search.seconds for search in searches),
        iterations=sum(search.iterations for search in searches),
        algorithm=searches[0].algorithm if searches else BY_HAND,
        parameters=searches[0].parameters if searches else {},
        objective=Objective(problem.objective),
        seed=searches[0].seed if searches else 1,
        version=VERSION,
        details={} if verdict.feasible else {"violations": verdict.as_dict()["violations"]},
    )
