"""One tour under annealing, held in arrays with the depot at both ends."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.heuristics.data import Data
from solvers.heuristics.rng import Rng
from solvers.jit import lean_kernel
from solvers.problem.metrics import Floats

Nodes = NDArray[np.uint32]

TALLY = np.dtype([("length", "f8"), ("best_length", "f8"), ("banked", "i8")])


class Walker(NamedTuple):
    """A move lays out `trial`, and banks the requests that are to be taken out and put back."""

    tour: Nodes
    position: Nodes  # of each node in `tour`
    best: Nodes  # the shortest that `tour` has been
    trial: Nodes
    legs: Floats  # from each position of `trial` to the next
    bank: Nodes  # the first `tally.banked` are pickups
    is_banked: NDArray[np.bool_]  # per node
    tally: Any  # one TALLY
    rng: Rng


def make_walker(data: Data, route: list[int], rng: Rng) -> Walker:
    """A walker without a tour yet. Its trial is `route`, with all other requests banked."""
    size = len(data.nodes)
    tour, position, best, trial, bank = np.zeros((5, size + 1), np.uint32)
    missing = np.setdiff1d(np.arange(1, size), route).astype(int)
    trial[1:size] = [*route, *missing]
    pickups = np.unique(data.nodes["pickup"][missing])
    bank[: len(pickups)] = pickups
    tally = np.array([(np.inf, np.inf, len(pickups))], TALLY)[0]
    is_banked = np.isin(np.arange(size), missing)
    return Walker(tour, position, best, trial, np.zeros(size + 1), bank, is_banked, tally, rng)


@lean_kernel
def bank_request(data: Data, walker: Walker, stop: int) -> None:
    """Bank the request of `stop`, if it is not banked yet."""
    if not walker.is_banked[stop]:
        node = data.nodes[stop]
        walker.is_banked[stop] = walker.is_banked[node.partner] = True
        walker.bank[walker.tally.banked] = node.pickup
        walker.tally.banked += 1


@lean_kernel
def copy_nodes(source: Nodes, target: Nodes) -> None:
    for i in range(len(source)):
        target[i] = source[i]


@lean_kernel
def adopt_trial(walker: Walker, length: float) -> None:
    copy_nodes(walker.trial, walker.tour)
    for i in range(len(walker.tour) - 1):
        walker.position[walker.tour[i]] = i
    walker.tally.length = length
    if length < walker.tally.best_length:
        walker.tally.best_length = length
        copy_nodes(walker.tour, walker.best)
