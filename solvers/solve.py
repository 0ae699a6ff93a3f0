"""The one way in: run an algorithm on a problem and return a checked result."""

import math
import time
from collections.abc import Callable, Mapping
from dataclasses import replace

from solvers.algorithm import Task
from solvers.errors import InputError, SolverError
from solvers.installation import VERSION, memory_bytes
from solvers.problem import Problem
from solvers.problem.solution import (
    BOUND_TOLERANCE,
    Objective,
    Outcome,
    Progress,
    Result,
    Routes,
    Status,
    Unserved,
    bound_gap,
    checked_bound,
)
from solvers.registry import DEFAULT_ALGORITHM, get_algorithm
from solvers.stop import Stop
from solvers.verify import Verdict
from solvers.verify.checker import accepted
from solvers.verify.screening import Screening
from solvers.verify.warm_start import as_before, checked_start

MAX_SEED = 2**31 - 1
MAX_ITERATIONS = 10**15
SCREENING_SHARE = 0.4  # of the time limit, at most
NO_ROOM = "no room was found for it"


def solve(
    problem: Problem,
    algorithm: str = DEFAULT_ALGORITHM,
    *,
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 1,
    objective: Objective | str | None = None,
    parameters: Mapping[str, object] | None = None,
    warm_start: Routes | None = None,
    warm_vehicles: list[int] | None = None,
    on_progress: Callable[[Progress], object] | None = None,
    cancelled: Callable[[], bool] = lambda: False,
    clock: Callable[[], float] = time.perf_counter,
) -> Result:
    """Solve `problem`, by default for its own objective. Compiling does not count as time."""
    declared = get_algorithm(algorithm)
    settings = declared.settings(parameters)
    objective = problem.objective if objective is None else objective
    check_options(time_limit, iterations, seed, objective)
    declared.require_fit(problem, settings, objective)
    if warm_start is not None:
        warm_start, warm_vehicles = checked_start(problem, warm_start, warm_vehicles)
    implementation = declared.prepare(problem, objective)
    declared.require_memory(problem, objective, memory_bytes())

    stop = Stop(time_limit, iterations, cancelled, clock)
    search = _Search(problem, stop, on_progress)
    if search.part not in (None, problem):  # what is left may need other kernels
        stop.without(lambda: declared.prepare(search.part or problem, objective))
    outcome = Outcome(routes=[])
    if search.part is not None:
        task = Task(search.part, settings, stop, seed, Objective(objective), report=search.report)
        if warm_start:
            task = replace(task, warm_start=search.to_part(warm_start), warm_vehicles=warm_vehicles)
        outcome = implementation.run(task)
    seconds = stop.elapsed()

    routes, verdict = search.checked(outcome.routes or [], outcome.route_vehicles)
    if routes and warm_start and warm_vehicles:
        routes, numbers = as_before(
            problem, (routes, verdict.route_vehicles), (warm_start, warm_vehicles)
        )
        verdict = accepted(problem, routes, numbers)
    found = None if outcome.routes is None else verdict
    complete = found if found and not found.missing else None
    bound = None if search.hopeless else _final_bound(outcome, complete)
    return Result(
        status=_status(outcome, complete, search.hopeless),
        vehicles=found.vehicles if found else None,
        distance=found.distance if found else None,
        duration=found.duration if found else None,
        waiting=found.waiting if found else None,
        lower_bound=bound,
        gap=bound_gap(complete.distance, bound) if complete and bound is not None else None,
        routes=routes,
        unserved=search.unserved(found),
        seconds=seconds,
        iterations=outcome.iterations,
        algorithm=declared.name,
        parameters=settings,
        objective=Objective(objective),
        seed=seed,
        version=VERSION,
        details=outcome.details,
        cost=found.cost if found else None,
        route_vehicles=verdict.route_vehicles,
        fleet_bound=None if search.hopeless else _fleet_bound(outcome, complete, objective),
    )


def too_dear(problem: Problem, request: int) -> str:
    """Why an optional request is left."""
    return f"no way to serve it for less than its price of {problem.prices[request]:.10g} was found"


def describe_unserved(problem: Problem, request: int, reason: str) -> Unserved:
    pickup, delivery = problem.pairs[request].tolist()
    price = float(problem.prices[request]) if problem.is_optional(request) else None
    return Unserved(problem.request_name(request), pickup, delivery, reason, price)


def check_options(
    time_limit: float | None, iterations: int | None, seed: int, objective: str
) -> None:
    if time_limit is not None and not 0 < time_limit < math.inf:
        raise InputError("must be a positive number of seconds", field="time_limit")
    if iterations is not None and not 1 <= iterations <= MAX_ITERATIONS:
        raise InputError(f"must be from 1 to {MAX_ITERATIONS:,}", field="iterations")
    if not 0 <= seed <= MAX_SEED:
        raise InputError(f"must be from 0 to {MAX_SEED:,}", field="seed")
    if objective not in list(Objective):
        raise InputError(f"must be one of {', '.join(Objective)}", field="objective")


