"""The multipliers of the flows' conservation, as a potential for each node and flow."""

from collections.abc import Sequence

import numpy as np

from solvers.exact.models.model import Demand
from solvers.exact.models.network import Graph
from solvers.problem.metrics import Floats

HUGE = 1e30


class Potentials:
    """The copies of a flow's source share one potential, and those of its sinks have 0."""

    def __init__(self, layers: Graph, demands: Sequence[Demand]) -> None:
        def marked(part: int) -> np.ndarray:
            return np.column_stack([np.isin(layers.stops, demand[part]) for demand in demands])

        self.sources, sinks, avoided = map(marked, range(3))
        self.inner = ~(self.sources | sinks | avoided)
        self.no_way_out, self.no_way_in = HUGE * (sinks | avoided), HUGE * (self.sources | avoided)
        self.values = np.zeros(self.inner.shape)
        degrees = np.bincount(np.append(layers.tails, layers.heads), minlength=layers.size)[:, None]
        # A step of one over the size of each row. A source's one potential is kept at every copy.
        self.sizes = 1 / np.where(self.sources, (self.sources * degrees).sum(axis=0), degrees).clip(
            1
        )
        self._source_rows = np.array([np.flatnonzero(flow) for flow in self.sources.T]).T
        self._flows = np.arange(len(demands))

    def at_nodes(self) -> tuple[Floats, Floats]:
        """For leaving and for entering."""
        return self.values + self.no_way_out, self.values - self.no_way_in

    def at_sources(self) -> Floats:
        return self.values[self._source_rows[0], self._flows]

    def excess(self, balance: Floats) -> Floats:
        """What leaves each node and does not enter it, less the unit that a source must send."""
        excess, sources = balance * self.inner, (self._source_rows, self._flows)
        excess[sources] = balance[sources].sum(axis=0) - 1
        return excess
