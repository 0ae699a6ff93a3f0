import numpy as np
import pytest

from solvers.formats import read_instance
from solvers.problem import Problem
from tests.public import LI_LIM, needs_public_files
from tests.solvers.exact.support import VARIANTS, assert_matches_brute_force, prove, start_from
from tests.solvers.oracle import random_problem


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("seed", range(6))
def test_matches_brute_force_without_a_start(variant, seed, monkeypatch):
    start_from(monkeypatch, [])
    problem = random_problem(seed, 4, matrix=seed % 2, fleet=[None, 1, 2][seed % 3])
    assert_matches_brute_force(VARIANTS[variant](problem))


@pytest.mark.parametrize("objective", ["vehicles", "distance"])
@pytest.mark.parametrize("seed", range(10, 16))
def test_matches_brute_force_under_each_objective(objective, seed):
    assert_matches_brute_force(random_problem(seed, 5, matrix=seed % 2), objective)


def test_requests_that_are_late_alone_are_served_together(monkeypatch):
    start_from(monkeypatch, [])
    matrix = np.full((5, 5), 100.0)
    matrix[[0, 1, 3, 2, 4], [1, 3, 2, 4, 0]] = 1
    result = prove(Problem.create([(1, 2), (3, 4)], matrix=matrix, late=np.full(5, 10)))
    assert (result.status, result.routes) == ("optimal", [[1, 3, 2, 4]])


def test_a_route_that_is_late_by_less_than_the_lp_tolerance_is_rejected(monkeypatch):
    start_from(monkeypatch, [])
    late = [np.inf, *[4 - 1e-8] * 4]
    result = prove(Problem.create([(1, 2), (3, 4)], matrix=np.ones((5, 5)), late=late))
    assert (result.status, result.vehicles, result.distance) == ("optimal", 2, 6)


def test_a_fleet_that_is_too_small_is_proven_so_and_the_rest_is_routed():
    coords = [(0, 0), (5, 0), (6, 0), (-5, 0), (-6, 0)]
    problem, seen = Problem.create([(1, 2), (3, 4)], coords=coords, late=[99, 6, 7, 6, 7]), []
    result = prove(problem.with_limits(vehicles=1), on_progress=seen.append)
    assert all((progress.lower_bound or 0) < 99 for progress in seen)
    assert (result.status, result.lower_bound) == ("infeasible", None)
    assert (result.vehicles, len(result.unserved)) == (1, 1)


@needs_public_files
@pytest.mark.parametrize(
    ("name", "vehicles", "distance"), [("lc101", 10, 828.94), ("lr101", 19, 1650.80)]
)
def test_published_optima(name, vehicles, distance):
    result = prove(read_instance(LI_LIM / f"{name}.txt"))
    assert (result.status, result.vehicles) == ("optimal", vehicles)
    assert result.distance == pytest.approx(distance, abs=0.005)
