"""Lone stops, breaks, setup and the like, in cases whose answers are known by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest

from solvers.errors import InputError
from solvers.model import Break, Profile, Request, Stop, VehicleType, build_problem
from solvers.solve import solve
from solvers.verify import schedule, verify
from tests.solvers.fleets import FEATURES, FULL_FEATURES, random_case

LINE = [(0, 0), (10, 0), (20, 0), (30, 0), (40, 0)]


def on_a_line(requests, **terms):
    return build_problem(requests, [VehicleType(**terms)], coords=LINE)


def faults(problem, route):
    return [f"{v.kind}: {v.message}" for v in verify(problem, [route], partial=True).violations]


def test_loads_from_the_start_and_to_the_end_share_the_room():
    requests = [Request(pickup=Stop(1), load=4), Request(delivery=Stop(2), load=3, returns=1)]
    problem = on_a_line(requests, capacity=5)
    assert [visit.load for visit in schedule(problem, [2, 1])] == [3, 1, 5, 5]
    assert faults(problem, [1, 2]) == ["capacity: the load of 7 exceeds the capacity of 5"]
    assert solve(problem).routes == [[2, 1]]


def test_a_break_interrupts_a_leg_and_the_wait_for_it_is_driven():
    problem = on_a_line([Request(visit=Stop(4, late=45))], breaks=[Break(5, [(12, 15)])])
    arriving = schedule(problem, [1])[1]
    assert (arriving.rests[0][1:], arriving.arrival) == ((12, 12, 17, 12), 45)
    slower = on_a_line([Request(visit=Stop(4, late=45))], breaks=[Break(6, [(12, 15)], name="tea")])
    assert faults(slower, [1]) == ["break: the break tea fits nowhere"]


def test_a_break_moves_out_of_a_ride():
    rider = Request(Stop(1, late=10), Stop(2), max_ride=10)
    problem = on_a_line([rider, Request(visit=Stop(3))], breaks=[Break(5, [(12, 30)])])
    assert [len(visit.rests) for visit in schedule(problem, [1, 3, 2])] == [0, 0, 0, 0, 1]
    hurried = on_a_line([rider], breaks=[Break(5, [(12, 15)])])
    assert faults(hurried, [1, 2]) == ["break: the breaks do not fit within the longest ride"]


def test_the_search_for_the_breaks_legs_says_when_it_gives_up():
    visits = [Request(visit=Stop(1)) for _ in range(20)]
    problem = on_a_line(visits, breaks=[Break(1)] * 4, max_duration=23)
    assert "in the first 2,000 ways to place them" in faults(problem, list(range(1, 21)))[0]


def test_setup_is_paid_once_at_a_place():
    places = (1, 1, 2, 1)
    problem = on_a_line([Request(visit=Stop(place, setup=5, service=1)) for place in places])
    assert [visit.setup for visit in schedule(problem, [1, 2, 3, 4])] == [0, 5, 0, 5, 5, 0]


def test_setup_that_is_never_spared_is_service_to_every_algorithm():
    requests = [Request(Stop(1, setup=20), Stop(2)), Request(Stop(3, late=35), Stop(4))]
    result = solve(on_a_line(requests, count=None), "branch-and-cut", objective="distance")
    assert (result.status, result.routes[0][0], result.duration) == ("optimal", 2, 120)


def test_priorities_come_before_the_number_served():
    small = [Request(delivery=Stop(1), load=1) for _ in range(5)]
    urgent = Request(delivery=Stop(4), load=5, priority=1)
    assert solve(on_a_line([*small, urgent], capacity=5)).routes == [[6]]
    assert len(solve(on_a_line([*small, replace(urgent, priority=0)], capacity=5)).routes[0]) == 5


def test_the_last_places_go_to_the_highest_priorities():
    draw = np.random.default_rng(1)
    priorities = draw.integers(4, size=90).tolist()
    requests = [Request(visit=Stop(i), priority=p) for i, p in enumerate(priorities, 1)]
    fleet = [VehicleType(count=2, max_stops=20)]
    problem = build_problem(requests, fleet, coords=draw.uniform(size=(91, 2)))
    served = [stop for route in solve(problem, iterations=3000).routes for stop in route]
    assert sorted(priorities[stop - 1] for stop in served) == sorted(priorities)[-40:]


def test_the_fleet_shrinks_to_what_the_goods_fill():
    """Each load of 2 lies next to another, but must ride with a load of 1."""
    loads = {1: 2, 2: 2, 3: 1, 4: 1}
    both_ways = [
        Request(**{end: Stop(place)}, load=load)
        for place, load in loads.items()
        for end in ("pickup", "delivery")
    ]
    fleet = [VehicleType(count=None, capacity=3)]
    problem = build_problem(both_ways, fleet, coords=LINE)
    assert solve(problem, objective="vehicles", iterations=2000).vehicles == 2


@pytest.mark.parametrize(
    ("order", "allowed", "blocked"),
    [("lifo", [1, 2, 4, 3], [1, 2, 3, 4]), ("fifo", [1, 2, 3, 4], [1, 2, 4, 3])],
)
def test_an_order_of_unloading(order, allowed, blocked):
    problem = on_a_line([Request(Stop(1), Stop(3)), Request(Stop(2), Stop(4))], unloading=order)
    assert faults(problem, allowed) == []
    assert "is in the way" in faults(problem, blocked)[0]


@pytest.mark.parametrize("matrix", [False, True])
@pytest.mark.parametrize(
    ("request_", "terms", "reason"),
    [
        (
            Request(delivery=Stop(4), load=9),
            {"capacity": 5},
            "its load of 9 exceeds the capacity of 5",
        ),
        (
            Request(visit=Stop(4, late=39)),
            {},
            "no vehicle reaches the stop before its window closes",
        ),
        (
            Request(Stop(1), Stop(2)),
            {"max_stops": 1},
            "no vehicle may make as many stops as it has",
        ),
        (Request(visit=Stop(4)), {"max_distance": 79}, "a longer distance than a vehicle may go"),
        (Request(visit=Stop(4)), {"max_driving": 79}, "longer than a vehicle may drive"),
        (Request(pickup=Stop(4), max_ride=39), {}, "its ride cannot be as short as its limit"),
        (
            Request(visit=Stop(4)),
            {"late": 85, "breaks": [Break(6)]},
            "serve it and take its breaks",
        ),
    ],
)
def test_an_impossible_request_has_its_reason(request_, terms, reason, matrix):
    profiles = [Profile(distances=10 * abs(np.subtract.outer(range(5), range(5))))] * matrix
    requests = [request_, Request(visit=Stop(1))]
    result = solve(build_problem(requests, [VehicleType(**terms)], coords=LINE, profiles=profiles))
    proven = not (matrix and "breaks" in terms)
    assert (result.status, result.routes) == ("infeasible" if proven else "unknown", [[2]])
    assert reason in result.unserved[0].reason


@pytest.mark.parametrize(
    "algorithm", ["ils-mrd", "branch-and-cut", "branch-and-price", "root-bound"]
)
def test_the_other_algorithms_decline_by_name(algorithm):
    problem = on_a_line([Request(visit=Stop(1))], breaks=[Break(1)], unloading="lifo")
    words = "requests with one stop, breaks and an order of unloading; use lns"
    with pytest.raises(InputError, match=words):
        solve(problem, algorithm)


@pytest.mark.parametrize("seed", range(8))
def test_long_routes_pass_the_checker_and_repeat(seed):
    features = {"lone_stops", *FEATURES[seed::4], *FULL_FEATURES[2 + seed % 3 :: 3]} - {"max_stops"}
    case = random_case(seed, 40, features)
    case.types = [replace(vehicle, late=math.inf, count=3) for vehicle in case.types]
    options = {"iterations": 1500, "parameters": {"threads": 1 + seed % 2}}
    first, again = (solve(case.problem(), **options, on_progress=lambda _: None) for _ in "ab")
    assert first.routes == again.routes != []
