"""One module per formulation. Each `build` returns a PuLP model with its families of cuts."""

from functools import cache

import numpy as np

from solvers.exact.models.formulations import directed, extended, flow, two_index, undirected
from solvers.exact.models.network import Network
from solvers.problem import Problem
from solvers.stop import Stop

TOUR_MODELS = {
    "directed": directed.build,
    "undirected": undirected.build,
    "extended": extended.build,
    "flow": flow.build,
}


@cache
def compile_separators() -> None:
    """Run every separator once."""
    network = Network(Problem.create([(1, 2), (3, 4)], matrix=np.ones((5, 5))))
    for model in (directed.build(network, "all", Stop()), two_index.build(network, 1, Stop())):
        model.violated_cuts(np.full(len(model.columns), 0.25))
