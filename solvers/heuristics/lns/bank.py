"""What the requests in the bank cost. An optional one costs its own price, and may stay there."""

import math

from solvers.heuristics.data import Data
from solvers.heuristics.full.data import FullData
from solvers.heuristics.general.data import GeneralData
from solvers.heuristics.lns.state import State
from solvers.heuristics.plan import Plan, total_distance
from solvers.jit import lean_kernel, specialised

# A price also grows by this share of its rise so far, so that it can outweigh any fixed cost.
INTEREST = 0.001


@specialised
def price(data: Data, state: State, pickup: int) -> float:
    """What it costs to leave a request in the bank."""
    return state.prices[pickup]


@price.register(GeneralData)
def _price(data: GeneralData, state: State, pickup: int) -> float:
    own = data.nodes[pickup].price
    return own if own < math.inf else state.prices[pickup]


@price.register(FullData)
def _weighted_price(data: FullData, state: State, pickup: int) -> float:
    node = data.nodes[pickup]
    if node.price < math.inf:
        # Hot routes are long, and would be closed for good if they had to pay their way.
        return node.price + state.tuning.markup * state.control.temperature
    return node.weight * state.prices[pickup]


@lean_kernel
def prices(data: Data, plan: Plan, state: State, first: int, last: int) -> float:
    """Of the bank's positions from `first` up to `last`, which is left out."""
    total = 0.0
    for place in range(last - 1, first - 1, -1):
        total += price(data, state, plan.bank[place])
    return total


@lean_kernel
def energy(data: Data, plan: Plan, state: State) -> float:
    """What an annealing minimises: the cost of the routes, with the prices of the bank."""
    return total_distance(plan) + prices(data, plan, state, 0, plan.counts.banked)


@specialised
def priority(data: Data, pickup: int) -> int:
    return 0


@priority.register(FullData)
def _priority(data: FullData, pickup: int) -> int:
    return data.nodes[pickup].priority


@specialised
def raise_prices(data: Data, plan: Plan, state: State) -> None:
    for i in range(plan.counts.banked):
        state.prices[plan.bank[i]] += state.control.growth


@raise_prices.register(GeneralData, FullData)
def _raise_prices(data: GeneralData, plan: Plan, state: State) -> None:
    control = state.control
    for i in range(plan.counts.banked if control.growth else 0):
        pickup = plan.bank[i]
        if data.nodes[pickup].price == math.inf:
            interest = INTEREST * max(0.0, state.prices[pickup] - control.first_price)
            grown = state.prices[pickup] + interest + control.growth
            state.prices[pickup] = min(grown, control.prohibitive)


@specialised
def missing(data: Data, plan: Plan) -> int:
    """How many banked requests must be served."""
    return plan.counts.banked


@missing.register(GeneralData, FullData)
def _missing(data: GeneralData, plan: Plan) -> int:
    count = 0
    for i in range(plan.counts.banked):
        count += data.nodes[plan.bank[i]].price == math.inf
    return count


@specialised
def shortfall(data: Data, plan: Plan) -> int:
    """How much the missing requests weigh. Nothing else counts before that."""
    return missing(data, plan)


@shortfall.register(FullData)
def _shortfall(data: FullData, plan: Plan) -> int:
    weight = 0
    for i in range(plan.counts.banked):
        weight += data.nodes[plan.bank[i]].weight
    return weight


@specialised
def total_cost(data: Data, plan: Plan) -> float:
    """Of the routes and of the optional requests that are left."""
    return total_distance(plan)


@total_cost.register(GeneralData, FullData)
def _total_cost(data: GeneralData, plan: Plan) -> float:
    cost = total_distance(plan)
    for i in range(plan.counts.banked):
        own = data.nodes[plan.bank[i]].price
        cost += own if own < math.inf else 0.0
    return cost
