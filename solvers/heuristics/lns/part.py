"""A group of routes of a large plain problem, as a problem of its own.

Its matrix is small enough for the processor's cache, so its steps are much quicker.
"""

import numpy as np
from numpy.typing import NDArray

from solvers.heuristics.data import Data
from solvers.heuristics.lns.group import Numbers
from solvers.jit import lean_kernel
from solvers.problem.metrics import Floats


def part_data(data: Data, nodes: Numbers, numbers: Numbers) -> Data:
    """`nodes` are the whole's numbers for the part's nodes, and `numbers` the reverse."""
    kept = data.nodes[nodes]
    for name in ("partner", "pickup"):
        kept[name] = numbers[kept[name]]
    travel = np.empty((len(nodes), len(nodes)))
    _gather(data.travel, nodes, travel)
    inbound = travel if data.inbound is data.travel else np.ascontiguousarray(travel.T)
    travel.flags.writeable = inbound.flags.writeable = False
    return Data(travel, inbound, kept, data.capacity)


def part_near(near: NDArray[np.uint32], nodes: Numbers, numbers: Numbers) -> NDArray[np.uint32]:
    """Each stop's nearest within the part. A row is filled up with its first."""
    rows = numbers[near[nodes]]
    rows = np.take_along_axis(rows, np.argsort(rows == 0, axis=1, kind="stable"), axis=1)
    return np.where(rows, rows, np.maximum(1, rows[:, :1])).astype(np.uint32)


@lean_kernel
def _gather(matrix: Floats, nodes: Numbers, into: Floats) -> None:
    """Quicker than NumPy's indexing, which took a sixth of a search by parts."""
    for i in range(len(nodes)):
        row = matrix[nodes[i]]
        for j in range(len(nodes)):
            into[i, j] = row[nodes[j]]
