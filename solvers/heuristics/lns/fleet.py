"""Serving every request with one vehicle fewer, again and again.

A request's price grows while it is banked, until it pushes out easier ones. The prices outlast each
dropped route, so they come to say how hard each request is. They grow as slowly as the budget
allows: quick growth makes them uneven, dear requests are served at any distance, and long routes
leave no room for more. But some fleets yield only to quick prices, so those get the last try.
"""

import math

from solvers.heuristics.lns.distance import polish
from solvers.heuristics.lns.parallel import ParallelSearch
from solvers.heuristics.lns.schedule import MOST_GROWTH, Schedule
from solvers.heuristics.lns.sharing import advance

SMALL_BANK = 6  # requests


def serve_all(search: ParallelSearch) -> None:
    """Try to empty the bank, with every vehicle that there is."""
    tuning = search.setup.tuning
    _start(search, search.setup.room)
    fewest, deadline = search.requests + 1, tuning.fleet_share
    while search.best.missing and search.spent < deadline:
        advance(search, search.spent + tuning.round_share, until_complete=True)
        if 0 < search.best.missing < fewest:
            fewest = search.best.missing
            deadline = min(tuning.fleet_share, search.spent + _patience(search, fewest))


def shrink_fleet(search: ParallelSearch) -> None:
    """Drop one route after another."""
    polish(search)  # the run may be cancelled before a route is dropped
    fleet = len(search.best.routes)
    if fleet > search.setup.least_fleet:
        _start(search, fleet)
        _drop_slowly(search, fleet)
        _drop_hastily(search)


def _drop_slowly(search: ParallelSearch, fleet: int) -> None:
    """The nearer the next drop has come, the longer it is tried."""
    tuning, leader = search.setup.tuning, search.leader
    reached, dropped, deadline = (fleet, 0), search.spent, tuning.fleet_share
    while search.spent < deadline and _worth_shrinking(search, reached[0]):
        _round(search, _growth(search))
        if leader.reached < reached:
            dropped = search.spent if leader.reached[0] < reached[0] else dropped
            reached = leader.reached
            patience = max(_patience(search, reached[1]), tuning.persistence * dropped)
            last = min(tuning.longest_share, max(tuning.fleet_share, dropped + tuning.overtime))
            deadline = min(last, search.spent + patience)


def _drop_hastily(search: ParallelSearch) -> None:
    """The growth passes through every pace up to the quickest, and again for each smaller bank."""
    tuning, leader = search.setup.tuning, search.leader
    last = min(tuning.longest_share, max(tuning.fleet_share, search.spent) + tuning.overtime)
    reached, began = leader.reached, search.spent
    while _worth_shrinking(search, reached[0]):
        span = min(_patience(search, reached[1]), tuning.overtime, last - began)
        if (waited := search.spent - began) >= span:
            return
        slowest = _growth(search)
        _round(search, slowest * max(1, MOST_GROWTH / slowest) ** (waited / span))
        if leader.reached < reached:
            reached, began = leader.reached, search.spent


def _round(search: ParallelSearch, growth: float) -> None:
    search.leader.schedule = search.leader.schedule._replace(growth=growth)
    advance(search, search.spent + search.setup.tuning.round_share, dropping=True)


def _growth(search: ParallelSearch) -> float:
    """A larger bank shares a small one's. Or else each grows dear as it waits, and ejects many."""
    growth = search.setup.tuning.fleet_rise * search.requests / search.expected_steps
    return growth / max(1, search.leader.missing / SMALL_BANK)


def _patience(search: ParallelSearch, banked: int) -> float:
    """For a bank that does not shrink. Long routes take in more of one than short routes do."""
    on_a_route = search.requests / max(1, len(search.best.routes))
    return search.setup.tuning.patience * math.sqrt(on_a_route) / max(1, banked)


def _worth_shrinking(search: ParallelSearch, fleet: int) -> bool:
    """Under the cost objective, a smaller fleet counts only if it is also the cheaper one."""
    return search.setup.least_fleet < len(search.best.routes) <= fleet + 1


def _start(search: ParallelSearch, fleet: int) -> None:
    tuning, began = search.setup.tuning, search.spent
    heat, span = (tuning.fleet_hot, tuning.fleet_hot / 4), (began, began + tuning.fleet_share)
    schedule = Schedule(*heat, *span, tuning.fleet_price, MOST_GROWTH)
    search.leader.start(search.best.routes, fleet, schedule)
