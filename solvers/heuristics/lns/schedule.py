"""How the temperature and the prices of banked requests move during one annealing."""

import math
from typing import NamedTuple

from solvers.heuristics.lns.tuning import Tuning

MOST_GROWTH = 0.1
DOUBLING = 0.05  # the share of an annealing in which an overdue bank doubles the growth


class Schedule(NamedTuple):
    """Temperatures and prices are in usual legs, and times are shares of the whole budget."""

    hot: float
    cold: float
    began: float = 0.0
    ends: float = 1.0
    price: float = math.inf  # of a banked request at the start; infinite to serve the most
    growth: float = 0.0  # of a request's price, for each step that it stays banked
    relief: float = 0.0  # the share by which all prices fall, for each step with an empty bank
    settling: float = 0.0  # below this temperature, growth and relief slow down
    due: float = 1.0  # the share of the annealing from which the bank should be empty

    def at(self, spent: float, last_complete: float) -> tuple[float, float, float]:
        """The temperature, growth and relief. `last_complete` is when the bank was last empty."""
        done = self._done(spent)
        temperature = self.hot * (self.cold / self.hot) ** done
        # Moving prices stir the routes as heat does. Relief ebbs faster, so the bank empties.
        calm = min(1.0, temperature / self.settling) if self.settling else 1.0
        haste = 2 ** (max(0.0, done - max(self.due, self._done(last_complete))) / DOUBLING)
        growth = min(MOST_GROWTH, self.growth * haste * math.sqrt(calm))
        return temperature, growth, self.relief * calm * math.sqrt(calm)

    def _done(self, spent: float) -> float:
        if not self.began < spent < self.ends:
            return float(spent >= self.ends)
        return (spent - self.began) / (self.ends - self.began)


STANDING = Schedule(1, 1)  # for a plan that is not annealed


def skirting(cooling: Schedule, tuning: Tuning, requests: float, steps: float) -> Schedule:
    """Prices rise for banked requests and fall while none is, so the search skirts feasibility.

    The more steps it has, the more slowly they move. Quick prices outgrow any distance, and the
    routes then freeze as soon as they serve all.
    """
    growth = tuning.growth * min(0.1, 15 / requests)
    relief = tuning.relief * min(3e-4, 0.02 / requests)
    pace = min(1.0, tuning.rise * requests / max(1.0, steps) / growth)
    prices = {"price": tuning.price, "growth": pace * growth, "relief": pace * relief}
    return cooling._replace(**prices, settling=tuning.settling, due=tuning.due)
