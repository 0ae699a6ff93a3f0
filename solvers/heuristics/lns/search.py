"""The search for a fleet: a first solution, then fewer vehicles, then less distance."""

import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial

from solvers.algorithm import Task
from solvers.heuristics.detour_routes import with_detour_routes
from solvers.heuristics.lns.annealer import Annealer, Schedule
from solvers.heuristics.lns.distance import shorten
from solvers.heuristics.lns.fleet import shrink_fleet, squeeze
from solvers.heuristics.lns.parallel import ParallelSearch
from solvers.problem import Problem
from solvers.screening import TRIANGULAR, lateness_alone
from solvers.solution import Objective, Outcome
from solvers.stop import Stop

OWN_STEPS_PER_REQUEST, MOST_OWN_STEPS = 4000, 600_000  # the budget when no limit is given
TINY = 10  # requests


def compile_kernels() -> None:
    problem = Problem.create([[1, 2]], coords=[[0, 0], [0, 1], [1, 0]])
    run(Task(problem, {"threads": 1}, Stop(iterations=4)))


def run(task: Task) -> Outcome:
    """An iteration is one step of ruin and recreate on each thread."""
    if task.stop.unlimited:
        steps = min(OWN_STEPS_PER_REQUEST * task.problem.requests, MOST_OWN_STEPS)
        task = replace(task, stop=replace(task.stop, iterations=steps))
    with ThreadPoolExecutor(task.parameters["threads"]) as pool:
        search = ParallelSearch(task, pool)
        room, regrowing = search.annealers[0].room, _regrowing(task.problem)
        for annealer in search.annealers:
            annealer.control["regrowing"] = regrowing
        routes = with_detour_routes(search.data, room, task.warm_start)
        search.round(
            partial(Annealer.start, routes=routes, fleet=room, schedule=Schedule(1, 1, math.inf))
        )
        complete = not search.best.banked or squeeze(search, search.best.routes, room)
        if complete and task.objective == Objective.VEHICLES:
            shrink_fleet(search)
        shorten(search, task.seed)
    return Outcome(search.best.routes, iterations=search.steps)


def _regrowing(problem: Problem) -> float:
    """How often to grow a route from nothing: only where insertion alone may miss one."""
    if problem.metric in TRIANGULAR:
        return 0.0
    tiny = problem.requests <= TINY
    return 0.2 if tiny or any(lateness_alone(problem, *pair) for pair in problem.pairs) else 0.0
