"""A Lagrangian bound on the rest of a tour.

The stops still to visit are spanned by a tree, with one edge in and one edge to the end. Degrees
are priced as Held and Karp did, and so are the root's conflicts. The bound is computed in
integers, so it is exact whatever the prices are.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.exact.models.model import Conflict
from solvers.exact.models.network import Ints
from solvers.jit import lean_kernel

Words = NDArray[np.int32]
Bytes = NDArray[np.uint8]

MAX_COST = 2**19  # of a tour, and so of an edge
MAX_PRICE = 2**17  # with MAX_CONFLICTS, so that no weight overflows
MAX_CONFLICTS = 1000
NEVER = 2**31 - 1
LANES = 32  # rows are padded to a multiple of this, so that their loops are all vector code


class Rest(NamedTuple):
    """Prices and their slopes are by node, then from `len(key)` on by conflict."""

    end: int
    costs: Words
    members: Words  # by set and node: -1 for a member, else 0
    sets_of: Bytes  # by node and set
    member_list: Ints
    first_member: Ints  # of each set
    set_list: Ints
    first_set: Ints  # of each conflict
    needs: Ints  # each conflict's pickups, as bits
    # The state, set by the caller.
    absent: Words  # -NEVER at a stop still to visit, and NEVER elsewhere
    entry: Ints  # the cost so far if a stop comes next, or NEVER if it cannot
    # Room to work in.
    weights: Words
    set_price: Words
    key: Words
    parent: Words
    blocked: Words
    pieces: Bytes
    slope: Words
    direction: NDArray[np.float32]
    trial: Words


def make_rest(costs: Words, conflicts: Sequence[Conflict]) -> Rest:
    conflicts = conflicts[-MAX_CONFLICTS:]
    size, padding = len(costs), -len(costs) % LANES
    every = np.array([s for c in conflicts for s in c.sets], dtype=np.int32).reshape(-1, size)
    sets, set_list = np.unique(every, axis=0, return_inverse=True)
    members = np.pad(sets, ((0, -len(sets) % (4 * LANES)), (0, padding)))
    costs, width = np.pad(costs, (0, padding)), size + padding
    return Rest(
        end=size - 1,
        costs=costs,
        members=-members,
        sets_of=np.ascontiguousarray(members.T, dtype=np.uint8),
        member_list=np.nonzero(members)[1].copy(),
        first_member=np.cumsum([0, *members.sum(axis=1)]),
        set_list=set_list.ravel(),
        first_set=np.cumsum([0, *(len(c.sets) for c in conflicts)]),
        needs=np.array([sum(1 << int(p) for p in c.pickups) for c in conflicts], dtype=np.int64),
        absent=np.full(width, NEVER, np.int32),
        entry=np.full(size, NEVER),
        weights=costs.copy(),
        set_price=np.zeros(len(members), np.int32),
        key=np.zeros(width, np.int32),
        parent=np.zeros(width, np.int32),
        blocked=np.zeros(width, np.int32),
        pieces=np.zeros(len(members), np.uint8),
        slope=np.zeros(width + len(conflicts), np.int32),
        direction=np.zeros(width + len(conflicts), np.float32),
        trial=np.zeros(width + len(conflicts), np.int32),
    )


@lean_kernel
def weigh(rest: Rest, live: Ints) -> None:
    """Each edge's cost, plus the trial price of every set that it lies in."""
    width, weights = len(rest.key), rest.weights
    for u in range(rest.end):
        if rest.absent[u] < 0:
            for v in range(width):
                weights[u, v] = rest.costs[u, v]
    for c in live:
        if rest.trial[width + c]:
            for k in rest.set_list[rest.first_set[c] : rest.first_set[c + 1]]:
                rest.set_price[k] += rest.trial[width + c]
    for k in range(len(rest.set_price)):
        if rest.set_price[k]:
            _charge(rest, k, rest.set_price[k])
            rest.set_price[k] = 0


@lean_kernel
def _charge(rest: Rest, k: int, price: int) -> None:
    weights, members = rest.weights, rest.members[k]
    for u in rest.member_list[rest.first_member[k] : rest.first_member[k + 1]]:
        if rest.absent[u] < 0:
            for v in range(len(members)):
                weights[u, v] += price & members[v]


@lean_kernel
def span(rest: Rest) -> int:
    """Prim's tree, hung from the end. Returns its cost with the degree terms; sets their slopes."""
    end, prices, key, parent, blocked = rest.end, rest.trial, rest.key, rest.parent, rest.blocked
    node, least, value = 0, NEVER, 0
    for v in range(len(key)):
        key[v], blocked[v], rest.slope[v] = NEVER, rest.absent[v], 0
    for v in range(end // 2 + 1, end):
        if blocked[v] < 0 and rest.weights[v, end] + prices[v] < least:
            node, least = v, rest.weights[v, end] + prices[v]
    parent[node] = end
    while least < NEVER:
        key[node] = blocked[node] = NEVER
        value += rest.costs[node, parent[node]] + prices[parent[node]] - prices[node]
        rest.slope[node] -= 1
        rest.slope[parent[node]] += 1
        node, least = _nearest(rest.weights[node], prices, node, key, parent, blocked)
    rest.slope[end] = 0
    return value


@lean_kernel
def _nearest(
    row: Words, prices: Words, added: int, key: Words, parent: Words, blocked: Words
) -> tuple[int, int]:
    """Written without branches and in 32 bits, so that both loops are vectorised."""
    least, nearest, price = np.int32(NEVER), np.int32(0), prices[added]
    for v in range(len(key)):
        weight = max(np.int32(row[v] + prices[v] + price), blocked[v])
        old, old_parent = key[v], parent[v]
        parent[v] = np.int32(added) if weight < old else old_parent
        key[v] = min(weight, old)
        least = min(least, min(weight, old))
    for v in range(len(key)):
        nearest = max(nearest, np.int32(v) if key[v] == least else np.int32(0))
    return int(nearest), int(least)


@lean_kernel
def conflict_terms(rest: Rest, live: Ints) -> int:
    """A conflict is violated if the tree leaves each of its sets in one piece."""
    width, pieces, sets_of = len(rest.key), rest.pieces, rest.sets_of
    for k in range(len(pieces)):
        pieces[k] = sets_of[rest.end, k]
    for v in range(rest.end):
        if rest.absent[v] < 0:
            own, above = sets_of[v], sets_of[rest.parent[v]]
            for k in range(len(pieces)):
                pieces[k] += own[k] & ~above[k]
    value = 0
    for c in live:
        violation = 1
        for k in rest.set_list[rest.first_set[c] : rest.first_set[c + 1]]:
            violation += 1 - int(pieces[k])
        rest.slope[width + c] = violation
        value += violation * rest.trial[width + c]
    return value
