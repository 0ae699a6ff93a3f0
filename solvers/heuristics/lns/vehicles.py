"""Choosing the vehicles. Where they are all alike, there is nothing to choose."""

import math
from typing import Any

from numba import int64

from solvers.heuristics.data import Data
from solvers.heuristics.full import linking  # noqa: F401 (its imports register all bodies)
from solvers.heuristics.full.data import FullData
from solvers.heuristics.general.data import GeneralData
from solvers.heuristics.insertion import Place, best_insertion
from solvers.heuristics.lns.ruin import cut_after, remove_route, remove_strings
from solvers.heuristics.lns.state import State
from solvers.heuristics.plan import BANKED, Plan, empty_route, head, insert, refresh
from solvers.heuristics.rng import below, uniform
from solvers.jit import lean_kernel, specialised


@specialised
def new_route(data: Data, plan: Plan, state: State, pickup: int, bound: float) -> Place:
    """A route of the request's own, if that costs less than `bound`. A vehicle must be free."""
    return best_insertion(data, plan, pickup, empty_route(plan), bound)


@new_route.register(GeneralData, FullData)
def _new_route(data: GeneralData, plan: Plan, state: State, pickup: int, bound: float) -> Place:
    """The empty route takes the cheapest free class, which matters only if the place is used."""
    costs, chosen, counted = data.alone[pickup], -1, False
    for vehicle_class in range(len(costs)):
        if costs[vehicle_class] < bound:
            if not counted:
                _count_free(data, plan, state)
                counted = True
            if state.scratch[vehicle_class]:
                bound, chosen = costs[vehicle_class], vehicle_class
    if chosen < 0:
        return bound, 0, 0
    route = empty_route(plan)
    plan.routes[route].vehicle_class = chosen
    return bound, head(plan, route), head(plan, route)


@lean_kernel
def _count_free(data: GeneralData, plan: Plan, state: State) -> None:
    """Leave in `state.scratch` how many vehicles of each class are free."""
    for vehicle_class in range(len(data.classes)):
        state.scratch[vehicle_class] = data.classes[vehicle_class].count
    for route in range(plan.counts.slots):
        state.scratch[plan.routes[route].vehicle_class] -= plan.routes[route].stops > 0


@specialised
def any_empty_route(data: Data, plan: Plan, state: State, pickup: int) -> int:
    """An empty route, with a random free vehicle that may carry `pickup`; or -1."""
    return empty_route(plan) if plan.counts.vehicles < state.control.fleet else -1


@any_empty_route.register(GeneralData, FullData)
def _any_empty_route(data: GeneralData, plan: Plan, state: State, pickup: int) -> int:
    _count_free(data, plan, state)
    chosen, choices = -1, 0
    for vehicle_class in range(len(data.classes)):
        if state.scratch[vehicle_class] and data.calls[vehicle_class, pickup].charge < math.inf:
            choices += 1
            if below(state.rng, choices) == 0:
                chosen = vehicle_class
    if chosen < 0 or plan.counts.vehicles >= state.control.fleet:
        return -1
    route = empty_route(plan)
    plan.routes[route].vehicle_class = chosen
    refresh(data, plan, route)
    return route


@specialised
def change_fleet(data: Data, plan: Plan, state: State, seed: int, first: int) -> None:
    """Perhaps start a step with a change that insertion alone would rarely pay for."""


@change_fleet.register(GeneralData, FullData)
def _change_fleet(data: Any, plan: Plan, state: State, seed: int, first: int) -> None:
    draw, route = uniform(state.rng), int64(plan.visits[seed].route)
    tuning = state.tuning
    state.control.eager = uniform(state.rng) < tuning.eager
    closing = tuning.opening + tuning.closing
    if draw < tuning.opening:
        _open(data, plan, state, seed, first)
    elif route == BANKED:
        return
    elif draw < closing:
        remove_route(data, plan, route)
    elif draw < closing + tuning.splitting:
        _split(data, plan, state, seed)
    elif draw < closing + tuning.splitting + tuning.exchanging and len(data.classes) > 1:
        _exchange(data, plan, state, seed)


@lean_kernel
def _open(data: Any, plan: Plan, state: State, seed: int, first: int) -> None:
    """Put one of the requests to be offered on a new vehicle, which the others may then join."""
    remove_strings(data, plan, state, seed)
    if first < plan.counts.banked:
        pickup = plan.bank[first + below(state.rng, plan.counts.banked - first)]
        route = any_empty_route(data, plan, state, pickup)
        if route >= 0:
            insert(data, plan, pickup, head(plan, route), head(plan, route))


@lean_kernel
def _split(data: Any, plan: Plan, state: State, seed: int) -> None:
    """Give what follows `seed` to a new vehicle."""
    visits, one = plan.visits, int64(plan.visits[seed].route)
    two = any_empty_route(data, plan, state, int64(visits[seed].next))
    if two >= 0:
        last = cut_after(data, plan, seed)
        visits[head(plan, two)].next, visits[last].next = visits[last].next, 0
        refresh(data, plan, one)
        refresh(data, plan, two)


@lean_kernel
def _exchange(data: GeneralData, plan: Plan, state: State, seed: int) -> None:
    """Give the route of `seed` to another class: to a free vehicle, or in return for its own."""
    classes, route = len(data.classes), int64(plan.visits[seed].route)
    old = new = int64(plan.routes[route].vehicle_class)
    for _ in range(classes):
        new = (old + 1 + below(state.rng, classes - 1)) % classes
        if data.calls[new, seed].charge < math.inf:
            break
    if not data.classes[new].count:  # a group of routes may have no vehicle of a class
        return
    _count_free(data, plan, state)
    if not state.scratch[new]:
        other = below(state.rng, plan.counts.slots)
        while plan.routes[other].vehicle_class != new or not plan.routes[other].stops:
            other = (other + 1) % plan.counts.slots
        plan.routes[other].vehicle_class = old
        refresh(data, plan, other)
    plan.routes[route].vehicle_class = new
    refresh(data, plan, route)
