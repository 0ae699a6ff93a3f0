"""A seeded mixed fleet for one of Sartori and Buriol's cities, in seconds and metres."""

import random
from itertools import product
from typing import NamedTuple

import numpy as np

from solvers.model import Profile, Request, Stop, VehicleType, build_problem
from solvers.problem import Problem

METRES_PER_DEGREE = 120_000
GRACE, OVERTIME = 900, 3600  # added to the stops' windows, and to the city's day
NEEDS = [""] * 8 + ["cold", "heavy"]


class Model(NamedTuple):
    name: str
    profile: str
    weight: float  # times the city's capacity
    volume: int
    skill: str
    fixed_cost: int
    per_km: int


MODELS = (
    Model("van", "car", 1.0, 10, "", 6000, 100),
    Model("cold van", "car", 0.8, 8, "cold", 7500, 130),
    Model("truck", "truck", 2.5, 30, "heavy", 9000, 200),
)


def mixed_fleet(city: Problem, seed: int) -> Problem:
    """Each model stands at the city's depot and at two of its stops. A second costs 1."""
    rng = random.Random(seed)
    depots = [0, *rng.sample(range(1, city.size), 2)]
    each = max(3, city.requests // 12)
    types = [
        _vehicle(city, depot, model, starts_late=number % 3 == 2)
        for depot, model, number in product(depots, MODELS, range(each))
    ]
    requests = [_request(city, pair, rng) for pair in city.pairs.tolist()]
    return build_problem(requests, types, profiles=_profiles(city), name=city.name)


def _vehicle(city: Problem, depot: int, model: Model, starts_late: bool) -> VehicleType:
    day = 60 * int(city.late[0])
    return VehicleType(
        start=depot,
        end=None if depot and model.name == "van" else depot,
        capacity=(int(model.weight * city.capacity), model.volume),
        skills=model.skill.split(),
        early=day // 3 * starts_late,
        late=day + OVERTIME,
        fixed_cost=model.fixed_cost,
        distance_cost=model.per_km / 1000,
        time_cost=1,
        profile=model.profile,
    )


def _request(city: Problem, pair: list[int], rng: random.Random) -> Request:
    stops = (
        Stop(
            i,
            early=60 * city.early[i],
            late=60 * city.late[i] + GRACE,
            service=60 * city.service[i],
        )
        for i in pair
    )
    load = city.demand[pair[0]], rng.randint(1, 5)
    return Request(*stops, load=load, skills=rng.choice(NEEDS).split())


def _profiles(city: Problem) -> list[Profile]:
    assert city.coords is not None
    degrees = np.linalg.norm(city.coords[:, None] - city.coords, axis=2)
    metres, seconds = np.floor(METRES_PER_DEGREE * degrees), 60 * city.distances
    return [
        Profile("car", distances=metres, durations=seconds),
        Profile("truck", distances=metres, durations=np.floor(1.25 * seconds)),
    ]
