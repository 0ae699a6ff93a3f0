"""A problem in the form that kernels read."""

from typing import Any, NamedTuple

import numpy as np

from solvers.jit import lean_kernel
from solvers.problem import Problem
from solvers.problem.features import Feature
from solvers.problem.fleet import floats
from solvers.problem.metrics import Floats
from solvers.verify.tolerance import widened

NODE = np.dtype(
    [("early", "f8"), ("late", "f8"), ("service", "f8"), ("demand", "f8"), ("partner", "u4"),
     ("pickup", "u4")]
)  # fmt: skip


class Data(NamedTuple):
    """Kernels name a request by its pickup, and measure distance as travel time."""

    travel: Floats  # [from, to]
    inbound: Floats  # [to, from], so that the legs into a node lie side by side too
    nodes: Any  # a NODE per node; `pickup` names the stop's request
    capacity: float


def make_data(problem: Problem) -> Data:
    """Limits get half of the checker's tolerance, so that rounding cannot take a route past it."""
    pickups, deliveries = problem.pairs.T
    nodes = np.zeros(problem.size, NODE)
    nodes["early"], nodes["late"] = problem.early, widened(problem.late, 0.5)
    nodes["service"], nodes["demand"] = problem.service, problem.demand
    nodes["partner"][pickups], nodes["partner"][deliveries] = deliveries, pickups
    nodes["pickup"][pickups] = nodes["pickup"][deliveries] = pickups
    travel = problem.travel_times
    if Feature.NO_WAY in problem.features:
        travel = _closed_off(travel, nodes)
    inbound = travel if problem.matrix is None else inbound_times(travel)
    return Data(travel, inbound, nodes, widened(problem.capacity, 0.5))


def inbound_times(travel: Floats) -> Floats:
    """The transpose, which is the same array where it can be."""
    if np.array_equal(travel, travel.T):
        return travel
    inbound = np.ascontiguousarray(travel.T)
    inbound.flags.writeable = False
    return inbound


def _closed_off(travel: Floats, nodes: Any) -> Floats:
    """Make a pair with no way a leg that misses every window, by closing them all at a horizon."""
    longest = travel.max(axis=1, where=np.isfinite(travel), initial=0)
    day = np.ptp(nodes["early"]) + nodes["service"].sum() + longest.sum() + 1
    nodes["late"] = np.minimum(nodes["late"], nodes["early"].min() + 2 * day)
    return floats(np.where(np.isfinite(travel), travel, 3 * day))


@lean_kernel
def departure(node: Any, arrival: float) -> float:
    """When a vehicle that arrives at `node` leaves it again."""
    return max(arrival, node.early) + node.service
