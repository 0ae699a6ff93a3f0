"""Groups of routes, within the whole problem and as parts of one that counts as large."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

from solvers.algorithm import Task
from solvers.heuristics.lns import sharing
from solvers.heuristics.lns.anneal import anneal
from solvers.heuristics.lns.group import divide
from solvers.heuristics.lns.parallel import ParallelSearch
from solvers.heuristics.lns.schedule import Schedule
from solvers.heuristics.lns.solver import compile_for
from solvers.heuristics.plan import routes_of
from solvers.jit import on_first_compile
from solvers.problem.generate import generate_pdptw
from solvers.solve import solve
from solvers.stop import Stop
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
    """For each round of the shared annealing, whether it was in parts."""
    seen, anneal_groups = [], sharing.anneal_groups
    monkeypatch.setattr(
        sharing, "anneal_groups", lambda *a: seen.append(a[-1]) or anneal_groups(*a)
    )
    return seen


def started(problem, fleet, executor):
    search = ParallelSearch(Task(problem, {"threads": 2}, Stop()), executor)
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
    whole = solve(SAMPLE, iterations=20_000)
    for name, value in {"WHOLE_STOPS": 0, "PART_ROUTES": 5, "PART_LAPS": 1, "CALM_LAPS": 1}.items():
        monkeypatch.setattr(sharing, name, value)
    options = {"iterations": 20_000, "parameters": {"threads": threads}}
    first, again = solve(SAMPLE, **options), solve(SAMPLE, **options)
    assert sum(rounds) > 50
    assert (first.routes, first.iterations) == (again.routes, 20_000)
    assert first.vehicles <= whole.vehicles + 1 and first.distance < 1.1 * whole.distance


@pytest.mark.parametrize("problem", [SAMPLE, unlike_vehicles(), unlike_vehicles(max_stops=30)])
def test_threads_share_an_annealing_repeatably_and_compile_nothing(problem, rounds):
    compile_for(problem, problem.objective)
    options, compiled, kinds = {"iterations": 6000}, [], len(anneal.for_python.signatures)
    with on_first_compile(lambda: compiled.append(True)):
        first, again = (solve(problem, parameters={"threads": 3}, **options) for _ in range(2))
    assert (compiled, len(anneal.for_python.signatures)) == ([], kinds)
    assert len(rounds) > 20
    assert (first.routes, first.route_vehicles) == (again.routes, again.route_vehicles)
    assert first.status == "feasible" and first.cost < 1.05 * solve(problem, **options).cost
