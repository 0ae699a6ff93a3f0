"""What the tests of the exact methods share."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from solvers.exact.algorithms import start
from solvers.solve import solve
from tests.solvers.oracle import brute_force

VARIANTS = {
    "plain": lambda p: p,
    "zero loads": lambda p: replace(p, demand=p.demand * 0, capacity=0.0),
    "no capacity": lambda p: replace(p, capacity=np.inf),
    "no windows": lambda p: replace(p, late=p.late + np.inf),
    "some windows": lambda p: replace(p, late=np.where(np.arange(p.size) % 2, p.late, np.inf)),
    "no way": lambda p: replace(
        p, matrix=np.where(p.distances // 1 % 7 == 3, np.inf, p.distances), metric=p.metric.MATRIX
    ),
    "slow": lambda p: replace(p, speed=0.7),
    "depot service": lambda p: replace(p, service=p.service + 25 * (np.arange(p.size) == 0)),
    "far from time zero": lambda p: replace(p, early=p.early + 1.7e9, late=p.late + 1.7e9),
    "zero-length cycles": lambda p: replace(
        p, matrix=p.distances * (p.distances > 30), metric=p.metric.MATRIX, service=p.service * 0
    ),
}


def price(problem, **options):
    return solve(problem, "branch-and-price", **options)


def prove(problem, formulation="auto", **options):
    return solve(problem, "branch-and-cut", parameters={"formulation": formulation}, **options)


def bound(problem, formulation="auto", cuts="all", **options):
    parameters = {"formulation": formulation, "cuts": cuts}
    return solve(problem, "root-bound", parameters=parameters, **options)


def start_from(monkeypatch, routes):
    """Replace the heuristic, which would otherwise leave the search nothing to find."""
    monkeypatch.setattr(start, "heuristic_routes", lambda *_: routes)


def poor_tour(problem):
    return [problem.pairs.ravel().tolist()]


def shortest_tour(problem):
    """By dynamic programming over the stops that can come next."""
    delivery_of, distances = dict(problem.pairs.tolist()), problem.distances.tolist()

    @cache
    def rest(here, ready):
        options = (
            distances[here][stop] + rest(stop, ready - {stop} | {delivery_of.get(stop)} - {None})
            for stop in ready
        )
        return min(options, default=math.inf) if ready else distances[here][0]

    return rest(0, frozenset(delivery_of))


def assert_matches_brute_force(problem, objective="vehicles", method=prove):
    result = method(problem, objective=objective)
    unserved, vehicles, distance = brute_force(problem, objective)
    assert result.status == ("infeasible" if unserved else "optimal")
    if not unserved:
        assert result.distance == pytest.approx(distance)
        assert objective == "distance" or result.vehicles == vehicles
        assert 1 <= result.fleet_bound <= brute_force(problem)[1]
