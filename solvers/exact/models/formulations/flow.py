"""The flow formulation (4.34-4.47): the extended one, with two unit flows per request for cuts."""

from solvers.exact.models.formulations import directed
from solvers.exact.models.formulations.layered import add_flow, add_layers
from solvers.exact.models.model import Model
from solvers.exact.models.network import Network
from solvers.stop import Stop

Demand = tuple[int, list[int], list[int]]  # a unit from a source to some sinks, avoiding some stops


def build(network: Network, cuts: str, stop: Stop) -> Model:
    n, end = network.requests, network.end
    demands: list[Demand] = []
    for i in range(1, n + 1):
        demands += [(i, [i + n], [0, end]), (0, [i], [i + n, end])]
    return with_demands(network, demands, cuts, stop)


def with_demands(network: Network, demands: list[Demand], cuts: str, stop: Stop) -> Model:
    """The layered model with a flow for each demand, and the directed model's `cuts`."""
    model = directed.assignment(network, stop)
    layers, w = add_layers(model)
    for demand in demands:
        add_flow(model, layers, w, *demand)
    model.optional = directed.strengthening(model.graph, cuts)
    model.method = "hipdlp"
    return model
