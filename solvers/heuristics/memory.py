"""How much memory the tables of a heuristic take, before any of them is made."""

import numpy as np

from solvers.problem import Problem
from solvers.problem.features import Feature, is_plain

FLOAT = 8  # bytes


def table_bytes(problem: Problem, objective: str) -> int:
    """Those that grow with the square of the stops, or with the stops times the vehicle types."""
    square, features = FLOAT * problem.size**2, problem.features
    # Where the way back may differ, the travel times are also kept transposed.
    one_way = Feature.OWN_ENDS in features or any(p.distances is not None for p in problem.profiles)
    if is_plain(features, objective):
        # Distances; times at another speed; and a copy that closes the gaps.
        copies = (problem.matrix is None, problem.speed != 1, Feature.NO_WAY in features)
        return square * (one_way + sum(copies))
    types = {vehicle.terms for vehicle in problem.vehicle_types}
    networks = {problem.profile_of(vehicle).network for vehicle in types}
    # A time and a distance for each leg; and for each call, a service, a charge and a lone route.
    legs = 2 * len(networks) * len(np.unique(problem.place)) ** 2
    return square * (one_way + 1) + FLOAT * (legs + 3 * len(types) * problem.size)
