"""Subtour elimination in the undirected model: every set of stops is entered and left."""

from collections.abc import Iterator

import numpy as np

from solvers.exact.models.cuts.mincut import SOURCE, min_cuts, support
from solvers.exact.models.cuts.rows import interrupted
from solvers.exact.models.model import Cut
from solvers.exact.models.network import Graph
from solvers.problem.metrics import Floats
from solvers.stop import Stop


def separate(graph: Graph, values: Floats, stop: Stop) -> Iterator[Cut]:
    edges, stops = support(graph, values, both_ways=True), np.arange(1, graph.end)
    for _, _, sides in min_cuts(graph, edges, stop, below=2, sources=[stops], sinks=[0, graph.end]):
        yield interrupted(graph, [sides == SOURCE], breaks=0)
