"""What the search keeps besides its routes."""

from typing import Any, NamedTuple

import numpy as np
from numba import int64
from numpy.typing import NDArray

from solvers.algorithm import Task
from solvers.heuristics.data import Data
from solvers.heuristics.nearness import nearest_stops
from solvers.heuristics.rng import Rng, below, make_rng, uniform
from solvers.jit import lean_kernel
from solvers.problem.solution import Objective

NEIGHBOURS = 20
MEMORY = 2**14
GUIDES = 4

SETTINGS = ("max_iter", "iter_max", "kp_max", "delta")
CONTROL = np.dtype(
    [
        *[(name, "i8") for name in SETTINGS],
        ("relinking", "f8"),
        ("guides", "i8"),  # how many there are
        ("fewest_vehicles", "i8"),
        ("no_windows", "i8"),
        ("kp", "i8"),
        ("idle_draws", "i8"),  # since the descent last gained
        ("idle_rounds", "i8"),  # since the best routes or `kp` last changed
        ("rounds", "i8"),  # finished descents, over all restarts
        ("newest", "i8"),  # the request that the construction placed last, or 0
    ]
)


class State(NamedTuple):
    near: NDArray[np.uint32]  # per node, the nearest stops, nearest first
    memory: NDArray[np.int64]  # a hash table of recent draws that gained nothing
    history: NDArray[np.int64]  # per pickup, how often it has lately fitted nowhere
    guides: NDArray[np.int64]  # a `Guide` for the result of each of the last starts
    stretch: NDArray[np.int64]
    rng: Rng
    control: Any  # one CONTROL


def make_state(task: Task, data: Data) -> State:
    control = np.zeros(1, CONTROL)[0]
    for name in (*SETTINGS, "relinking"):
        control[name] = task.parameters[name]
    control["fewest_vehicles"] = task.objective == Objective.VEHICLES
    control["no_windows"] = np.isinf(data.nodes["late"]).all()
    near, memory = nearest_stops(data, NEIGHBOURS), np.zeros(MEMORY, np.int64)
    history, stretch = np.zeros((2, len(data.nodes)), np.int64)
    guides = np.zeros((GUIDES, len(data.nodes)), np.int64)
    return State(near, memory, history, guides, stretch, make_rng(task.seed), control)


@lean_kernel
def any_request(data: Data, state: State) -> int:
    return int64(data.nodes[1 + below(state.rng, len(data.nodes) - 1)].pickup)


@lean_kernel
def nearby_request(data: Data, state: State, pickup: int) -> int:
    """A request with a stop on the nearness list of either stop of this one."""
    stop = pickup if uniform(state.rng) < 0.5 else int64(data.nodes[pickup].partner)
    return int64(data.nodes[state.near[stop, below(state.rng, state.near.shape[1])]].pickup)
