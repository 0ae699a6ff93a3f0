"""Multipliers for the flows' conservation and the rows on plain arcs, by a primal-dual method.

It is restarted Halpern PDHG with reflection, in which the capacities are kept
by projection. Any multipliers give a bound, by one shortest path through the layers.
"""

import copy
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, vstack

from solvers.exact.drivers.flows.arcs import Arcs, Duals, Primal, shortest_path, step
from solvers.exact.drivers.flows.potentials import Potentials
from solvers.exact.models.model import Cut, Model, Stopped, watch
from solvers.problem.metrics import Floats

FIRST_EPOCH, GROWTH, LONGEST_EPOCH = 50, 1.2, 1000  # in steps between restarts
MOST_STEPS = 500_000
# The error, as a share of the cost, at which to look for cuts and at which to end.
ROUGH, FINE = 1e-3, 5e-7
IMBALANCE = 0.01  # the error that a unit of flow out of place counts as
MIN_VIOLATION = 1e-3  # less may be the method's own error


class Point(NamedTuple):
    primal: Primal
    potentials: Floats
    prices: Floats


class Sizes(NamedTuple):
    """Of the steps."""

    tour: Floats  # by plain arc
    flows: float
    potentials: Floats
    prices: Floats


class FlowRelaxation:
    """The model has the plain arcs and their cuts. Its `flows` are added here."""

    def __init__(self, model: Model) -> None:
        assert model.flows
        self.model, graph, (layers, plain, demands) = model, model.graph, model.flows
        self.arcs = Arcs(*(ends.astype(np.uint32) for ends in (layers.tails, layers.heads, plain)))
        self.costs = model.network.costs[graph.tails, graph.heads]
        self.potentials = Potentials(layers, [(0, [graph.end], []), *demands])
        # The rows on plain arcs: each stop is entered once, and then come the cuts.
        self.matrix = csr_array(graph.heads == np.arange(1, graph.end)[:, None], dtype=float)
        self.limits, self.prices = np.ones(graph.end - 1), np.zeros(graph.end - 1)
        self.equations, self.copies = graph.end - 1, np.bincount(plain, minlength=len(self.costs))
        count = len(plain)
        self.now = Primal(
            np.zeros(count), np.zeros((count, len(demands) + 1)), np.zeros(count, bool)
        )
        self.weight = float(self.costs.mean()) or 1.0  # of dual steps against primal ones
        self.bound, self.error, self.steps, self.epoch = 0.0, math.inf, 0, float(FIRST_EPOCH)

    @property
    def values(self) -> Floats:
        return np.bincount(self.arcs.plain, self.now.tour, len(self.costs)).astype(float)

    def rounds(self) -> Iterator[list[tuple[str, Cut]]]:
        """Solve, yield the violated cuts and add them. The last round has none."""
        while True:
            cuts = self._cuts_at(ROUGH) or self._cuts_at(FINE)
            yield cuts
            if not cuts:
                return
            self._add([cut for _, cut in cuts])

    def _cuts_at(self, error: float) -> list[tuple[str, Cut]]:
        while self.error > error:
            if self.steps >= MOST_STEPS:
                raise Stopped
            self._run_epoch()
        cuts = self.model.violated_cuts(self.values)
        return [(name, cut) for name, cut in cuts if cut.violation(self.values) > MIN_VIOLATION]

    def _add(self, cuts: list[Cut]) -> None:
        """And drop those that have no price."""
        columns, coefficients, limits, _ = zip(*cuts, strict=True)
        starts = np.cumsum([0, *map(len, columns)])
        entries = np.concatenate(coefficients), np.concatenate(columns), starts
        kept = (self.prices > 0) | (np.arange(len(self.prices)) < self.equations)
        self.matrix = vstack([self.matrix[kept], csr_array(entries, (len(cuts), len(self.costs)))])
        self.limits = np.append(self.limits[kept], limits)
        self.prices = np.append(self.prices[kept], np.zeros(len(cuts)))
        self.error, self.epoch = math.inf, FIRST_EPOCH

    def _duals(self) -> Duals:
        return Duals(self.costs + self.prices @ self.matrix, *self.potentials.at_nodes())

    def _run_epoch(self) -> None:
        """Each step is reflected, and drawn back towards the first ever less. The last is plain."""
        steps, sizes = int(self.epoch), self._sizes()
        anchor = Point(copy.deepcopy(self.now), self.potentials.values, self.prices)
        for count in range(1, steps):
            self._step(anchor, sizes, 2 * count / (count + 1), 1 / (count + 1))
        excess = self._step(anchor, sizes, 1.0, 0.0)
        self.now.live[:] = self.now.tour > 0
        self.steps, self.epoch = self.steps + steps, min(LONGEST_EPOCH, GROWTH * self.epoch)
        self._balance_weight(anchor, sizes)
        self.bound = max(self.bound, self._lagrangian())
        gap = abs(float(self.costs @ self.values) - self.bound) / max(1.0, self.bound)
        self.error = max(gap, IMBALANCE * np.abs(excess).max())

    def _sizes(self) -> Sizes:
        """Pock and Chambolle's: one over the sum of each column, and of each row."""
        entries, weight = abs(self.matrix), self.weight
        primal = 1 / (2 + entries.sum(axis=0)) / weight, 0.5 / weight
        return Sizes(
            *primal, weight * self.potentials.sizes, weight / (entries @ self.copies).clip(1)
        )

    def _step(self, anchor: Point, sizes: Sizes, new: float, back: float) -> Floats:
        """Mix these shares of the new point and the anchor. Returns the excess at each node."""
        watch(self.model.stop)
        potentials, old = self.potentials, self.potentials.values
        balance, totals = sums = np.zeros(old.shape), np.zeros(len(self.costs))
        points, scratch = (self.now, anchor.primal), np.zeros(old.shape[1])
        step(self.arcs, self._duals(), *points, sizes[:2], (new, back), sums, scratch)
        excess = potentials.excess(balance)
        potentials.values = old + new * sizes.potentials * excess + back * (anchor.potentials - old)
        prices = self.prices + sizes.prices * (self.matrix @ totals - self.limits)
        prices[self.equations :] = prices[self.equations :].clip(0)
        self.prices = (1 - new - back) * self.prices + new * prices + back * anchor.prices
        return excess

    def _balance_weight(self, anchor: Point, sizes: Sizes) -> None:
        """Towards that at which the primal and the dual side travel equally far in an epoch."""
        tour, flows, _ = anchor.primal
        primal = ((self.now.tour - tour) ** 2 / sizes.tour[self.arcs.plain]).sum()
        primal += ((self.now.flows - flows) ** 2).sum() / sizes.flows
        dual = ((self.potentials.values - anchor.potentials) ** 2 / sizes.potentials).sum()
        dual += ((self.prices - anchor.prices) ** 2 / sizes.prices).sum()
        if primal > 0 and dual > 0:
            self.weight *= min(2, max(0.5, (dual / primal) ** 0.25))

    def _lagrangian(self) -> float:
        length = shortest_path(self.arcs, self._duals(), self.model.graph.size)
        terms = [length, *(-self.prices * self.limits), *-self.potentials.at_sources()[1:]]
        return math.fsum(terms) - 1e-13 * (
            np.abs(terms).sum() + np.abs(self.potentials.values).sum()
        )
