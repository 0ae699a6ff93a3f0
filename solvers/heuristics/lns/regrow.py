"""Growing a route stop by stop, for requests that are on time only in each other's company.

Without the triangle inequality such a route cannot be reached by inserting one request at a time.
"""

from numba import int64

from solvers.heuristics.data import Data, departure
from solvers.heuristics.lns.state import State
from solvers.heuristics.plan import Plan, head, refresh, withdraw
from solvers.heuristics.rng import uniform
from solvers.jit import lean_kernel

GOING_HOME = 0.3  # the chance of ending a route wherever it may end


@lean_kernel
def grow_route(data: Data, plan: Plan, state: State, route: int, first: int) -> None:
    """Fill the empty `route` from the bank's positions `first` on. It may end up infeasible."""
    visits, nodes, choices = plan.visits, data.nodes, state.scratch
    count = plan.counts.banked - first
    for i in range(count):
        choices[i] = plan.bank[first + i]
    last, here, aboard, load = head(plan, route), 0, 0, 0.0
    time = visits[last].depart
    while True:
        i = _draw(data, state, count, here, time, load, aboard > 0)
        if i < 0:
            break
        stop = choices[i]
        starts, ends = nodes[stop].pickup == stop, nodes[stop].partner == nodes[stop].pickup
        if starts:
            withdraw(plan, stop)
        if ends:
            choices[i], count = choices[count - 1], count - 1
        else:
            choices[i] = int64(nodes[stop].partner)
        aboard += int64(starts) - int64(ends)
        time = departure(nodes[stop], time + data.travel[here, stop])
        visits[last].next, load = stop, load + nodes[stop].demand
        last = here = stop
        may_end = aboard == 0 and time + data.travel[here, 0] <= nodes[0].late
        if may_end and uniform(state.rng) < GOING_HOME:
            break
    visits[last].next = 0
    refresh(data, plan, route)


@lean_kernel
def _draw(
    data: Data, state: State, count: int, here: int, time: float, load: float, loaded: bool
) -> int:
    """A random choice that is in time and fits. Failing that, a loaded vehicle must unload."""
    chosen, best = -1, -1.0
    for i in range(count):
        stop = state.scratch[i]
        node = data.nodes[stop]
        if time + data.travel[here, stop] <= node.late and load + node.demand <= data.capacity:
            lot = uniform(state.rng)
            if lot > best:
                chosen, best = i, lot
        elif loaded and chosen < 0 and node.pickup != stop:
            chosen = i
    return chosen
