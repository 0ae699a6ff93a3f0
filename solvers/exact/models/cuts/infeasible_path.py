"""Paths that are late or overloaded.

The model's own time and load constraints hold only to the LP's tolerance. These cuts repeat the
arithmetic exactly, so that every route that passes them passes the checker.
"""

from collections.abc import Iterator

import numpy as np

from solvers.exact.models.model import Cut, watch
from solvers.exact.models.network import Graph, Network
from solvers.problem.metrics import Floats
from solvers.stop import Stop
from solvers.verify.tolerance import widened

MIN_VALUE = 0.05


class InfeasiblePaths:
    def __init__(self, network: Network) -> None:
        problem, nodes = network.problem, network.nodes
        self.early, self.late = problem.early[nodes].tolist(), widened(problem.late[nodes]).tolist()
        self.service, self.demand = problem.service[nodes].tolist(), problem.demand[nodes].tolist()
        self.travel = problem.travel_times[np.ix_(nodes, nodes)]
        self.capacity = widened(problem.capacity)

    def separate(self, graph: Graph, values: Floats, stop: Stop) -> Iterator[Cut]:
        onward: list[list[tuple[int, float]]] = [[] for _ in range(graph.size)]
        for arc in np.flatnonzero(values > MIN_VALUE).tolist():
            onward[graph.tails[arc]].append((int(graph.heads[arc]), float(values[arc])))
        for first in range(graph.end):
            watch(stop)
            for path in self._from(first, onward):
                yield _tournament(graph, path)

    def _from(self, first: int, onward: list[list[tuple[int, float]]]) -> Iterator[list[int]]:
        """The infeasible paths whose arcs fall short of full use by less than 1 in all."""
        stack = [([first], self.early[first], max(0.0, self.demand[first]), 0.0)]
        while stack:
            path, start, load, shortfall = stack.pop()
            here = path[-1]
            for there, value in onward[here]:
                if shortfall + 1 - value > 1 - MIN_VALUE or there in path:
                    continue
                arrival = start + self.service[here] + self.travel[here, there]
                time, held = max(arrival, self.early[there]), load + self.demand[there]
                if time > self.late[there] or held > self.capacity:
                    yield [*path, there]
                else:
                    stack.append(([*path, there], time, held, shortfall + 1 - value))


def _tournament(graph: Graph, path: list[int]) -> Cut:
    """Only the path itself has as many arcs that point forwards along it."""
    place = np.full(graph.size, np.nan)
    place[path] = np.arange(len(path))
    step = place[graph.heads] - place[graph.tails]
    at_depot = (graph.tails == 0) | (graph.heads == graph.end)  # many arcs may meet there
    return Cut.over(graph, (step == 1) | ((step > 1) & ~at_depot), len(path) - 2)
