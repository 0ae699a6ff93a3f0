"""Threads as rivals, and with groups of routes: within the whole problem, or as parts of it."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

from solvers.algorithm import Task
from solvers.heuristics.lns import sharing
from solvers.heuristics.lns.anneal import anneal
from solvers.heuristics.lns.group import divide, whole
from solvers.heuristics.lns.parallel import ParallelSearch
from solvers.heuristics.lns.schedule import Schedule
from solvers.heuristics.lns.solver import compile_for
from solvers.heuristics.plan import routes_of
from solvers.jit import on_first_compile
from solvers.model import Request, Stop, VehicleType, build_problem
from solvers.problem.generate import generate_pdptw
from solvers.solve import solve
from solvers.stop import Stop as StoppingRule
from tests.solvers.heuristics.plans import assert_consistent
from tests.solvers.oracle import random_problem

SAMPLE = generate_pdptw(100, 1, "clustered")
WARM = Schedule(1, 1, price=300, growth=0.1)


@pytest.fixture
def executor():
    with ThreadPoolExecutor(2) as executor:
        yield executor


@pytest.fixture
def rounds(monkeypatch):
    """The kind of each round: "parts", "groups" or "rivals"."""
    seen, lend = [], sharing._lend

    def noting(search, groups, schedule, until, as_parts):
        are_rivals = len(groups) > 1 and groups[0] is groups[1]
        seen.append("parts" if as_parts else "rivals" if are_rivals else "groups")
        return lend(search, groups, schedule, until, as_parts)

    monkeypatch.setattr(sharing, "_lend", noting)
    return seen


def started(problem, fleet, executor):
    task = Task(problem, {"threads": 2}, StoppingRule(iterations=50_000))
    search = ParallelSearch(task, executor)
    search.leader.start([], fleet, WARM)
    return search


def unlike_vehicles(**terms):
    """One of each type, so that a group lacks most of them."""
    vehicle = replace(SAMPLE.vehicle_types[0], count=1, **terms)
    types = tuple(replace(vehicle, name=f"van {n}", fixed_cost=50 + n) for n in range(30))
    return replace(SAMPLE, vehicle_types=types)


@pytest.mark.parametrize("as_parts", [False, True])
@pytest.mark.parametrize("fleet", [8, 60])
@pytest.mark.parametrize("problem", [SAMPLE, random_problem(1, 60, matrix=True)])
def test_each_round_leaves_the_whole_plan_true(problem, fleet, as_parts, executor):
    search = started(problem, fleet, executor)
    leader = search.leader
    scores = [leader.score()]
    for _ in range(10):
        before = routes_of(leader.kept)
        helpers = sharing.anneal_groups(search, [3, 2], WARM, 0.0, as_parts)
        assert leader._score(leader.kept) <= scores[-1] or leader.score() == scores[-1]
        leader.take_back([(helper, helper.kept) for helper in helpers])
        for plan in (leader.plan, leader.kept, leader.best):
            assert_consistent(problem, leader.data, plan)
            assert plan.routes["feasible"].all()
        assert sum(route not in routes_of(leader.kept) for route in before) <= 5
        scores.append(leader.score())
        assert scores[-1] <= min(scores[-2], leader._score(leader.kept))
    assert scores[-1] < scores[0]


@pytest.mark.parametrize("fleet", [8, 60])
def test_rivals_go_on_from_the_better_end_and_keep_the_best_that_either_met(fleet, executor):
    search = started(SAMPLE, fleet, executor)
    leader, winners = search.leader, set()
    for _ in range(12):
        before = leader.score()
        sharing._round_of_rivals(search, serving=False)
        energies = [rival.energy() for rival in search.annealers]
        winners.add(int(np.argmin(energies)))
        assert leader.energy() == pytest.approx(min(energies))
        assert leader.score() == min(before, *(rival.score() for rival in search.annealers))
        for plan in (leader.plan, leader.kept, leader.best):
            assert_consistent(SAMPLE, leader.data, plan)
    assert winners == {0, 1}


def test_rivals_have_every_banked_request_and_every_free_vehicle(executor):
    leader, rival = (search := started(SAMPLE, 1, executor)).leader, search.annealers[0]
    leader.start([], 60, WARM)
    leader.control["fleet"] = 50
    rival.borrow(leader, whole(leader.kept, leader.state), WARM, as_part=False)
    assert (rival.reached[0], rival.energy()) == (50, pytest.approx(leader.energy()))
    leader.start([], 1, WARM)
    rival.borrow(leader, whole(leader.kept, leader.state), WARM, as_part=False)
    assert rival.missing == leader.missing > 80


def energy_without_the_second(executor, **terms):
    """The vehicle drives 4 for the first request, and the second is out of its reach."""
    requests = [Request(Stop(1), Stop(2), priority=1), Request(Stop(3, late=1), Stop(2), **terms)]
    problem = build_problem(requests, [VehicleType()], coords=[[0, 0], [0, 1], [0, 2], [0, 9]])
    return started(problem, 1, executor).leader.energy()


def test_rivals_count_an_optional_request_once_and_a_priority_by_its_weight(executor):
    assert energy_without_the_second(executor, price=7) == pytest.approx(4 + 7)
    low, high = (energy_without_the_second(executor, priority=rank) - 4 for rank in (1, 5))
    assert high > 3 * low > 0


def test_groups_share_no_stop_and_no_vehicle(executor):
    leader = started(unlike_vehicles(), 30, executor).leader
    groups = divide(leader.data, leader.kept, leader.state, [4, 3])
    for field in ("routes", "bank", "stops"):
        assert not set(getattr(groups[0], field)) & set(getattr(groups[1], field))
    others = np.setdiff1d(np.arange(30), np.concatenate([group.routes for group in groups]))
    used = leader.kept.routes[others]
    used = np.bincount(used["vehicle_class"][used["stops"] > 0], minlength=30)
    assert (used + sum(group.classes["count"] for group in groups) == 1).all()


def test_a_part_has_the_travel_times_and_the_neighbours_of_the_whole(executor):
    search = started(problem := random_problem(2, 60, matrix=True), 60, executor)
    leader, part = search.leader, search.annealers[0]
    part.borrow(leader, *divide(leader.data, leader.kept, leader.state, [5]), WARM, as_part=True)
    expected = problem.travel_times[part.nodes][:, part.nodes]
    assert (part.data.travel == expected).all() and (part.data.inbound == expected.T).all()
    for node, row in list(zip(part.nodes, part.state.near, strict=True))[1:]:
        inside = [stop for stop in leader.state.near[node] if stop in part.nodes]
        assert part.nodes[row[: len(inside)]].tolist() == inside


@pytest.mark.parametrize("threads", [1, 2])
def test_a_search_by_parts_repeats_and_is_about_as_good(threads, rounds, monkeypatch):
    undivided = solve(SAMPLE, iterations=20_000)
    small = {"WHOLE_STOPS": 0, "PARTED_ROUTES": 10, "PART_ROUTES": 5, "ROUND_LAPS": 1}
    for name, value in (small | {"CALM_LAPS": 1}).items():
        monkeypatch.setattr(sharing, name, value)
    options = {"iterations": 20_000, "parameters": {"threads": threads}}
    first, again = solve(SAMPLE, **options), solve(SAMPLE, **options)
    assert rounds.count("parts") > 50
    assert (first.routes, first.iterations) == (again.routes, 20_000)
    assert first.vehicles <= undivided.vehicles + 1 and first.distance < 1.1 * undivided.distance


@pytest.mark.parametrize(("kind", "whole_stops"), [("rivals", 2000), ("groups", 0)])
@pytest.mark.parametrize("problem", [SAMPLE, unlike_vehicles(), unlike_vehicles(max_stops=30)])
def test_threads_share_an_annealing_repeatably_and_compile_nothing(
    problem, kind, whole_stops, rounds, monkeypatch
):
    monkeypatch.setattr(sharing, "WHOLE_STOPS", whole_stops)
    compile_for(problem, problem.objective)
    options, compiled, kinds = {"iterations": 6000}, [], len(anneal.for_python.signatures)
    with on_first_compile(lambda: compiled.append(True)):
        first, again = (solve(problem, parameters={"threads": 3}, **options) for _ in range(2))
    assert (compiled, len(anneal.for_python.signatures)) == ([], kinds)
    assert rounds.count(kind) > 20
    assert (first.routes, first.route_vehicles) == (again.routes, again.route_vehicles)
    assert first.status == "feasible" and first.cost < 1.05 * solve(problem, **options).cost
