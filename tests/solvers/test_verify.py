from itertools import permutations

import numpy as np
import pytest

from solvers.problem import Problem
from solvers.problem.metrics import Metric
from solvers.verify import verify
from solvers.verify.legs import legs_along
from tests.solvers.oracle import feasible_routes, random_problem

LINE = Problem.create(
    [(1, 2), (3, 4)],
    coords=[(0, 0), (1, 0), (2, 0), (3, 0), (4, 0)],
    demand=[0, 6, -6, 6, -6],
    early=[0, 3, 0, 0, 0],
    late=[20, 5, 20, 20, 20],
    service=[0, 1, 1, 1, 1],
    capacity=10,
    fleet=2,
)


def test_the_four_levels_are_measured():
    verdict = verify(LINE, [[1, 2, 3, 4], []])
    assert (verdict.vehicles, verdict.distance, verdict.duration, verdict.waiting) == (1, 8, 14, 2)
    assert verdict.feasible


@pytest.mark.parametrize(
    ("routes", "expected"),
    [
        ([[1, 2]], [("missing", None, 3), ("missing", None, 4)]),
        ([[1, 2, 4, 3]], [("precedence", 1, 4)]),
        ([[1, 3, 2, 4]], [("capacity", 1, 3)]),
        ([[3, 4, 1, 2]], [("window", 1, 1)]),
        ([[1, 2, 3], [4]], [("pairing", 2, 4)]),
        ([[1, 2, 3, 4, 4]], [("repeated", 1, 4)]),
        ([[1, 2, 0, 3, 4, 9]], [("unknown", 1, 0), ("unknown", 1, 9)]),
        ([[1, 2], [3], [4]], [("pairing", 3, 4), ("fleet", None, None)]),
    ],
)
def test_every_violation_is_listed_with_its_place(routes, expected):
    assert [(v.kind, v.route, v.stop) for v in verify(LINE, routes).violations] == expected


def test_partial_routes_may_leave_out_whole_requests_only():
    assert verify(LINE, [[1, 2]], partial=True).unserved == [1]
    assert verify(LINE, [[1, 2]], partial=True).feasible
    assert not verify(LINE, [[1, 2, 3]], partial=True).feasible


@pytest.mark.parametrize("seed", range(8))
def test_accepts_exactly_the_routes_that_enumeration_finds(seed):
    problem = random_problem(seed, 3, matrix=seed % 2)
    expected = {tuple(route): cost for route, cost in feasible_routes(problem) if len(route) > 2}
    routes = [*permutations(range(1, 7), 4), *permutations(range(1, 7))]
    verdicts = {route: verify(problem, [route], partial=True) for route in routes}
    assert {r: v.distance for r, v in verdicts.items() if v.feasible} == pytest.approx(expected)


@pytest.mark.parametrize("metric", [metric for metric in Metric if metric is not Metric.MATRIX])
def test_legs_agree_with_the_solvers_matrix(metric):
    coords = np.random.default_rng(1).uniform(-80, 80, (21, 2)).round(2)
    problem = Problem.create(np.arange(1, 21), coords=coords, metric=metric)
    legs = [
        [legs_along(problem, problem.profile, [i, j])[0][0] for j in range(21)] for i in range(21)
    ]
    np.testing.assert_allclose(legs, problem.distances, rtol=1e-12)


def test_a_quarter_of_the_equator():
    problem = Problem.create([(1, 2)], coords=[(0, 0), (0, 90), (0, 0)], metric="great-circle")
    assert legs_along(problem, problem.profile, [0, 1])[0][0] == pytest.approx(10_007.6, abs=0.1)
