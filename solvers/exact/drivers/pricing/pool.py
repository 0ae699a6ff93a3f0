"""Pricing by inspection, once every route that could be in a better solution has been listed."""

import numpy as np

from solvers.exact.drivers.pricing.bits import Bits, lowest, packed, without_lowest
from solvers.exact.drivers.pricing.checks import check_costs
from solvers.exact.drivers.pricing.passes import Priced
from solvers.exact.models.partitioning import Paths, Prices
from solvers.jit import kernel
from solvers.problem.metrics import Floats
from solvers.stop import Stop

MOST_FOUND = 150


class Pool:
    efforts = 1

    def __init__(self, paths: Paths) -> None:
        self.paths = paths

    def price(self, prices: Prices, effort: int, stop: Stop) -> Priced:
        costs = self._costs(prices)
        negative = np.flatnonzero(costs < 0)
        chosen = negative[np.argsort(costs[negative])[:MOST_FOUND]]
        return Priced(self.paths[chosen], float(costs.min(initial=0)))

    def below(self, prices: Prices, gap: float) -> "Pool":
        return Pool(self.paths[self._costs(prices) <= gap])

    def _costs(self, prices: Prices) -> Floats:
        check_costs(prices, self.paths, costs := reduced_costs(self.paths, prices))
        return costs


def reduced_costs(paths: Paths, prices: Prices) -> Floats:
    entering = np.append(prices.requests, np.zeros(len(prices.arcs) - len(prices.requests)))
    return _sums(paths, prices.arcs - entering, cuts_of_requests(prices), prices.penalties)


def cuts_of_requests(prices: Prices) -> Bits:
    members = np.zeros((len(prices.requests), len(prices.triples)), dtype=bool)
    members[prices.triples.T, np.arange(len(prices.triples))] = True
    return packed(members)


@kernel
def _sums(paths: Paths, costs: Floats, cuts_of: Bits, penalties: Floats) -> Floats:
    sums, pending = np.zeros(len(paths)), np.zeros(cuts_of.shape[1], np.uint64)
    for row in range(len(paths)):
        total, here = 0.0, 0
        pending[:] = 0
        for position in range(1, paths.shape[1]):
            there = paths[row, position]
            total, here = total + costs[here, there], there
            if there == len(costs) - 1:
                break
            for word in range(len(pending) * (there < len(cuts_of))):
                met = pending[word] & cuts_of[there, word]
                pending[word] ^= cuts_of[there, word]
                while met:
                    total += penalties[64 * word + lowest(met)]
                    met = without_lowest(met)
        sums[row] = total
    return sums
