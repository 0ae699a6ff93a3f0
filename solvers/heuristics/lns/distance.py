"""Shortening the routes: one long annealing or, given time, several and their children."""

import math
import random
from functools import partial

from solvers.heuristics.lns.annealer import Annealer, Candidate, Schedule
from solvers.heuristics.lns.parallel import ParallelSearch
from solvers.heuristics.lns.population import Population
from solvers.heuristics.plan import Route

POLISHING = Schedule(first_temperature=0.3, last_temperature=0.03, price=math.inf)
MOST_INITIAL = 16  # on each thread
SPACING = 0.15  # the share of arcs in which members must differ, at the start
# As shares of the budget:
FIRST_POLISH, LAST_POLISH = 0.005, 0.02
INITIAL_SHARE = 0.45  # of what is left
SHORTEST_CHILD = 1 / 3000


def polish(search: ParallelSearch) -> None:
    """Briefly shorten the best solution."""
    _episodes(search, POLISHING, FIRST_POLISH)


def shorten(search: ParallelSearch, seed: int) -> None:
    """Spend the rest of the budget. The first polish also shows how many steps that is."""
    polish(search)
    left = 1 - LAST_POLISH - search.spent
    if left > 0:
        steps, tuning = search.steps / search.spent, search.setup.tuning
        initial_steps = tuning.initial_steps * search.requests**tuning.initial_power
        affordable = INITIAL_SHARE * left * steps / initial_steps
        rounds = max(1, min(int(affordable), MOST_INITIAL))
        if rounds * len(search.annealers) == 1:
            _episodes(search, _schedule(search, tuning.initial_temperatures), left)
        else:
            child_share = max(
                SHORTEST_CHILD, tuning.child_steps * search.requests / max(1.0, steps)
            )
            _evolve(search, _initial_population(search, rounds, left, seed), child_share)
    _episodes(search, POLISHING, 1.0)


def _initial_population(search: ParallelSearch, rounds: int, left: float, seed: int) -> Population:
    """Members start from nothing, and so differ; with time for one round only, from the best."""
    threads = len(search.annealers)
    population = Population(search.setup.data, max(2, rounds * threads), random.Random(seed))
    population.add(search.best, SPACING)
    starts: list[list[Route]] | None = [[]] * threads if rounds > 1 else None
    share = left * INITIAL_SHARE / rounds if rounds > 1 else left * (1 + INITIAL_SHARE) / 2
    for _ in range(rounds):
        schedule = _schedule(search, search.setup.tuning.initial_temperatures)
        for found in _episodes(search, schedule, share, starts):
            population.add(found, SPACING)
    return population


def _evolve(search: ParallelSearch, population: Population, share: float) -> None:
    while (left := 1 - LAST_POLISH - search.spent) > 0:
        children = [population.child() for _ in search.annealers]
        schedule = _schedule(search, search.setup.tuning.child_temperatures)
        for found in _episodes(search, schedule, min(left, share), children):
            population.add(found, SPACING * left)


def _schedule(search: ParallelSearch, temperatures: tuple[float, float]) -> Schedule:
    """Prices rise for banked requests and fall while none is: the search skirts feasibility.

    If some requests cannot be served anyway, only their number counts.
    """
    if search.best.missing:
        return Schedule(*temperatures, price=math.inf)
    tuning = search.setup.tuning
    growth = tuning.growth * min(0.1, 15 / search.requests)
    relief = tuning.relief * min(3e-4, 0.02 / search.requests)
    return Schedule(*temperatures, price=tuning.price, growth=growth, relief=relief)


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
