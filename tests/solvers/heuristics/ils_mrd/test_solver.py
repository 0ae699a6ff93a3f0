from itertools import count, pairwise

import numpy as np
import pytest

from solvers.formats import read_instance
from solvers.heuristics.ils_mrd.state import GUIDES
from solvers.problem import Problem
from solvers.problem.generate import LAYOUTS, generate_pdptw, generate_tsppd
from solvers.solve import solve
from tests.public import LI_LIM, needs_public_files
from tests.solvers.oracle import brute_force, random_problem


def ils(problem, **options):
    return solve(problem, "ils-mrd", **options)


def score(result):
    return len(result.unserved), result.vehicles, pytest.approx(result.distance)


@pytest.mark.parametrize("objective", ["vehicles", "distance"])
@pytest.mark.parametrize("fleet", [None, 1, 2])
@pytest.mark.parametrize("matrix", [False, True])
def test_small_problems_match_brute_force(matrix, fleet, objective):
    for seed in range(6):
        problem = random_problem(seed, 4, matrix=matrix, fleet=fleet)
        assert score(ils(problem, objective=objective)) == brute_force(problem, objective)


@pytest.mark.parametrize("matrix", [False, True])
def test_small_tours_match_brute_force(matrix):
    for seed in range(6):
        problem = random_problem(seed, 4, windows=False, matrix=matrix)
        assert score(ils(problem)) == brute_force(problem)


@pytest.mark.parametrize("requests", [2, 3, 8, 40])
def test_requests_that_are_only_on_time_together_are_served(requests):
    for seed in range(5):
        rng = np.random.default_rng(seed)
        route = rng.permutation(np.arange(1, 2 * requests + 1))
        pairs = route[np.sort(rng.permutation(2 * requests).reshape(-1, 2))]
        matrix = np.full((2 * requests + 1,) * 2, 100)
        for leg in pairwise([0, *route, 0]):
            matrix[leg] = 1
        problem = Problem.create(pairs, matrix=matrix, late=np.full(len(matrix), 99))
        assert ils(problem).routes == [route.tolist()]


def test_of_two_equally_short_routes_the_quicker_is_chosen():
    coords = [[0, 0], [5, 0], [5, 0], [-5, 0], [-5, 0]]
    problem = Problem.create([[1, 2], [3, 4]], coords=coords, early=[0, 15, 0, 0, 0])
    for seed in range(5):
        assert ils(problem, seed=seed).routes == [[3, 4, 1, 2]]


@pytest.mark.parametrize("construction", ["c1", "c2"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_generated_problems_are_served(layout, construction):
    problem = generate_pdptw(40, 1, layout)
    result = ils(problem, iterations=20, parameters={"construction": construction})
    assert (result.status, result.iterations) == ("feasible", 20)


@pytest.mark.parametrize("problem", [generate_pdptw(30, 2), generate_tsppd(30, 2)])
def test_the_seed_and_the_iteration_limit_decide_the_routes(problem):
    options = {"iterations": 40, "parameters": {"iter_max": 1}}
    first, again, other = (ils(problem, seed=seed, **options) for seed in (1, 1, 2))
    assert first.details["starts"] > 1
    assert first.routes == again.routes != other.routes


@pytest.mark.parametrize("windows", [False, True])
@pytest.mark.parametrize("matrix", [False, True])
def test_relinking_matches_brute_force(matrix, windows):
    for seed in range(4):
        problem = random_problem(seed, 4, windows=windows, matrix=matrix)
        assert score(ils(problem, parameters={"relinking": 0.5})) == brute_force(problem)


@pytest.mark.parametrize("iterations", [1, 3, 200])
def test_relinking_keeps_to_the_iteration_limit_and_repeats(iterations):
    problem, options = generate_pdptw(30, 2), {"iterations": iterations}
    first, again = (ils(problem, parameters={"relinking": 1}, **options) for _ in range(2))
    assert (first.status, first.iterations) == ("feasible", iterations)
    assert first.details["starts"] == min(iterations, GUIDES + 1)
    assert first.routes == again.routes


def test_the_share_of_relinking_changes_the_search():
    problem = generate_pdptw(60, 2)
    rare, usual = (ils(problem, iterations=100, parameters={"relinking": s}) for s in (1e-9, 1))
    assert rare.routes != usual.routes


def test_it_ends_by_its_own_rule_after_every_level_has_failed():
    settings = {"iter_max": 7, "kp_max": 10, "delta": 4}
    result = ils(generate_pdptw(1, 1), parameters=settings)
    assert (result.iterations, result.details["starts"]) == (7 * 3, 1)


def test_it_searches_until_the_time_limit():
    ticks = count()
    options = {"time_limit": 500, "clock": lambda: next(ticks), "parameters": {"iter_max": 1}}
    result = ils(generate_pdptw(3, 1), **options)
    assert 500 <= result.seconds < 520
    assert result.details["starts"] > 1


def test_a_cancelled_search_returns_what_it_has_reported():
    reports = []
    options = {"on_progress": reports.append, "cancelled": lambda: bool(reports)}
    result = ils(generate_pdptw(30, 1), time_limit=600, **options)
    assert (result.routes, result.iterations) == (reports[0].routes, 0)


def test_a_warm_start_is_kept_or_completed():
    problem = generate_pdptw(40, 3)
    good = ils(problem, iterations=300)
    again = ils(problem, iterations=1, warm_start=good.routes)
    assert (again.vehicles, again.distance) <= (good.vehicles, good.distance)
    assert ils(problem, iterations=1, warm_start=good.routes[2:]).status == "feasible"


@needs_public_files
@pytest.mark.parametrize("seed", range(3))
def test_lc101_reaches_its_published_value(seed):
    result = ils(read_instance(next(LI_LIM.rglob("lc101*"))), seed=seed)
    assert (result.vehicles, round(result.distance, 2)) == (10, 828.94)
