"""The entry point of `lns`, which has one engine for a fleet and one for a single tour."""

from concurrent.futures import Executor
from functools import cache

from solvers.algorithm import Task
from solvers.heuristics.full.data import FULL_FEATURES
from solvers.heuristics.lns import search
from solvers.heuristics.lns.parallel import ParallelSearch
from solvers.heuristics.lns.schedule import Schedule
from solvers.heuristics.lns.sharing import anneal_groups
from solvers.heuristics.tour import solver as tour
from solvers.model import Request, Stop, VehicleType, build_problem
from solvers.problem import Kind, Problem
from solvers.problem.features import is_plain
from solvers.problem.solution import Outcome
from solvers.stop import Stop as StoppingRule


def compile_kernels() -> None:
    _compile_plain_kernels()
    tour.compile_kernels()


@cache
def compile_general_kernels() -> None:
    _search_briefly(VehicleType(end=None))


@cache
def compile_full_kernels() -> None:
    _search_briefly(VehicleType(max_stops=2))


def compile_for(problem: Problem, objective: str) -> None:
    """Only the engine that it needs, so that a first command starts sooner."""
    if problem.features & FULL_FEATURES:
        compile_full_kernels()
    elif not is_plain(problem.features, objective):
        compile_general_kernels()
    elif _is_tour(problem):
        tour.compile_kernels()
    else:
        _compile_plain_kernels()


def _is_tour(problem: Problem) -> bool:
    return problem.kind is Kind.TSPPD and not problem.features


@cache
def _compile_plain_kernels() -> None:
    _search_briefly(VehicleType(count=None))


def _search_briefly(vehicle: VehicleType) -> None:
    """So short a search has no rivals, groups or pools, so their kernels are called after it."""
    problem = build_problem([Request(Stop(1), Stop(2))], [vehicle], coords=[[0, 0], [0, 1], [1, 0]])
    search.run(task := Task(problem, {"threads": 1}, StoppingRule(iterations=4)))
    again = ParallelSearch(task, Executor())
    again.leader.start([], fleet=1)
    again.offer(again.leader.candidate())
    again.leader.energy()
    again.start_pools()
    anneal_groups(again, [1], Schedule(0.01, 0.01), until=0.0, as_parts=task.plain)


def run(task: Task) -> Outcome:
    return tour.run(task) if _is_tour(task.problem) else search.run(task)
