"""Taking part of a solution apart, around a seed stop."""

from numba import int64

from solvers.heuristics.data import Data
from solvers.heuristics.full.data import FullData
from solvers.heuristics.general.data import GeneralData
from solvers.heuristics.lns.state import State
from solvers.heuristics.plan import BANKED, Plan, head, refresh, unlink
from solvers.heuristics.rng import below, uniform
from solvers.jit import inlined_kernel, lean_kernel, specialised


@lean_kernel
def remove_nearby(data: Data, plan: Plan, state: State, seed: int) -> None:
    if uniform(state.rng) < state.tuning.radial:
        _remove_nearest(data, plan, state, seed)
    else:
        remove_strings(data, plan, state, seed)


@lean_kernel
def _remove_nearest(data: Data, plan: Plan, state: State, seed: int) -> None:
    """Bank the requests of three in four of the stops nearest `seed`, whatever their routes."""
    most = plan.counts.banked + 1 + below(state.rng, state.tuning.most_radial)
    for i in range(state.near.shape[1]):
        stop = state.near[seed, i]
        if plan.visits[stop].route != BANKED and (i == 0 or below(state.rng, 4)):
            unlink(plan, int64(data.nodes[stop].pickup))
            if plan.counts.banked == most:
                break
    for i in range(plan.counts.touched):
        refresh(data, plan, plan.touched[i])


@lean_kernel
def remove_strings(data: Data, plan: Plan, state: State, seed: int) -> None:
    """Bank the requests of a string of stops in each of a few routes near `seed`."""
    rng = state.rng
    wanted = 1 + below(rng, state.tuning.most_routes)
    for i in range(state.near.shape[1]):
        stop = int64(state.near[seed, i])
        route = int64(plan.visits[stop].route)
        if route != BANKED and not plan.routes[route].touched:
            length = 1 + below(rng, min(state.tuning.longest_string, plan.routes[route].stops))
            _remove_string(data, plan, state, stop, length)
            refresh(data, plan, route)
            if plan.counts.touched >= wanted:
                break


@lean_kernel
def _remove_string(data: Data, plan: Plan, state: State, stop: int, length: int) -> None:
    """Bank `length` stops in a row around `stop`, which may have a gap of spared ones."""
    visits = plan.visits
    spared = _draw_spared(state, length, plan.routes[visits[stop].route].stops)
    gap = 1 + below(state.rng, length - 1) if spared else length
    for _ in range(below(state.rng, length + spared)):
        if visits[stop].prev < len(data.nodes):
            stop = int64(visits[stop].prev)
    # An unlinked visit keeps its `next`, which still leads along the old route.
    for i in range(length + spared):
        if visits[stop].route != BANKED and not gap <= i < gap + spared:
            unlink(plan, int64(data.nodes[stop].pickup))
        stop = int64(visits[stop].next)
        if stop == 0:
            break


@inlined_kernel
def _draw_spared(state: State, length: int, stops: int) -> int:
    chance = state.tuning.split_strings
    if chance == 0 or length == 1 or uniform(state.rng) >= chance:
        return 0
    spared = 1
    while length + spared < stops and uniform(state.rng) < state.tuning.split_growth:
        spared += 1
    return spared


@lean_kernel
def swap_tails(data: Data, plan: Plan, state: State, seed: int) -> None:
    """Continue from `seed` with the tail of a nearby route, which takes the seed's tail in return.

    Requests that are aboard at either cut go to the bank, and so do those that make a route late.
    """
    visits = plan.visits
    one = int64(visits[seed].route)
    if one == BANKED:
        return
    for i in range(below(state.rng, state.tuning.tail_neighbours), state.near.shape[1]):
        stop = int64(state.near[seed, i])
        two = int64(visits[stop].route)
        if two != BANKED and two != one and _tails_fit(data, plan, seed, stop):
            before = int64(visits[stop].prev)
            first, second = cut_after(data, plan, seed), cut_after(data, plan, before)
            visits[first].next, visits[second].next = visits[second].next, visits[first].next
            refresh(data, plan, one)
            refresh(data, plan, two)
            _mend(data, plan, one, first)
            _mend(data, plan, two, second)
            return


@lean_kernel
def _tails_fit(data: Data, plan: Plan, seed: int, stop: int) -> bool:
    ours, theirs = plan.visits[seed], plan.visits[stop]
    onward = ours.depart + data.travel[seed, stop] <= theirs.latest
    return onward and plan.visits[theirs.prev].depart <= plan.visits[ours.next].latest


@lean_kernel
def cut_after(data: Data, plan: Plan, last: int) -> int:
    """Bank the requests that are aboard on leaving `last`. Returns the visit before the cut."""
    visits = plan.visits
    route = visits[last].route
    # A load of -1 marks the tail, until the caller refreshes the route.
    stop = int64(visits[last].next)
    while stop:
        visits[stop].load = -1.0
        stop = int64(visits[stop].next)
    stop = int64(last)
    while stop < len(data.nodes):
        if data.nodes[stop].pickup == stop and visits[visits[stop].partner].load == -1.0:
            unlink(plan, int(stop))
        stop = int64(visits[stop].prev)
    while visits[last].route != route:
        last = int64(visits[last].prev)
    return last


@specialised
def _mend(data: Data, plan: Plan, route: int, joint: int) -> None:
    while not plan.routes[route].feasible and plan.visits[joint].next:
        unlink(plan, int64(data.nodes[plan.visits[joint].next].pickup))
        refresh(data, plan, route)


@_mend.register(GeneralData)
def _mend_later(data: GeneralData, plan: Plan, route: int, joint: int) -> None:
    """The fault may be anywhere in the tail, so `drop_faults` sees to it."""


@specialised
def drop_faults(data: Data, plan: Plan) -> None:
    """Make the touched routes feasible, where a ruin can leave them otherwise by design."""


@drop_faults.register(GeneralData, FullData)
def _drop_faults(data: GeneralData, plan: Plan) -> None:
    for i in range(plan.counts.touched):
        route = plan.touched[i]
        while not plan.routes[route].feasible:
            unlink(plan, int64(data.nodes[plan.routes[route].fault].pickup))
            refresh(data, plan, route)


@lean_kernel
def remove_route(data: Data, plan: Plan, route: int) -> None:
    start = plan.visits[head(plan, route)]
    while start.next:
        unlink(plan, int64(start.next))
    refresh(data, plan, route)
