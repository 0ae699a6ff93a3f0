"""The extended formulation (4.23-4.33): a path through a graph with a layer for each position."""

from functools import partial
from itertools import combinations

from solvers.exact.choice import MAX_VARIABLES
from solvers.exact.models.cuts import paths, two_pickups
from solvers.exact.models.formulations import directed, flow
from solvers.exact.models.formulations.layered import add_layers
from solvers.exact.models.model import Demand, Family, Model
from solvers.exact.models.network import Network
from solvers.stop import Stop

ARC_CHARGE = 5e-4


def build(network: Network, cuts: str, stop: Stop) -> Model:
    model = directed.assignment(network, stop)
    layers, w = add_layers(model)
    # The directed model's cuts come first: they are sparse, and do much of the work.
    model.required = [Family("path", model.graph, paths.separate)]
    directed_cuts = "all" if cuts == "all" else "basic"
    model.optional = directed.strengthening(model.graph, directed_cuts)
    families = [Family("layered path", layers, paths.separate)]
    if cuts != "basic":
        families.append(Family("layered two-pickup", layers, two_pickups.separate))
    model.optional += map(_preferring_few_arcs, families)
    model.optional += [family._replace(slow=True) for family in families]
    model.method = "ipm"
    demands = _demands(network, cuts)
    if len(w) * len(demands) <= MAX_VARIABLES:
        model.closure = partial(flow.with_demands, network, demands, directed_cuts, stop)
    return model


def _preferring_few_arcs(family: Family) -> Family:
    """Charge a little for each arc of a cut. That misses some cuts, and finds much better ones."""
    return family._replace(
        separate=lambda graph, values, stop: family.separate(graph, values + ARC_CHARGE, stop)
    )


def _demands(network: Network, cuts: str) -> list[Demand]:
    """What the layered cuts ask for: a unit can flow exactly if no cut in its way is below 1."""
    n, end = network.requests, network.end
    demands: list[Demand] = []
    for i in range(1, n + 1):
        demands += [(0, [i], [i + n, end]), (i, [i + n], [0, end]), (i + n, [end], [0, i])]
    if cuts != "basic":
        demands += [(0, [i, j], [i + n, j + n, end]) for i, j in combinations(range(1, n + 1), 2)]
    return demands
