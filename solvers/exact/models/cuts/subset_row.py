"""Subset-row cuts (Jepsen et al.): at most one route serves two or more of three requests."""

from collections import Counter

import numpy as np

from solvers.errors import SolverError
from solvers.exact.models.network import Mask
from solvers.exact.models.partitioning import Triple
from solvers.jit import kernel
from solvers.problem.metrics import Floats

MIN_VIOLATION = 0.02
SHARING = 4  # the most cuts of one round that a request is in, which spreads them out


def separate(serves: Mask, values: Floats, most: int) -> list[Triple]:
    """The most violated cuts. `serves` has the requests of each route with a positive value."""
    together = serves.T @ (values[:, None] * serves)
    uses, chosen = Counter[int](), list[Triple]()
    for _, a, b, c in sorted(_violated(np.ascontiguousarray(serves.T), values, together)):
        if not 0 < a < b < c < len(together):
            raise SolverError("a subset-row cut is not on three requests")
        if len(chosen) < most and max(uses[a], uses[b], uses[c]) < SHARING:
            chosen.append((a, b, c))
            uses.update(chosen[-1])
    return chosen


@kernel
def _violated(routes: Mask, values: Floats, together: Floats) -> list[tuple[float, int, int, int]]:
    """For each pair, the worst cut with a later request. Its first figure is the negated side."""
    found = []
    for a in range(1, len(routes)):
        for b in range(a + 1, len(routes)):
            worst, third = 1 + MIN_VIOLATION, 0
            for c in range(b + 1, len(routes)):
                side = together[a, b] + together[a, c] + together[b, c]
                if side > worst:
                    for route in range(len(values)):
                        if routes[a, route] & routes[b, route] & routes[c, route]:
                            side -= 2 * values[route]
                    if side > worst:
                        worst, third = side, c
            if third:
                found.append((-worst, a, b, third))
    return found
