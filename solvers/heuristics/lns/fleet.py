"""Serving every request with one vehicle fewer, again and again."""

from functools import partial

from solvers.heuristics.lns.annealer import Annealer, Schedule
from solvers.heuristics.lns.distance import polish
from solvers.heuristics.lns.parallel import ParallelSearch
from solvers.heuristics.plan import Route

# A request's price grows while it is banked, until it pushes out easier ones.
SQUEEZING = Schedule(first_temperature=1.0, last_temperature=1.0, price=10.0, growth=0.1)
# As shares of the budget:
QUICK_ATTEMPT, LAST_ATTEMPT = 0.0075, 0.55
PATIENCE = 0.4  # without a smaller bank; divided by the size of the smallest so far
ROUND = 0.005


def squeeze(
    search: ParallelSearch, routes: list[Route], fleet: int, until: float = LAST_ATTEMPT
) -> bool:
    """Try to serve every request with `fleet` vehicles, starting from `routes`."""
    search.round(partial(Annealer.start, routes=routes, fleet=fleet, schedule=SQUEEZING))
    fewest, since = search.requests + 1, search.spent
    while True:
        banked = min(int(annealer.control["fewest_banked"]) for annealer in search.annealers)
        if banked < fewest:
            fewest, since = banked, search.spent
        if fewest == 0 or search.spent >= min(until, LAST_ATTEMPT, since + PATIENCE / fewest):
            return fewest == 0
        search.round(partial(Annealer.advance, until=search.spent + ROUND, until_complete=True))


def shrink_fleet(search: ParallelSearch) -> None:
    """Drop one route after another, for as long as that works."""
    while len(search.best.routes) > 1 and search.spent < LAST_ATTEMPT:
        if not _drop_route(search, search.spent + QUICK_ATTEMPT):
            polish(search)  # a long attempt follows, and the run may be cancelled during it
            if not _drop_route(search, LAST_ATTEMPT):
                return


def _drop_route(search: ParallelSearch, until: float) -> bool:
    """Bank the shortest route's requests and squeeze them in."""
    rest = sorted(search.best.routes, key=len)[1:]
    # Under the cost objective, a smaller fleet counts only if it is also the cheaper one.
    fits = bool(rest) and squeeze(search, rest, len(rest), until)
    return fits and len(search.best.routes) <= len(rest)
