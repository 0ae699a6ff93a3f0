"""The directed formulation (4.8-4.14): one arc into and one out of every stop."""

from solvers.exact.models.cuts import first_entry, order, paths, two_pickups
from solvers.exact.models.model import Family, Model, total
from solvers.exact.models.network import Graph, Network
from solvers.stop import Stop


def build(network: Network, cuts: str, stop: Stop) -> Model:
    model = assignment(network, stop)
    model.required = [Family("path", model.graph, paths.separate)]
    model.optional = strengthening(model.graph, cuts)
    return model


def assignment(network: Network, stop: Stop) -> Model:
    graph = Graph.of(network.arcs())
    model = Model(network, graph, stop)
    for node in range(graph.end):
        model.require(total(model.x, graph.tails == node) == 1)
        model.require(total(model.x, graph.heads == node + 1) == 1)
    return model


def strengthening(graph: Graph, cuts: str) -> list[Family]:
    """The optional families, which hold in any model that has these arcs."""
    if cuts == "basic":
        return []
    if cuts == "thesis":
        return [
            Family("two-pickup", graph, two_pickups.separate),
            Family("first-entry", graph, first_entry.separate_exactly, slow=True),
        ]
    return [
        Family("first-entry", graph, first_entry.separate),
        Family("last-exit", graph.mirror, first_entry.separate),
        Family("two-pickup", graph, two_pickups.separate),
        Family("two-delivery", graph.mirror, two_pickups.separate),
        Family("order", graph, order.separate),
    ]
