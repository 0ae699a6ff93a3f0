import tracemalloc

import numpy as np
import pytest

from solvers import solve as solving
from solvers.errors import InputError
from solvers.heuristics.memory import table_bytes
from solvers.model import Profile, Request, Stop, VehicleType, build_problem
from solvers.solve import solve
from tests.solvers.formats.helpers import read

POINTS = np.random.default_rng(1).uniform(0, 100, (801, 2))


def with_speeds(count, **travel):
    profiles = [Profile(f"at {k}", speed=1 + k, **travel) for k in range(count)]
    types = [VehicleType(count=9, profile=profile.name, end=None) for profile in profiles]
    requests = [Request(Stop(k), Stop(400 + k)) for k in range(1, 401)]
    return build_problem(requests, types, coords=POINTS, profiles=profiles)


def peak_bytes(problem):
    solve(problem, iterations=1)  # loads the kernels
    tracemalloc.start()
    try:
        solve(problem, iterations=1)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_many_speeds_take_little_more_than_one_and_what_was_foretold():
    one, many = with_speeds(1), with_speeds(30)
    peak = peak_bytes(many)
    assert peak < 1.1 * peak_bytes(one)
    assert peak == pytest.approx(table_bytes(many, "vehicles"), rel=0.25)


def test_the_speeds_of_a_table_share_its_matrix():
    fleet = b"vehicle,speed (km/h)\nBike,15\nVan,40\n"
    matrix = b"from,to,distance (km)\n" + b"".join(
        f"{a},{b},3\n".encode() for a in ("depot", "P", "D") for b in ("depot", "P", "D")
    )
    problem = read("order,pickup place,delivery place\nA,P,D\n", fleet=fleet, matrix=matrix)
    bike, van = problem.profiles
    assert bike.speed < van.speed and bike.distances is van.distances


def test_what_cannot_fit_is_refused_before_the_search(monkeypatch):
    monkeypatch.setattr(solving, "memory_bytes", lambda: 2**23)
    with pytest.raises(InputError, match="needs 20 MB for the tables of 800 stops, and has 8 MB"):
        solve(with_speeds(2))
