"""The graph with a layer for each position in the tour, and flows through it."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np
import pulp

from solvers.exact.models.model import Model, total, watched
from solvers.exact.models.network import Graph, Ints


def layers_of(graph: Graph, first_column: int = 0) -> tuple[Graph, Ints]:
    """The copies of the arcs by position, and the arc that each stands for."""
    position = np.arange(graph.end)[:, None]
    tail_fits = _can_stand(graph, graph.tails, position)
    positions, arcs = np.nonzero(tail_fits & _can_stand(graph, graph.heads, position + 1))
    layers = Graph(
        graph.requests,
        tails=positions * graph.size + graph.tails[arcs],
        heads=(positions + 1) * graph.size + graph.heads[arcs],
        stops=np.tile(graph.stops, graph.end + 1),
        first_column=first_column,
    )
    return layers, arcs


def add_layers(model: Model) -> tuple[Graph, list[pulp.LpVariable]]:
    """Add w, a variable for each of those copies. Returns their graph and their variables."""
    graph = model.graph
    layers, arcs = layers_of(graph, len(model.columns))
    w = model.add_variables("w", len(arcs), pulp.LpBinary)
    model.known = np.append(model.known, model.network.values(layers, model.network.known))
    copies = defaultdict(list)
    for arc, variable in zip(arcs.tolist(), w, strict=True):
        copies[arc].append(variable)
    for arc, x in enumerate(model.x):
        model.require(pulp.lpSum(copies[arc]) == x)
    _conserve(model, layers, dict(enumerate(w)), ends=(0, graph.end))
    return layers, w


def add_flows(model: Model) -> None:
    """Write out the model's flows, if it has any, as variables and constraints."""
    if model.flows:
        layers, w = add_layers(model)
        for demand in model.flows.demands:
            _add_flow(model, layers, w, *demand)


def _add_flow(
    model: Model,
    layers: Graph,
    w: list[pulp.LpVariable],
    source: int,
    sinks: list[int],
    avoided: list[int],
) -> None:
    """One unit from the copies of `source` to those of `sinks`, within the capacities w."""
    tails, heads = layers.stops[layers.tails], layers.stops[layers.heads]
    barred = np.isin(tails, [*sinks, *avoided]) | np.isin(heads, [source, *avoided])
    arcs = np.flatnonzero(~barred)
    first = len(model.columns)
    variables = model.add_variables(f"f_{first}", len(arcs))
    flow = dict(zip(arcs.tolist(), variables, strict=True))
    for arc, variable in flow.items():
        model.require(variable <= w[arc], deferred=True)
    model.require(total(variables, tails[arcs] == source) == 1)
    _conserve(model, layers, flow, ends=(source, *sinks))


def _conserve(
    model: Model, layers: Graph, flow: dict[int, pulp.LpVariable], ends: Iterable[int]
) -> None:
    """What enters a node leaves it, except at the copies of `ends`. `flow` is keyed by arc."""
    terms = defaultdict(list)
    for arc, variable in watched(flow.items(), model.stop):
        terms[layers.tails[arc]].append((variable, -1))
        terms[layers.heads[arc]].append((variable, 1))
    for node, balance in terms.items():
        if layers.stops[node] not in ends:
            model.require(pulp.LpAffineExpression(balance) == 0)


def _can_stand(graph: Graph, stops: np.ndarray, position: np.ndarray) -> np.ndarray:
    """The depot is first and last, no delivery follows it, and no pickup precedes it."""
    delivery = stops > graph.requests
    inner = (position >= 1 + delivery) & (position <= graph.end - 2 + delivery)
    return np.where((stops == 0) | (stops == graph.end), position == stops, inner)
