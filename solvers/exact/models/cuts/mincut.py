"""Minimum cuts between groups of stops, in the arcs that a solution uses."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.errors import SolverError
from solvers.exact.models.model import MIN_VIOLATION, watch
from solvers.exact.models.network import Graph, Ints
from solvers.jit import kernel, lean_kernel
from solvers.problem.metrics import Floats
from solvers.stop import Stop

FREE, SOURCE, SINK, REMOVED = range(4)
EMPTY = 1e-9  # an arc with less carries nothing
BATCH = 128  # cuts between two looks at the clock

Roles = NDArray[np.int8]


class Support(NamedTuple):
    """The used arcs and their reverses. Those that leave node v are first[v] to first[v + 1]."""

    first: Ints
    heads: Ints
    reverse: Ints
    capacity: Floats


def support(graph: Graph, values: Floats, both_ways: bool = False) -> Support:
    used = np.flatnonzero(values > EMPTY)
    tails = np.concatenate([graph.tails[used], graph.heads[used]])
    heads = np.concatenate([graph.heads[used], graph.tails[used]])
    capacity = np.concatenate([values[used], values[used] * both_ways])
    order = np.argsort(tails, kind="stable")
    reverse = np.roll(np.argsort(order), len(used))[order]
    first = np.searchsorted(tails[order], np.arange(graph.size + 1))
    return Support(first, heads[order], reverse, capacity[order])


def min_cuts(
    graph: Graph,
    arcs: Support,
    stop: Stop,
    *,
    below: float,
    sources: Sequence[Any],
    sinks: Sequence[Any],
    removed: Sequence[Any] = (),
) -> Iterator[tuple[int, float, Roles]]:
    """Yield (query, capacity, each node's side) for the queries whose cut is under `below`.

    An entry of `sources`, `sinks` or `removed` is a stop, or an array with a stop for each query.
    The source side is the smallest there is.
    """
    stops = np.column_stack(np.broadcast_arrays(*sources, *sinks, *removed))
    parts = np.repeat([SOURCE, SINK, REMOVED], [len(sources), len(sinks), len(removed)])
    for offset in range(0, len(stops), BATCH):
        watch(stop)
        batch = stops[offset : offset + BATCH]
        roles = np.full((len(batch), graph.end + 1), FREE, dtype=np.int8)
        np.put_along_axis(roles, batch, parts, axis=1)
        given = roles.take(graph.stops, axis=1)
        sides = given.copy()
        flows = _cut_each(arcs, sides, below - MIN_VIOLATION)
        small = np.flatnonzero(flows < below - MIN_VIOLATION)
        _check_sides(given[small], sides[small])
        for query in small.tolist():
            yield offset + query, flows[query], sides[query]


def _check_sides(given: Roles, sides: Roles) -> None:
    """Any sides that keep the given roles make a valid cut, so this is all that a proof needs."""
    if not np.where(given == FREE, (sides == SOURCE) | (sides == SINK), sides == given).all():
        raise SolverError("a minimum cut has put a stop on the wrong side")


@kernel
def _cut_each(arcs: Support, roles: Roles, enough: float) -> Floats:
    """Each row's maximum flow, up to `enough`. Short of that, its free nodes are given a side."""
    size = roles.shape[1]
    flows, spare = np.zeros(len(roles)), np.empty_like(arcs.capacity)
    level, untried, work = np.empty(size, np.int64), arcs.first.copy(), np.empty(size, np.int64)
    for query in range(len(roles)):
        role = roles[query]
        for arc in range(len(spare)):
            spare[arc] = arcs.capacity[arc]
        # Dinic's method: push along all the shortest paths, then measure the distances again.
        while flows[query] < enough and _measure(arcs, spare, role, level, work):
            for node in range(size):
                untried[node] = arcs.first[node]
            for node in range(size):
                if role[node] == SOURCE:
                    flows[query] += _push(arcs, spare, role, level, untried, work, node)
        for node in range(size):
            if role[node] == FREE:
                role[node] = SOURCE if level[node] >= 0 else SINK
    return flows


@lean_kernel
def _measure(arcs: Support, spare: Floats, role: Roles, level: Ints, queue: Ints) -> bool:
    """Set each node's distance from the sources, or -1. Returns whether a sink was reached."""
    done, queued, reached = 0, 0, False
    for node in range(len(role)):
        level[node] = -1
        if role[node] == SOURCE:
            level[node], queue[queued] = 0, node
            queued += 1
    while done < queued:
        node = queue[done]
        done += 1
        for arc in range(arcs.first[node], arcs.first[node + 1]):
            head = arcs.heads[arc]
            if spare[arc] > EMPTY and level[head] < 0 and role[head] != REMOVED:
                level[head], queue[queued] = level[node] + 1, head
                queued += role[head] == FREE
                reached |= role[head] == SINK
    return reached


@lean_kernel
def _push(
    arcs: Support, spare: Floats, role: Roles, level: Ints, untried: Ints, path: Ints, source: int
) -> float:
    """Depth first from `source`, one level up at each step, until every such path is full."""
    pushed, depth = 0.0, 0
    while depth >= 0:
        node = arcs.heads[path[depth - 1]] if depth else source
        arc = untried[node]
        if role[node] == SINK:
            pushed += _augment(arcs, spare, path[:depth])
            depth = 0
        elif arc == arcs.first[node + 1]:
            level[node] *= -1  # a dead end
            depth -= 1
        elif spare[arc] > EMPTY and level[arcs.heads[arc]] == depth + 1:
            path[depth] = arc
            depth += 1
        else:
            untried[node] += 1
    return pushed


@lean_kernel
def _augment(arcs: Support, spare: Floats, path: Ints) -> float:
    amount = np.inf
    for arc in path:
        amount = min(amount, spare[arc])
    for arc in path:
        spare[arc] -= amount
        spare[arcs.reverse[arc]] += amount
    return amount
