"""Stopping at any moment, and failing loudly. The clock here ticks once each time it is read."""

from itertools import count

import pytest

from solvers.exact.models.cuts import paths
from solvers.problem.generate import generate_tsppd
from tests.solvers.exact.support import bound, poor_tour, prove, shortest_tour, start_from

PROBLEM = generate_tsppd(4, seed=5)
FORMULATIONS = ["auto", "directed", "extended", "flow"]


def ticks_of(run, formulation):
    clock = count()
    run(PROBLEM, formulation, time_limit=1e9, clock=lambda: next(clock))
    return next(clock)


@pytest.mark.parametrize("formulation", [*FORMULATIONS, "two-index"])
def test_a_time_limit_at_any_moment_leaves_a_tour_and_a_safe_bound(formulation, monkeypatch):
    start_from(monkeypatch, poor_tour(PROBLEM))
    ticks, optimum = ticks_of(prove, formulation), shortest_tour(PROBLEM)
    for limit in (1, ticks // 4, ticks // 2, ticks * 3 // 4):
        result = prove(PROBLEM, formulation, time_limit=limit, clock=count().__next__)
        assert result.status == "feasible"
        assert result.lower_bound <= optimum <= result.distance
        assert result.seconds < limit + 10


@pytest.mark.parametrize("formulation", FORMULATIONS)
@pytest.mark.parametrize("looks", [0, 30])
def test_a_cancelled_root_bound_is_safe(formulation, looks, monkeypatch):
    start_from(monkeypatch, poor_tour(PROBLEM))
    asked = count()
    result = bound(PROBLEM, formulation, cancelled=lambda: next(asked) >= looks)
    assert (result.status, result.details["converged"]) == ("bound", False)
    assert result.lower_bound <= shortest_tour(PROBLEM)


@pytest.mark.parametrize("calls", [0, 2])
def test_an_exception_in_a_callback_fails_the_run(calls, monkeypatch):
    called, separate = count(), paths.separate

    def failing(*arguments):
        return separate(*arguments) if next(called) < calls else 1 / 0

    start_from(monkeypatch, poor_tour(PROBLEM))
    prove(PROBLEM)  # compiles the separators while they still work
    monkeypatch.setattr(paths, "separate", failing)
    with pytest.raises(ZeroDivisionError):
        prove(PROBLEM, "directed")
