"""Proofs and bounds where costs are huge, tiny, nearly equal, or all of these at once."""

from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from solvers.formats import read_instance
from solvers.problem import Problem
from tests.solvers.exact.support import bound, poor_tour, price, prove, shortest_tour, start_from
from tests.solvers.oracle import brute_force

FOLDER = Path(__file__).with_name("proofs")
seeded = settings(
    max_examples=20,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)


@st.composite
def matrices(draw, requests):
    """Small whole numbers times a scale, on an offset; a share of the arcs at another scale."""
    rng, shape = np.random.default_rng(draw(st.integers(0, 10**6))), (2 * requests + 1,) * 2
    scales = st.sampled_from([0, 1e-6, 0.37, 1, 1000, 12_345_677, 1e9])
    scale = np.where(
        rng.random(shape) < draw(st.sampled_from([0.1, 0.5, 0.9])), draw(scales), draw(scales)
    )
    matrix = scale * rng.integers(1, 100, shape) + draw(st.sampled_from([0, 0, 1e7, 9e11]))
    matrix += rng.integers(0, 3, shape) * draw(st.booleans())
    return np.triu(matrix, 1) + np.triu(matrix, 1).T if draw(st.booleans()) else matrix


def tour_problem(matrix):
    return Problem.create(np.arange(1, len(matrix)).reshape(-1, 2), matrix=matrix, fleet=1)


def exact_length(problem, routes):
    legs = (problem.distances[[0, *route], [*route, 0]] for route in routes)
    return sum(Fraction(leg) for route in legs for leg in route.tolist())


def assert_honest(problem, result, optimum):
    length, whole = exact_length(problem, result.routes), not (problem.distances % 1).any()
    assert length <= optimum * (1 + 1e-6)
    if result.status == "optimal":
        assert length == optimum if whole else length <= optimum * (1 + 2e-7)
    else:
        assert (result.status, whole) == ("feasible", True)
        assert optimum * (1 - 1e-6) <= result.lower_bound <= optimum


@pytest.mark.parametrize("formulation", ["auto", "directed", "two-index"])
@seeded
@given(matrix=matrices(4), with_start=st.booleans())
def test_a_tour(formulation, matrix, with_start, monkeypatch):
    problem = tour_problem(matrix)
    start_from(monkeypatch, poor_tour(problem) * with_start)
    assert_honest(problem, prove(problem, formulation), shortest_tour(problem))


@pytest.mark.parametrize("method", [prove, price])
@pytest.mark.parametrize("objective", ["vehicles", "distance"])
@seeded
@given(matrix=matrices(3), with_start=st.booleans())
def test_a_fleet(method, objective, matrix, with_start, monkeypatch):
    pairs = [[1, 2], [3, 4], [5, 6]]
    problem = Problem.create(pairs, matrix=matrix, demand=[0, *[1, -1] * 3], capacity=2)
    start_from(monkeypatch, pairs * with_start)
    result, (_, vehicles, optimum) = (
        method(problem, objective=objective),
        brute_force(problem, objective),
    )
    assert_honest(problem, result, optimum)
    assert objective == "distance" or result.vehicles == vehicles


@pytest.mark.parametrize("formulation", ["directed", "extended"])
@seeded
@given(matrix=matrices(2), with_start=st.booleans())
def test_a_root_bound_ends_and_is_one(formulation, matrix, with_start, monkeypatch):
    problem = tour_problem(matrix)
    start_from(monkeypatch, poor_tour(problem) * with_start)
    assert bound(problem, formulation).lower_bound <= shortest_tour(problem) * (1 + 1e-12)


def test_large_whole_costs_are_proven_to_the_last_digit(monkeypatch):
    problem = read_instance(FOLDER / "large_whole_costs.json")
    start_from(monkeypatch, poor_tour(problem))
    result = prove(problem)
    assert (result.status, result.distance) == ("optimal", 170_000_224)


def test_ties_that_scip_could_scale_to_whole_numbers_are_still_compared(monkeypatch):
    extra = "0010121 1012012 2101102 0100222 2000022 2220000 2221010"
    matrix = 9e11 + np.array([list(map(int, row)) for row in extra.split()])
    problem = Problem.create(
        [[1, 2], [3, 4], [5, 6]], matrix=matrix, demand=[0, *[1, -1] * 3], capacity=2
    )
    start_from(monkeypatch, [])
    assert_honest(problem, prove(problem, objective="distance"), 6_300_000_000_003)


def test_zeros_beside_two_huge_arcs():
    problem = read_instance(FOLDER / "zeros_and_two_huge_arcs.json")
    assert bound(problem, "extended", iterations=5).lower_bound == 0
