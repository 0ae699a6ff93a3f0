"""The checker's own measure of each leg, in plain Python."""

import math
from collections.abc import Callable
from itertools import pairwise

from solvers.problem import Problem
from solvers.problem.fleet import Profile
from solvers.problem.metrics import EARTH_RADIUS_KM, TSPLIB_EARTH_RADIUS_KM, TSPLIB_PI, Metric


def legs_along(
    problem: Problem, profile: Profile, places: list[int | None]
) -> list[tuple[float, float]]:
    """The distance and the time from each place to the next. With no way, the time is infinite."""
    measure, legs = _measure(problem, profile, places), []
    for here, there in pairwise(places):
        time = distance = 0.0
        if here is not None and there is not None and (here != there or profile.diagonal):
            time = distance = measure(here, there)
            if profile.durations is not None and distance < math.inf:
                time = profile.durations.item(here, there)
        legs.append((distance, time / profile.speed))
    return legs


def _measure(
    problem: Problem, profile: Profile, places: list[int | None]
) -> Callable[[int, int], float]:
    """The distance between two of these places."""
    if profile.distances is not None:
        return profile.distances.item
    assert problem.coords is not None
    known = [place for place in places if place is not None]
    points = dict(zip(known, problem.coords[known].tolist(), strict=True))
    between = _BY_METRIC[profile.metric]
    return lambda here, there: float(between(*points[here], *points[there]))


def _square(x1: float, y1: float, x2: float, y2: float) -> float:
    return (x1 - x2) * (x1 - x2) + (y1 - y2) * (y1 - y2)


def _sides(x1: float, y1: float, x2: float, y2: float) -> tuple[float, float]:
    return abs(x1 - x2), abs(y1 - y2)


def _geo(*degrees: float) -> int:
    radians = [TSPLIB_PI * (int(v) + 5 * (v - int(v)) / 3) / 180 for v in degrees]
    return int(TSPLIB_EARTH_RADIUS_KM * _central_angle(*radians) + 1)


def _central_angle(lat1: float, lon1: float, lat2: float, lon2: float) -> float:
    north, east = math.sin((lat2 - lat1) / 2) ** 2, math.sin((lon2 - lon1) / 2) ** 2
    haversine = north + math.cos(lat1) * math.cos(lat2) * east
    return 2 * math.asin(math.sqrt(min(1.0, max(0.0, haversine))))


# Each takes the two coordinates of one point, then those of the other.
_BY_METRIC: dict[Metric, Callable[..., float]] = {
    Metric.EUCLIDEAN: lambda *ends: math.sqrt(_square(*ends)),
    Metric.ROUNDED: lambda *ends: int(math.sqrt(_square(*ends)) + 0.5),
    Metric.CEILING: lambda *ends: math.ceil(math.sqrt(_square(*ends))),
    Metric.FLOOR: lambda *ends: int(math.sqrt(_square(*ends))),
    Metric.TENTHS: lambda *ends: int(10 * math.sqrt(_square(*ends))) / 10,
    Metric.THOUSANDTHS: lambda *ends: int(1000 * math.sqrt(_square(*ends)) + 0.5) / 1000,
    Metric.MANHATTAN: lambda *ends: int(sum(_sides(*ends)) + 0.5),
    Metric.MAXIMUM: lambda *ends: int(max(_sides(*ends)) + 0.5),
    Metric.ATT: lambda *ends: math.ceil(math.sqrt(_square(*ends) / 10)),
    Metric.GEO: _geo,
    Metric.GREAT_CIRCLE: lambda *ends: EARTH_RADIUS_KM * _central_angle(*map(math.radians, ends)),
}
