"""Column generation, stabilised around the best duals so far.

The LP's duals must stay in a box around those (Marsten's boxstep), and are priced part of the way
back to them (Wentges's smoothing). Long routes make the LP so degenerate that it needs both.
"""

import math

import numpy as np

from solvers.exact.drivers.columns.master import ZERO, Master
from solvers.exact.drivers.pricing.passes import Pricing
from solvers.exact.drivers.pricing.pool import reduced_costs
from solvers.exact.models.partitioning import Paths, Prices
from solvers.metrics import Floats
from solvers.stop import Stop

SMOOTHING = 0.6
RADIUS = 0.02  # at first, as a share of a row's part of the cost
# The box grows when it holds no more columns, and slowly after a step that gained this share of
# what the LP promised.
GROWTH, SLOW_GROWTH, GOOD_STEP, WIDEST = 1.5, 1.1, 0.1, 1e6
TOLERANCE, SETTLED = 1e-11, 1e-4  # as shares of the cost
COLUMNS_PER_ROW = 5  # that are kept when there are twice as many


class Generation:
    def __init__(
        self, master: Master, pricing: Pricing, centre: Floats, steady: bool = True
    ) -> None:
        """Where pricing is cheap and exact, there is no need to be `steady`."""
        self.master, self.pricing, self.centre, self.steady = master, pricing, centre, steady
        self.radius = master.scale * (RADIUS / master.rows.requests if steady else 1)
        self.bound, self.proof = -math.inf, self.prices(centre)
        self.converged, self.rounds = False, 0
        self._least: float | None = None  # the least reduced cost seen at the centre
        self._most_columns = COLUMNS_PER_ROW * max(50, master.rows.requests)

    @property
    def estimate(self) -> float:
        """The bound at the centre, if no route is cheaper there than those seen."""
        return (
            -math.inf if self._least is None else self.master.rows.bound(self.centre, self._least)
        )

    def prices(self, duals: Floats) -> Prices:
        return self.master.rows.prices(self.master.costs, duals)

    def solve(self, stop: Stop) -> None:
        self._thin_out()
        self.master.set_box(self.centre, self.radius)
        self.master.solve(stop)

    def price(self, cutoff: float, stop: Stop) -> None:
        """Add columns, or widen the box, or find that the LP is solved or above `cutoff`."""
        self.rounds += 1
        master, before = self.master, self.estimate
        if not self._add_columns(cutoff, stop):
            self.converged = master.slack < ZERO or self.radius > WIDEST * master.scale
            self.radius *= GROWTH
        elif master.slack >= ZERO and self.estimate - before > GOOD_STEP * (master.value - before):
            self.radius *= SLOW_GROWTH

    def certify(self, stop: Stop) -> None:
        """Make the estimate a bound."""
        self._try(self.centre, self.prices(self.centre), self.pricing.efforts - 1, stop)

    def _add_columns(self, cutoff: float, stop: Stop) -> bool:
        master, effort = self.master, 0
        smooth = self.steady and SETTLED * master.scale < master.value - self.estimate < math.inf
        duals = master.duals + smooth * SMOOTHING * (self.centre - master.duals)
        own, prices = self.prices(master.duals), self.prices(duals)
        while self.bound <= cutoff:
            last = self.pricing.efforts - 1  # an exact pass may change it
            paths, estimate = self._try(duals, prices, effort, stop)
            if (reduced_costs(paths, own) < -TOLERANCE * master.scale).any() and master.add(paths):
                return True
            if effort < last and estimate > cutoff:
                effort += 1
            elif smooth:
                smooth, duals, prices = False, master.duals, own
            elif effort < last and (effort == 0 or master.slack < ZERO):
                effort += 1
            else:
                self.centre, self._least = duals, 0.0
                break
        return False

    def _try(self, duals: Floats, prices: Prices, effort: int, stop: Stop) -> tuple[Paths, float]:
        """The routes found, and the bound that would hold if none is cheaper."""
        rows, (paths, proven) = self.master.rows, self.pricing.price(prices, effort, stop)
        if (bound := rows.bound(duals, proven)) >= self.bound:
            self.bound, self.proof = bound, prices
        self._least = reduced_costs(paths, self.prices(self.centre)).min(initial=self._least or 0)
        least = reduced_costs(paths[:1], prices).min(initial=0)
        estimate = rows.bound(duals, least)
        if estimate >= self.estimate:
            self.centre, self._least = duals, least
        return paths, estimate

    def _thin_out(self) -> None:
        """More are kept each time, so that the rounds cannot go in circles."""
        master, most = self.master, self._most_columns
        if len(master.paths) > 2 * most and self.rounds:
            costs = reduced_costs(master.paths, self.prices(master.duals))
            master.keep(costs <= max(1e-9 * master.scale, np.partition(costs, most)[most]))
            self._most_columns += 20
