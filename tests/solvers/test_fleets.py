"""The checker, screening and the algorithms on problems that are not plain."""

import json
import math
import os
import random
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from solvers.errors import InputError
from solvers.formats import parse_instance, problem_to_json
from solvers.model import Profile, Request, Stop, VehicleType, build_problem
from solvers.solve import solve
from solvers.verify import schedule, verify
from solvers.verify.screening import impossible_requests
from tests.solvers.fleets import FEATURES, FULL_FEATURES, measure, optimum, random_case, shortfall

seeded = settings(
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=int(os.environ.get("EXAMPLES", 120)),
)
seeds, general_sets = st.integers(0, 10**6), st.sets(st.sampled_from(FEATURES))
full_sets = st.sets(st.sampled_from(FULL_FEATURES), min_size=1)
feature_sets = general_sets | st.builds(set.union, general_sets, full_sets)
LINE = [(0, 0), (10, 0), (20, 0), (30, 0), (40, 0)]


def assert_optimal(case, objective, algorithm="lns", **options):
    result = solve(case.problem(), algorithm, objective=objective, **options)
    missing, vehicles, value = optimum(case, objective)
    assert shortfall(case, [item.pickup - 1 for item in result.unserved]) == missing
    assert (result.status in ("feasible", "optimal")) == (missing == (0, 0))
    assert objective != "vehicles" or result.vehicles == vehicles
    assert (result.cost if objective == "cost" else result.distance) == pytest.approx(value)


@pytest.mark.parametrize("feature", FEATURES + FULL_FEATURES)
@pytest.mark.parametrize("seed", range(3))
def test_each_feature_alone_matches_enumeration(feature, seed):
    assert_optimal(random_case(seed, 3, [feature]), "cost")


@seeded
@given(seeds, st.integers(1, 3), feature_sets, st.sampled_from(["cost", "distance", "vehicles"]))
def test_combinations_match_enumeration(seed, count, features, objective):
    objective = "cost" if "optional" in features else objective
    assert_optimal(random_case(seed, count, features), objective)


@seeded
@given(seeds, feature_sets)
@example(3073, {"breaks", "diagonal", "ride"})  # the soonest legs for the breaks hide the only ones
def test_the_checker_and_screening_agree_with_enumeration(seed, features):
    case = random_case(seed, 3, features)
    problem, vehicle = case.problem(), case.types[-1]
    impossible = impossible_requests(problem)
    every = [route for rows in ({0}, {1}, {0, 2}, {1, 2}) for route in case.orders(rows)]
    for route in every + random.Random(seed).choices(list(case.orders({0, 1, 2})), k=20):
        expected = measure(case, vehicle, route)
        verdict = verify(problem, [route], problem.first_vehicles[-1:], partial=True)
        assert verdict.feasible == (expected is not None), verdict.violations
        if expected:
            left = sum(
                case.requests[row].price for row in verdict.unserved if problem.is_optional(row)
            )
            assert (verdict.distance, verdict.cost - left) == pytest.approx(expected)
            assert impossible.keys() <= set(verdict.unserved)


@seeded
@given(seeds, feature_sets)
def test_json_says_all_that_the_model_can(seed, features):
    problem = random_case(seed, 3, features).problem().with_limits(vehicles=2)
    text = json.dumps(problem_to_json(problem), allow_nan=False)
    assert parse_instance(text.encode()).problem.fingerprint == problem.fingerprint


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("algorithm", ["ils-mrd", "branch-and-cut"])
def test_the_other_algorithms_never_drive_where_there_is_no_way(seed, algorithm):
    case = random_case(seed, 3, ["no_way"], types=1)
    if seed % 2:  # a tour
        case.types = [replace(case.types[0], count=1, late=math.inf, capacity=[99])]
        case.requests = [
            replace(r, pickup=Stop(r.pickup.place), delivery=Stop(r.delivery.place))
            for r in case.requests
        ]
    (_, missing), _, distance = optimum(case, "distance")
    result = solve(case.problem(), algorithm, objective="distance")
    if algorithm == "branch-and-cut":
        assert result.status == ("infeasible" if missing else "optimal")
        assert missing or result.distance == pytest.approx(distance)
    assert bool(result.unserved) == bool(missing)
    for formulation in ["directed", "extended", "flow"] * (seed % 2) * (algorithm != "ils-mrd"):
        bound = solve(case.problem(), "root-bound", parameters={"formulation": formulation})
        assert missing or bound.lower_bound <= distance + 1e-6


def test_a_vehicle_waits_before_a_pickup_to_keep_a_ride_short():
    rider = Request(Stop(1, late=70), Stop(3), max_ride=25)
    parcel = Request(Stop(2, early=80, late=85), Stop(4))
    problem = build_problem([rider, parcel], [VehicleType()], coords=LINE)
    assert [visit.start for visit in schedule(problem, [1, 2, 3, 4])] == [0, 65, 80, 90, 100, 140]
    assert solve(problem).routes == [[1, 2, 3, 4]]

    hurried = replace(rider, pickup=Stop(1, late=64))
    problem = build_problem([hurried, parcel], [VehicleType()], coords=LINE)
    (violation,) = verify(problem, [[1, 2, 3, 4]]).violations
    assert (violation.kind, violation.stop) == ("ride", 1)
    assert solve(problem).routes == [[1, 3, 2, 4]]


