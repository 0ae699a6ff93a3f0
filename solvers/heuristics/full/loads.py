"""What is aboard, and whether it can come out.

But for `mark_loads`, these follow the `next` links alone, so a request may be linked in on trial.
"""

from numba import int64

from solvers.heuristics.full.data import FIFO, LIFO, FullData
from solvers.heuristics.general.data import CACHED_DIMENSIONS
from solvers.heuristics.plan import Plan, head
from solvers.jit import inlined_kernel, lean_kernel


@inlined_kernel
def _start_load(data: FullData, plan: Plan, route: int, dimension: int) -> float:
    load, stop = 0.0, int64(plan.visits[head(plan, route)].next)
    while stop:
        load += data.loads[dimension, stop, 1]
        stop = int64(plan.visits[stop].next)
    return load


@lean_kernel
def overloaded_at(data: FullData, plan: Plan, route: int) -> int:
    """A stop before or at which a dimension that is not cached is over its capacity, or 0."""
    for dimension in range(CACHED_DIMENSIONS, len(data.loads)):
        room = data.limits[dimension, plan.routes[route].vehicle_class]
        load = _start_load(data, plan, route, dimension)
        stop = int64(plan.visits[head(plan, route)].next)
        while stop:
            before, load = load, load + data.loads[dimension, stop, 0]
            if max(before, load) > room:
                return stop
            stop = int64(plan.visits[stop].next)
    return 0


@lean_kernel
def bar_breaks(data: FullData, plan: Plan, route: int) -> None:
    """Set each visit's `barred`."""
    visits, vehicle = plan.visits, data.classes[plan.routes[route].vehicle_class]
    for dimension in range(len(data.loads)):
        limits = data.limits[dimension, len(data.classes) + vehicle.first_break :]
        load, visit = _start_load(data, plan, route, dimension), head(plan, route)
        while visit:
            barred = visits[visit].barred if dimension else 0
            for index in range(vehicle.breaks):
                barred |= int64(load > limits[index]) << index
            visits[visit].barred, visit = barred, int64(visits[visit].next)
            load += data.loads[dimension, visit, 0]


@lean_kernel
def blocked_at(data: FullData, plan: Plan, route: int) -> int:
    """A stop whose load has another in its way, or 0. Preloads are stowed to suit the route."""
    visits, order = plan.visits, data.classes[plan.routes[route].vehicle_class].unloading
    loaded, unloaded, stop = 0, 0, int64(visits[head(plan, route)].next)
    while stop:
        node = data.nodes[stop]
        if node.from_start and (loaded - unloaded if order == LIFO else unloaded):
            return stop
        if node.pickup != stop:
            if visits[node.pickup].turn != (loaded - unloaded - 1 if order == LIFO else unloaded):
                return stop
            unloaded += 1
        elif node.to_end or node.partner != stop:
            visits[stop].turn = loaded - unloaded if order == LIFO else loaded
            loaded += 1
        stop = int64(visits[stop].next)
    return 0


@lean_kernel
def mark_loads(data: FullData, plan: Plan, route: int) -> None:
    """Set the marks of a route in which nothing is blocked.

    Last in, first out, both name the load on top: a pickup, or minus the preloads that are left.
    First in, first out, they count the loads that came and that went, a preload as coming first.
    """
    visits, order = plan.visits, data.classes[plan.routes[route].vehicle_class].unloading
    before, preloads = visits[head(plan, route)], 0
    stop = int64(before.next)
    while stop:
        preloads, stop = preloads + data.nodes[stop].from_start, int64(visits[stop].next)
    before.mark_in, before.mark_out = (preloads, 0) if order == FIFO else (-preloads, -preloads)
    while before.next:
        stop = int64(before.next)
        visit, node = visits[stop], data.nodes[stop]
        loads = node.to_end or (node.pickup == stop and node.partner != stop)
        if order == FIFO:
            visit.mark_in = before.mark_in + int64(loads)
            visit.mark_out = before.mark_out + int64(node.from_start or node.pickup != stop)
        elif node.pickup != stop:
            visit.mark_in = visit.mark_out = visits[visits[node.pickup].prev].mark_in
        else:
            visit.mark_in = visit.mark_out = stop if loads else before.mark_in + node.from_start
        before = visit
