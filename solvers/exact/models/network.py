"""The thesis's numbering, and the graphs whose arcs are a model's variables.

With n requests, 0 is the depot as the start, i a pickup, n + i its delivery, and 2n + 1 the depot
as the end. A route is a path from the start to the end.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from solvers.errors import SolverError
from solvers.exact.models.costs import Legs, is_whole, model_costs
from solvers.problem import Problem
from solvers.problem.metrics import Floats
from solvers.problem.solution import Routes

Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]

MIN_GAIN = 1e-7  # as a share of the cost; LP solvers are no more exact
GREAT_GAIN = 4  # times


@dataclass(frozen=True, eq=False)
class Graph:
    """Arc k is the model's column `first_column + k`."""

    requests: int
    tails: Ints
    heads: Ints
    stops: Ints  # the stop that each node stands for; a layered graph has many copies of each
    directed: bool = True
    first_column: int = 0

    @classmethod
    def of(cls, arcs: Mask, directed: bool = True) -> "Graph":
        tails, heads = np.array(np.nonzero(arcs))
        return cls(len(arcs) // 2 - 1, tails, heads, np.arange(len(arcs)), directed)

    @property
    def end(self) -> int:
        return 2 * self.requests + 1

    @property
    def size(self) -> int:
        return len(self.stops)

    @property
    def layered(self) -> bool:
        return self.size > self.end + 1

    @property
    def pickups(self) -> Ints:
        return np.arange(1, self.requests + 1)

    @cached_property
    def mirror(self) -> "Graph":
        """The same arcs with time running backwards: deliveries come first, and the end starts."""
        opposite = np.concatenate([[self.end], self.pickups + self.requests, self.pickups, [0]])
        return replace(self, tails=self.heads, heads=self.tails, stops=opposite[self.stops])


class Network:
    """A problem in the thesis's numbering, with costs fit for beating the `known` routes."""

    def __init__(self, problem: Problem, known: Routes | None = None) -> None:
        self.problem = problem
        self.requests = problem.requests
        self.end = problem.size
        self.nodes = np.concatenate([[0], *problem.pairs.T, [0]])  # the problem's own numbers
        self.distances = problem.distances[np.ix_(self.nodes, self.nodes)]
        self.known = known if known and self.legs(known) else []  # none, unless they serve all
        self.costs, self.unit, self.offset, self.whole_costs = model_costs(
            self.distances, self.arcs(), problem.fleet == 1, self.legs(self.known)
        )

    @property
    def is_exact(self) -> bool:
        """Whether a finished search is a proof. Whole distances are held to the last digit."""
        return self.whole_costs or not self.whole_distances

    @cached_property
    def whole_distances(self) -> bool:
        return is_whole(self.distances[self.arcs()])

    def is_coarser_than(self, other: "Network") -> bool:
        """A search is only as fine as its costs. After a great gain, it is done over."""
        finer = other.whole_costs or other.unit < self.unit / GREAT_GAIN
        return finer and not self.whole_costs

    def numbered(self, routes: Routes) -> Routes:
        """From the problem's own numbers."""
        number = np.argsort(self.nodes[:-1])
        return [number[route].tolist() for route in routes]

    def legs(self, routes: Routes) -> Legs | None:
        """None unless every request is served."""
        if sum(map(len, routes)) < 2 * self.requests:
            return None
        inner = self.numbered(routes)
        return [i for r in inner for i in (0, *r)], [j for r in inner for j in (*r, self.end)]

    def values(self, graph: Graph, routes: Routes) -> Mask:
        """The arcs of `graph` that the routes use."""
        used = np.zeros(0, dtype=np.int64)
        for route in self.numbered(routes):
            nodes = np.array([0, *route, self.end])
            nodes += graph.layered * (self.end + 1) * np.arange(len(nodes))
            ends = np.array([nodes[:-1], nodes[1:]])
            tails, heads = ends if graph.directed else np.sort(ends, axis=0)
            used = np.append(used, tails * graph.size + heads)
        return np.isin(graph.tails * graph.size + graph.heads, used)

    def require_known_among(self, arcs: Mask) -> None:
        if (legs := self.legs(self.known)) and not arcs[legs].all():
            raise SolverError("an arc of a verified solution was ruled out")

    def arcs(self) -> Mask:
        """The arcs that have a way, and that pairing and precedence leave possible."""
        n, end = self.requests, self.end
        arcs = ~np.eye(end + 1, dtype=bool) & np.isfinite(self.distances)
        arcs[:, 0] = arcs[end] = arcs[0, n + 1 :] = arcs[: n + 1, end] = False
        pickups = np.arange(1, n + 1)
        arcs[pickups + n, pickups] = False
        return arcs

    def cost(self, routes: Routes) -> float:
        """Infinite unless every request is served."""
        return float(self.costs[legs].sum()) if (legs := self.legs(routes)) else math.inf

    def length(self, routes: Routes) -> float:
        """Likewise, as a distance."""
        return math.fsum(self.distances[legs]) if (legs := self.legs(routes)) else math.inf

    def distance(self, cost: float) -> float:
        return self.offset + self.unit * cost

    def safe_distance(self, bound: float) -> float:
        """A bound on the cost as one on the distance, less any rounding, and whole if that is."""
        distance = self.distance(bound) * (1 - 1e-14)
        return math.ceil(distance) if self.whole_distances else distance

    def cutoff(self, cost: float) -> float:
        """A solution counts as better than `cost` if it is no dearer than this."""
        return cost - (1 - 1e-4 if self.whole_costs else MIN_GAIN * max(1.0, cost))

    def routes(self, graph: Graph, values: Floats) -> Routes:
        """The routes of an integer solution, in the problem's own numbers."""
        return [self.nodes[path[1:-1]].tolist() for path in paths(graph, values)]


def paths(graph: Graph, values: Floats) -> list[list[int]]:
    """The paths from the start to the end in an integer solution that has its degrees right."""
    used = np.flatnonzero(values[: len(graph.tails)] > 0.5)
    onward: list[list[int]] = [[] for _ in range(graph.size)]
    for tail, head in zip(graph.tails[used].tolist(), graph.heads[used].tolist(), strict=True):
        onward[tail].append(head)
        if not graph.directed:
            onward[head].append(tail)
    found = [[0, first] for first in onward[0]]
    for path in found:
        while path[-1] != graph.end:
            path.append(next(node for node in onward[path[-1]] if node != path[-2]))
    return found
