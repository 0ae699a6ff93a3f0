"""What the tests of the exact methods share."""

import math
from functools import cache

import pytest

from solvers.exact.algorithms import start
from solvers.solve import solve
from tests.solvers.oracle import brute_force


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


def assert_matches_brute_force(problem, objective="vehicles"):
    result = prove(problem, objective=objective)
    unserved, vehicles, distance = brute_force(problem, objective)
    assert result.status == ("infeasible" if unserved else "optimal")
    if not unserved:
        assert result.distance == pytest.approx(distance)
        assert objective == "distance" or result.vehicles == vehicles
