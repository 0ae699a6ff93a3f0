from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from solvers.algorithm import Task
from solvers.heuristics.lns import covering
from solvers.heuristics.lns.annealer import Annealer
from solvers.heuristics.lns.pool import make_pool, note_routes, pooled
from solvers.heuristics.lns.setup import Setup
from solvers.heuristics.plan import Route, make_plan
from solvers.model import Request, Stop, VehicleType, build_problem
from solvers.stop import Stop as StoppingRule
from solvers.verify import verify

REQUESTS = 5
FLEETS = {
    "alike": [VehicleType(count=3)],
    "unlike": [VehicleType(name="van", count=1), VehicleType(name="truck", count=2, fixed_cost=9)],
}


@pytest.fixture(autouse=True)
def any_gap(monkeypatch):
    monkeypatch.setattr(covering, "WIDEST_GAP", 1.0)


def setup_of(seed, vehicles, price=None):
    requests = [Request(Stop(2 * n + 1), Stop(2 * n + 2)) for n in range(REQUESTS)]
    requests[0] = replace(requests[0], price=price) if price else requests[0]
    coords = np.random.default_rng(seed).uniform(0, 50, (2 * REQUESTS + 1, 2)).tolist()
    problem = build_problem(requests, vehicles, coords=coords)
    objective = "distance" if len(vehicles) == 1 and not price else "cost"
    return Setup(Task(problem, {}, StoppingRule(), objective=objective))


def route_of(requests, vehicle_class=0):
    return Route([stop for n in requests for stop in (2 * n + 1, 2 * n + 2)], vehicle_class)


def pool_of(setup, routes):
    pool = make_pool(2 * REQUESTS)
    for route in routes:
        note_routes(pool, make_plan(setup.data, 1, [route]), np.arange(2 * REQUESTS + 1))
    return pool


def cost_of(setup, routes):
    """By the checker; infinite unless they are a solution."""
    stops = [stop for route in routes for stop in route]
    if len(set(stops)) < len(stops) or len(setup.classes.available(routes)) < len(routes):
        return np.inf
    verdict = verify(setup.task.problem, list(map(list, routes)), setup.vehicles(routes))
    return verdict.cost if verdict.feasible else np.inf


@pytest.mark.parametrize("price", [None, 15])
@pytest.mark.parametrize("fleet", FLEETS)
@pytest.mark.parametrize("seed", range(3))
def test_no_choice_of_pooled_routes_beats_the_cover(seed, fleet, price):
    setup = setup_of(seed, FLEETS[fleet], price)
    sets = [some for size in (1, 2) for some in combinations(range(REQUESTS), size)]
    routes = [route_of(some, kind) for some in sets for kind in range(len(FLEETS[fleet]))]
    last = len(FLEETS[fleet]) - 1
    annealer = Annealer(setup, 0)
    annealer.start([route_of([0, 1]), route_of([2, 3], last), route_of([4], last)], 3)
    pools = [pool_of(setup, routes[:9]), pool_of(setup, routes[6:])]
    assert len(pooled(pools).costs) == len(routes)
    cover = covering.cheapest_cover(setup, pools, annealer.best, StoppingRule())
    choices = [list(choice) for size in (2, 3) for choice in combinations(routes, size)]
    assert cost_of(setup, cover) == pytest.approx(min(cost_of(setup, c) for c in choices))


def test_a_pool_keeps_the_cheapest_order_of_a_set_of_stops():
    setup = setup_of(1, FLEETS["alike"])
    orders = [route_of(order) for order in ([0, 1, 2], [2, 0, 1], [1, 2, 0])]
    best = min(orders, key=lambda route: verify(setup.task.problem, [route]).distance)
    for pools in ([pool_of(setup, orders)], [pool_of(setup, [route]) for route in orders]):
        assert pooled(pools).stops.tolist() == [best]


def test_a_cancelled_search_gets_no_cover():
    annealer = Annealer(setup := setup_of(1, FLEETS["alike"]), 0)
    annealer.start([], 3)
    stop = StoppingRule(cancelled=lambda: True)
    assert covering.cheapest_cover(setup, [make_pool(4)], annealer.best, stop) == []
