"""Shortening the routes: one long annealing or, given time, several and their children."""

import math
import random
from functools import partial

from solvers.heuristics.lns.annealer import Annealer, Candidate, Schedule
from solvers.heuristics.lns.parallel import ParallelSearch
from solvers.heuristics.lns.population import Population
from solvers.heuristics.plan import Route


def polish(search: ParallelSearch, share: float | None = None) -> None:
    """Shorten the best solution, by default briefly."""
    tuning = search.setup.tuning
    schedule = Schedule(tuning.polish_hot, tuning.polish_cold, price=math.inf)
    _episodes(search, schedule, share or tuning.first_polish)


def shorten(search: ParallelSearch, seed: int) -> None:
    """Spend the rest of the budget. The first polish also shows how many steps that is."""
    tuning = search.setup.tuning
    polish(search)
    left, steps = 1 - tuning.last_polish - search.spent, search.expected_steps
    if left * steps > tuning.least_steps * search.requests:
        initial_steps = tuning.initial_steps * search.requests**tuning.initial_power
        affordable = tuning.initial_share * left * steps / initial_steps
        rounds = max(1, min(int(affordable), tuning.most_initial))
        if rounds * len(search.annealers) == 1:
            _episodes(search, _schedule(search, tuning.initial_hot, tuning.initial_cold), left)
        else:
            child_share = max(tuning.shortest_child, tuning.child_steps * search.requests / steps)
            _evolve(search, _initial_population(search, rounds, left, seed), child_share)
    polish(search, 1.0)


def _initial_population(search: ParallelSearch, rounds: int, left: float, seed: int) -> Population:
    """Members start from nothing, and so differ; with time for one round only, from the best."""
    threads, tuning = len(search.annealers), search.setup.tuning
    population = Population(search.setup, max(2, rounds * threads), random.Random(seed))
    population.add(search.best, tuning.spacing)
    starts: list[list[Route]] | None = [[]] * threads if rounds > 1 else None
    share = tuning.initial_share / rounds if rounds > 1 else (1 + tuning.initial_share) / 2
    for _ in range(rounds):
        schedule = _schedule(search, tuning.initial_hot, tuning.initial_cold)
        for found in _episodes(search, schedule, left * share, starts):
            population.add(found, tuning.spacing)
    return population


def _evolve(search: ParallelSearch, population: Population, share: float) -> None:
    tuning = search.setup.tuning
    while (left := 1 - tuning.last_polish - search.spent) > 0:
        children = [population.child() for _ in search.annealers]
        schedule = _schedule(search, tuning.child_hot, tuning.child_cold)
        for found in _episodes(search, schedule, min(left, share), children):
            population.add(found, tuning.spacing * left)


def _schedule(search: ParallelSearch, hot: float, cold: float) -> Schedule:
    """Prices rise for banked requests and fall while none is: the search skirts feasibility.

    If some requests cannot be served anyway, only their number counts.
    """
    if search.best.missing:
        return Schedule(hot, cold, price=math.inf)
    tuning = search.setup.tuning
    growth = tuning.growth * min(0.1, 15 / search.requests)
    relief = tuning.relief * min(3e-4, 0.02 / search.requests)
    return Schedule(hot, cold, tuning.price, growth, relief, learned=True, settling=tuning.settling)


def _episodes(
    search: ParallelSearch,
    schedule: Schedule,
    share: float,
    starts: list[list[Route]] | None = None,
) -> list[Candidate]:
    """Anneal a start on each thread, by default the best solution, for a share of the budget."""
    if search.spent >= 1:
        return []
    best, until = search.best, search.spent + share
    fleet = best.vehicles if best.vehicles and not best.missing else search.setup.room
    episode = partial(_episode, fleet=fleet, schedule=schedule, until=until)
    return search.round(episode, starts or [best.routes] * len(search.annealers))


def _episode(
    annealer: Annealer, routes: list[Route], fleet: int, schedule: Schedule, until: float
) -> None:
    annealer.start(sorted(routes, key=len)[-fleet:], fleet, schedule)
    annealer.advance(until)
