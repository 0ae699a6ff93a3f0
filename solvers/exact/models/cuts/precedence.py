"""Precedence in the undirected model.

A set with the start and a delivery, but neither its pickup nor the end, is visited twice.
"""

from collections.abc import Iterator

from solvers.exact.models.cuts.mincut import SINK, min_cuts, support
from solvers.exact.models.cuts.rows import resolved
from solvers.exact.models.model import Conflict, Cut
from solvers.exact.models.network import Graph
from solvers.problem.metrics import Floats
from solvers.stop import Stop


def separate(graph: Graph, values: Floats, stop: Stop) -> Iterator[Cut]:
    edges = support(graph, values, both_ways=True)
    inside, outside = [0, graph.pickups + graph.requests], [graph.pickups, graph.end]
    # The thesis's 4 counts the edge from the end to the start, which is left out here.
    for request, _, sides in min_cuts(graph, edges, stop, below=3, sources=inside, sinks=outside):
        yield resolved(graph, Conflict([sides == SINK], [request + 1]))
