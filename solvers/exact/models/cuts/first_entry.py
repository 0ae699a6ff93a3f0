"""The strengthened cut (4.15), which is the successor cut of Balas, Fischetti and Pulleyblank.

The arc by which a tour first enters a set of stops has at neither end a delivery whose pickup is
in the set. On the mirror graph this is their predecessor cut, about the last exit.
"""

from collections.abc import Iterator

import numpy as np
import pulp

from solvers.errors import SolverError
from solvers.exact.models.cuts.mincut import EMPTY, REMOVED, SINK, SOURCE, Support, support
from solvers.exact.models.cuts.rows import crossing
from solvers.exact.models.integer_program import solutions_below
from solvers.exact.models.model import MIN_VIOLATION, Cut, watch
from solvers.exact.models.network import Graph, Ints, Mask
from solvers.jit import kernel, lean_kernel
from solvers.problem.metrics import Floats
from solvers.stop import Stop


def separate(graph: Graph, values: Floats, stop: Stop) -> Iterator[Cut]:
    """Grow a set greedily from each stop."""
    arcs = support(graph, values)
    by_stop = np.argsort(graph.stops)
    delivery_of = np.zeros(graph.size, dtype=np.int64)  # 0 where the node is no pickup
    delivery_of[by_stop[graph.pickups]] = by_stop[graph.pickups + graph.requests]
    for seed in by_stop[graph.pickups].tolist():
        watch(stop)
        entering, members = _grow(arcs, delivery_of, seed)
        if entering < 1 - MIN_VIOLATION:
            yield _cut(graph, members)


def separate_exactly(graph: Graph, values: Floats, stop: Stop) -> Iterator[Cut]:
    """Solve the thesis's integer program (4.16-4.22), and use every solution met on the way."""
    lp = pulp.LpProblem("first_entry", pulp.LpMinimize)
    inside = {v: lp.add_variable(f"y_{v}", cat=pulp.LpBinary) for v in range(1, graph.end)}
    entering = []
    for arc in np.flatnonzero((values > EMPTY) & (graph.heads != graph.end)).tolist():
        tail, head = int(graph.tails[arc]), int(graph.heads[arc])
        pickups = [inside[v - graph.requests] for v in (tail, head) if v > graph.requests]
        counts = lp.add_variable(f"z_{arc}", 0, 1)
        lp += counts >= inside[head] - inside.get(tail, 0) - pulp.lpSum(pickups)
        entering.append(values[arc] * counts)
    lp += pulp.lpSum(inside.values()) >= 2
    lp.setObjective(pulp.lpSum(entering))
    for solution in solutions_below(lp, 1 - MIN_VIOLATION, list(inside.values()), stop):
        yield _cut(graph, np.pad(solution > 0.5, 1))


def _cut(graph: Graph, members: Mask) -> Cut:
    """Any set of stops makes a valid cut."""
    if members[0] or members[-1] or not members.any():
        raise SolverError("the set of a first-entry cut is empty, or has the depot")
    pickups = graph.stops[members & (graph.stops <= graph.requests)]
    too_early = np.isin(graph.stops, [*(pickups + graph.requests), graph.end])
    return crossing(graph, np.where(too_early, REMOVED, np.where(members, SINK, SOURCE)))


@kernel
def _grow(arcs: Support, delivery_of: Ints, seed: int) -> tuple[float, Mask]:
    """Add the best stop again and again. Returns the least entered set on the way."""
    size = len(delivery_of)
    sides = np.full(size, SOURCE)
    best, least = sides == SINK, np.inf
    entering, node = 0.0, seed
    while node:
        entering += _move(arcs, sides, node, SINK)
        if delivery_of[node]:
            entering += _move(arcs, sides, delivery_of[node], REMOVED)
        if entering < least - EMPTY:
            best, least = sides == SINK, entering
        node = _best_addition(arcs, delivery_of, sides)
    return least, best


@lean_kernel
def _best_addition(arcs: Support, delivery_of: Ints, sides: Ints) -> int:
    """The stop that adds least to the cut, or 0 if none is left."""
    best, least = 0, np.inf
    for node in range(1, len(sides) - 1):
        if sides[node] == SOURCE:
            change, delivery = _move(arcs, sides, node, SINK), delivery_of[node]
            if delivery:
                side = sides[delivery]
                change += _move(arcs, sides, delivery, REMOVED)
                sides[delivery] = side
            sides[node] = SOURCE
            if change < least:
                best, least = node, change
    return best


@lean_kernel
def _move(arcs: Support, sides: Ints, node: int, side: int) -> float:
    """Put `node` on another side, and return the change in the cut."""
    to_sinks = from_sources = 0.0
    for arc in range(arcs.first[node], arcs.first[node + 1]):
        to_sinks += arcs.capacity[arc] * (sides[arcs.heads[arc]] == SINK)
        from_sources += arcs.capacity[arcs.reverse[arc]] * (sides[arcs.heads[arc]] == SOURCE)
    before = to_sinks * (sides[node] == SOURCE) + from_sources * (sides[node] == SINK)
    sides[node] = side
    return from_sources * (side == SINK) - before
