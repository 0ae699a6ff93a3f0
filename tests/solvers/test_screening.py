from itertools import count

import numpy as np
import pytest

from solvers.model import Profile, Request, Stop, VehicleType, build_problem
from solvers.problem import Problem
from solvers.solve import solve
from solvers.verify.detours import Detours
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


def cut_off(types):
    """Of 40 requests, the first ten have a delivery that no way leads to."""
    matrix = np.random.default_rng(1).integers(1, 30, (81, 81)) * (1.0 - np.eye(81))
    matrix[:, 41:51] = np.inf
    requests = [Request(Stop(k), Stop(40 + k), load=1) for k in range(1, 41)]
    return build_problem(requests, types, profiles=[Profile(distances=matrix)])


def test_types_that_differ_only_in_what_they_carry_share_one_search(monkeypatch):
    searches, search = [], Detours._search
    monkeypatch.setattr(Detours, "_search", lambda *given: searches.append(1) or search(*given))
    types = [VehicleType(capacity=5 + k, fixed_cost=k, skills=[k]) for k in range(50)]
    reasons = impossible_requests(cut_off(types))
    assert reasons == dict.fromkeys(range(10), "there is no way from its pickup to its delivery")
    assert len(searches) == 1


def test_screening_ends_within_the_time_limit_and_the_search_goes_on():
    problem, clock = cut_off([VehicleType(late=900 + k) for k in range(300)]), count()
    result = solve(problem, time_limit=1000, clock=clock.__next__)
    assert result.seconds < 1050 and result.iterations > 0
    assert [item.pickup for item in result.unserved] == list(range(1, 11))


@pytest.mark.parametrize("origin", [0, 1_766_000_000, 900_000_000_000])
@pytest.mark.parametrize("general", [False, True])
def test_a_window_without_a_second_to_spare_fits_at_any_size_of_times(origin, general):
    def within(seconds):
        van = VehicleType(early=origin, late=origin + seconds, fixed_cost=general)
        travel = Profile(distances=[[0, 603, 604], [603, 0, 603], [604, 603, 0]], speed=1.25)
        return build_problem([Request(Stop(1), Stop(2))], [van], profiles=[travel])

    assert solve(within(1448), iterations=10).routes == [[1, 2]]
    assert impossible_requests(within(1447.9))
