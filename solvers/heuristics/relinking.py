"""Path relinking: moving a solution towards another, its guide, one stretch of stops at a time."""

import math
from collections.abc import Sequence

import numpy as np
from numba import int64
from numpy.typing import NDArray

from solvers.heuristics.data import Data
from solvers.heuristics.insertion import best_insertion
from solvers.heuristics.plan import BANKED, Plan, insert, refresh, unlink
from solvers.heuristics.rng import Rng, below
from solvers.jit import lean_kernel

Guide = NDArray[np.int64]  # the stop after each stop, or 0 after the last of a route


def make_guide(routes: Sequence[list[int]], size: int) -> Guide:
    guide = np.zeros(size, np.int64)
    for route in routes:
        guide[route[:-1]] = route[1:]
    return guide


@lean_kernel
def relink(
    data: Data, plan: Plan, guide: Guide, stop: int, stretch: NDArray[np.int64], rng: Rng
) -> bool:
    """Where its route parts from the guide after `stop`, give it the guide's next stops.

    `stretch` is room for as many as are wanted. Returns whether there was such a place.
    """
    anchor = parting(plan, guide, stop)
    stop, count = guide[anchor], 0
    while stop and count < len(stretch):
        stretch[count], stop, count = stop, guide[stop], count + 1
    if count:
        graft(data, plan, anchor, stretch[:count], 1 + below(rng, count + 1))
    return count > 0


@lean_kernel
def parting(plan: Plan, guide: Guide, stop: int) -> int:
    """The first stop from this one on after which the guide goes elsewhere; or 0."""
    if plan.visits[stop].route == BANKED:
        return 0
    while stop and guide[stop] in (0, int64(plan.visits[stop].next)):
        stop = int64(plan.visits[stop].next)
    return stop


@lean_kernel
def graft(data: Data, plan: Plan, anchor: int, stretch: NDArray[np.int64], cut: int) -> None:
    """Serve the requests of `stretch` on the route of `anchor`, in place of `cut` stops after it.

    Both stops of a request move, wherever the other one lies. Those that were cut, and those that
    do not fit, end up in the bank. Requests that were banked before stay where they are in it.
    """
    visits, route = plan.visits, int64(plan.visits[anchor].route)
    for i in range(len(stretch)):
        pickup = int64(data.nodes[stretch[i]].pickup)
        stretch[i] = pickup if visits[pickup].route != BANKED else 0
        if stretch[i]:
            unlink(plan, pickup)
    # An unlinked visit keeps its `next`, which still leads along the old route.
    stop = int64(visits[anchor].next)
    for _ in range(cut):
        if stop and visits[stop].route != BANKED:
            unlink(plan, int64(data.nodes[stop].pickup))
        stop = int64(visits[stop].next)
    for i in range(plan.counts.touched):
        refresh(data, plan, plan.touched[i])
    for pickup in stretch:
        if pickup and plan.routes[route].feasible and plan.routes[route].stops:
            _, pickup_after, delivery_after = best_insertion(data, plan, pickup, route, math.inf)
            if pickup_after:
                insert(data, plan, pickup, pickup_after, delivery_after)
