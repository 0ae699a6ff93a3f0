import numpy as np
import pytest

from solvers.heuristics.data import make_data
from solvers.heuristics.plan import make_plan, routes_of
from solvers.heuristics.relinking import make_guide, relink
from solvers.heuristics.rng import make_rng
from solvers.problem import Problem
from solvers.problem.generate import generate_pdptw
from solvers.solve import solve
from tests.solvers.heuristics.plans import assert_consistent

# Three requests in a row to the east of the depot, and three to the west.
LINES = Problem.create(
    np.arange(1, 13).reshape(-1, 2), coords=[[x, 0] for x in (*range(7), *range(-1, -7, -1))]
)
EAST, WEST = [1, 2, 3, 4, 5, 6], [7, 8, 9, 10, 11, 12]


def relinked(problem, routes, guide, stop, length, seed=1):
    data = make_data(problem)
    plan, stretch = make_plan(data, len(routes), routes), np.zeros(length, np.int64)
    moved = relink(data, plan, make_guide(guide, problem.size), stop, stretch, make_rng(seed))
    assert_consistent(problem, data, plan)
    return moved, routes_of(plan)


def test_a_route_goes_on_as_the_guide_does():
    moved, routes = relinked(LINES, [EAST[:2], WEST + EAST[2:]], [EAST, WEST], stop=1, length=3)
    assert (moved, sorted(routes[0]), routes[1]) == (True, EAST, WEST)


def test_there_is_no_step_where_the_routes_follow_the_guide():
    assert relinked(LINES, [EAST, WEST], [WEST, EAST], stop=2, length=3) == (False, [EAST, WEST])


def test_a_banked_stop_leads_nowhere():
    assert relinked(LINES, [WEST], [EAST, WEST], stop=1, length=3) == (False, [WEST])


@pytest.mark.parametrize("length", [1, 4, 30])
def test_any_step_leaves_the_cached_values_true(length):
    problem = generate_pdptw(15, 1)
    routes = solve(problem, "ils-mrd", iterations=1).routes
    guide = [np.random.default_rng(1).permutation(np.arange(1, 31)).tolist()]
    steps = [relinked(problem, routes[1:], guide, stop, length, stop) for stop in range(1, 31)]
    assert any(found != routes[1:] for _, found in steps)
