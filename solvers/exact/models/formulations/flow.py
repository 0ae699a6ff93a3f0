"""The flow formulation (4.34-4.47): the extended one, with two unit flows per request for cuts."""

from solvers.exact.models.formulations import directed
from solvers.exact.models.formulations.layered import layers_of
from solvers.exact.models.model import Demand, Flows, Model
from solvers.exact.models.network import Network
from solvers.stop import Stop


def build(network: Network, cuts: str, stop: Stop) -> Model:
    n, end = network.requests, network.end
    demands: list[Demand] = []
    for i in range(1, n + 1):
        demands += [(i, [i + n], [0, end]), (0, [i], [i + n, end])]
    return with_demands(network, demands, cuts, stop)


def with_demands(network: Network, demands: list[Demand], cuts: str, stop: Stop) -> Model:
    """The layered model with a flow for each demand, and the directed model's `cuts`."""
    model = directed.assignment(network, stop)
    model.flows = Flows(*layers_of(model.graph), demands)
    model.optional = directed.strengthening(model.graph, cuts)
    return model
