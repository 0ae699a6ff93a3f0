"""Each node's nearest stops."""

import numpy as np
from numpy.typing import NDArray

from solvers.heuristics.data import Data
from solvers.jit import lean_kernel
from solvers.problem.metrics import Floats

WAITING = 0.2  # its weight, against 1 for travel and for lateness


def nearest_stops(data: Data, count: int, *, timed: bool = False) -> NDArray[np.uint32]:
    """Up to `count` stops per node, nearest first by the shorter direction. A stop lists itself.

    If `timed`, stops whose windows keep one from following the other count as further apart.
    """
    size = len(data.nodes)
    near = np.zeros((size, min(count, size - 1)), np.uint32)
    _fill(data, near, np.full(near.shape, np.inf), timed)
    return near


@lean_kernel
def _fill(data: Data, near: NDArray[np.uint32], apart: Floats, timed: bool) -> None:
    """An insertion sort that keeps the head of each row only; most stops fail its first test."""
    for node in range(len(near)):
        stops, distances, last = near[node], apart[node], near.shape[1] - 1
        outbound, inbound = data.travel[node], data.inbound[node]
        for stop in range(1, len(near)):
            distance = min(outbound[stop], inbound[stop])
            if timed and stop != node and distance < distances[last]:
                distance = min(_timed_leg(data, node, stop), _timed_leg(data, stop, node))
            if distance < distances[last]:
                i = last
                while i and distance < distances[i - 1]:
                    stops[i], distances[i] = stops[i - 1], distances[i - 1]
                    i -= 1
                stops[i], distances[i] = stop, distance


@lean_kernel
def _timed_leg(data: Data, here: int, there: int) -> float:
    """The travel time, plus the least waiting and the least lateness that the leg can bring."""
    start, end, travel = data.nodes[here], data.nodes[there], data.travel[here, there]
    waiting = end.early - (start.late + start.service + travel)
    lateness = start.early + start.service + travel - end.late
    return travel + WAITING * max(0.0, waiting) + max(0.0, lateness)
