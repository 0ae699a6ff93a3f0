"""A race of several starts, and then of their children, in which the losers drop out."""

import random
from functools import partial

from solvers.heuristics.lns.annealer import Annealer, Candidate
from solvers.heuristics.lns.parallel import ParallelSearch
from solvers.heuristics.lns.population import Entry, Population
from solvers.heuristics.lns.schedule import Schedule


def rounds_of_starts(search: ParallelSearch, share: float) -> int:
    """How many starts each thread can afford in a race for this share of the budget."""
    tuning = search.setup.tuning
    needed = tuning.initial_steps * search.requests**tuning.initial_power
    steps = tuning.initial_share * share * search.expected_steps
    return min(int(steps / needed), tuning.most_initial)


def race(search: ParallelSearch, rounds: int, ends: float) -> None:
    tuning, threads = search.setup.tuning, len(search.annealers)
    population = Population(search.setup, rounds * threads, random.Random(search.setup.task.seed))
    population.add(search.best, tuning.spacing)
    share = tuning.initial_share * (ends - search.spent) / rounds
    # Starts from nothing differ most. With time for one round only, they are from the best.
    start = Entry([] if rounds > 1 else search.best.routes, guide=[])
    for _ in range(rounds):
        schedule = search.schedule(tuning.initial_hot, tuning.initial_cold, share)
        for found in _heat(search, schedule, [start] * threads):
            population.add(found, tuning.spacing)
    _evolve(search, population, ends)


def _evolve(search: ParallelSearch, population: Population, ends: float) -> None:
    """The population shrinks at an even pace, to a pair."""
    tuning, size, whole = search.setup.tuning, population.size, ends - search.spent
    share = max(tuning.shortest_child, tuning.child_steps * search.requests / search.expected_steps)
    while (left := ends - search.spent) > 0:
        population.size = max(2, round(size * left / whole))
        children = [population.child() for _ in search.annealers]
        schedule = search.schedule(tuning.child_hot, tuning.child_cold, min(left, share))
        for found in _heat(search, schedule, children):
            population.add(found, tuning.spacing * left)


def _heat(search: ParallelSearch, schedule: Schedule, entries: list[Entry]) -> list[Candidate]:
    """Anneal an entry on each thread."""
    if search.spent >= 1:
        return []
    found = search.round(partial(_anneal, fleet=search.fleet, schedule=schedule), entries)
    search.offer(min(found))
    return found


def _anneal(annealer: Annealer, entry: Entry, fleet: int, schedule: Schedule) -> Candidate:
    annealer.start(sorted(entry.routes, key=len)[-fleet:], fleet, schedule)
    if entry.guide:
        annealer.relink_to(entry.guide)
    annealer.advance(schedule.ends)
    return annealer.candidate()
