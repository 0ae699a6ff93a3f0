"""What time windows and capacity rule out before the search.

Distances need not obey the triangle inequality, so a stop that is left out of a route could have
made it quicker. All reasoning about part of a route therefore uses the quickest way between stops.
"""

from collections.abc import Iterator
from functools import cache
from itertools import pairwise, permutations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.exact.models.model import watch
from solvers.exact.models.network import Ints, Mask, Network
from solvers.jit import kernel, lean_kernel
from solvers.problem.metrics import Floats
from solvers.stop import Stop

MARGIN = 1e-8  # above the checker's tolerance, so that nothing it accepts is ruled out
ROUNDING = 1e-12

Legs = NDArray[np.uint8]


class Limits(NamedTuple):
    """Times run from the start of service at one node to the arrival at another."""

    early: Floats
    late: Floats
    direct: Floats
    quickest: Floats
    demand: Floats
    capacity: float


def tightened_limits(network: Network, stop: Stop) -> Limits:
    problem, nodes, n = network.problem, network.nodes, network.requests
    direct = problem.service[nodes, None] + problem.travel_times[np.ix_(nodes, nodes)]
    quickest = direct.copy()
    for via in range(1, network.end):
        watch(stop)
        np.minimum(quickest, quickest[:, via, None] + quickest[via], out=quickest)
    early, late = problem.early[nodes], problem.late[nodes]
    # No earliest timetable runs past the horizon, which stands in for a window that never closes.
    horizon = early.max() + direct.max(axis=1, where=np.isfinite(direct), initial=0).sum()
    late = np.minimum(late, horizon)
    late += MARGIN + ROUNDING * (np.abs(late).max() + abs(early[0]))
    pickups, deliveries = np.arange(1, n + 1), np.arange(n + 1, 2 * n + 1)
    legs = [(0, pickups), (pickups, deliveries), (deliveries, network.end)]
    for here, there in legs[:2]:
        early[there] = np.maximum(early[there], early[here] + quickest[here, there])
    for here, there in legs[:0:-1]:
        late[here] = np.minimum(late[here], late[there] - quickest[here, there])
    late[0] = early[0]
    capacity = problem.capacity * (1 + ROUNDING) + MARGIN
    return Limits(early, late, direct, quickest, problem.demand[nodes], capacity)


def possible_arcs(limits: Limits) -> Mask:
    """The arcs that some route over the requests at their two ends can use."""
    size = len(limits.early)
    arcs = np.zeros((size, size), dtype=bool)
    for stops, fits in (*_small_routes(limits, 1), *_small_routes(limits, 2)):
        nodes = [stop[fits] for stop in stops]
        arcs[0, nodes[0]] = arcs[nodes[-1], -1] = True
        for tails, heads in pairwise(nodes):
            arcs[tails, heads] = True
    return arcs & (limits.early[:, None] + limits.direct <= limits.late)


def possible_partners(limits: Limits) -> Mask:
    """For each two requests, counted from 0, whether they may share a route."""
    return np.any([fits for _, fits in _small_routes(limits, 2)], axis=0)


def _small_routes(limits: Limits, requests: int) -> Iterator[tuple[list[Ints], Mask]]:
    """For each order, the stops of all routes over one request or two, and which of them fit.

    What this rules out is never looked at again, so it is not compiled.
    """
    n = len(limits.early) // 2 - 1
    pickups = np.indices((n,) * requests) + 1
    for order in _orders(requests):
        stops = [pickups[slot // 2] + slot % 2 * n for slot in order]
        time, load, fits = limits.early[0], 0.0, (pickups[0] != pickups[-1]) | (requests == 1)
        for here, there in pairwise([0, *stops]):
            time = np.maximum(time + limits.quickest[here, there], limits.early[there])
            load = load + limits.demand[there]
            fits &= (time <= limits.late[there]) & (load <= limits.capacity)
        yield stops, fits


def possible_legs(limits: Limits, pickup: int) -> Legs:
    """Where each arc can lie on the route of a request.

    Bit 0 is on the way to the pickup, bit 1 from there to the delivery, and bit 2 after it.
    """
    legs = np.zeros(limits.direct.shape, dtype=np.uint8)
    partners = _mark_pairs(limits, pickup, _orders(1), _orders(2), legs)
    _mark_triples(limits, pickup, np.flatnonzero(partners), _orders(3), legs)
    return legs


@cache
def _orders(requests: int) -> Ints:
    """Every order of some requests' stops: 2k is the pickup of the k-th, 2k + 1 its delivery."""
    stops = range(2 * requests)
    every = permutations(stops)
    return np.array([o for o in every if all(o.index(k) < o.index(k + 1) for k in stops[::2])])


@kernel
def _mark_pairs(limits: Limits, pickup: int, alone: Ints, orders: Ints, legs: Legs) -> Mask:
    """Returns which pickups can share a route with this one."""
    partners = np.zeros(len(legs) // 2, np.bool_)
    _mark(limits, (pickup, 0, 0), alone, legs)
    for other in range(1, len(partners)):
        partners[other] = other != pickup and _mark(limits, (pickup, other, 0), orders, legs)
    return partners


@kernel
def _mark_triples(limits: Limits, pickup: int, partners: Ints, orders: Ints, legs: Legs) -> None:
    for j in range(len(partners)):
        for k in range(j):
            _mark(limits, (pickup, partners[j], partners[k]), orders, legs)


@lean_kernel
def _mark(limits: Limits, pickups: tuple[int, int, int], orders: Ints, legs: Legs) -> bool:
    """In each feasible order, mark the arcs that touch every request but perhaps the first."""
    n, length = len(legs) // 2 - 1, orders.shape[1]
    everyone, any_fits = (1 << length // 2) - 1, False
    for order in orders:
        if _fits(limits, pickups, order):
            any_fits, leg, tail, tail_bit = True, 1, 0, 0
            for slot in order:
                head, head_bit = pickups[slot // 2] + slot % 2 * n, 1 << slot // 2
                if 1 | tail_bit | head_bit == everyone:
                    legs[tail, head] |= leg
                tail, tail_bit, leg = head, head_bit, leg << (slot < 2)
            if 1 | tail_bit == everyone:
                legs[tail, -1] |= leg
    return any_fits


@lean_kernel
def _fits(limits: Limits, pickups: tuple[int, int, int], order: Ints) -> bool:
    n = len(limits.early) // 2 - 1
    here, time, load = 0, limits.early[0], 0.0
    for slot in order:
        there = pickups[slot // 2] + slot % 2 * n
        time = max(time + limits.quickest[here, there], limits.early[there])
        load += limits.demand[there]
        if time > limits.late[there] or load > limits.capacity:
            return False
        here = there
    return True
