"""Generalized order constraints (4.7).

Let set k hold pickup k and the delivery of request k - 1, cyclically. If each set were visited in
one stretch, each would begin before the next, so one of them is interrupted. The sets may overlap,
as long as none holds the pickup of its own delivery.

A minimum cut gives the best set for each two requests, which is exact for two sets. Longer cycles
are shortest paths over those same sets.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from scipy.sparse.csgraph import csgraph_from_dense, shortest_path

from solvers.exact.models.cuts.mincut import SOURCE, min_cuts, support
from solvers.exact.models.cuts.rows import resolved
from solvers.exact.models.model import Conflict, Cut
from solvers.exact.models.network import Graph, Mask
from solvers.problem.metrics import Floats
from solvers.stop import Stop


def separate(graph: Graph, values: Floats, stop: Stop) -> Iterator[Cut]:
    slack = np.full((graph.requests, graph.requests), np.inf)
    sets = {}
    for i, j, set_slack, members in _linking_sets(graph, values, stop):
        slack[i, j], sets[i, j] = max(set_slack, 0.0) + 1e-9, members
    lengths, previous = shortest_path(csgraph_from_dense(slack, np.inf), return_predecessors=True)
    cycles = lengths + slack.T
    for first, last in enumerate(cycles.argmin(axis=1).tolist()):
        if cycles[first, last] < 1:
            backwards = [first, last]
            while backwards[-1] != first:
                backwards.append(previous[first, backwards[-1]])
            cycle = [sets[i, j] for j, i in pairwise(backwards)]
            yield resolved(graph, Conflict(cycle, [i + 1 for i in backwards[1:]]))


def _linking_sets(
    graph: Graph, values: Floats, stop: Stop
) -> Iterator[tuple[int, int, float, Mask]]:
    """Yield (i, j, slack, set): the least interrupted set with delivery i and pickup j.

    Requests count from 0 here. The slack is how often `values` interrupts the set, and is under 1.
    """
    n = graph.requests
    i, j = np.nonzero(~np.eye(n, dtype=bool))
    inside, outside = [i + 1 + n, j + 1], [i + 1, j + 1 + n, 0, graph.end]
    edges = support(graph, values, both_ways=True)
    for k, cut, sides in min_cuts(graph, edges, stop, below=4, sources=inside, sinks=outside):
        yield i[k], j[k], cut / 2 - 1, sides == SOURCE
