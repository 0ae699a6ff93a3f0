"""Whether a path can still close its open requests in time, if it did nothing else."""

from numba import uint64

from solvers.exact.drivers.pricing.digraph import Digraph
from solvers.exact.drivers.pricing.labels import Labels
from solvers.jit import inlined_kernel

MOST_STEPS = 200  # after these, the answer is yes
MOST_OPEN = 62


@inlined_kernel
def can_close_each(graph: Digraph, store: Labels, node: int, time: float, count: int) -> bool:
    """For the `count` requests `aboard`, one at a time."""
    n = len(graph.due) - 1
    for i in range(count):
        j = uint64(store.aboard[i])
        if time + graph.quickest[uint64(node), uint64(n) + j] > graph.due[j, j]:
            return False
    return True


@inlined_kernel
def can_close_all(graph: Digraph, store: Labels, node: int, time: float, count: int) -> bool:
    """A depth-first search over their orders, the most urgent first."""
    if not 1 < count <= MOST_OPEN:
        return True
    trail, n = store.trail, len(graph.due) - 1
    _sort_by_urgency(graph, store, count)
    depth, choice, left = 0, 0, (1 << count) - 1
    trail[0].node, trail[0].time = node, time
    for _ in range(MOST_STEPS):
        while choice < count and not left >> choice & 1:
            choice += 1
        if choice < count:
            request = trail[choice].urgent
            arrival = trail[depth].time + graph.quickest[trail[depth].node, uint64(n + request)]
            start = max(arrival, graph.early[uint64(n + request)])
            if not _leaves_time(graph, store, request, start, left ^ 1 << choice, count):
                choice += 1
            elif depth + 2 == count:
                return True
            else:
                trail[depth].choice, depth, left, choice = choice, depth + 1, left ^ 1 << choice, 0
                trail[depth].node, trail[depth].time = n + request, start
        elif depth == 0:
            return False
        else:
            depth -= 1
            choice, left = trail[depth].choice + 1, left | 1 << trail[depth].choice
    return True


@inlined_kernel
def _sort_by_urgency(graph: Digraph, store: Labels, count: int) -> None:
    trail, due = store.trail, graph.due
    for i in range(count):
        j, place = uint64(store.aboard[i]), i
        while place and due[j, j] < due[trail[place - 1].urgent, trail[place - 1].urgent]:
            trail[place].urgent, place = trail[place - 1].urgent, place - 1
        trail[place].urgent = j


@inlined_kernel
def _leaves_time(
    graph: Digraph, store: Labels, request: int, start: float, left: int, count: int
) -> bool:
    """For each of the others alone, and for all that are due by then with their shortest legs."""
    fits, busy = True, start
    for i in range(count):
        if left >> i & 1:
            other = store.trail[i].urgent
            busy += graph.shortest_in[other]
            fits &= (start <= graph.due[request, other]) & (busy <= graph.due[other, other])
    return fits
