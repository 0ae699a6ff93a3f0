"""Seeded random problems. The same arguments give the same problem."""

import math

import numpy as np
from numpy.typing import NDArray

from solvers.errors import InputError
from solvers.problem.metrics import Floats, Metric
from solvers.problem.problem import Problem
from solvers.problem.validation import MAX_STOPS

LAYOUTS = ("clustered", "random", "mixed")

ROUTE_STOPS = 10  # on each of the routes that a PDPTW is built around
SERVICE = 10
MAX_LOAD = 40


def generate_tsppd(requests: int, seed: int) -> Problem:
    """Uniform points in [0, 1000]², as in the thesis's section 4.4.1."""
    rng = _checked_rng(requests, seed)
    pickups = np.arange(1, requests + 1)
    return Problem.create(
        np.column_stack([pickups, pickups + requests]),
        name=f"gen-tsppd-{requests}-s{seed}",
        coords=rng.integers(0, 1000, (2 * requests + 1, 2), endpoint=True),
        metric=Metric.ROUNDED,
        fleet=1,
    )


def generate_pdptw(requests: int, seed: int, layout: str = "random") -> Problem:
    """A problem like Li & Lim's, all in whole numbers.

    Routes are drawn first. The windows, the capacity and the fleet are then made to fit them, so
    the problem is feasible.
    """
    rng = _checked_rng(requests, seed)
    if layout not in LAYOUTS:
        raise InputError(f"must be one of {', '.join(LAYOUTS)}", field="layout")
    side = round(100 * math.sqrt(max(1, requests / 50)))
    depot = np.full(2, side // 2)
    size = 2 * requests + 1
    coords, (start, demand) = np.tile(depot, (size, 1)), np.zeros((2, size))
    unused = iter(rng.permutation(requests) + 1)
    pairs, capacity, closing = [], 0.0, 0.0
    for points in _groups(rng, size - 1, side, layout):
        path = _nearest_first(depot, points)
        route = np.empty(len(path), dtype=np.int64)
        for places in np.sort(rng.permutation(len(path)).reshape(-1, 2)):
            pickup, load = next(unused), rng.integers(1, MAX_LOAD, endpoint=True)
            route[places] = pair = [pickup, pickup + requests]
            demand[pair] = load, -load
            pairs.append(pair)
        legs = np.linalg.norm(np.diff([depot, *path, depot], axis=0), axis=1)
        arrivals = np.cumsum(legs + SERVICE) - SERVICE
        coords[route], start[route] = path, arrivals[:-1]
        capacity = max(capacity, np.cumsum(demand[route]).max())
        closing = max(closing, math.ceil(arrivals[-1]) + SERVICE)
    before, after = rng.integers(SERVICE, side // 2, (2, size))
    early, late = np.maximum(np.floor(start) - before, 0), np.ceil(start) + after
    late[0] = closing
    return Problem.create(
        pairs,
        name=f"gen-{layout}-{requests}-s{seed}",
        coords=coords,
        demand=demand,
        early=early,
        late=np.minimum(late, closing),
        service=[0] + [SERVICE] * (size - 1),
        capacity=capacity,
        fleet=math.ceil(requests / 2),
    )


def _checked_rng(requests: int, seed: int) -> np.random.Generator:
    if not 1 <= requests <= MAX_STOPS // 2:
        raise InputError(f"must be from 1 to {MAX_STOPS // 2:,}", field="requests")
    if seed < 0:
        raise InputError("must be zero or more", field="seed")
    return np.random.default_rng(seed)


def _groups(rng: np.random.Generator, stops: int, side: int, layout: str) -> list[Floats]:
    """The points of each route: a cluster, or a sector of the uniform points."""
    sizes = [min(ROUTE_STOPS, stops - first) for first in range(0, stops, ROUTE_STOPS)]
    clusters = {"clustered": len(sizes), "random": 0, "mixed": len(sizes) // 2}[layout]
    groups = [rng.normal(rng.uniform(10, side - 10, 2), 4, (n, 2)) for n in sizes[:clusters]]
    uniform = rng.uniform(0, side, (sum(sizes[clusters:]), 2))
    uniform = uniform[np.argsort(np.arctan2(*(uniform - side / 2).T))]
    groups += [uniform[i : i + ROUTE_STOPS] for i in range(0, len(uniform), ROUTE_STOPS)]
    return [np.clip(np.rint(points), 0, side) for points in groups]


def _nearest_first(depot: NDArray[np.int64], points: Floats) -> Floats:
    path, left = [depot.tolist()], points.tolist()
    while left:
        path.append(min(left, key=lambda point: math.dist(point, path[-1])))
        left.remove(path[-1])
    return np.array(path[1:])
