"""The prefixes of one length that may still lead to a better tour.

Prefixes over the same stops share one bound, and only the shortest to each next stop is kept.
"""

from typing import NamedTuple

import numpy as np

from solvers.exact.drivers.prefixes.ascent import Pace, ascend
from solvers.exact.drivers.prefixes.relaxation import NEVER, Rest, Words
from solvers.exact.models.model import watch
from solvers.exact.models.network import Ints
from solvers.jit import kernel, lean_kernel
from solvers.problem.metrics import Floats
from solvers.stop import Stop

BATCH = 256  # groups between two looks at the clock


class Layer(NamedTuple):
    """A row for each prefix. Bit r of `picked` and `delivered` is request r."""

    picked: Ints
    delivered: Ints
    last: Ints
    cost: Floats
    bound: Ints
    previous: Ints  # its row in the layer before
    owner: Ints  # its row of prices, which it shares with its siblings

    @classmethod
    def empty_prefix(cls) -> "Layer":
        zero = np.zeros(1, dtype=np.int64)
        return cls(zero, zero, zero, np.zeros(1), zero, zero, zero)


class Goal(NamedTuple):
    costs: Floats
    scale: float  # from these costs to the relaxation's
    target: int  # a prefix whose bound is higher is dropped


class _Onward(NamedTuple):
    """For each group of prefixes and each next stop."""

    cost: Floats
    previous: Ints
    bound: Ints


def group_starts(layer: Layer) -> Ints:
    """Where each run of prefixes over the same stops begins, and the last one ends."""
    changes = np.diff(layer.picked, prepend=-1, append=-1) | np.diff(
        layer.delivered, prepend=0, append=0
    )
    return np.flatnonzero(changes)


def extend(
    layer: Layer, prices: Words, rest: Rest, goal: Goal, pace: Pace, stop: Stop
) -> tuple[Layer, Words]:
    """The prefixes that are one stop longer, sorted by their stops, and their prices."""
    starts, parts, new_prices, rows = group_starts(layer), [], [], 0
    for offset in range(0, len(starts) - 1, BATCH):
        watch(stop)
        batch = starts[offset : offset + BATCH + 1]
        shape = len(batch) - 1, len(goal.costs)
        onward = _Onward(np.full(shape, np.inf), np.zeros(shape, np.int64), np.full(shape, NEVER))
        improved = _bound_groups(layer, prices, batch, rest, goal, pace, onward)
        promising = onward.bound <= goal.target
        alive = promising.any(axis=1)
        parts.append(_children(layer, onward, promising, rows + np.cumsum(alive) - 1))
        new_prices.append(improved[alive])
        rows += alive.sum()
    longer = Layer(*map(np.concatenate, zip(*parts, strict=True)))
    order = np.lexsort((longer.picked, longer.delivered))
    return Layer._make(column[order] for column in longer), np.concatenate(new_prices)


def _children(layer: Layer, onward: _Onward, promising: np.ndarray, owners: Ints) -> Layer:
    requests = promising.shape[1] // 2 - 1
    groups, stops = np.nonzero(promising)
    previous, is_pickup = onward.previous[promising], stops <= requests
    bit = 1 << np.where(is_pickup, stops, stops - requests)
    return Layer(
        picked=layer.picked[previous] | bit,
        delivered=layer.delivered[previous] | bit * ~is_pickup,
        last=stops.copy(),
        cost=onward.cost[promising],
        bound=onward.bound[promising],
        previous=previous,
        owner=owners[groups],
    )


@kernel
def _bound_groups(
    layer: Layer, prices: Words, starts: Ints, rest: Rest, goal: Goal, pace: Pace, onward: _Onward
) -> Words:
    """Fill `onward`. Returns each group's prices, improved from its most promising prefix's."""
    improved = np.empty((len(starts) - 1, prices.shape[1]), np.int32)
    live = np.empty(len(rest.needs), np.int64)
    for group in range(len(starts) - 1):
        best, count = starts[group], 0
        for row in range(starts[group], starts[group + 1]):
            _offer_next_stops(layer, row, goal, onward, group)
            if layer.bound[row] < layer.bound[best]:
                best = row
        for k in range(prices.shape[1]):
            improved[group, k] = prices[layer.owner[best], k]
        for conflict in range(len(live)):
            live[count] = conflict
            count += rest.needs[conflict] & layer.picked[best] == 0
        _set_state(rest, layer.picked[best], layer.delivered[best], onward.cost[group], goal.scale)
        ascend(rest, live[:count], improved[group], onward.bound[group], goal.target, pace)
    return improved


@lean_kernel
def _offer_next_stops(layer: Layer, row: int, goal: Goal, onward: _Onward, group: int) -> None:
    requests = len(goal.costs) // 2 - 1
    for request in range(1, requests + 1):
        if not layer.delivered[row] >> request & 1:
            stop = request + requests * (layer.picked[row] >> request & 1)
            cost = layer.cost[row] + goal.costs[layer.last[row], stop]
            if cost < onward.cost[group, stop]:
                onward.cost[group, stop], onward.previous[group, stop] = cost, row
                onward.bound[group, stop] = layer.bound[row]


@lean_kernel
def _set_state(rest: Rest, picked: int, delivered: int, costs: Floats, scale: float) -> None:
    requests = rest.end // 2
    for request in range(1, requests + 1):
        rest.absent[request] = NEVER if picked >> request & 1 else -NEVER
        rest.absent[request + requests] = NEVER if delivered >> request & 1 else -NEVER
    for stop in range(len(costs)):
        rest.entry[stop] = (
            int(min(costs[stop] * scale, NEVER - 1)) if costs[stop] < np.inf else NEVER
        )
