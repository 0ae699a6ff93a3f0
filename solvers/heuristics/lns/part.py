"""Some neighbouring routes of a large plan, as a problem of their own.

Its matrix is small enough for the processor's cache, so its steps are much quicker.
"""

import numpy as np
from numpy.typing import NDArray

from solvers.heuristics.data import Data
from solvers.heuristics.lns.anneal import accept, anneal
from solvers.heuristics.lns.state import State, make_state
from solvers.heuristics.lns.tuning import Tuning
from solvers.heuristics.plan import BANKED, Plan, make_plan, refresh, routes_by_number
from solvers.heuristics.rng import below
from solvers.jit import lean_kernel
from solvers.problem.metrics import Floats

LINKS = 10  # a route's ties to others are its stops' nearest, this many of each


def anneal_part(
    data: Data, plans: tuple[Plan, Plan, Plan], state: State, tuning: Tuning, steps: int
) -> int:
    """As `anneal`, but within one part, and no route is dropped. Returns the steps made."""
    plan, control = plans[0], state.control
    part = Part(data, plan, state, tuning.part_routes)
    own = make_state(part.data, part.near(state.near), state.rng, tuning)
    own.prices[:] = state.prices[part.nodes] + control["base"]
    for name in ("temperature", "growth", "fewest_vehicles"):
        own.control[name] = control[name]
    own.control["fleet"] = len(part.slots)
    # A request is in a part for only this share of the steps.
    own.control["relief"] = control["relief"] * len(data.nodes) / len(part.nodes)
    own.control["until_complete"] = control["dropping"] or control["until_complete"]
    changed, kept, best = (make_plan(part.data, len(part.slots), part.routes) for _ in range(3))
    steps = anneal(part.data, changed, kept, best, own, steps)
    state.prices[part.nodes] = own.prices - control["base"]
    for found in (best, kept):
        part.write(found, data, plan)
        accept(data, *plans, state)
    return steps


class Part:
    """The routes around a banked request, or else around any, and the requests banked near them."""

    def __init__(self, data: Data, plan: Plan, state: State, count: int) -> None:
        size = len(data.nodes)
        route_of = plan.visits["route"][:size]
        bank = plan.bank[: plan.counts["banked"]]
        seed = bank[below(state.rng, len(bank))] if len(bank) else 1 + below(state.rng, size - 1)
        routes = _routes_around(plan, state, [seed, data.nodes["partner"][seed]], count)
        nearby = np.isin(route_of[state.near[bank, :LINKS]], list(routes)).any(axis=1)
        bank = bank[nearby | (bank == seed)]
        spare = min(count, state.control["fleet"] - plan.counts["vehicles"])
        # The plan's number for each of its routes and nodes, and its own for each of the plan's.
        self.slots = np.array([*routes, *np.flatnonzero(plan.routes["stops"] == 0)[:spare]], int)
        self.nodes = np.concatenate([[0], *routes.values(), bank, data.nodes["partner"][bank]])
        self.numbers = np.zeros(size, np.int64)
        self.numbers[self.nodes] = np.arange(len(self.nodes))
        self.routes = [self.numbers[stops].tolist() for stops in routes.values()]
        self.data = self._restrict(data)

    def near(self, near: NDArray[np.uint32]) -> NDArray[np.uint32]:
        """Each stop's nearest within the part. A row is filled up with its first."""
        rows = self.numbers[near[self.nodes]]
        rows = np.take_along_axis(rows, np.argsort(rows == 0, axis=1, kind="stable"), axis=1)
        return np.where(rows, rows, np.maximum(1, rows[:, :1])).astype(np.uint32)

    def write(self, found: Plan, data: Data, plan: Plan) -> None:
        """Put a plan of the part in its place."""
        size = len(data.nodes)
        visits = np.append(self.nodes, size + self.slots)
        plan.visits["next"][visits] = visits[found.visits["next"]]
        plan.visits["route"][self.nodes] = BANKED
        for route in self.slots.tolist():
            refresh(data, plan, route)
        bank = np.unique(data.nodes["pickup"][plan.visits["route"][:size] == BANKED])[1:]
        plan.bank[: len(bank)], plan.counts["banked"] = bank, len(bank)

    def _restrict(self, data: Data) -> Data:
        nodes = data.nodes[self.nodes]
        for name in ("partner", "pickup"):
            nodes[name] = self.numbers[nodes[name]]
        travel = np.empty((len(nodes), len(nodes)))
        _gather(data.travel, self.nodes, travel)
        inbound = travel if data.inbound is data.travel else np.ascontiguousarray(travel.T)
        travel.flags.writeable = inbound.flags.writeable = False
        return Data(travel, inbound, nodes, data.capacity)


def _routes_around(plan: Plan, state: State, stops: list[int], count: int) -> dict[int, list[int]]:
    """The stops of each route taken, by its number. The next has the most ties to those before.

    Ties have random weights, or a request that stays banked would always meet the same routes.
    """
    weights = np.random.default_rng(below(state.rng, 2**30)).random(len(plan.routes))
    every, route_of = routes_by_number(plan), plan.visits["route"]
    ties = np.where(plan.routes["stops"] > 0, 0.0, -np.inf)
    routes: dict[int, list[int]] = {}
    for taken in range(min(count, plan.counts["vehicles"])):
        linked = route_of[state.near[stops, : LINKS if taken else None]]
        ties += weights**2 * np.bincount(linked[linked != BANKED], minlength=len(ties))
        route = int(ties.argmax())
        ties[route] = -np.inf
        stops = routes[route] = every[route]
    return routes


@lean_kernel
def _gather(matrix: Floats, nodes: NDArray[np.int64], into: Floats) -> None:
    """Quicker than NumPy's indexing, which took a sixth of a search by parts."""
    for i in range(len(nodes)):
        row = matrix[nodes[i]]
        for j in range(len(nodes)):
            into[i, j] = row[nodes[j]]
