"""Neighbouring routes of a plan, to be annealed apart from the others and then put back."""

from typing import Any, NamedTuple

import numpy as np
from numba import int64
from numpy.typing import NDArray

from solvers.heuristics.data import Data
from solvers.heuristics.lns.state import State
from solvers.heuristics.plan import BANKED, Plan, head, refresh
from solvers.heuristics.rng import below, uniform
from solvers.jit import lean_kernel
from solvers.problem.metrics import Floats

Numbers = NDArray[np.int64]

LINKS = 10  # a route's ties to others are its stops' nearest, this many of each


class Group(NamedTuple):
    """No two groups share a request or a vehicle, so their changes can all be kept."""

    routes: Numbers  # the plan's numbers for them, with a share of the empty ones at the end
    bank: Numbers
    stops: Numbers  # of the routes and the bank
    classes: Any  # where vehicles are unlike, their terms and the group's count of each


def whole(plan: Plan, state: State) -> Group:
    """All of the plan, as one group."""
    routes = np.append(np.flatnonzero(plan.routes["stops"]), _free_routes(plan, state))
    return Group(routes, plan.bank[: plan.counts["banked"]], np.arange(1, len(state.prices)), None)


def _free_routes(plan: Plan, state: State) -> Numbers:
    empty = np.flatnonzero(plan.routes["stops"] == 0)
    return empty[: state.control["fleet"] - plan.counts["vehicles"]]


def divide(data: Any, plan: Plan, state: State, sizes: list[int]) -> list[Group]:
    """Groups with these numbers of routes. Each is around a banked request, if there is one."""
    bank, count = plan.bank[: plan.counts["banked"]], len(sizes)
    ties, empty = np.where(plan.routes["stops"] > 0, 0.0, -np.inf), _free_routes(plan, state)
    taken, weights = [np.empty(size, np.int64) for size in sizes], np.empty(len(ties))
    owners = np.full(len(data.nodes), -1)
    for number, routes in enumerate(taken):
        _take_routes(plan, state, ties, weights, routes, owners, number)
    _share_bank(plan, state, owners)
    return [
        Group(
            np.append(routes, empty[number::count][: len(routes)]),
            bank[owners[bank] == number],
            np.flatnonzero(owners == number),
            _share_classes(data, plan, routes, number, count),
        )
        for number, routes in enumerate(taken)
    ]


def _share_classes(data: Any, plan: Plan, routes: Numbers, number: int, groups: int) -> Any:
    """A group has the vehicles of its routes, and a share of those that are free."""
    if isinstance(data, Data):
        return None
    classes, of_route = data.classes.copy(), plan.routes["vehicle_class"]
    used = np.bincount(of_route[plan.routes["stops"] > 0], minlength=len(classes))
    own = np.bincount(of_route[routes], minlength=len(classes))
    classes["count"] = own + (classes["count"] - used + groups - 1 - number) // groups
    return classes


@lean_kernel
def _take_routes(
    plan: Plan,
    state: State,
    ties: Floats,
    weights: Floats,
    taken: Numbers,
    owners: Numbers,
    group: int,
) -> None:
    """Each has the most ties to those before it. One that cannot be taken has minus infinity.

    Ties have random weights, or a request that stays banked would always meet the same routes.
    """
    visits, banked = plan.visits, plan.counts.banked
    for route in range(len(ties)):
        ties[route], weights[route] = min(ties[route], 0.0), uniform(state.rng) ** 2
    seed = plan.bank[below(state.rng, banked)] if banked else 1 + below(state.rng, len(owners) - 1)
    for end in (seed, int64(visits[seed].partner)):
        _tie(plan, state.near[end], ties, weights)
    for i in range(len(taken)):
        route = taken[i] = int(ties.argmax())
        ties[route] = -np.inf
        stop = int64(visits[head(plan, route)].next)
        while stop:
            owners[stop] = group
            _tie(plan, state.near[stop, :LINKS], ties, weights)
            stop = int64(visits[stop].next)


@lean_kernel
def _tie(plan: Plan, stops: NDArray[np.uint32], ties: Floats, weights: Floats) -> None:
    for i in range(len(stops)):
        route = plan.visits[stops[i]].route
        if route != BANKED:
            ties[route] += weights[route]


@lean_kernel
def _share_bank(plan: Plan, state: State, owners: Numbers) -> None:
    """A banked request joins the group of a random stop near it, if one of those has a group."""
    for i in range(plan.counts.banked):
        pickup = plan.bank[i]
        ends, seen = (pickup, int64(plan.visits[pickup].partner)), 0
        for rank in range(state.near.shape[1]):
            for end in ends:
                stop = state.near[end, rank]
                if owners[stop] >= 0 and plan.visits[stop].route != BANKED:
                    seen += 1
                    if below(state.rng, seen) == 0:
                        owners[ends[0]] = owners[ends[1]] = owners[stop]
            if seen and rank >= LINKS:
                break


@lean_kernel
def copy_routes(
    data: Data, source: Plan, routes: Numbers, target: Plan, places: Numbers, numbers: Numbers
) -> None:
    """Write `routes` over the target's `places`. `numbers` are the target's for each node."""
    for i in range(len(routes)):
        stop, last = source.visits[head(source, routes[i])].next, head(target, places[i])
        while stop:
            target.visits[last].next = numbers[stop]
            last, stop = numbers[stop], source.visits[stop].next
        target.visits[last].next = 0
        target.routes[places[i]].vehicle_class = source.routes[routes[i]].vehicle_class
        refresh(data, target, places[i])
