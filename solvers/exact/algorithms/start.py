"""The heuristic routes that an exact method starts from."""

from dataclasses import replace

from solvers.algorithm import Task
from solvers.heuristics.lns import LNS
from solvers.problem import Problem
from solvers.problem.solution import Routes
from solvers.verify.checker import accepted

ITERATIONS = 80  # times the square of the number of requests
MOST_ITERATIONS = 500_000


def compile_kernels() -> None:
    LNS.load().compile_kernels()


def iterations_for(problem: Problem) -> int:
    """Enough that a proof usually starts from the optimum."""
    return min(MOST_ITERATIONS, ITERATIONS * problem.requests**2)


def heuristic_routes(task: Task, iterations: int | None, share: float) -> Routes:
    """The routes of `lns` after `iterations`, or after a share of the time left if that is less."""
    budget = replace(task.stop.share(share), iterations=iterations)
    routes = LNS.load().run(replace(task, parameters=LNS.settings(), stop=budget)).routes or []
    accepted(task.problem, routes)  # cuts and bounds are tried on them
    task.report(routes=routes)
    return routes
