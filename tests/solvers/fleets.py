"""Small seeded problems with any features, and their optima by enumeration.

The enumeration reads the requests and vehicles as they were given, not the `Problem`.
"""

import math
import random
from dataclasses import dataclass
from functools import cache
from itertools import combinations, pairwise

import numpy as np

from solvers.model import Profile, Request, Stop, VehicleType, build_problem

FEATURES = (
    *("ends", "open", "shifts", "duration", "dimensions", "skills", "costs", "profiles"),
    *("ride", "optional", "matrices", "no_way", "shared_places", "port_terms"),
)


@dataclass
class Case:
    requests: list[Request]
    types: list[VehicleType]
    profiles: list[Profile]
    coords: list[tuple[int, int]]

    def problem(self, objective=None):
        return build_problem(
            self.requests,
            self.types,
            coords=self.coords,
            profiles=self.profiles,
            objective=objective,
        )


def random_case(seed, count, features, types=3):
    draw = random.Random(seed)

    def pick(feature, choices, otherwise):
        return draw.choice(choices) if feature in features else otherwise

    places = 4 if "shared_places" in features else 2 * count + 3
    dimensions = pick("dimensions", [2, 3, 4], 1)

    def stop(number, opens):
        place = pick("shared_places", range(places), number)
        return Stop(
            place, early=opens, late=opens + draw.randint(30, 150), service=draw.randint(0, 6)
        )

    requests = []
    for row in range(1, count + 1):
        opens = draw.randint(0, 120)
        requests.append(
            Request(
                stop(row, opens),
                stop(count + row, opens + draw.randint(0, 90)),
                load=[draw.randint(0, 7) for _ in range(dimensions)],
                skills=pick("skills", ["", "", "a", "b"], "") or (),
                max_ride=pick("ride", [25, 40, 60, math.inf], math.inf),
                price=pick("optional", [15, 50, 120, math.inf], math.inf),
            )
        )
    profiles = [
        _profile(draw, name, features, places, count)
        for name in "ab"[: 1 + ("profiles" in features)]
    ]
    fleet = [
        VehicleType(
            count=draw.randint(1, 2),
            start=pick("open", [None, 1, 1], 1) and pick("ends", [0, places - 1, places - 2], 0),
            end=pick("open", [None, 1], 1) and pick("ends", [0, places - 1, places - 2], 0),
            capacity=[pick("dimensions", [6, 9, 14], 10) for _ in range(dimensions)],
            skills=pick("skills", [[], ["a"], ["b"], ["a", "b"]], []),
            early=pick("shifts", [0, 0, 70], 0),
            late=pick("shifts", [200, 330, math.inf], 330),
            max_duration=pick("duration", [90, 130, 170], math.inf),
            fixed_cost=pick("costs", [0, 20, 60], 0),
            distance_cost=pick("costs", [0, 0.5, 2], 1),
            time_cost=pick("costs", [0, 0.25, 1], 0),
            profile=draw.choice(profiles).name,
        )
        for _ in range(draw.randint(1, types))
    ]
    return Case(
        requests,
        fleet,
        profiles,
        [(draw.randint(0, 40), draw.randint(0, 40)) for _ in range(places)],
    )


def _profile(draw, name, features, places, count):
    def matrix():
        gaps = 0.2 * ("no_way" in features)
        cells = [
            math.inf if draw.random() < gaps else draw.randint(1, 45) for _ in range(places**2)
        ]
        return np.reshape(cells, (places, places))

    terms = {"speed": draw.choice([0.8, 1, 2]) if "profiles" in features else 1}
    if {"matrices", "no_way"} & set(features):
        terms |= {"distances": matrix(), "durations": matrix() if "matrices" in features else None}
    if "port_terms" in features:
        terms |= {
            key: [draw.randint(0, 9) for _ in range(2 * count)] for key in ("service", "charges")
        }
    return Profile(name, **terms)


