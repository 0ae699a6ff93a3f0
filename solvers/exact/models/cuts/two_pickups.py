"""The two-pickup cut (section 4.3.1): a tour reaches one of two pickups before either delivery."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from solvers.exact.models.cuts.mincut import min_cuts, support
from solvers.exact.models.cuts.rows import crossing
from solvers.exact.models.model import Cut
from solvers.exact.models.network import Graph
from solvers.problem.metrics import Floats
from solvers.stop import Stop


def separate(graph: Graph, values: Floats, stop: Stop) -> Iterator[Cut]:
    pickups = np.array(np.triu_indices(graph.requests, 1)) + 1
    removed = [*(pickups + graph.requests), graph.end]
    arcs = support(graph, values)
    found = min_cuts(graph, arcs, stop, below=1, sources=[0], sinks=[*pickups], removed=removed)
    for _, _, sides in islice(found, 2 * graph.requests):
        yield crossing(graph, sides)
