"""What one thread of the search keeps besides its routes."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.heuristics.data import Data
from solvers.heuristics.full.data import FullData
from solvers.heuristics.lns.tuning import Tuning
from solvers.heuristics.relinking import Guide
from solvers.heuristics.rng import Rng
from solvers.jit import lean_kernel  # noqa: F401 (so that a change here renews the kernels' cache)
from solvers.problem.metrics import Floats

CONTROL = np.dtype(
    [
        ("temperature", "f8"),
        ("first_price", "f8"),  # of a banked request, at the start of this annealing
        ("growth", "f8"),  # of a request's price, for each step that it stays banked
        ("relief", "f8"),  # the share by which all prices fall for each step with an empty bank
        ("complete_steps", "i8"),  # those that ended with an empty bank
        ("prohibitive", "f8"),  # a price at which serving a request is always better
        ("eager", "i8"),  # whether this step may place a request for more than its price
        ("focus", "i8"),  # the stop around which steps start for a while
        ("seeds", "i8"),  # how many there are
        ("has_guide", "i8"),
        ("fleet", "i8"),
        ("fewest_vehicles", "i8"),
        ("until_complete", "i8"),  # whether an empty bank ends the annealing
        ("dropping", "i8"),  # or else makes it bank the requests of a route
        ("fewest_banked", "i8"),  # since then
    ]
)
_FLOATS = """forcing around_banked tail_swaps regrowing relinking dearest_first exchanging opening
    splitting closing eager radial guided refocusing split_strings split_growth further_ruin
    markup"""
_COUNTS = """most_routes longest_string tail_neighbours neighbours most_ejected most_retried
    random_orders near_stops far_routes most_radial guided_routes guided_rivals retried_neighbours
    retry_rivals"""
# The fields of `Tuning` that kernels read.
TUNING = np.dtype([(n, "f8") for n in _FLOATS.split()] + [(n, "i8") for n in _COUNTS.split()])
# No place for a request in the route with this key adds less than this cost.
FLOOR = np.dtype([("key", "i8"), ("cost", "f8")])
FLOORS = 128  # per request; a power of two


class State(NamedTuple):
    near: NDArray[np.uint32]
    orders: Floats  # rows of sort keys by pickup: the lowest is inserted first
    prices: Floats  # of leaving each request in the bank
    seeds: NDArray[np.int64]  # the stops at which a step may start
    guide: Guide
    floors: Any
    scratch: NDArray[np.int64]
    rng: Rng
    control: Any
    tuning: Any


def make_state(data: Data, near: NDArray[np.uint32], rng: Rng, tuning: Tuning) -> State:
    size = len(data.nodes)
    requests = len(np.unique(data.nodes["pickup"][1:]))
    floors = np.zeros((size, min(FLOORS, requests)), FLOOR)
    control = np.zeros(1, CONTROL)[0]
    classes = len(getattr(data, "classes", ()))
    scratch = np.zeros(max(size, classes), np.int64)
    values = np.array([tuple(getattr(tuning, name) for name in TUNING.names or ())], TUNING)[0]
    seeds, guide = np.zeros((2, size), np.int64)
    orders, prices = _insertion_orders(data), np.zeros(size)
    return State(near, orders, prices, seeds, guide, floors, scratch, rng, control, values)


def _insertion_orders(data: Any) -> Floats:
    """Far first (twice as often), near, heavy, tightest windows, earliest, latest.

    Where they differ, also those that the fewest vehicles can take, and the dearest to leave.
    """
    nodes, partner = data.nodes, data.nodes["partner"]
    alone = data.travel[0] + data.travel[np.arange(len(nodes)), partner] + data.inbound[0][partner]
    width = nodes["late"] - nodes["early"]
    by_time = [width + width[partner], nodes["early"], -nodes["late"][partner]]
    heavy, differing = nodes["demand"], []
    if not isinstance(data, Data):
        differing = [np.isfinite(data.alone).sum(axis=1), -nodes["price"]]
    if isinstance(data, FullData):
        heavy = np.maximum(nodes["preload"], heavy + nodes["preload"])
    orders = [-alone, -alone, alone, -heavy, *by_time]
    orders += [keys for keys in differing if len(set(keys[nodes["pickup"][1:]])) > 1]
    return np.array(orders)
