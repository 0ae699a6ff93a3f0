"""The search: lengthen all prefixes by one stop until none is left, or they are whole tours.

One direction of travel is often far easier than the other, so both are tried, the one with fewer
prefixes going next.
"""

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from solvers.errors import SolverError
from solvers.exact.drivers.highs import Relaxation
from solvers.exact.drivers.prefixes.ascent import Pace
from solvers.exact.drivers.prefixes.layers import Goal, Layer, extend, group_starts
from solvers.exact.drivers.prefixes.relaxation import MAX_COST, make_rest
from solvers.exact.drivers.tree import Tree
from solvers.exact.models.model import Conflict, Cut, Model
from solvers.exact.models.network import Ints, Network
from solvers.problem import Problem
from solvers.problem.solution import Routes, checked_bound
from solvers.stop import Stop

MAX_REQUESTS = 62  # a bit each in a 64-bit word
MAX_GROUPS = 500_000  # in one layer: about a gigabyte
MAX_SLACK = 0.3  # of a root cut that is worth pricing
ROOT_PACE = Pace(steps=3000, length=0.5, slowing=0.997, momentum=0.8, aim=1.0, refresh=1)
PACE = Pace(steps=12, length=1.0, slowing=0.9, momentum=0.6, aim=1.006, refresh=3)
TRIAL_PACE = PACE._replace(steps=40)
EARLY_STEPS = 400  # halved with each stop, since all later prices descend from the first ones


def search(model: Model, tree: Tree, max_nodes: int | None, on_step: Callable[[], None]) -> None:
    """Try to beat `tree.cost` on the undirected model. Gives up if memory runs short."""
    network = model.network
    conflicts = _root_conflicts(model, tree, on_step)
    if tree.bound > network.cutoff(tree.cost):
        tree.finished = True
        return
    numberings = (model.graph.stops, model.graph.mirror.stops)
    directions = [_Direction(network, stops, conflicts, tree.cost) for stops in numberings]
    for direction in directions:
        direction.try_known_tour(model.stop)
    while not tree.finished:
        direction = min(directions, key=lambda direction: direction.groups)
        if direction.groups > MAX_GROUPS:
            return
        if max_nodes is not None and tree.nodes + direction.groups > max_nodes:
            tree.nodes = max_nodes
            return
        tree.nodes += direction.groups
        direction.advance(model.stop)
        direction.record(tree)
        on_step()


@cache
def compile_kernels() -> None:
    network = Network(Problem.create([(1, 2)], matrix=np.ones((3, 3))))
    _Direction(network, np.arange(4), [], 9.0).advance(Stop())


def _root_conflicts(model: Model, tree: Tree, on_step: Callable[[], None]) -> list[Conflict]:
    relaxation = Relaxation(model)
    found: dict[bytes, Cut] = {}
    tree.nodes = 1
    for cuts in relaxation.rounds():
        tree.raise_bound(checked_bound(relaxation.bound, tree.cost))
        tree.cuts.update(name for name, _ in cuts)
        found |= {cut.columns.tobytes(): cut for _, cut in cuts}
        on_step()
    tight = (cut for cut in found.values() if cut.violation(relaxation.values) > -MAX_SLACK)
    return [cut.conflict for cut in tight if cut.conflict]


class _Direction:
    """The prefixes of the tour, or, with the mirror's numbering of the `stops`, its suffixes."""

    def __init__(
        self, network: Network, stops: Ints, conflicts: list[Conflict], cost: float
    ) -> None:
        self.network, self.stops = network, stops
        costs = network.costs[np.ix_(stops, stops)]
        scale = 2.0 ** math.floor(math.log2(MAX_COST / cost))
        self.goal = Goal(costs, scale, math.floor(network.cutoff(cost) * scale))
        whole = np.minimum(costs * scale, MAX_COST).astype(np.int32)
        self.rest = make_rest(whole, [self._renumbered(conflict) for conflict in conflicts])
        self.layer, self.groups = Layer.empty_prefix(), 1
        self.prices = np.zeros((1, len(self.rest.trial)), dtype=np.int32)
        # Each layer's last stops and previous rows.
        self.history: list[tuple[np.ndarray, np.ndarray]] = []

    @property
    def mirrored(self) -> bool:
        return self.stops[0] != 0

    def try_known_tour(self, stop: Stop) -> None:
        """Search along its prefixes alone. With its cost as the target, none may be dropped."""
        network, layer, prices = self.network, self.layer, self.prices
        (tour,) = network.numbered(network.known)
        cost = network.cost(network.known)
        goal = self.goal._replace(target=math.ceil(cost * self.goal.scale))
        for following in self.stops[tour[::-1] if self.mirrored else tour]:
            layer, prices = extend(layer, prices, self.rest, goal, TRIAL_PACE, stop)
            layer = Layer._make(column[layer.last == following] for column in layer)
            if len(layer.last) != 1:
                raise SolverError("a false bound in the search by next stop drops a verified tour")
        self._check_cost(network.known, layer.cost[0] + goal.costs[layer.last[0], -1])

    def _check_cost(self, routes: Routes, cost: float) -> None:
        if not math.isclose(cost, self.network.cost(routes), rel_tol=1e-9):
            raise SolverError("the search by next stop has a false cost for a tour")

    def _renumbered(self, conflict: Conflict) -> Conflict:
        sets = (members[self.stops] for members in conflict.sets)
        return conflict._replace(sets=[~members if members[0] else members for members in sets])

    def advance(self, stop: Stop) -> None:
        depth = len(self.history)
        pace = PACE._replace(steps=max(PACE.steps, EARLY_STEPS >> depth)) if depth else ROOT_PACE
        self.layer, self.prices = extend(self.layer, self.prices, self.rest, self.goal, pace, stop)
        self.groups = len(group_starts(self.layer)) - 1
        self.history.append(
            (self.layer.last.astype(np.uint8), self.layer.previous.astype(np.int32))
        )

    def record(self, tree: Tree) -> None:
        if len(self.layer.last) and len(self.history) < 2 * self.network.requests:
            tree.raise_bound(self.layer.bound.min() / self.goal.scale)
            return
        totals = self.layer.cost + self.goal.costs[self.layer.last, -1]
        if totals.min(initial=math.inf) < tree.cost:
            tree.routes, tree.cost = [self._tour(totals.argmin())], float(totals.min())
            self._check_cost(tree.routes, tree.cost)
        tree.bound, tree.finished = tree.cost, True

    def _tour(self, row: np.intp) -> list[int]:
        backwards = []
        for last, previous in reversed(self.history):
            backwards.append(self.stops[last[row]])
            row = previous[row]
        return self.network.nodes[backwards if self.mirrored else backwards[::-1]].tolist()
