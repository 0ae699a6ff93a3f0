"""Simulated annealing over ruin and recreate, in which a request may stay banked at a price."""

import math

from numba import int64

from solvers.heuristics.data import Data
from solvers.heuristics.lns.bank import missing, price, raise_prices, total_cost
from solvers.heuristics.lns.eject import force_in
from solvers.heuristics.lns.recreate import best_place, recreate
from solvers.heuristics.lns.regrow import grow_route
from solvers.heuristics.lns.ruin import drop_faults, remove_route, remove_strings, swap_tails
from solvers.heuristics.lns.state import State
from solvers.heuristics.lns.vehicles import any_empty_route, change_fleet
from solvers.heuristics.plan import (
    BANKED,
    Plan,
    commit,
    copy_plan,
    insert,
    rollback,
)
from solvers.heuristics.rng import below, uniform
from solvers.jit import lean_kernel

FORCING = 0.3  # the chance of forcing a request that was banked before a step into a route
AROUND_BANKED = 0.8  # or else, of ruining around one
TAIL_SWAPS = 0.2  # the chance that a step starts with one


@lean_kernel
def construct(data: Data, plan: Plan, kept: Plan, state: State) -> None:
    """Offer each banked request once, in the bank's order from its end."""
    for place in range(plan.counts.banked - 1, -1, -1):
        pickup = plan.bank[place]
        _, pickup_after, delivery_after = best_place(data, plan, state, pickup, math.inf)
        if not pickup_after or insert(data, plan, pickup, pickup_after, delivery_after):
            commit(plan, kept)
        else:
            rollback(plan, kept)


@lean_kernel
def anneal(data: Data, plan: Plan, kept: Plan, best: Plan, state: State, steps: int) -> int:
    """Returns the steps made. `kept` is the current solution, and `best` the best that it met."""
    control, relief, lacking = state.control, 1.0, missing(data, kept)
    for step in range(steps):
        if control.until_complete and lacking == 0:
            return step
        if _attempt(data, plan, kept, state):
            commit(plan, kept)
            lacking = missing(data, kept)
            control.fewest_banked = min(control.fewest_banked, lacking)
            if _better(data, kept, best, control.fewest_vehicles):
                copy_plan(kept, best)
        else:
            rollback(plan, kept)
        raise_prices(data, kept, state)
        if lacking == 0:
            relief *= 1 - control.relief
    control.base *= relief
    for node in range(len(state.prices)):
        state.prices[node] *= relief
    return steps


@lean_kernel
def _attempt(data: Data, plan: Plan, kept: Plan, state: State) -> bool:
    """One step. The threshold is drawn first, so that a hopeless rebuild can stop early."""
    rng, bank = state.rng, plan.bank
    allowance = -state.control.temperature * math.log(1 - uniform(rng))
    first = plan.counts.banked
    for _ in range(min(first, 1 + below(rng, state.control.most_retried))):
        j, first = below(rng, first), first - 1
        bank[j], bank[first] = bank[first], bank[j]
        allowance += price(data, state, bank[first])
    _ruin(data, plan, state, first)
    drop_faults(data, plan)
    for i in range(plan.counts.touched):
        route = plan.touched[i]
        allowance += kept.routes[route].distance - plan.routes[route].distance
    feasible = recreate(data, plan, state, first, allowance)
    for i in range(plan.counts.touched):
        feasible &= plan.routes[plan.touched[i]].feasible
    return feasible


@lean_kernel
def _ruin(data: Data, plan: Plan, state: State, first: int) -> None:
    """The bank from position `first` on is to be offered again."""
    rng, control = state.rng, state.control
    if first < plan.counts.banked and uniform(rng) < FORCING:
        force_in(data, plan, state, plan.bank[plan.counts.banked - 1])
        if plan.counts.touched:
            return
    seed = 1 + below(rng, len(data.nodes) - 1)
    if first < plan.counts.banked and uniform(rng) < AROUND_BANKED:
        seed = plan.bank[first] if below(rng, 2) else int64(plan.visits[plan.bank[first]].partner)
    draw = uniform(rng)
    if draw < control.regrowing:
        if plan.visits[seed].route != BANKED:
            remove_route(data, plan, int64(plan.visits[seed].route))
        remove_strings(data, plan, state, seed)
        route = any_empty_route(data, plan, state, seed)
        if route >= 0:
            grow_route(data, plan, state, route, first)
        return
    change_fleet(data, plan, state, seed, first)
    if draw > 1 - TAIL_SWAPS and plan.counts.touched == 0:
        swap_tails(data, plan, state, seed)
    if plan.counts.touched == 0:
        remove_strings(data, plan, state, seed)


@lean_kernel
def _better(data: Data, plan: Plan, best: Plan, fewest_vehicles: bool) -> bool:
    more_missing = missing(data, plan) - missing(data, best)
    if more_missing:
        return more_missing < 0
    if fewest_vehicles and plan.counts.vehicles != best.counts.vehicles:
        return plan.counts.vehicles < best.counts.vehicles
    return total_cost(data, plan) < total_cost(data, best)
