"""Putting banked requests back, each at its cheapest place."""

import math

from numba import int64

from solvers.heuristics.data import Data
from solvers.heuristics.insertion import Place, best_insertion
from solvers.heuristics.lns.bank import price, priority
from solvers.heuristics.lns.state import FLOORS, State
from solvers.heuristics.lns.vehicles import new_route
from solvers.heuristics.plan import BANKED, Plan, insert
from solvers.heuristics.rng import below, uniform
from solvers.jit import lean_kernel


@lean_kernel
def recreate(data: Data, plan: Plan, state: State, first: int, allowance: float) -> bool:
    """Offer the bank from position `first` on. Gives up once `allowance` is spent."""
    _sort_bank(plan, state, first)
    if state.tuning.retry_rivals:
        _sort_by_priority(data, plan, first)
    for place in range(plan.counts.banked - 1, first - 1, -1):
        if allowance <= 0:
            return False
        pickup = plan.bank[place]
        left = min(price(data, state, pickup), allowance)
        bound = allowance if state.control.eager else left
        cost, pickup_after, delivery_after = best_place(data, plan, state, pickup, bound)
        allowance -= cost if pickup_after else left
        if pickup_after:
            insert(data, plan, pickup, pickup_after, delivery_after)
    return allowance > 0


@lean_kernel
def _sort_bank(plan: Plan, state: State, first: int) -> None:
    """Shuffle, then perhaps sort by falling key: the bank is emptied from its end."""
    bank, rng = plan.bank, state.rng
    for i in range(first + 1, plan.counts.banked):
        j = first + below(rng, i - first + 1)
        bank[i], bank[j] = bank[j], bank[i]
    order = below(rng, len(state.orders) + state.tuning.random_orders)
    by_price = state.control.growth > 0 and uniform(rng) < state.tuning.dearest_first
    if by_price or order < len(state.orders):
        keys, sign = (state.prices, -1.0) if by_price else (state.orders[order], 1.0)
        for i in range(first + 1, plan.counts.banked):
            pickup, j = bank[i], i
            while j > first and sign * keys[bank[j - 1]] < sign * keys[pickup]:
                bank[j] = bank[j - 1]
                j -= 1
            bank[j] = pickup


@lean_kernel
def _sort_by_priority(data: Data, plan: Plan, first: int) -> None:
    """Requests of equal priority keep their order."""
    bank = plan.bank
    for last in range(first + 1, plan.counts.banked):
        for i in range(last, first, -1):
            if priority(data, bank[i - 1]) <= priority(data, bank[i]):
                break
            bank[i - 1], bank[i] = bank[i], bank[i - 1]


@lean_kernel
def best_place(data: Data, plan: Plan, state: State, pickup: int, bound: float) -> Place:
    """The best place below `bound` in the likely routes; in all of them if there is no bound."""
    best = (bound, 0, 0)
    for i in range(plan.counts.touched):
        route = plan.touched[i]
        if plan.routes[route].stops:
            best = _cheaper(best, best_insertion(data, plan, pickup, route, best[0]))
    slots, floors = plan.counts.slots, state.floors[pickup]
    everywhere = bound == math.inf or slots <= 2 * state.tuning.near_stops
    near = 0 if everywhere else 2 * state.tuning.near_stops
    ends, turn = (pickup, int64(plan.visits[pickup].partner)), below(state.rng, slots)
    for i in range(slots if everywhere else near + state.tuning.far_routes):
        if i < near:
            rank = i + 1 if ends[0] == ends[1] else i >> 1
            route = int64(plan.visits[state.near[ends[i & 1], rank]].route)
            if route == BANKED:
                continue
        else:
            route = turn = turn + 1 if turn + 1 < slots else 0
        summary, floor = plan.routes[route], floors[route % FLOORS]
        known_too_dear = (floor.key == summary.key) & (floor.cost >= best[0])
        if not (known_too_dear | summary.touched | (summary.stops == 0)):
            place = best_insertion(data, plan, pickup, route, best[0])
            floor.key, floor.cost = summary.key, place[0]
            best = _cheaper(best, place)
    if plan.counts.vehicles < state.control.fleet:
        best = _cheaper(best, new_route(data, plan, state, pickup, best[0]))
    return best


@lean_kernel
def _cheaper(best: Place, place: Place) -> Place:
    """`place` was sought below the cost of `best`, so it is cheaper if it exists."""
    return place if place[1] else best
