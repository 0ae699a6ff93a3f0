"""Pairing and precedence for several vehicles.

A request's route leads from the start to its pickup, on to its delivery without the depot, and on
to the end. Each leg counts only the arcs that windows and capacity allow on it, which makes these
reachability cuts as well.
"""

from collections.abc import Iterator

from solvers.exact.models.cuts.mincut import SINK, SOURCE, min_cuts, support
from solvers.exact.models.model import Cut
from solvers.exact.models.network import Graph
from solvers.exact.models.windows import Legs, Limits, possible_legs
from solvers.problem.metrics import Floats
from solvers.stop import Stop


class Pairing:
    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.legs: dict[int, Legs] = {}  # by pickup, for each arc of the graph

    def separate(self, graph: Graph, values: Floats, stop: Stop) -> Iterator[Cut]:
        for pickup in graph.pickups.tolist():
            if pickup not in self.legs:
                self.legs[pickup] = possible_legs(self.limits, pickup)[graph.tails, graph.heads]
            delivery = pickup + graph.requests
            # In the mirror the first leg runs from the delivery to the end. Its cut is found there,
            # close to the request, where it is sparse.
            for view, bit, source, sink in (
                (graph.mirror, 1, delivery, graph.end),
                (graph, 2, pickup, delivery),
                (graph, 4, delivery, graph.end),
            ):
                usable = self.legs[pickup] & bit > 0
                arcs = support(view, values * usable)
                for _, _, sides in min_cuts(
                    view, arcs, stop, below=1, sources=[source], sinks=[sink]
                ):
                    crossing = (sides[view.tails] == SOURCE) & (sides[view.heads] == SINK)
                    yield Cut.over(graph, -1.0 * (usable & crossing), -1)