def measure(case, vehicle, route):
    """The distance and cost of a route whose stops are in order; None if it is infeasible."""
    n, profile = len(case.requests), next(p for p in case.profiles if p.name == vehicle.profile)
    stops = [getattr(case.requests[(s - 1) % n], "pickup" if s <= n else "delivery") for s in route]
    aboard = set()
    for stop in route:
        aboard ^= {(stop - 1) % n}
        held = [case.requests[row] for row in aboard]
        load = np.sum([request.load for request in held], axis=0) if held else 0
        if np.any(load > np.array(vehicle.capacity)):
            return None
        if any(request.skills and request.skills not in vehicle.skills for request in held):
            return None
    places = [vehicle.start, *(stop.place for stop in stops), vehicle.end]
    distances, times = zip(*(_leg(case, profile, *pair) for pair in pairwise(places)), strict=True)
    service = (
        [stop.service for stop in stops]
        if profile.service is None
        else profile.service[np.subtract(route, 1)]
    )
    service = [0, *service]
    # Each (a, b, gap) says that service at b starts at least `gap` after that at a.
    gaps = [(k, k + 1, service[k] + time) for k, time in enumerate(times)]
    gaps.append((len(route) + 1, 0, -vehicle.max_duration))
    for k, stop in enumerate(route, 1):
        if stop <= n:
            gaps.append(
                (route.index(stop + n) + 1, k, -case.requests[stop - 1].max_ride - service[k])
            )
    if math.inf in distances + times or not _has_timetable([vehicle, *stops, vehicle], gaps):
        return None
    charges = 0 if profile.charges is None else profile.charges[np.subtract(route, 1)].sum()
    running = vehicle.distance_cost * sum(distances) + vehicle.time_cost * sum(times)
    return sum(distances), vehicle.fixed_cost + running + charges


def _leg(case, profile, a, b):
    if None in (a, b) or a == b:
        return 0, 0
    distance = (
        math.dist(case.coords[a], case.coords[b])
        if profile.distances is None
        else profile.distances[a, b]
    )
    return distance, (
        distance if profile.durations is None else profile.durations[a, b]
    ) / profile.speed


def _has_timetable(windows, gaps):
    """By Floyd and Warshall: no cycle of the constraints, through time zero or not, gains."""
    size = len(windows)
    longest = np.full((size + 1, size + 1), -math.inf)
    longest[size, :size] = [window.early for window in windows]
    longest[:size, size] = [-window.late for window in windows]
    for a, b, gap in gaps:
        longest[a, b] = max(longest[a, b], gap)
    for via in range(size + 1):
        longest = np.maximum(longest, longest[:, via, None] + longest[via])
    return longest.diagonal().max() <= 1e-7


def orders(count, rows, aboard=()):
    """Every order of the stops of some requests that has each pickup before its delivery."""
    if not rows and not aboard:
        yield []
    for row in rows:
        yield from ([row + 1, *rest] for rest in orders(count, rows - {row}, (*aboard, row)))
    for row in aboard:
        others = tuple(other for other in aboard if other != row)
        yield from ([count + row + 1, *rest] for rest in orders(count, rows, others))


def optimum(case, objective):
    """The least (missing requests, vehicles if they count, value). Quick up to three requests."""
    count = len(case.requests)

    @cache
    def cheapest(vehicle, rows):
        found = filter(None, (measure(case, vehicle, route) for route in orders(count, rows)))
        return min((values[objective == "cost"] for values in found), default=None)

    @cache
    def best(vehicles, left):
        if not vehicles:
            prices = [case.requests[row].price for row in left]
            return prices.count(math.inf), 0, sum(p for p in prices if p < math.inf)
        options = [best(vehicles[1:], left)]
        for rows in (frozenset(c) for k in range(len(left)) for c in combinations(left, k + 1)):
            if (value := cheapest(vehicles[0], rows)) is not None:
                missing, used, rest = best(vehicles[1:], left - rows)
                options.append((missing, used + (objective == "vehicles"), rest + value))
        return min(options)

    return best(tuple(v for v in case.types for _ in range(v.count)), frozenset(range(count)))
