"""The cheapest choice of pooled routes that serves every request, sought by HiGHS.

It is set partitioning, relaxed to covering: a request on two chosen routes leaves the later one.
"""

from typing import Any, NamedTuple

import highspy
import numpy as np

from solvers.heuristics.lns.group import Numbers
from solvers.heuristics.lns.pool import Pool, RouteTable, pooled, routes_in
from solvers.heuristics.lns.setup import Setup
from solvers.heuristics.plan import Plan, Route
from solvers.problem.metrics import Floats
from solvers.stop import Stop

NO_ROW = -1
# A lower bound is no promise: with more of a gap than this, HiGHS seldom finds a better choice.
WIDEST_GAP = 0.01
MOST_COLUMNS, MOST_NODES, MOST_PIVOTS = 2000, 50, 20_000
PRIMAL, DUAL = 4, 1  # HiGHS's numbers for the simplex methods


class Model(NamedTuple):
    """A column for each route, and then one for leaving out each optional request."""

    costs: Floats
    rows: Numbers  # those in which each column has a one, filled up with NO_ROW
    requests: int  # the first rows; each is covered at least once
    limits: Floats  # of the other rows: each class's vehicles, and the fleet
    start: Numbers  # the columns of a solution


def cheapest_cover(setup: Setup, pools: list[Pool], plan: Plan, stop: Stop) -> list[Route]:
    """For as many vehicles as the complete `plan` has room for. Empty if it gives up."""
    routes = routes_in(plan).joined(pooled(pools))
    model = _model(setup, routes, plan)
    if (columns := _promising_columns(model, stop)) is None:
        return []
    served, chosen = set[int](), []
    for column in _choose(model, columns, stop):
        if column < len(routes.costs):
            stops = [stop for stop in routes.stops[column].tolist() if stop and stop not in served]
            served.update(stops)
            chosen.append(Route(stops, int(routes.classes[column])))
    return [route for route in chosen if route]


def _model(setup: Setup, routes: RouteTable, plan: Plan) -> Model:
    """The first of `routes` are those of the plan."""
    nodes, fleet = setup.data.nodes, len(plan.routes)
    pickups = np.unique(nodes["pickup"][1:])
    row_of = np.full(len(nodes), NO_ROW)
    row_of[pickups] = np.arange(len(pickups))
    plain = setup.task.plain
    limits = np.append(fleet if plain else setup.data.classes["count"], fleet).astype(float)
    of_class = len(pickups) + routes.classes
    of_fleet = np.full_like(of_class, len(pickups) + len(limits) - 1)
    rows = np.column_stack([row_of[routes.stops], of_class, of_fleet])
    prices = np.full(len(nodes), np.inf) if plain else nodes["price"]
    optional = pickups[prices[pickups] < np.inf]
    leaving = np.full((len(optional), rows.shape[1]), NO_ROW)
    leaving[:, 0] = row_of[optional]
    left = len(rows) + np.flatnonzero(np.isin(optional, plan.bank[: plan.counts["banked"]]))
    start = np.append(np.arange(plan.counts["vehicles"]), left)
    costs = np.append(routes.costs, prices[optional]) / setup.unit
    return Model(costs, np.vstack([rows, leaving]), len(pickups), limits, start)


def _promising_columns(model: Model, stop: Stop) -> Numbers | None:
    """Those of the start, and those with the lowest reduced costs in the linear relaxation.

    The relaxation takes in columns as they price out, since few of them ever do.
    """
    highs, outside, new = _highs(model, stop, PRIMAL), np.ones(len(model.costs), bool), model.start
    pivots = 0
    while len(new):
        _add_columns(highs, model, new)
        outside[new] = False
        highs.setOptionValue("simplex_iteration_limit", max(0, MOST_PIVOTS - pivots))
        highs.run()
        if stop.reached() or highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        pivots += highs.getInfo().simplex_iteration_count
        gap = model.costs[model.start].sum() - highs.getObjectiveValue()
        if gap > WIDEST_GAP * model.costs[model.start].sum():
            return None
        reduced = model.costs - np.append(highs.getSolution().row_dual, 0.0)[model.rows].sum(axis=1)
        lowest = np.argsort(reduced, kind="stable")
        new = lowest[outside[lowest] & (reduced[lowest] < -1e-6)][: model.requests]
    return np.union1d(model.start, lowest[reduced[lowest] < gap][:MOST_COLUMNS])


def _choose(model: Model, columns: Numbers, stop: Stop) -> Numbers:
    highs, places = _highs(model, stop, DUAL), np.arange(len(columns))
    _add_columns(highs, model, columns)
    highs.changeColsIntegrality(len(places), places, np.ones(len(places), np.uint8))
    highs.setSolution(len(places), places, np.isin(columns, model.start).astype(float))
    highs.run()
    solution = highs.getSolution()
    return columns[np.array(solution.col_value) > 0.5] if solution.value_valid else model.start


def _highs(model: Model, stop: Stop, method: int) -> Any:
    highs: Any = highspy.Highs()
    options = {"output_flag": False, "threads": 1, "presolve": "off", "simplex_strategy": method}
    options |= {"mip_max_nodes": MOST_NODES, "time_limit": stop.remaining()}
    for name, value in options.items():
        highs.setOptionValue(name, value)
    for callback in (highs.cbSimplexInterrupt, highs.cbMipInterrupt):
        callback.subscribe(lambda event: event.interrupt(stop.reached()))
    lower = np.append(np.ones(model.requests), np.zeros(len(model.limits)))
    upper = np.append(np.full(model.requests, np.inf), model.limits)
    highs.addRows(len(lower), lower, upper, 0, [], [], [])
    return highs


def _add_columns(highs: Any, model: Model, columns: Numbers) -> None:
    """They have no upper bound, which would take a share of the reduced costs."""
    rows, count = model.rows[columns], len(columns)
    ends = np.cumsum((rows != NO_ROW).sum(axis=1))
    entries = ends[-1], np.append(0, ends[:-1]), rows[rows != NO_ROW], np.ones(ends[-1])
    highs.addCols(count, model.costs[columns], np.zeros(count), np.full(count, np.inf), *entries)
