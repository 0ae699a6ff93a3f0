"""The entry point of `lns`, which has one engine for a fleet and one for a single tour."""

import math
from functools import cache

from solvers.algorithm import Task
from solvers.heuristics.full.data import FULL_FEATURES
from solvers.heuristics.lns import search
from solvers.heuristics.lns.annealer import Annealer, Schedule
from solvers.heuristics.lns.setup import Setup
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
    """Only a large problem is searched by parts, so a step of that is made here."""
    annealer = Annealer(Setup(_search_briefly(VehicleType(count=None))), stream=0)
    annealer.start([], 1, Schedule(1, 1, math.inf))
    annealer.anneal_part(steps=1)


def _search_briefly(vehicle: VehicleType) -> Task:
    problem = build_problem([Request(Stop(1), Stop(2))], [vehicle], coords=[[0, 0], [0, 1], [1, 0]])
    search.run(task := Task(problem, {"threads": 1}, StoppingRule(iterations=4)))
    return task


def run(task: Task) -> Outcome:
    return tour.run(task) if _is_tour(task.problem) else search.run(task)
