"""Simulated annealing over ruin and recreate, in which a request may stay banked at a price."""

import math

from numba import int64

from solvers.heuristics.data import Data
from solvers.heuristics.lns.bank import (
    missing,
    prices,
    priority,
    raise_prices,
    shortfall,
    total_cost,
)
from solvers.heuristics.lns.eject import either_stop, force_in
from solvers.heuristics.lns.recreate import best_place, recreate
from solvers.heuristics.lns.regrow import grow_route
from solvers.heuristics.lns.ruin import (
    drop_faults,
    remove_nearby,
    remove_route,
    remove_strings,
    swap_tails,
)
from solvers.heuristics.lns.state import State
from solvers.heuristics.lns.vehicles import any_empty_route, change_fleet
from solvers.heuristics.plan import BANKED, Plan, commit, insert, rollback, touch
from solvers.heuristics.relinking import relink
from solvers.heuristics.rng import below, uniform
from solvers.jit import inlined_kernel, lean_kernel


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
    """Returns the steps made. `kept` is the current solution, and `best` the best that it met.

    The routes in which `best` differs from `kept` are those that count as touched in `best`.
    """
    control, relief, lacking = state.control, 1.0, missing(data, kept)
    for step in range(steps):
        if control.until_complete and lacking == 0:
            return step
        if control.dropping and lacking == 0 and plan.counts.vehicles > 1:
            _drop_route(data, plan, state)
        elif not _attempt(data, plan, kept, state):
            rollback(plan, kept)
        if plan.counts.touched:
            lacking = accept(data, plan, kept, best, state)
        raise_prices(data, kept, state)
        if lacking == 0:
            control.complete_steps += 1
            relief *= 1 - control.relief
    if relief < 1:
        for node in range(len(state.prices)):
            state.prices[node] *= relief
    return steps


@lean_kernel
def accept(data: Data, plan: Plan, kept: Plan, best: Plan, state: State) -> int:
    """Returns how many requests are now missing."""
    for i in range(plan.counts.touched):
        touch(best, plan.touched[i])
    commit(plan, kept)
    lacking = missing(data, kept)
    state.control.fewest_banked = min(state.control.fewest_banked, lacking)
    if _better(data, kept, best, state.control.fewest_vehicles):
        rollback(best, kept)
    return lacking


@lean_kernel
def _drop_route(data: Data, plan: Plan, state: State) -> None:
    """Bank the requests of the route with the fewest, and do without its vehicle."""
    routes, shortest = plan.routes, -1
    for route in range(plan.counts.slots):
        if routes[route].stops and (shortest < 0 or routes[route].stops < routes[shortest].stops):
            shortest = route
    remove_route(data, plan, shortest)
    state.control.fleet, state.control.fewest_banked = plan.counts.vehicles, len(plan.bank)


@lean_kernel
def _attempt(data: Data, plan: Plan, kept: Plan, state: State) -> bool:
    """One step. The threshold is drawn first, so that a hopeless rebuild can stop early."""
    allowance = -state.control.temperature * math.log(1 - uniform(state.rng))
    first = _retry_some(data, plan, state)
    allowance += prices(data, plan, state, first, plan.counts.banked)
    seed = _ruin(data, plan, kept, state, first)
    if seed and first and state.tuning.retried_neighbours:
        offered, first = first, _retry_neighbours(data, plan, state, seed, first)
        allowance += prices(data, plan, state, first, offered)
    drop_faults(data, plan)
    for i in range(plan.counts.touched):
        route = plan.touched[i]
        allowance += kept.routes[route].distance - plan.routes[route].distance
    feasible = recreate(data, plan, state, first, allowance)
    for i in range(plan.counts.touched):
        feasible &= plan.routes[plan.touched[i]].feasible
    return feasible


@inlined_kernel
def _retry_some(data: Data, plan: Plan, state: State) -> int:
    """Move a few requests to the bank's end, to be offered. Returns the position of the first."""
    rng, bank, first, rivals = state.rng, plan.bank, plan.counts.banked, state.tuning.retry_rivals
    for _ in range(min(first, 1 + below(rng, state.tuning.most_retried))):
        chosen = below(rng, first)
        for _ in range(below(rng, rivals + 1) if rivals else 0):
            rival = below(rng, first)
            if priority(data, bank[rival]) > priority(data, bank[chosen]):
                chosen = rival
        first -= 1
        bank[chosen], bank[first] = bank[first], bank[chosen]
    return first


@lean_kernel
def _retry_neighbours(data: Data, plan: Plan, state: State, seed: int, first: int) -> int:
    """Also offer the banked requests near `seed`. Returns the new `first`."""
    bank = plan.bank
    for stop in state.near[seed, : state.tuning.retried_neighbours]:
        if plan.visits[stop].route == BANKED:
            for place in range(first):
                if bank[place] == data.nodes[stop].pickup:
                    first -= 1
                    bank[place], bank[first] = bank[first], bank[place]
                    break
    return first


@lean_kernel
def _ruin(data: Data, plan: Plan, kept: Plan, state: State, first: int) -> int:
    """The bank from position `first` on is to be offered again. Returns the seed, if any."""
    rng = state.rng
    if first < plan.counts.banked and uniform(rng) < state.tuning.forcing:
        force_in(data, plan, kept, state, plan.bank[plan.counts.banked - 1])
        if plan.counts.touched:
            return 0
    seed = _draw_seed(state)
    if first < plan.counts.banked and uniform(rng) < state.tuning.around_banked:
        seed = either_stop(plan, state, plan.bank[first])
    draw = uniform(rng)
    if draw < state.tuning.regrowing:
        if plan.visits[seed].route != BANKED:
            remove_route(data, plan, int64(plan.visits[seed].route))
        remove_strings(data, plan, state, seed)
        route = any_empty_route(data, plan, state, seed)
        if route >= 0:
            grow_route(data, plan, state, route, first)
        return seed
    change_fleet(data, plan, state, seed, first)
    if plan.counts.touched == 0 and state.control.has_guide:
        _follow_guide(data, plan, state, seed)
    if draw > 1 - state.tuning.tail_swaps and plan.counts.touched == 0:
        swap_tails(data, plan, state, seed)
    if plan.counts.touched == 0:
        remove_nearby(data, plan, state, seed)
    elif state.tuning.further_ruin and uniform(rng) < state.tuning.further_ruin:
        remove_strings(data, plan, state, seed)
    return seed


@lean_kernel
def _follow_guide(data: Data, plan: Plan, state: State, seed: int) -> None:
    if uniform(state.rng) < state.tuning.relinking:
        stretch = state.scratch[: 1 + below(state.rng, state.tuning.longest_string)]
        relink(data, plan, state.guide, seed, stretch, state.rng)


@inlined_kernel
def _draw_seed(state: State) -> int:
    """Steps that stay in one place for a while find its legs in the processor's cache."""
    control, rng, chance = state.control, state.rng, state.tuning.refocusing
    if chance == 1 or not control.focus or uniform(rng) < chance:
        control.focus = state.seeds[below(rng, control.seeds)]
        return control.focus
    rank = below(rng, min(state.near.shape[1], state.tuning.neighbours))
    return int64(state.near[control.focus, rank])


@lean_kernel
def _better(data: Data, plan: Plan, best: Plan, fewest_vehicles: bool) -> bool:
    more_missing = shortfall(data, plan) - shortfall(data, best)
    if more_missing:
        return more_missing < 0
    if fewest_vehicles and plan.counts.vehicles != best.counts.vehicles:
        return plan.counts.vehicles < best.counts.vehicles
    return total_cost(data, plan) < total_cost(data, best)
