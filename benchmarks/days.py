"""A delivery firm's day in one of Sartori and Buriol's cities, as VROOM's input.

Most orders leave from the depot, and some go back to it or between two customers. Diesel and
electric vans take a lunch break. A `short` day has too few vans, and priorities.
"""

import math
import random
from typing import Any

from solvers.problem import Problem

Form = dict[str, Any]

HOUR = 3600
METRES_PER_DEGREE = 120_000  # with an allowance for the roads' bends
SHIFT, LUNCH = [27_000, 63_000], {"id": 1, "time_windows": [[41_400, 46_800]], "service": 2700}
MORNING_OR_AFTERNOON = [[9 * HOUR, 11 * HOUR], [14 * HOUR, 16 * HOUR]]
GOODS = [*[("delivery",)] * 8, ("pickup",), ("delivery", "pickup")]
COLD = [1]  # a skill


def delivery_day(city: Problem, seed: int, short: bool = False) -> Form:
    assert city.coords is not None and city.matrix is not None
    points = city.coords.tolist()
    orders = _Orders(points, random.Random(seed), short)
    while len(orders.free) > 1:
        orders.add()
    distances = [[int(METRES_PER_DEGREE * math.dist(a, b)) for b in points] for a in points]
    return {
        "vehicles": [_van(number) for number in range(max(2, city.size // (34 if short else 12)))],
        "jobs": orders.jobs,
        "shipments": orders.shipments,
        "matrices": {
            "car": {"durations": (60 * city.matrix).astype(int).tolist(), "distances": distances}
        },
    }


def _van(number: int) -> Form:
    van: Form = {"id": number + 1, "start_index": 0, "end_index": 0, "time_window": SHIFT}
    van |= {"breaks": [LUNCH], "max_tasks": 30, "skills": [] if number % 3 else COLD}
    costs = {"fixed": 6000, "per_hour": 3600}
    if number % 3 == 2:
        return van | {
            "capacity": [700, 70],
            "costs": costs | {"per_km": 60},
            "max_distance": 70_000,
        }
    return van | {"capacity": [1100, 100], "costs": costs | {"per_km": 150}}


class _Orders:
    def __init__(self, points: list[list[float]], rng: random.Random, ranked: bool) -> None:
        self.points, self.rng, self.ranked = points, rng, ranked
        self.jobs: list[Form] = []
        self.shipments: list[Form] = []
        self.free = list(range(1, len(points)))
        rng.shuffle(self.free)

    def add(self) -> None:
        number, place = len(self.free), self.free.pop()
        if self.rng.random() < 0.1:
            self.shipments.append(self._shipment(number, place))
        else:
            self.jobs.append(self._job(number, place))

    def _shipment(self, number: int, place: int) -> Form:
        opens = HOUR * self.rng.randint(10, 13)
        shipment: Form = {"amount": self._load()} | self._terms()
        shipment["pickup"] = self._task(number, place)
        shipment["delivery"] = self._task(number - 1, self.free.pop())
        for end, hours in (("pickup", 2), ("delivery", 4)):
            shipment[end]["time_windows"] = [[opens, opens + hours * HOUR]]
        return shipment

    def _job(self, number: int, place: int) -> Form:
        """One in ten is for a customer who has another."""
        if self.jobs and self.rng.random() < 0.1:
            place = self.rng.choice(self.jobs)["location_index"]
        goods, job = self.rng.choice(GOODS), self._task(number, place)
        job |= {key: self._load() for key in goods}
        opens = HOUR * self.rng.randint(8, 15)
        slots = [[[opens, opens + hours * HOUR]] for hours in (2, 1)]
        if windows := self.rng.choice([[], [], *slots, MORNING_OR_AFTERNOON]):
            job["time_windows"] = windows
        return job | self._terms()

    def _task(self, number: int, place: int) -> Form:
        where = {"location_index": place, "location": self.points[place][::-1]}
        return {"id": number, **where, "setup": 120, "service": 60 * self.rng.randint(3, 9)}

    def _load(self) -> list[int]:
        return [self.rng.randint(5, 90), self.rng.randint(1, 8)]

    def _terms(self) -> Form:
        terms: Form = {"skills": COLD if self.rng.random() < 0.1 else []}
        return terms | {"priority": self.rng.choice([0, 1, 5])} if self.ranked else terms
