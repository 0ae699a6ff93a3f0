"""The entry point of `lns`, which has one engine for a fleet and one for a single tour."""

from solvers.algorithm import Task
from solvers.heuristics.lns import search
from solvers.heuristics.tour import solver as tour
from solvers.model import Request, Stop, VehicleType, build_problem
from solvers.problem import Kind
from solvers.solution import Outcome
from solvers.stop import Stop as StoppingRule


def compile_kernels() -> None:
    _search_briefly(VehicleType(count=None))
    tour.compile_kernels()


def compile_general_kernels() -> None:
    _search_briefly(VehicleType(end=None))


def _search_briefly(vehicle: VehicleType) -> None:
    problem = build_problem([Request(Stop(1), Stop(2))], [vehicle], coords=[[0, 0], [0, 1], [1, 0]])
    search.run(Task(problem, {"threads": 1}, StoppingRule(iterations=4)))


def run(task: Task) -> Outcome:
    problem = task.problem
    if problem.kind is Kind.TSPPD and not problem.features:
        return tour.run(task)
    return search.run(task)
