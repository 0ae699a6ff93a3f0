"""Every algorithm, by name."""

from solvers.algorithm import Algorithm
from solvers.errors import InputError
from solvers.exact import BRANCH_AND_CUT, BRANCH_AND_PRICE, ROOT_BOUND
from solvers.heuristics.ils_mrd import ILS_MRD
from solvers.heuristics.lns import LNS

ALGORITHMS = {
    algorithm.name: algorithm
    for algorithm in (LNS, ILS_MRD, BRANCH_AND_CUT, BRANCH_AND_PRICE, ROOT_BOUND)
}
DEFAULT_ALGORITHM = LNS.name


def get_algorithm(name: str) -> Algorithm:
    if name not in ALGORITHMS:
        message = f"{name!r:.60} is not one of {', '.join(ALGORITHMS)}"
        raise InputError(message, field="algorithm")
    return ALGORITHMS[name]