class _Search:
    """Stands between the whole problem and the servable part that the algorithm sees."""

    def __init__(
        self, problem: Problem, stop: Stop, on_progress: Callable[[Progress], object] | None
    ) -> None:
        self.problem, self.stop, self.on_progress = problem, stop, on_progress
        self.progress = Progress(0.0, [], None, None, problem.requests, None)
        self.screening = Screening(problem, stop.share(SCREENING_SHARE).reached)
        self.impossible = self.screening.impossible_requests()
        self.hopeless = not all(map(problem.is_optional, self.impossible))
        self.part: Problem | None = problem.with_setup_as_service()
        self.nodes = list(range(problem.size))
        if self.impossible or problem.first_stop > 1:
            rest = [i for i in range(problem.requests) if i not in self.impossible]
            self.part, self.nodes = self.part.restricted_to(rest) if rest else (None, [])

    def to_part(self, routes: Routes) -> Routes:
        number = {node: stop for stop, node in enumerate(self.nodes)}
        return [[number[node] for node in route] for route in routes if route]

    def checked(self, routes: Routes, vehicles: list[int] | None) -> tuple[Routes, Verdict]:
        """The routes in the whole problem's numbers, and the checker's verdict on them."""
        whole = [[self.nodes[stop] for stop in route] for route in routes]
        return [route for route in whole if route], accepted(self.problem, whole, vehicles)

    def report(
        self,
        routes: Routes | None = None,
        bound: float | None = None,
        vehicles: list[int] | None = None,
        fleet_bound: int | None = None,
    ) -> None:
        if self.on_progress is None:
            return
        progress = replace(self.progress, seconds=self.stop.elapsed())
        if routes is not None:
            routes, verdict = self.checked(routes, vehicles)
            progress = replace(
                progress,
                routes=routes,
                vehicles=verdict.vehicles,
                distance=verdict.distance,
                unserved=verdict.missing,
                cost=verdict.cost,
                route_vehicles=verdict.route_vehicles,
            )
        if bound is not None and not self.impossible:
            progress = replace(progress, lower_bound=float(bound), fleet_bound=fleet_bound)
        if progress.lower_bound is not None and progress.distance and not progress.unserved:
            checked_bound(progress.lower_bound, progress.distance)
        self.progress = progress
        self.on_progress(progress)

    def unserved(self, verdict: Verdict | None) -> list[Unserved]:
        requests = verdict.unserved if verdict else sorted(self.impossible)
        return [describe_unserved(self.problem, i, self._reason(i)) for i in requests]

    def _reason(self, request: int) -> str:
        problem = self.problem
        if request in self.impossible:
            return self.impossible[request]
        if obstacle := self.screening.obstacle_alone(request):
            return f"going direct, {obstacle}, and no quicker way through other stops was found"
        if problem.is_optional(request):
            return too_dear(problem, request)
        if problem.fleet is not None:
            return f"{NO_ROOM} in a fleet of {problem.fleet}"
        return "the search ended before it was placed"


def _final_bound(outcome: Outcome, complete: Verdict | None) -> float | None:
    bound = outcome.lower_bound
    if bound is not None:
        bound = checked_bound(bound, complete.distance if complete else math.inf)
    if not outcome.optimal:
        return bound
    if bound is None or complete is None:
        raise SolverError("the solver claimed an optimum without a solution and a bound")
    if complete.distance - bound > BOUND_TOLERANCE * max(1.0, complete.distance):
        raise SolverError(f"the solver claimed {complete.distance} optimal with a bound of {bound}")
    return complete.distance


def _fleet_bound(outcome: Outcome, complete: Verdict | None, objective: str) -> int | None:
    bound = outcome.fleet_bound
    if bound is None or outcome.infeasible:
        return None
    claimed = outcome.optimal and objective == Objective.VEHICLES
    if complete and (bound > complete.vehicles or (claimed and bound < complete.vehicles)):
        raise SolverError(f"the solver bounded a fleet of {complete.vehicles} by {bound}")
    return bound


def _status(outcome: Outcome, complete: Verdict | None, impossible: bool) -> Status:
    if complete and outcome.infeasible:
        raise SolverError("the solver claimed that there is no solution, and gave one")
    if complete:
        return Status.OPTIMAL if outcome.optimal else Status.FEASIBLE
    if impossible or outcome.infeasible:
        return Status.INFEASIBLE
    if outcome.routes is None and outcome.lower_bound is not None:
        return Status.BOUND
    return Status.UNKNOWN
