import math
from itertools import product

import pytest

from solvers.algorithm import Task
from solvers.heuristics.lns.anneal import anneal
from solvers.heuristics.lns.annealer import Annealer
from solvers.heuristics.lns.parallel import ParallelSearch
from solvers.heuristics.lns.schedule import Schedule
from solvers.heuristics.lns.setup import Setup
from solvers.problem.generate import generate_pdptw
from solvers.solve import solve
from solvers.stop import Stop
from tests.solvers.heuristics.plans import assert_consistent
from tests.solvers.oracle import brute_force, random_problem

SAMPLE = generate_pdptw(40, 1, "mixed")


SHAPES = list(product((1, 2, 3, 4), (False, True), (None, 1, 2), ("vehicles", "distance")))
MISSED = pytest.mark.xfail(strict=True, reason="the search does not reach this optimum")


# A heuristic misses a few, so the cases are fixed: Hypothesis draws others when any source changes.
@pytest.mark.parametrize(
    ("seed", "requests", "matrix", "fleet", "objective"),
    [
        *((seed, *shape) for seed, shape in enumerate(SHAPES)),
        *(pytest.param(seed, 3, False, None, "vehicles", marks=MISSED) for seed in (56, 2009)),
    ],
)
def test_small_problems_match_brute_force(seed, requests, matrix, fleet, objective):
    problem = random_problem(seed, requests, matrix=matrix, fleet=fleet)
    unserved, vehicles, distance = brute_force(problem, objective)
    result = solve(problem, "lns", objective=objective)
    assert len(result.unserved) == unserved
    assert result.distance == pytest.approx(distance)
    assert objective == "distance" or result.vehicles == vehicles


@pytest.mark.parametrize("seed", range(4))
def test_every_step_leaves_the_cached_values_true(seed):
    problem = random_problem(seed, 12, matrix=seed % 2, fleet=4)
    annealer = Annealer(Setup(Task(problem, {}, Stop(), seed)), 0)
    data = annealer.data
    annealer.start([], 4, Schedule(1, 1, price=3, growth=0.1))
    annealer.control["temperature"], annealer.state.tuning["regrowing"] = 30, 0.2
    annealer.control["dropping"] = seed >= 2
    annealer.relink_to([list(range(1, problem.size))])
    seen = set()
    for _ in range(60):
        anneal(data, annealer.plan, annealer.kept, annealer.best, annealer.state, 1)
        for plan in (annealer.plan, annealer.best):
            assert_consistent(problem, data, plan)
            assert plan.routes["feasible"].all()
        seen.add(annealer.kept.routes["key"].tobytes())
    assert len(seen) > 5


@pytest.mark.parametrize("threads", [1, 2])
def test_a_seed_and_an_iteration_limit_fix_the_routes(threads):
    options = {"iterations": 30_000, "parameters": {"threads": threads}}
    first, again = solve(SAMPLE, **options), solve(SAMPLE, **options, on_progress=lambda _: None)
    assert (first.routes, first.iterations) == (again.routes, 30_000)


def test_the_best_is_the_best_of_all_steps_while_routes_are_dropped():
    annealer = Annealer(Setup(Task(SAMPLE, {}, Stop())), 0)
    annealer.start([], 20, Schedule(1, 1, price=10, growth=0.1))
    annealer.control["temperature"], annealer.control["dropping"] = annealer.unit, True
    scores = [annealer.score()]
    for _ in range(1500):
        anneal(annealer.data, annealer.plan, annealer.kept, annealer.best, annealer.state, 1)
        scores.append(annealer._score(annealer.kept))
        assert annealer.score() == min(scores)
    assert_consistent(SAMPLE, annealer.data, annealer.best)
    assert annealer.score()[:2] < scores[0][:2]


def test_progress_only_improves_and_the_result_is_no_worse():
    seen = []
    result = solve(SAMPLE, time_limit=0.7, parameters={"threads": 2}, on_progress=seen.append)
    scores = [(report.vehicles, report.distance) for report in seen]
    assert scores
    assert [*scores, (result.vehicles, result.distance)] == sorted(
        [*scores, (result.vehicles, result.distance)], reverse=True
    )


def test_a_warm_start_is_never_made_worse():
    good = solve(SAMPLE, iterations=5000)
    again = solve(SAMPLE, iterations=3, seed=2, warm_start=good.routes)
    assert (again.vehicles, again.distance) <= (good.vehicles, good.distance)


def test_a_small_fleet_serves_what_it_can_and_explains_the_rest():
    result = solve(SAMPLE.with_limits(vehicles=2), iterations=3000)
    assert (result.status, result.vehicles) == ("unknown", 2)
    assert 0 < len(result.unserved) < SAMPLE.requests
    assert {item.reason for item in result.unserved} == {"no room was found for it in a fleet of 2"}


def test_cancelling_returns_the_first_solution():
    result = solve(SAMPLE, time_limit=1e6, cancelled=lambda: True)
    assert (result.status, result.iterations) == ("feasible", 0)
    assert math.isfinite(result.distance)


def test_a_cancel_ends_the_search_whichever_look_first_sees_it():
    for first in range(100):
        looks = iter(range(1000))  # a search that misses the cancel runs out of these, and raises
        result = solve(SAMPLE, time_limit=1e6, cancelled=lambda: next(looks) >= first)  # noqa: B023
        assert result.status == "feasible"


@pytest.mark.parametrize("threads", [1, 2])
def test_a_search_ends_wherever_the_machine_stalls(threads):
    """Its own steps are quick by this clock, so it plans for a race."""
    for stall in range(10, 400, 13):
        looks = iter(range(20_000))  # a search that never ends runs out of these, and raises
        clock = lambda: (look := next(looks)) / 1000 + 0.4 * (look > stall)  # noqa: B023, E731
        options = {"time_limit": 1, "clock": clock, "parameters": {"threads": threads}}
        assert solve(generate_pdptw(3, 1), **options).status == "feasible"


def test_a_slow_start_does_not_lower_the_steps_that_are_expected():
    now = [0.0]
    stop = Stop(time_limit=10, clock=lambda: now[0])
    search = ParallelSearch(Task(SAMPLE, {"threads": 1}, stop), executor=None)
    now[0] = 4.0
    search.leader.start([], 20)
    search.offer(search.leader.candidate())
    now[0] = 5.0
    search.round(lambda annealer: setattr(annealer, "steps", 700))
    assert search.expected_steps == pytest.approx(7000)
