"""Subgradient steps on the prices of the relaxation."""

from typing import NamedTuple

import numpy as np

from solvers.exact.drivers.prefixes.relaxation import (
    MAX_PRICE,
    NEVER,
    Rest,
    Words,
    conflict_terms,
    span,
    weigh,
)
from solvers.exact.models.network import Ints
from solvers.jit import lean_kernel


class Pace(NamedTuple):
    steps: int
    length: float  # of the first step, as a share of Polyak's
    slowing: float  # after a step that gains nothing
    momentum: float
    aim: float  # as a multiple of the target
    refresh: int  # conflicts are repriced at every so many steps, since that is the dear part


@lean_kernel
def ascend(rest: Rest, live: Ints, prices: Words, bounds: Ints, target: int, pace: Pace) -> None:
    """Improve `prices`, raising the bound of each next stop, until all are above `target`."""
    for k in range(len(prices)):
        rest.trial[k], rest.direction[k] = prices[k], 0
    best, length = -NEVER, pace.length
    for step in range(pace.steps):
        if step % pace.refresh == 0:
            weigh(rest, live)
        value = span(rest) + conflict_terms(rest, live)
        first = _enter(rest, value, bounds, target)
        if first < 0:
            return
        value += rest.entry[first] + rest.trial[first]
        rest.slope[first] += 1
        if value > best:
            best = value
            for k in range(len(prices)):
                prices[k] = rest.trial[k]
        else:
            length *= pace.slowing
        reprice = (step + 1) % pace.refresh == 0
        _move(rest, live, length * (pace.aim * target - value), pace.momentum, reprice)


@lean_kernel
def _enter(rest: Rest, value: int, bounds: Ints, target: int) -> int:
    """Bound each next stop and bar those above `target`. Returns the cheapest left, or -1."""
    first, least = -1, NEVER
    for v in range(len(bounds)):
        if rest.entry[v] < NEVER:
            bound = value + rest.entry[v] + rest.trial[v]
            bounds[v] = max(bounds[v], bound)
            if bound > target:
                rest.entry[v] = NEVER
            elif bound < least:
                first, least = v, bound
    return first


@lean_kernel
def _move(rest: Rest, live: Ints, gain: float, momentum: float, reprice: bool) -> None:
    """Step so far that, were the bound linear, it would rise by `gain`."""
    width, trial, direction = len(rest.key), rest.trial, rest.direction
    for k in range(len(direction)):
        direction[k] = np.float32(momentum) * direction[k] + np.float32(rest.slope[k])
    norm = np.float64(1)
    for v in range(rest.end):
        norm += direction[v] ** 2
    if reprice:
        for c in live:
            if trial[width + c] or direction[width + c] > 0:
                norm += direction[width + c] ** 2
        for c in live:
            change = int(gain / norm * direction[width + c])
            trial[width + c] = min(max(trial[width + c] + change, 0), MAX_PRICE)
    for v in range(rest.end):
        trial[v] = min(max(trial[v] + int(gain / norm * direction[v]), -MAX_PRICE), MAX_PRICE)
