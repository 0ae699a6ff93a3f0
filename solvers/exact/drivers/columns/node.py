"""One node of the tree: generate columns, cut, and list the routes within the gap."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from solvers.exact.drivers.columns.generation import CERTIFY_EVERY, Generation
from solvers.exact.drivers.columns.goal import Goal
from solvers.exact.drivers.columns.master import Master
from solvers.exact.drivers.pricing.checks import check_listing
from solvers.exact.drivers.pricing.passes import NoRoom
from solvers.exact.drivers.pricing.pool import Pool, reduced_costs
from solvers.exact.models.cuts import subset_row
from solvers.exact.models.partitioning import Paths, Rows, served, totals
from solvers.problem.metrics import Floats
from solvers.stop import Stop

CUTS_PER_ROUND = 30
TAILING = 0.02  # a round of cuts that closes less of the gap is slow
MOST_SLOW = 2
# Labels for listing: between rounds of cuts, and as the last thing before branching.
QUICK_LISTING, LONG_LISTING = 300_000, 3_000_000
RETRY = 0.75  # how much narrower a gap must be than one that failed
MARGIN = 1e-10  # for rounding, as a share of the cost


class Node:
    def __init__(
        self, goal: Goal, rows: Rows, paths: Paths, duals: Floats, bound: float, pool: Pool | None
    ) -> None:
        self.goal, self.bound, self.pool = goal, bound, pool
        self._start = rows, paths, duals
        self._slow_rounds, self._before = 0, bound

    @property
    def closed(self) -> bool:
        return self.bound > self.goal.cutoff

    @cached_property
    def generation(self) -> Generation:
        """Made on first use, so that a waiting node holds no LP."""
        rows, paths, duals = self._start
        return self._generation_on(Master(rows, self.goal.costs, self.goal.scale, paths), duals)

    @property
    def master(self) -> Master:
        return self.generation.master

    def solve(self, stop: Stop) -> None:
        """Until it is closed or must be split. After `Stopped`, it goes on where it was."""
        while not self.closed:
            if not self.generation.converged:
                self._round(stop)
            elif not self._tighten(stop):
                return

    def _generation_on(self, master: Master, duals: Floats) -> Generation:
        if self.pool:
            return Generation(master, self.pool, duals, None)
        return Generation(master, self.goal.pricer, duals, self.goal.known)

    def _round(self, stop: Stop) -> None:
        goal, generation, master = self.goal, self.generation, self.master
        generation.solve(stop)
        whole = master.used[master.values > 0.5]
        once = served(whole, master.rows.requests)[:, 1:].sum(axis=0) == 1
        if once.all() and totals(goal.costs, whole).sum() <= goal.cutoff + MARGIN * goal.scale:
            goal.on_solution(whole)
        generation.price(goal.cutoff, stop)
        if not self.pool and generation.rounds % CERTIFY_EVERY == 0:
            prices = generation.prices(generation.centre)
            generation.take_bound(generation.centre, prices, goal.pricer.quick_bound(prices, stop))
        self.bound = max(self.bound, generation.bound)
        goal.on_round()

    @property
    def _gap(self) -> float:
        """No route with a higher reduced cost is in a solution that is wanted."""
        return self.goal.cutoff - self.generation.bound + MARGIN * self.goal.scale

    def _tighten(self, stop: Stop) -> bool:
        if self.pool:
            self.pool = self.pool.below(self.generation.proof, self._gap)
            return self._cut()
        return self._list(QUICK_LISTING, stop) or self._cut() or self._list(LONG_LISTING, stop)

    def _list(self, room: int, stop: Stop) -> bool:
        """From here on, price from a pool. Its routes need not keep to the branches on arcs."""
        goal, gap, prices, old = self.goal, self._gap, self.generation.proof, self.master
        if gap >= RETRY * goal.too_wide.get(room, math.inf):
            return False
        try:
            paths = goal.pricer.all_below(prices, goal.costs, gap, room, stop)
        except NoRoom:
            goal.too_wide[room] = gap
            return False
        check_listing(prices, goal.costs, gap, paths, self.generation.known_routes)
        goal.work["listed routes"] += len(paths)
        rows, self.pool, self._slow_rounds = replace(old.rows, branches=()), Pool(paths), 0
        first = paths[np.argsort(reduced_costs(paths, prices))[: 5 * rows.requests]]
        duals = np.delete(old.duals, slice(rows.first_cut, old.rows.first_cut))
        self._before = -math.inf
        self.generation = self._generation_on(Master(rows, goal.costs, goal.scale, first), duals)
        return True

    def _cut(self) -> bool:
        master, gain = self.master, self.bound - self._before
        if self._slow_rounds < MOST_SLOW:
            self._slow_rounds += gain < TAILING * (self.goal.cutoff - self._before)
        if self._slow_rounds >= MOST_SLOW:
            return False
        serves = served(master.used, master.rows.requests)
        cuts = subset_row.separate(serves, master.values, CUTS_PER_ROUND)
        if cuts:
            self.goal.work["cuts"] += len(cuts)
            self._before = self.bound
            master.renew_cuts(cuts)
            self.generation = self._generation_on(master, master.duals)
        return bool(cuts)
