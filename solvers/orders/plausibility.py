"""What can be read, but is unlikely to be meant."""

import math
from collections import Counter
from collections.abc import Iterator

import numpy as np

from solvers.orders.doubts import first_few
from solvers.problem import Problem
from solvers.problem.metrics import Floats, Metric
from solvers.verify.timetable import Trip

FAR = 12  # times the usual distance from the middle
FAR_DEGREES = 0.5  # and on the globe, at least this
LONG_SERVICE = 240  # minutes
SPARE = 1.0  # minutes


def oddities(problem: Problem) -> Iterator[tuple[int, str]]:
    """Each with the first node that it is about."""
    if problem.coords is not None:
        yield from _of_places(problem, problem.coords[problem.place])
    if problem.clock and (long := problem.service > LONG_SERVICE).any():
        yield _about(problem, long, f"Service takes over {LONG_SERVICE // 60} hours at {{}}.")
    if twice := [name for name, count in Counter(problem.request_names).items() if count > 1]:
        node = problem.request_names.index(twice[0]) + 1
        yield node, f"Several orders have the same name, and each is planned: {first_few(twice)}."


def warnings(problem: Problem, travel_is_known: bool) -> Iterator[str]:
    if problem.clock and not any(vehicle.early for vehicle in problem.vehicle_types):
        yield "No start of the day is given, so vehicles may leave at midnight."
    if problem.clock and travel_is_known:
        yield from tight_orders(problem)


def _about(problem: Problem, chosen: np.ndarray, message: str) -> tuple[int, str]:
    return int(chosen.argmax()), message.format(stops_named(problem, chosen))


def stops_named(problem: Problem, chosen: np.ndarray) -> str:
    nodes = np.flatnonzero(chosen).tolist()
    return first_few(
        ["the {} of {}".format(*problem.stop_role(n)) if n else "the depot" for n in nodes]
    )


def _of_places(problem: Problem, points: Floats) -> Iterator[tuple[int, str]]:
    middle = np.median(points, axis=0)

    def reach(some: Floats) -> Floats:
        offsets = some - middle
        if problem.geographic:
            offsets[:, 1] = ((offsets[:, 1] + 180) % 360 - 180) * math.cos(math.radians(middle[0]))
        return np.hypot(*offsets.T)

    spread = reach(np.unique(points, axis=0))
    limit = max(
        FAR * float(np.quantile(spread, 0.6, method="lower")), FAR_DEGREES * problem.geographic
    )
    far = (reach(points) > limit) & (limit > 0) & (problem.geographic or len(points) > 5)
    swapped = far & (reach(points[:, ::-1]) <= limit) & problem.geographic
    if swapped.any():
        yield _about(problem, swapped, "Latitude and longitude seem to be swapped for {}.")
    if (far & ~swapped).any():
        yield _about(problem, far & ~swapped, "Far from all other places: {}.")
    if problem.geographic and not -56 < middle[0] < 72:
        yield 0, "The places are near a pole, as if latitude and longitude were swapped."
    if problem.metric is Metric.EUCLIDEAN and _look_like_degrees(points):
        yield (
            0,
            (
                "x and y look like latitude and longitude, but are measured as a plane. If they "
                "are, give those columns the roles lat and lon."
            ),
        )


def _look_like_degrees(points: Floats) -> bool:
    sizes = np.sort(np.abs(points).max(axis=0))
    close = np.ptp(points, axis=0).max() < min(3, sizes[1] / 5)
    return bool(sizes[0] <= 90 and sizes[1] <= 180 and close and (points % 1).any())


def tight_orders(problem: Problem) -> Iterator[str]:
    types = list(dict.fromkeys(vehicle.terms for vehicle in problem.vehicle_types))[:20]
    tight = [
        problem.request_name(row)
        for row in range(problem.requests)
        if _is_tight(Trip(problem, problem.stops_of(row), vehicle) for vehicle in types)
    ]
    if tight:
        yield f"No time to spare, even going direct: {first_few(tight)}."


def _is_tight(trips: Iterator[Trip]) -> bool:
    """Whether one is on time, and none has time to spare."""
    on_time = False
    for spare in map(_spare, trips):
        if spare >= SPARE:
            return False
        on_time |= spare >= 0
    return on_time


def _spare(trip: Trip) -> float:
    starts = trip.starts(trip.opens)
    return min(closes - start for closes, start in zip(trip.closes[1:], starts[1:], strict=True))
