"""No cut of any family excludes a feasible solution."""

from itertools import pairwise

import numpy as np
import pytest

from solvers.exact.drivers.highs import Relaxation
from solvers.exact.models.formulations import TOUR_MODELS, two_index
from solvers.exact.models.network import Network
from solvers.stop import Stop
from tests.solvers.oracle import feasible_routes, random_problem


def columns_of(model, routes):
    """The values of the arcs, and of their copies by position, in a solution."""
    number = {node: k for k, node in enumerate(model.network.nodes[:-1].tolist())}
    paths = [[0, *map(number.get, route), model.graph.end] for route in routes]
    values = np.zeros(len(model.columns))
    for graph in {family.graph for family in model.families if family.graph.stops[0] == 0}:
        step = model.graph.size * graph.layered
        used = {a for path in paths for a in pairwise(v + k * step for k, v in enumerate(path))}
        for k, arc in enumerate(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True)):
            values[graph.first_column + k] = arc in used or (
                not graph.directed and arc[::-1] in used
            )
    return values


def cuts_at_random_points(model, family, rng):
    graph = family.graph
    for _ in range(4):
        count = len(graph.tails)
        values = rng.random(count) * (rng.random(count) < 1.5 * graph.size / count)
        yield from family.separate(graph, values, Stop())


def assert_valid(cuts, solutions):
    assert cuts
    for cut in cuts:
        assert (solutions[:, cut.columns] @ cut.coefficients).max() <= cut.limit + 1e-9


@pytest.mark.parametrize(
    ("formulation", "cuts", "requests"),
    [
        ("directed", "all", 4),
        ("directed", "thesis", 3),
        ("undirected", "all", 4),
        ("extended", "thesis", 3),
    ],
)
def test_no_cut_excludes_a_tour(formulation, cuts, requests):
    problem, rng = random_problem(0, requests, windows=False), np.random.default_rng(0)
    model = TOUR_MODELS[formulation](Network(problem), cuts, Stop())
    tours = np.array([columns_of(model, [tour]) for tour in all_tours(problem)])
    for family in model.families:
        assert_valid(list(cuts_at_random_points(model, family, rng)), tours)


def test_no_gomory_cut_excludes_a_tour():
    problems = [random_problem(seed, 4, windows=False, matrix=True) for seed in range(15)]
    models = [TOUR_MODELS["directed"](Network(problem), "basic", Stop()) for problem in problems]
    tours = np.array([columns_of(models[0], [tour]) for tour in all_tours(problems[0])])
    rounds = (cuts for model in models for cuts in Relaxation(model, gomory_rounds=3).rounds())
    assert_valid([cut for cuts in rounds for name, cut in cuts if name == "Gomory"], tours)


@pytest.mark.parametrize("seed", [0, 1, 2, 3])
def test_no_cut_excludes_a_solution_with_windows(seed):
    problem, rng = random_problem(seed, 4, matrix=seed % 2), np.random.default_rng(seed)
    model = two_index.build(Network(problem), problem.requests, Stop())
    routes = [route for route, _ in feasible_routes(problem)]
    solutions = list(partitions(routes, set(range(1, problem.size))))
    columns = np.array([columns_of(model, solution) for solution in solutions])
    # No arc that a solution needs was eliminated.
    assert columns.sum(axis=1).tolist() == [problem.size - 1 + len(s) for s in solutions]
    cuts = [cut for family in model.families for cut in cuts_at_random_points(model, family, rng)]
    assert_valid(cuts, columns)


def all_tours(problem):
    return [route for route, _ in feasible_routes(problem) if len(route) == problem.size - 1]


def partitions(routes, stops):
    if not stops:
        yield []
        return
    for route in routes:
        if min(stops) in route and stops.issuperset(route):
            yield from ([route, *rest] for rest in partitions(routes, stops - set(route)))
