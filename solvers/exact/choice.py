"""Which formulation takes which problem. Forms call this, so it imports no solver."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from solvers.errors import InputError
from solvers.problem import Kind, Problem

MAX_VARIABLES = 1_000_000  # a few gigabytes, between PuLP and the solver
MAX_PRICED_REQUESTS = 600  # preparing the graph takes cubic time


def chosen_formulation(problem: Problem, settings: Mapping[str, Any]) -> str:
    if settings["formulation"] != "auto":
        return str(settings["formulation"])
    return "two-index" if problem.kind is Kind.PDPTW else "directed"


def require_fit(problem: Problem, settings: Mapping[str, Any]) -> None:
    if refusal := _refusal(problem, chosen_formulation(problem, settings)):
        raise InputError(refusal, field="formulation")


def require_few_requests(problem: Problem, settings: Mapping[str, Any]) -> None:
    if problem.requests > MAX_PRICED_REQUESTS:
        message = f"branch-and-price takes up to {MAX_PRICED_REQUESTS} requests, and this problem "
        raise InputError(f"{message}has {problem.requests:,}; use lns", field="algorithm")


def _refusal(problem: Problem, name: str) -> str | None:
    if problem.kind is Kind.PDPTW and name != "two-index":
        return f"{name} models one vehicle without windows or capacity; use two-index"
    variables = _variables(name, problem.requests)
    if variables > MAX_VARIABLES:
        smaller = _variables("directed", problem.requests) <= MAX_VARIABLES
        return (
            f"{name} needs about {variables:,} variables for {problem.requests:,} requests, and "
            f"the memory limit is {MAX_VARIABLES:,} variables; "
            f"use {'directed' if smaller else 'the lns algorithm'}"
        )
    if name == "undirected" and not symmetric(problem):
        return "undirected needs symmetric costs, and these are asymmetric; use directed"
    return None


def _variables(name: str, requests: int) -> int:
    stops = 2 * requests
    return stops ** {"extended": 3, "flow": 4}.get(name, 2)


def symmetric(problem: Problem) -> bool:
    return problem.matrix is None or np.array_equal(problem.distances, problem.distances.T)
