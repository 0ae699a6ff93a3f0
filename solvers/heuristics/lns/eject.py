"""Making room for a banked request, by ejecting those that are served at its times."""

import math

from numba import int64

from solvers.heuristics.data import Data
from solvers.heuristics.insertion import best_insertion
from solvers.heuristics.lns.ruin import remove_strings
from solvers.heuristics.lns.state import State
from solvers.heuristics.plan import BANKED, Plan, head, insert, remove
from solvers.heuristics.rng import below, uniform
from solvers.jit import lean_kernel


@lean_kernel
def force_in(data: Data, plan: Plan, state: State, pickup: int) -> None:
    """Bank requests of a nearby route until this one fits there. It may change nothing."""
    rng, ends = state.rng, (pickup, int64(plan.visits[pickup].partner))
    neighbour = state.near[
        ends[below(rng, 2)], below(rng, min(state.near.shape[1], state.tuning.forced_neighbours))
    ]
    route = int64(plan.visits[neighbour].route)
    if route == BANKED:
        return
    for _ in range(min(state.tuning.most_ejected, plan.routes[route].stops // 2)):
        rival = _rival(data, plan, state, route, ends[below(rng, 2)])
        remove(data, plan, int64(data.nodes[rival].pickup))
        _, pickup_after, delivery_after = best_insertion(data, plan, pickup, route, math.inf)
        if pickup_after:
            insert(data, plan, pickup, pickup_after, delivery_after)
            break
    if below(rng, 2):  # so that an ejected request may find a place in turn
        remove_strings(data, plan, state, plan.bank[plan.counts.banked - 1])


@lean_kernel
def _rival(data: Data, plan: Plan, state: State, route: int, stop: int) -> int:
    """The visit of `route` just before or after a random moment in the window of `stop`."""
    visits, node = plan.visits, data.nodes[stop]
    rival = last = int64(visits[head(plan, route)].next)
    while visits[last].next:
        last = int64(visits[last].next)
    late = min(node.late, visits[last].depart)  # a window need not close
    moment = node.early + (late - node.early) * uniform(state.rng)
    while rival != last and visits[rival].depart < moment:
        rival = int64(visits[rival].next)
    if below(state.rng, 2) and visits[rival].prev < len(data.nodes):
        return int64(visits[rival].prev)
    return rival
