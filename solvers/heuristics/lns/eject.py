"""Making room for a banked request, by ejecting those that are served at its times."""

import math

from numba import int64

from solvers.heuristics.data import Data
from solvers.heuristics.insertion import best_insertion
from solvers.heuristics.lns.bank import price
from solvers.heuristics.lns.state import State
from solvers.heuristics.plan import BANKED, Plan, commit, head, insert, remove, rollback
from solvers.heuristics.rng import below, uniform
from solvers.jit import lean_kernel


@lean_kernel
def force_in(data: Data, plan: Plan, kept: Plan, state: State, pickup: int) -> None:
    """Bank requests of a nearby route until this one fits there. It may change nothing."""
    guided = uniform(state.rng) < state.tuning.guided
    rival = _cheapest_rival(data, plan, kept, state, pickup) if guided else 0
    route = int64(plan.visits[rival].route) if rival else _nearby_route(plan, state, pickup)
    if route == BANKED:
        return
    for _ in range(min(state.tuning.most_ejected, (plan.routes[route].stops + 1) // 2)):
        remove(data, plan, rival or _rival(data, plan, state, route, pickup))
        _, pickup_after, delivery_after = best_insertion(data, plan, pickup, route, math.inf)
        if pickup_after:
            insert(data, plan, pickup, pickup_after, delivery_after)
            break
        rival = 0


@lean_kernel
def _cheapest_rival(data: Data, plan: Plan, kept: Plan, state: State, pickup: int) -> int:
    """Of some requests, the one that makes room alone for the least distance and price; or 0."""
    commit(plan, kept)  # only the bank's order differs, and it must outlast the trials
    least, cheapest = math.inf, 0
    for _ in range(state.tuning.guided_routes):
        route = _nearby_route(plan, state, pickup)
        for _ in range(0 if route == BANKED else state.tuning.guided_rivals):
            rival = _rival(data, plan, state, route, pickup)
            remove(data, plan, rival)
            saved = kept.routes[route].distance - plan.routes[route].distance
            loss = price(data, state, rival) - saved
            cost, pickup_after, _ = best_insertion(data, plan, pickup, route, least - loss)
            if pickup_after:
                least, cheapest = loss + cost, rival
            rollback(plan, kept)
    return cheapest


@lean_kernel
def _nearby_route(plan: Plan, state: State, pickup: int) -> int:
    rank = below(state.rng, min(state.near.shape[1], state.tuning.neighbours))
    return int64(plan.visits[state.near[either_stop(plan, state, pickup), rank]].route)


@lean_kernel
def either_stop(plan: Plan, state: State, pickup: int) -> int:
    return pickup if below(state.rng, 2) else int64(plan.visits[pickup].partner)


@lean_kernel
def _rival(data: Data, plan: Plan, state: State, route: int, pickup: int) -> int:
    """The request that `route` serves just before or after a random moment in a window of this."""
    visits, node = plan.visits, data.nodes[either_stop(plan, state, pickup)]
    rival = last = int64(visits[head(plan, route)].next)
    while visits[last].next:
        last = int64(visits[last].next)
    late = min(node.late, visits[last].depart)  # a window need not close
    moment = node.early + (late - node.early) * uniform(state.rng)
    while rival != last and visits[rival].depart < moment:
        rival = int64(visits[rival].next)
    if below(state.rng, 2) and visits[rival].prev < len(data.nodes):
        rival = int64(visits[rival].prev)
    return int64(data.nodes[rival].pickup)
