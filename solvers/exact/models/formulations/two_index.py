"""The two-index formulation of the PDPTW (2.1-2.9), for the least distance with a given fleet."""

import numpy as np
import pulp

from solvers.exact.models import windows
from solvers.exact.models.cuts.infeasible_path import InfeasiblePaths
from solvers.exact.models.cuts.pairing import Pairing
from solvers.exact.models.model import Family, Model, total
from solvers.exact.models.network import Graph, Network
from solvers.problem.metrics import Floats
from solvers.stop import Stop


def build(network: Network, fleet: int, stop: Stop) -> Model:
    limits = windows.tightened_limits(network, stop)
    network.require_known_among(arcs := windows.possible_arcs(limits))
    graph = Graph.of(arcs)
    model = Model(network, graph, stop)
    for node in range(1, graph.end):
        model.require(total(model.x, graph.tails == node) == 1)
        model.require(total(model.x, graph.heads == node) == 1)
    model.require(total(model.x, graph.tails == 0) <= fleet)
    if np.isfinite(network.problem.late).any():
        duration = limits.direct[graph.tails, graph.heads]
        _add_resource(model, "B", limits.early, limits.late, duration)
        _limit_workload(model, duration, limits.late[-1] - limits.early[0])
    demand = limits.demand
    if demand.clip(min=0).sum() > limits.capacity:
        most = limits.capacity + demand.clip(max=0)
        _add_resource(model, "Q", demand.clip(min=0), most, demand[graph.heads])
    model.required = [
        Family("pairing", graph, Pairing(limits).separate),
        Family("infeasible path", graph, InfeasiblePaths(network).separate),
    ]
    return model


def _limit_workload(model: Model, duration: Floats, day: float) -> None:
    """All travel and service fit in the vehicles' days. This often rules out a smaller fleet."""
    if day > 0:
        shares = duration / day - (model.graph.tails == 0)
        model.require(pulp.LpAffineExpression(zip(model.x, shares.tolist(), strict=True)) <= 0)


def _add_resource(model: Model, name: str, low: Floats, high: Floats, gain: Floats) -> None:
    """A level at each node, from `low` to `high`, that an arc in use raises by at least its gain.

    The variable is the level's place in its range, so that no row depends on the user's units.
    """
    place, width = model.add_variables(name, len(low)), (high - low).clip(min=0).tolist()
    tails, heads = model.graph.tails, model.graph.heads
    big_m = high[tails] + gain - low[heads]
    for arc in np.flatnonzero(big_m > windows.MARGIN * 100).tolist():
        i, j, m = tails[arc], heads[arc], float(big_m[arc])
        excess = m * model.x[arc] - width[i] * (1 - place[i]) - width[j] * place[j]
        model.require(excess / max(m, width[i], width[j]) <= 0, deferred=True)
