"""The three path cuts (4.11-4.13), in the plain graph or the layered one (4.31-4.33).

A tour goes from the start to a pickup without its delivery, on to the delivery without the depot,
and on to the end without the pickup.
"""

from collections.abc import Iterator

from solvers.exact.models.cuts.mincut import min_cuts, support
from solvers.exact.models.cuts.rows import crossing
from solvers.exact.models.model import Cut
from solvers.exact.models.network import Graph
from solvers.problem.metrics import Floats
from solvers.stop import Stop


def separate(graph: Graph, values: Floats, stop: Stop) -> Iterator[Cut]:
    pickups, deliveries = graph.pickups, graph.pickups + graph.requests
    legs = (
        ([0], [pickups], [deliveries, graph.end]),
        ([pickups], [deliveries], [0, graph.end]),
        ([deliveries], [graph.end], [pickups, 0]),
    )
    # The mirror has the same legs, and gives the cut at the other end of each.
    for view in (graph, graph.mirror):
        arcs = support(view, values)
        for sources, sinks, removed in legs:
            for _, _, sides in min_cuts(
                view, arcs, stop, below=1, sources=sources, sinks=sinks, removed=removed
            ):
                yield crossing(view, sides)
