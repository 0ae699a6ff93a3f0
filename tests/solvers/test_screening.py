import pytest

from solvers.problem import Problem
from solvers.verify.screening import impossible_requests
from tests.solvers.oracle import feasible_routes, random_problem


@pytest.mark.parametrize("matrix", [False, True])
def test_never_rules_out_a_request_that_some_route_serves(matrix):
    ruled_out = 0
    for seed in range(60):
        base = random_problem(seed, 3, matrix=matrix)
        geometry = {"matrix": base.matrix} if matrix else {"coords": base.coords}
        problem = Problem.create(base.pairs, early=base.early / 3, late=base.late / 3, **geometry)
        served = {stop for route, _ in feasible_routes(problem) for stop in route}
        impossible = {problem.pairs[row, 0] for row in impossible_requests(problem)}
        assert not impossible & served
        assert matrix or impossible == set(problem.pairs[:, 0]) - served
        ruled_out += len(impossible)
    assert ruled_out > 10


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({"demand": [0, 3, -3], "capacity": 2}, "load of 3 exceeds the capacity of 2"),
        ({"late": [99, 4, 99]}, "reaches the pickup"),
        ({"late": [99, 99, 9]}, "reaches the delivery"),
        ({"late": [19, 99, 99]}, "before the depot closes"),
    ],
)
def test_reasons(fields, reason):
    problem = Problem.create([(1, 2)], coords=[(0, 0), (5, 0), (10, 0)], **fields)
    assert reason in impossible_requests(problem)[0]
