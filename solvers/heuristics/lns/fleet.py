"""Serving every request with one vehicle fewer, again and again.

A request's price grows while it is banked, until it pushes out easier ones. The prices outlast each
dropped route, so they come to say how hard each request is. While the bank shrinks, they grow as
slowly as the budget allows: quick growth makes them uneven, dear requests are served at any
distance, and long routes leave no room for more. But some fleets yield only to quick prices, so
they hurry while it does not.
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
    """Drop one route after another. The nearer the next drop has come, the longer it is tried."""
    polish(search)  # the run may be cancelled before a route is dropped
    tuning, leader, fleet = search.setup.tuning, search.leader, len(search.best.routes)
    if fleet <= search.setup.least_fleet:
        return
    _start(search, fleet)
    reached, deadline = (fleet, 0), tuning.fleet_share
    dropped = progressed = search.spent
    while search.spent < deadline and _worth_shrinking(search, reached[0]):
        waited = (search.spent - progressed) / (deadline - progressed)
        leader.schedule = leader.schedule._replace(growth=_hurried(_growth(search), waited))
        advance(search, search.spent + tuning.round_share, dropping=True)
        if leader.reached < reached:
            dropped = search.spent if leader.reached[0] < reached[0] else dropped
            reached, progressed = leader.reached, search.spent
            patience = max(_patience(search, reached[1]), tuning.persistence * dropped)
            last = min(tuning.longest_share, max(tuning.fleet_share, dropped + tuning.overtime))
            deadline = min(last, search.spent + patience)


def _growth(search: ParallelSearch) -> float:
    """A larger bank shares a small one's. Or else each grows dear as it waits, and ejects many."""
    growth = search.setup.tuning.fleet_rise * search.requests / search.expected_steps
    return growth / max(1, search.leader.missing / SMALL_BANK)


def _hurried(growth: float, waited: float) -> float:
    """Every pace up to the quickest gets its turn, as `waited` goes from 0 to 1."""
    return growth * max(1, MOST_GROWTH / growth) ** waited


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
