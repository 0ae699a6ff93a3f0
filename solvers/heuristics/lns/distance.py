"""Shortening the routes: one long annealing or a race of several, and then work on the best."""

from solvers.heuristics.lns.covering import cheapest_cover
from solvers.heuristics.lns.parallel import ParallelSearch
from solvers.heuristics.lns.race import race, rounds_of_starts
from solvers.heuristics.lns.schedule import Schedule
from solvers.heuristics.lns.sharing import advance, anneal_groups

GROUP_STOPS, LEAST_ROUTES = 200, 3  # of a group that is annealed again


def polish(search: ParallelSearch, share: float | None = None) -> None:
    """Shorten the best solution, by default briefly."""
    tuning, began = search.setup.tuning, search.spent
    ends = min(1.0, began + (share or tuning.round_share))
    _anneal_best(search, Schedule(tuning.polish_hot, tuning.polish_hot / 10, began, ends))


def shorten(search: ParallelSearch) -> None:
    """Spend the rest of the budget. The first polish also shows how many steps that is."""
    tuning, threads = search.setup.tuning, len(search.annealers)
    polish(search)
    ends = 1 - tuning.last_polish - tuning.cover_share
    left = ends - search.spent
    if left * search.expected_steps * threads > tuning.least_steps * search.requests:
        if covering := tuning.cover_share and search.best.routes and not search.best.missing:
            search.start_pools()
        _search_widely(search, ends - left * tuning.regroup_share)
        _regroup(search, ends)
        if covering:
            _cover(search)
        _regroup(search, 1 - tuning.last_polish)
    polish(search, 1.0)


def _search_widely(search: ParallelSearch, ends: float) -> None:
    tuning, share = search.setup.tuning, ends - search.spent
    if (rounds := rounds_of_starts(search, share)) * len(search.annealers) > 1:
        race(search, rounds, ends)
    else:
        _anneal_best(search, search.schedule(tuning.initial_hot, tuning.initial_cold, share))


def _anneal_best(search: ParallelSearch, schedule: Schedule) -> None:
    if search.spent < 1:
        search.leader.start(search.best.routes, search.fleet, schedule)
        advance(search, schedule.ends)


def _regroup(search: ParallelSearch, ends: float) -> None:
    """Anneal groups of the best routes again, each alone, and keep each result that is better."""
    tuning, leader = search.setup.tuning, search.leader
    if search.spent >= ends:
        return
    leader.start(search.best.routes, search.fleet)
    while (left := ends - search.spent) > 0 and (routes := int(leader.kept.counts["vehicles"])):
        size = min(routes, max(LEAST_ROUTES, round(GROUP_STOPS * routes / len(leader.nodes))))
        requests = search.requests * size / routes
        share = min(left, tuning.child_steps * requests / search.expected_steps)
        leader.follow(search.schedule(tuning.child_hot, tuning.child_cold, share, requests))
        sizes = [size] * min(len(search.annealers), routes // size)
        anneal_groups(search, sizes, leader.schedule, leader.schedule.ends, search.setup.task.plain)
    search.offer(leader.candidate())


def _cover(search: ParallelSearch) -> None:
    """Under an iteration limit it has no time limit of its own, so that the result repeats."""
    setup, leader, stop = search.setup, search.leader, search.setup.task.stop
    if search.spent >= 1:
        return
    share = setup.tuning.cover_share / (setup.tuning.cover_share + setup.tuning.last_polish)
    leader.start(search.best.routes, search.fleet)
    limit = stop.share(1.0 if stop.iterations else share)
    if leader.complete and (routes := cheapest_cover(setup, search.pools, leader.best, limit)):
        leader.start(routes, search.fleet)
        search.offer(leader.candidate())
