"""Parts, on problems that are made to count as large."""

from dataclasses import replace

import pytest

from solvers.algorithm import Task
from solvers.heuristics.lns import annealer as annealing
from solvers.heuristics.lns.annealer import Annealer, Schedule
from solvers.heuristics.lns.part import Part, anneal_part
from solvers.heuristics.lns.setup import Setup
from solvers.heuristics.lns.tuning import PLAIN, TUNINGS
from solvers.heuristics.plan import routes_of
from solvers.problem.generate import generate_pdptw
from solvers.solve import solve
from solvers.stop import Stop
from tests.solvers.heuristics.plans import assert_consistent
from tests.solvers.oracle import random_problem

SAMPLE = generate_pdptw(100, 1, "clustered")


@pytest.fixture(autouse=True)
def small_parts(monkeypatch):
    tuning = replace(PLAIN, whole_stops=0, part_routes=5, part_laps=1, calm_laps=1)
    monkeypatch.setitem(TUNINGS, "plain", tuning)


def started(problem, fleet):
    annealer = Annealer(Setup(Task(problem, {}, Stop())), 0)
    annealer.start([], fleet, Schedule(1, 1, price=300, growth=0.1))
    annealer.control["temperature"] = annealer.unit
    return annealer


@pytest.mark.parametrize("fleet", [8, 60])
@pytest.mark.parametrize("problem", [SAMPLE, random_problem(1, 60, matrix=True)])
def test_each_part_leaves_the_whole_plan_true(problem, fleet):
    annealer = started(problem, fleet)
    data, plans = annealer.data, (annealer.plan, annealer.kept, annealer.best)
    scores = [annealer.score()]
    for _ in range(20):
        before = routes_of(annealer.kept)
        assert anneal_part(data, plans, annealer.state, annealer.setup.tuning, 50) == 50
        for plan in plans:
            assert_consistent(problem, data, plan)
            assert plan.routes["feasible"].all()
        assert sum(route not in routes_of(annealer.kept) for route in before) <= 5
        scores.append(annealer.score())
        assert scores[-1] <= min(scores[-2], annealer._score(annealer.kept))
    assert scores[-1] < scores[0]


def test_a_part_has_the_travel_times_and_the_neighbours_of_the_whole():
    annealer = started(problem := random_problem(2, 60, matrix=True), 60)
    part = Part(annealer.data, annealer.plan, annealer.state, 5)
    expected = problem.travel_times[part.nodes][:, part.nodes]
    assert (part.data.travel == expected).all() and (part.data.inbound == expected.T).all()
    for node, row in list(zip(part.nodes, part.near(annealer.state.near), strict=True))[1:]:
        inside = [stop for stop in annealer.state.near[node] if stop in part.nodes]
        assert part.nodes[row[: len(inside)]].tolist() == inside


@pytest.mark.parametrize("threads", [1, 2])
def test_a_search_by_parts_repeats_and_is_about_as_good(threads, monkeypatch):
    options, parts = {"iterations": 20_000, "parameters": {"threads": threads}}, []
    monkeypatch.setattr(annealing, "anneal_part", lambda *a: parts.append(1) or anneal_part(*a))
    first, again = solve(SAMPLE, **options), solve(SAMPLE, **options)
    assert len(parts) > 50
    assert (first.routes, first.iterations) == (again.routes, 20_000)
    monkeypatch.setitem(TUNINGS, "plain", PLAIN)
    whole = solve(SAMPLE, **options)
    assert first.vehicles <= whole.vehicles + 1 and first.distance < 1.1 * whole.distance
