"""Splitting a node whose LP solution is fractional."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from solvers.exact.drivers.columns.master import ZERO
from solvers.exact.drivers.columns.node import Node
from solvers.exact.drivers.pricing.pool import Pool
from solvers.exact.models.partitioning import Branch, Paths, served
from solvers.problem.metrics import Floats

FRACTIONAL = 1e-5


def children(node: Node) -> list[Node]:
    """None if there is nothing to split on."""
    master, fleet = node.master, node.master.values.sum()
    if master.slack >= ZERO:
        return []
    if abs(fleet - round(fleet)) > FRACTIONAL:
        limits = {"most": math.floor(fleet)}, {"fewest": math.ceil(fleet)}
        rest = master.paths, master.duals, node.bound, node.pool
        return [Node(node.goal, replace(master.rows, **limit), *rest) for limit in limits]
    return _on_a_pair(node, node.pool) if node.pool else _on_an_arc(node)


def _on_an_arc(node: Node) -> list[Node]:
    """By a row of the master: taking arcs out of the graph would break the dominance rule."""
    master, flows = node.master, np.zeros(node.goal.costs.shape)
    np.add.at(flows, (master.used[:, :-1], master.used[:, 1:]), master.values[:, None])
    flows[-1, -1] = 0
    if not (arc := _most_fractional(flows)):
        return []
    rows = master.rows
    halves = [
        replace(rows, branches=(*rows.branches, Branch(*arc, used))) for used in (False, True)
    ]
    duals = np.insert(master.duals, rows.first_cut, 0)
    return [Node(node.goal, half, master.paths, duals, node.bound, None) for half in halves]


def _on_a_pair(node: Node, pool: Pool) -> list[Node]:
    """Ryan and Foster's rule: two requests are on one route, or on two."""
    master = node.master
    serves = served(master.used, master.rows.requests)[:, 1:]
    if not (pair := _most_fractional(serves.T @ (master.values[:, None] * serves))):
        return []
    sides = [partial(_allowed, pair, together) for together in (False, True)]
    return [
        Node(
            node.goal,
            master.rows,
            side(master.paths),
            master.duals,
            node.bound,
            Pool(side(pool.paths)),
        )
        for side in sides
    ]


def _allowed(pair: tuple[int, int], together: bool, paths: Paths) -> Paths:
    one, other = ((paths == request + 1).any(axis=1) for request in pair)
    return paths[one == other if together else ~(one & other)]


def _most_fractional(flows: Floats) -> tuple[int, int] | None:
    apart = np.minimum(flows, 1 - flows)
    one, other = np.unravel_index(apart.argmax(), apart.shape)
    return (int(one), int(other)) if apart.max() > FRACTIONAL else None
