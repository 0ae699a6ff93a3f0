"""`solve` holds every algorithm to its contract, shown here with scripted ones."""

from types import SimpleNamespace

import pytest

from solvers.algorithm import Algorithm
from solvers.errors import InputError, SolverError
from solvers.problem import Problem
from solvers.problem.solution import Outcome
from solvers.solve import solve

COORDS = [(0, 0), (1, 0), (2, 0), (3, 0), (4, 0)]
PROBLEM = Problem.create([(1, 2), (3, 4)], coords=COORDS, demand=[0, 9, -9, 1, -1], fleet=2)


@pytest.fixture
def answer(monkeypatch):
    def script(run):
        implementation = SimpleNamespace(compile_kernels=lambda: None, run=run)
        monkeypatch.setattr(Algorithm, "load", lambda self: implementation)

    return script


@pytest.mark.parametrize(
    ("outcome", "status"),
    [
        (Outcome([[1, 2, 3, 4]]), "feasible"),
        (Outcome([[1, 2, 3, 4]], lower_bound=8), "feasible"),
        (Outcome([[1, 2, 3, 4]], lower_bound=8, optimal=True), "optimal"),
        (Outcome([[1, 2]]), "unknown"),
        (Outcome([[1, 2]], infeasible=True), "infeasible"),
        (Outcome(lower_bound=7), "bound"),
    ],
)
def test_status(answer, outcome, status):
    answer(lambda task: outcome)
    assert solve(PROBLEM).status == status


@pytest.mark.parametrize(
    "outcome",
    [
        Outcome([[2, 1, 3, 4]]),
        Outcome([[1, 2, 3, 4]], lower_bound=7, optimal=True),
        Outcome([[1, 2]], lower_bound=4, optimal=True),
    ],
)
def test_a_false_answer_is_an_error(answer, outcome):
    answer(lambda task: outcome)
    with pytest.raises(SolverError):
        solve(PROBLEM)


def test_an_impossible_request_is_reported_and_the_rest_is_routed(answer):
    def run(task):
        assert task.problem.requests == 1
        task.report(routes=[[1, 2]])
        return Outcome([[1, 2]], lower_bound=8, optimal=True)

    answer(run)
    seen = []
    result = solve(PROBLEM.with_limits(capacity=5), on_progress=seen.append)
    assert (result.status, result.routes, result.lower_bound) == ("infeasible", [[3, 4]], None)
    assert [(u.pickup, "capacity" in u.reason) for u in result.unserved] == [(1, True)]
    assert [(p.routes, p.distance, p.unserved) for p in seen] == [([[3, 4]], 8, 1)]


@pytest.mark.parametrize(
    ("options", "field"),
    [
        ({"algorithm": "magic"}, "algorithm"),
        ({"algorithm": "root-bound"}, "algorithm"),
        ({"time_limit": float("nan")}, "time_limit"),
        ({"iterations": 0}, "iterations"),
        ({"seed": -1}, "seed"),
        ({"objective": "speed"}, "objective"),
        ({"parameters": {"thread": 2}}, "parameters"),
        ({"parameters": {"threads": 0}}, "threads"),
        ({"parameters": {"threads": 1.5}}, "threads"),
        ({"parameters": {"threads": True}}, "threads"),
        ({"algorithm": "ils-mrd", "parameters": {"construction": "c3"}}, "construction"),
        ({"warm_start": [[2, 1]]}, "warm_start"),
    ],
)
def test_bad_options_name_their_field(options, field):
    with pytest.raises(InputError) as refusal:
        solve(PROBLEM, **options)
    assert refusal.value.field == field