def test_a_vehicle_leaves_late_to_keep_its_day_short():
    request = Request(Stop(1), Stop(2, early=500))
    problem = build_problem([request], [VehicleType(max_duration=40)], coords=LINE)
    assert schedule(problem, [1, 2])[0].departure == 480
    assert solve(problem).duration == 40


def test_limits_hold_exactly_at_unix_times():
    now, coords = 1.8e9, [(0, 0), (1, 1), (3, 2), (7, 7), (9, 4)]
    requests = [
        Request(
            Stop(a, early=now, service=0.1),
            Stop(b, early=now + 99.7),
            max_ride=math.dist(coords[a], coords[b]),
        )
        for a, b in ((1, 2), (3, 4))
    ]
    assert (
        solve(build_problem(requests, [VehicleType(early=now)], coords=coords)).status == "feasible"
    )


@pytest.mark.parametrize(
    ("terms", "gap", "reason"),
    [
        ({"skills": "crane"}, None, "no vehicle has the skills that it needs: crane"),
        ({"load": [1, 9]}, None, "its load of 1 / 9 exceeds the capacity of 5 / 5"),
        ({"max_ride": 0.5}, None, "its ride cannot be as short as its limit"),
        ({}, (slice(None), 1), "there is no way to its pickup"),
        ({}, (2, slice(None)), "there is no way back from its delivery"),
    ],
)
def test_an_impossible_request_has_its_reason_and_the_rest_are_routed(terms, gap, reason):
    matrix = np.ones((5, 5))
    if gap:
        matrix[gap] = math.inf
    requests = [Request(Stop(1), Stop(2), **terms), Request(Stop(3), Stop(4))]
    fleet, profiles = [VehicleType(capacity=[5, 5])], [Profile(distances=matrix)]
    result = solve(build_problem(requests, fleet, profiles=profiles))
    assert (result.status, result.routes) == ("infeasible", [[2, 4]])
    assert [item.reason for item in result.unserved] == [reason]


def test_optional_requests_that_pay_only_together_are_served_together():
    requests = [Request(Stop(1), Stop(2), price=30) for _ in range(12)]
    cheap, dear = (
        solve(
            build_problem(requests, [VehicleType(fixed_cost=fixed)], coords=LINE), iterations=3000
        )
        for fixed in (300, 330)
    )
    assert (cheap.status, cheap.cost, cheap.unserved) == ("feasible", 340, [])
    assert (dear.status, dear.cost, dear.routes) == ("feasible", 360, [])


def test_routes_name_their_vehicles_through_all_types():
    fleet = [VehicleType("van", count=2, capacity=1), VehicleType("truck", count=2, capacity=9)]
    problem = build_problem([Request(Stop(1), Stop(2), load=5)], fleet, coords=LINE)
    assert solve(problem).route_vehicles == [3]
    assert problem.vehicle_name(3) == "truck 1"
    kinds = [[v.kind for v in verify(problem, [[1, 2]], [n]).violations] for n in (1, 4, 5)]
    assert kinds == [["capacity"], [], ["vehicle"]]
    assert verify(problem, [[], [], [1, 2]]).feasible


@pytest.mark.parametrize("threads", [1, 2])
def test_a_larger_search_repeats_and_a_warm_start_is_never_made_worse(threads):
    problem = random_case(5, 30, set(FEATURES) - {"shared_places"}, types=8).problem()
    options = {"parameters": {"threads": threads}}
    first = solve(problem, iterations=4000, **options)
    assert (
        solve(problem, iterations=4000, **options, on_progress=lambda _: None).routes
        == first.routes
    )
    start = {"warm_start": first.routes, "warm_vehicles": first.route_vehicles}
    again = solve(problem, iterations=2, seed=2, **start, **options)
    ranks = [(sum(u.price is None for u in r.unserved), r.cost) for r in (again, first)]
    assert ranks[0] <= ranks[1]


def test_an_algorithm_declines_by_naming_the_feature():
    request = Request(Stop(1), Stop(2), max_ride=50)
    problem = build_problem([request], [VehicleType(end=None)], coords=LINE)
    with pytest.raises(InputError, match=r"ils-mrd cannot .* one depot and longest rides; use lns"):
        solve(problem, "ils-mrd")


def test_costs_matter_under_the_cost_objective_alone():
    problem = build_problem([Request(Stop(1), Stop(2))], [VehicleType(fixed_cost=7)], coords=LINE)
    assert solve(problem, "branch-and-cut", objective="distance").cost == 47
    with pytest.raises(InputError, match="costs other than distance"):
        solve(problem, "branch-and-cut")
