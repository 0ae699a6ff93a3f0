"""Serving every request with one vehicle fewer, again and again.

A request's price grows while it is banked, until it pushes out easier ones. The prices outlast each
dropped route, so they come to say how hard each request is. They grow as slowly as the budget
allows: quick growth makes them uneven, dear requests are served at any distance, and long routes
leave no room for more. They start so low that many requests leave at first and return one by one,
which regroups a large fleet far better than annealing does.
"""

from functools import partial

from solvers.heuristics.lns.annealer import Annealer, Schedule
from solvers.heuristics.lns.distance import polish
from solvers.heuristics.lns.parallel import ParallelSearch
from solvers.heuristics.lns.tuning import Tuning

GUESSED_STEPS = 1000  # for each request, until the search's speed is known


def serve_all(search: ParallelSearch) -> None:
    """Try to empty the bank, with every vehicle that there is."""
    tuning = search.setup.tuning
    _start(search, search.setup.room, _serving(tuning))
    fewest = search.requests + 1
    deadline = tuning.fleet_share
    while search.best.missing and search.spent < deadline:
        until = search.spent + tuning.round_share
        search.round(partial(Annealer.advance, until=until, until_complete=True))
        if 0 < search.best.missing < fewest:
            fewest = search.best.missing
            deadline = min(tuning.fleet_share, search.spent + tuning.patience / fewest)


def shrink_fleet(search: ParallelSearch) -> None:
    """Drop one route after another. The longer that has worked, the longer it is tried."""
    polish(search)  # the run may be cancelled before a route is dropped
    tuning, fleet = search.setup.tuning, len(search.best.routes)
    if fleet <= search.setup.least_fleet:
        return
    heat, began, first_step = tuning.fleet_temperature, search.spent, search.steps
    mean_cost = search.best.cost / search.requests / search.setup.unit
    price = max(tuning.fleet_price, tuning.least_price * mean_cost)
    _start(search, fleet, Schedule(heat, heat, price))
    reached, deadline = (fleet, 0), tuning.fleet_share
    success = 0.0  # how long the last drop took to reach
    progress = began  # when the bank last shrank
    while search.spent < deadline and _worth_shrinking(search, reached[0]):
        # One vehicle fewer of a few takes far longer routes, so there the pace soon doubles.
        doubling = max(tuning.doubling * reached[0], tuning.calm * success)
        haste = 2 ** ((search.spent - progress) / doubling)
        _pace(search, search.steps - first_step, search.spent - began, haste * mean_cost)
        if (now := _drop_routes(search, reached[0])) < reached:
            progress = search.spent
            success = progress - began if now[0] < reached[0] else success
            patience = max(tuning.patience / max(1, now[1]), success)
            last = max(tuning.fleet_share, min(tuning.longest_share, success + tuning.overtime))
            reached, deadline = now, min(last, progress + patience)
    if search.annealers[0].control["growth"] < tuning.most_growth * search.setup.unit:
        _rush(search, reached)


def _rush(search: ParallelSearch, reached: tuple[int, int]) -> None:
    """A last try from the best routes. Some fleets yield only to prices that spare no distance."""
    tuning, progress = search.setup.tuning, search.spent
    _start(search, len(search.best.routes), _serving(tuning))
    search.steer(tuning.rushing)
    while _worth_shrinking(search, reached[0]):
        patience = tuning.rush_patience / max(2, reached[1])
        if search.spent >= min(tuning.longest_share, progress + patience):
            break
        if (now := _drop_routes(search, reached[0])) < reached:
            reached, progress = now, search.spent
    search.steer(tuning)


def _serving(tuning: Tuning) -> Schedule:
    heat = tuning.serving_temperature
    return Schedule(heat, heat, tuning.serving_price, tuning.most_growth)


def _worth_shrinking(search: ParallelSearch, fleet: int) -> bool:
    """Under the cost objective, a smaller fleet counts only if it is also the cheaper one."""
    return search.setup.least_fleet < len(search.best.routes) <= fleet + 1


def _start(search: ParallelSearch, fleet: int, schedule: Schedule) -> None:
    search.round(partial(Annealer.start, routes=search.best.routes, fleet=fleet, schedule=schedule))


def _pace(search: ParallelSearch, steps: int, spent: float, scale: float) -> None:
    """So that over the phase, each place in the bank raises the mean price in step with `scale`."""
    tuning, requests = search.setup.tuning, search.requests
    in_all = tuning.fleet_share * steps / spent if steps and spent else GUESSED_STEPS * requests
    growth = scale * tuning.fleet_rise * requests / in_all
    for annealer in search.annealers:
        annealer.control["growth"] = annealer.unit * min(tuning.most_growth, growth)


def _drop_routes(search: ParallelSearch, fleet: int) -> tuple[int, int]:
    """One round, after which every thread has the smallest fleet. Returns the best `reached`."""
    until = search.spent + search.setup.tuning.round_share
    search.round(partial(Annealer.advance, until=until, dropping=True))
    leader = min(search.annealers, key=lambda annealer: annealer.reached)
    for annealer in search.annealers:
        if annealer.reached[0] > leader.reached[0]:
            annealer.follow(leader)
        if leader.reached[0] < fleet:
            annealer.learn()
    return leader.reached
