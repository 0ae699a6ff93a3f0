from itertools import count

import numpy as np
import pytest

from solvers.formats import read_instance
from solvers.problem import Problem
from solvers.problem.generate import generate_tsppd
from solvers.solve import solve
from tests.public import DUMITRESCU, needs_public_files
from tests.solvers.oracle import brute_force, random_problem


@pytest.mark.parametrize("matrix", [False, True])
@pytest.mark.parametrize("requests", [1, 2, 3, 4])
def test_small_tours_match_brute_force(requests, matrix):
    for seed in range(8):
        problem = random_problem(seed, requests, windows=False, matrix=matrix)
        assert solve(problem, "lns").distance == brute_force(problem)[2]


def test_stops_may_all_be_in_one_place():
    problem = Problem.create([[1, 2], [3, 4]], coords=np.zeros((5, 2)), fleet=1)
    result = solve(problem, "lns")
    assert (result.status, result.distance) == ("feasible", 0)


@pytest.mark.parametrize("threads", [1, 3])
def test_the_seed_and_the_iteration_limit_decide_the_tour(threads):
    options = {"iterations": 3000, "parameters": {"threads": threads}}
    problem = generate_tsppd(80, 1)
    first, again, other = (solve(problem, "lns", seed=seed, **options) for seed in (1, 1, 2))
    assert first.routes == again.routes != other.routes
    assert first.iterations == 3000


def test_a_warm_start_is_kept_or_completed():
    problem = generate_tsppd(40, 1)
    good = solve(problem, "lns", iterations=5000)
    assert solve(problem, "lns", iterations=5, warm_start=good.routes).distance <= good.distance
    assert solve(problem, "lns", iterations=1, warm_start=[[2, 42]]).status == "feasible"


def test_it_searches_until_the_time_limit():
    ticks = count()
    result = solve(generate_tsppd(5, 1), "lns", time_limit=40, clock=lambda: next(ticks))
    assert 40 <= result.seconds < 50


def test_a_cancelled_search_returns_what_it_has_reported():
    reports = []
    options = {"on_progress": reports.append, "cancelled": lambda: bool(reports)}
    result = solve(generate_tsppd(30, 1), "lns", time_limit=600, **options)
    assert (result.routes, result.iterations) == (reports[0].routes, 0)


@needs_public_files
@pytest.mark.parametrize(("name", "optimum"), [("prob5a", 3585), ("prob10a", 4896)])
def test_published_optima_are_reached(name, optimum):
    assert solve(read_instance(DUMITRESCU / f"{name}.txt"), "lns").distance == optimum
