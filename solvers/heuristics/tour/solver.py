"""A race of annealed tours: many start, and the longest drop out as the temperature falls."""

from concurrent.futures import ThreadPoolExecutor
from copy import deepcopy
from dataclasses import replace
from functools import partial
from itertools import count

from solvers.algorithm import Task
from solvers.heuristics.data import Data, make_data
from solvers.heuristics.nearness import nearest_stops
from solvers.heuristics.pacing import Reporter
from solvers.heuristics.rng import Rng, make_rng
from solvers.heuristics.tour.anneal import anneal
from solvers.heuristics.tour.rebuild import rebuild
from solvers.heuristics.tour.walker import Nodes, Walker, adopt_trial, make_walker
from solvers.problem import Problem
from solvers.problem.solution import Outcome, Routes
from solvers.stop import Stop

NEIGHBOURS = 40
FIRST_HEAT, WARM_HEAT, LAST_HEAT = 4.0, 1.0, 0.2
STEPS_PER_NODE = 30  # the budget that justifies one more walker, or the full first heat
MOST_WALKERS = 64
FINAL_AT = 0.8  # the share of the budget at which one walker is left
LAP_SECONDS = 0.01  # between two looks at the clock
OWN_STEPS_PER_NODE, OWN_SECONDS = 1500, 20  # with no limit, the smaller of these budgets


def compile_kernels() -> None:
    problem = Problem.create([[1, 2]], coords=[[0, 0], [0, 1], [1, 0]], fleet=1)
    run(Task(problem, {"threads": 1}, Stop(iterations=1)))


def run(task: Task) -> Outcome:
    """An iteration is one step on each thread."""
    size, threads, stop = task.problem.size, task.parameters["threads"], task.stop
    if stop.unlimited:
        own_steps = min(OWN_STEPS_PER_NODE * size, _steps_in(OWN_SECONDS, size))
        stop = replace(stop, iterations=own_steps)
    data, reporter = make_data(task.problem), Reporter(task)
    effort = (stop.iterations or _steps_in(stop.remaining(), size)) / (STEPS_PER_NODE * size)
    entrants = max(1, min(MOST_WALKERS, int(effort * threads)))
    first_heat = min(WARM_HEAT if task.warm_start else FIRST_HEAT, FIRST_HEAT * effort)
    rngs = (make_rng(task.seed, stream) for stream in count())
    walkers = [_start(data, task, next(rngs)) for _ in range(entrants)]
    near, done = nearest_stops(data, NEIGHBOURS), 0
    with ThreadPoolExecutor(threads) as pool:
        each = pool.map if threads > 1 else map
        while True:
            walkers.sort(key=lambda walker: walker.tally["best_length"])
            reporter.offer(walkers[0].tally["best_length"], partial(_routes, walkers[0]))
            if stop.reached(done):
                return Outcome(_routes(walkers[0]), iterations=done)
            spent = stop.fraction(done)
            del walkers[max(1, round(entrants ** (1 - spent / FINAL_AT))) :]
            while len(walkers) < threads:  # a spare thread follows the leader
                walkers.append(deepcopy(walkers[0])._replace(rng=next(rngs)))
            steps = _steps_in(LAP_SECONDS, size)
            if stop.iterations:
                steps = min(steps, stop.iterations - done, 1 + stop.iterations // 100)
            heat = first_heat * (LAST_HEAT / FIRST_HEAT) ** spent
            teams = [walkers[thread::threads] for thread in range(threads)]
            list(each(partial(_lap, data, near, steps, heat), teams))
            done += steps


def _steps_in(seconds: float, size: int) -> int:
    """A fixed estimate, so that a search under an iteration limit is the same on any machine."""
    return 1 + int(min(seconds, 1e9) / (2e-6 + 3e-8 * size))


def _start(data: Data, task: Task, rng: Rng) -> Walker:
    route = task.warm_start[0] if task.warm_start else []
    walker = make_walker(data, route, rng)
    adopt_trial(walker, rebuild(data, walker))
    return walker


def _lap(data: Data, near: Nodes, steps: int, heat: float, team: list[Walker]) -> None:
    for i, walker in enumerate(team):
        anneal(data, walker, near, (steps + i) // len(team), heat)


def _routes(walker: Walker) -> Routes:
    return [walker.best[1:-1].tolist()]
