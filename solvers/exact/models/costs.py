"""Distances as costs that an LP solver can tell apart, without changing which routes are best.

Each stop is entered and left once, so what all its arcs have in common is set aside. An arc that is
dearer than a whole known solution is in no better one, so its cost is capped. A model's costs never
exceed the true ones, and so its bounds hold for those.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.problem.metrics import Floats

Mask = NDArray[np.bool_]
Legs = tuple[list[int], list[int]]  # the tails and the heads of a solution's arcs

MOST_EXACT = 1e7  # up to this total, an LP solver tells whole numbers apart
DEAREST_ORDINARY = 1e6  # arc
USUAL_TOTAL = 1e4
NEGLIGIBLE = 1e-7  # beside that total


class Costs(NamedTuple):
    """A solution's distance is at least `offset + unit * cost`; equal, if it beats the known."""

    matrix: Floats
    unit: float
    offset: float
    whole: bool  # and small enough for a proof to be exact


def is_whole(values: Floats) -> bool:
    return bool((values == np.floor(values)).all())


def model_costs(distances: Floats, arcs: Mask, one_route: bool, known: Legs | None) -> Costs:
    """`distances` run from the start, first, to the end, last. Only `arcs` can be used."""
    whole, total = is_whole(distances[arcs]), _total(distances, arcs, known)
    if distances.max(where=arcs, initial=0) <= DEAREST_ORDINARY and 1 <= total <= MOST_EXACT:
        return Costs(distances, 1.0, 0.0, whole)
    reduced, offset = _reduced(distances, arcs, one_route, whole)
    total = _total(reduced, arcs, known)
    if total == 0:  # no solution costs less
        return Costs(np.where(np.isinf(distances), math.inf, reduced > 0), 0.0, offset, True)
    usable = reduced[reduced <= total]
    unit = float(np.gcd.reduce(usable.astype(np.int64))) if whole else 0.0
    exact = total <= MOST_EXACT * unit
    unit = unit if exact else 2.0 ** round(math.log2(total / USUAL_TOTAL))
    costs = np.minimum(reduced, total + (unit if exact else total)) / unit
    costs[costs < NEGLIGIBLE] = 0.0
    return Costs(np.where(np.isinf(distances), math.inf, costs), unit, offset, exact)


def _total(costs: Floats, arcs: Mask, known: Legs | None) -> float:
    """Of the known solution, or else more than that of any."""
    if known:
        return float(costs[known].sum())
    dearest = costs.max(axis=1, where=arcs, initial=0)
    return float(dearest.sum() + len(costs) // 2 * dearest[0])


def _reduced(distances: Floats, arcs: Mask, one_route: bool, whole: bool) -> tuple[Floats, float]:
    """Less each node's cheapest way out and in. Symmetric distances stay symmetric."""
    once = np.ones(len(distances), dtype=bool)
    once[[0, -1]] = one_route

    def least(costs: Floats, axis: int) -> Floats:
        found = costs.min(axis=axis)
        return np.where(once & np.isfinite(found), found, 0.0)

    if np.array_equal(distances, distances.T):
        costs = np.where(arcs | arcs.T, distances, math.inf)
        out = into = least(costs, 1) // 2 if whole else least(costs, 1) / 2
    else:
        costs = np.where(arcs, distances, math.inf)
        into = least(costs - (out := least(costs, 1))[:, None], 0)
    return (costs - (out[:, None] + into)).clip(0), math.fsum([*out[:-1], *into[1:]])
