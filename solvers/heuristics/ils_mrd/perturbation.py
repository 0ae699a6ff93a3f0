"""The perturbation: moving requests to nearby routes, whether or not their windows allow it."""

from numba import int64

from solvers.heuristics.data import Data
from solvers.heuristics.ils_mrd.placing import NOWHERE, cheapest_place, put, unchecked_place
from solvers.heuristics.ils_mrd.repair import relieve, repair
from solvers.heuristics.ils_mrd.state import State, any_request, nearby_request
from solvers.heuristics.plan import BANKED, Plan, head, insert, remove
from solvers.heuristics.relinking import relink
from solvers.heuristics.rng import below, shuffle, uniform
from solvers.jit import lean_kernel

FEWEST_MOVED = 6  # at level 0; each level adds one
FOLLOW_CHANCE = 0.3  # that the next request to move is the next on the route, not a nearby one
DISPLACE_CHANCE = 0.01  # that a perturbation tries to empty a route, or else the bank
DISPLACEMENTS = 150  # the moves allowed for that, per request that the level would move
LOOKS = 20  # the most nearby requests whose routes are compared
STRAY_CHANCE = 0.02  # that a request goes to a random route instead, which may be an empty one
RETRIED = 6  # the most requests from the bank that one perturbation moves


@lean_kernel
def perturb(data: Data, plan: Plan, state: State) -> None:
    """Perturb at the present level, and repair. The bank below position `first` stays there."""
    control, banked = state.control, plan.counts.banked
    moved = FEWEST_MOVED + control.kp
    shuffle(state.rng, plan.bank, banked)
    first = max(0, banked - 1 - int(RETRIED * uniform(state.rng)))
    may_shrink = control.fewest_vehicles and plan.counts.vehicles > 1
    if (banked or may_shrink) and uniform(state.rng) < DISPLACE_CHANCE:
        if not banked:
            _bank_short_route(data, plan, state)
        _displace(data, plan, state, first, DISPLACEMENTS * moved)
    elif not _relinked(data, plan, state, moved):
        _bank_related(data, plan, state, moved)
        while plan.counts.banked > first:
            pickup = plan.bank[first + below(state.rng, plan.counts.banked - first)]
            _force(data, plan, state, pickup, STRAY_CHANCE)
    repair(data, plan, state, first)


@lean_kernel
def _relinked(data: Data, plan: Plan, state: State, moved: int) -> bool:
    """Perhaps take a step towards a guide. Where the routes follow it already, there is none."""
    control, rng = state.control, state.rng
    if not control.guides or uniform(rng) >= control.relinking:
        return False
    guide, stretch = state.guides[below(rng, control.guides)], state.stretch[:moved]
    return relink(data, plan, guide, 1 + below(rng, len(guide) - 1), stretch, rng)


@lean_kernel
def _bank_related(data: Data, plan: Plan, state: State, count: int) -> None:
    pickup = any_request(data, state)
    for _ in range(count):
        if plan.visits[pickup].route != BANKED:
            follower = plan.visits[pickup].next
            remove(data, plan, pickup)
            if follower and uniform(state.rng) < FOLLOW_CHANCE:
                pickup = int64(data.nodes[follower].pickup)
                continue
        pickup = nearby_request(data, state, pickup)


@lean_kernel
def _bank_short_route(data: Data, plan: Plan, state: State) -> None:
    route = plan.visits[any_request(data, state)].route
    for _ in range(3):
        other = plan.visits[any_request(data, state)].route
        if plan.routes[other].stops < plan.routes[route].stops:
            route = other
    start = plan.visits[head(plan, int64(route))]
    while start.next:
        remove(data, plan, int64(start.next))


@lean_kernel
def _displace(data: Data, plan: Plan, state: State, first: int, moves: int) -> None:
    """Place requests from the bank, each pushing out others if it must."""
    for node in range(len(state.history)):
        state.history[node] = 0
    for _ in range(moves):
        if plan.counts.banked == first:
            return
        pickup = plan.bank[first + below(state.rng, plan.counts.banked - first)]
        if not put(data, plan, pickup, cheapest_place(data, plan, state, pickup)):
            state.history[pickup] += 1
            route = _force(data, plan, state, pickup, 0.0)
            while not plan.routes[route].feasible:
                relieve(data, plan, state, route)


@lean_kernel
def _force(data: Data, plan: Plan, state: State, pickup: int, stray_chance: float) -> int:
    """Insert a banked request in the best of a few nearby routes. Returns that route."""
    best = NOWHERE
    for _ in range(1 + int(LOOKS * uniform(state.rng))):
        route = int64(plan.visits[nearby_request(data, state, pickup)].route)
        if route != BANKED:
            place = unchecked_place(data, plan, pickup, route)
            if place[0] < best[0]:
                best = place
    if not best[1] or uniform(state.rng) < stray_chance:
        route = below(state.rng, min(plan.counts.vehicles + 1, len(plan.routes)))
        best = unchecked_place(data, plan, pickup, route)
    insert(data, plan, pickup, best[1], best[2])
    return int64(plan.visits[pickup].route)
