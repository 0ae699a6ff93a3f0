"""Putting one request into one route, as the checker sees it."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement

from solvers.problem import Problem
from solvers.verify.legs import legs_along
from solvers.verify.limits import broken_limits
from solvers.verify.timetable import Trip

MOST_TRIES = 600

Harm = tuple[int, int, float]
Gaps = tuple[int, ...]  # for each of a request's stops, how many of the route's come before it


def harm(trip: Trip) -> Harm:
    """Its legs with no way, the limits that it breaks, and its lateness. Zeros if it is sound."""
    visits = trip.visits()
    starts = [visit.start for visit in visits]
    lateness = math.fsum(starts[k] - trip.closes[k] for k in trip.missed(starts))
    return len(trip.blocked), len(broken_limits(trip, 1, visits)), lateness


def is_sound(problem: Problem, route: Sequence[int], vehicle: int) -> bool:
    return not route or not any(harm(Trip(problem, route, problem.type_of(vehicle))))


def inserted(
    problem: Problem,
    route: list[int],
    vehicle: int,
    request: int,
    asked: Sequence[int | None] = (None, None),
    tries: int = MOST_TRIES,
) -> list[int]:
    """By the shortest detour that does no harm, or else with the least harm that was found.

    `asked` may name the gap for each of its stops.
    """
    stops, terms = problem.stops_of(request), problem.type_of(vehicle)
    trip = Trip(problem, route, terms)
    choices = [
        gaps
        for gaps in _by_promise(trip, stops)
        if all(wish in (None, gap) for gap, wish in zip(gaps, asked, strict=False))
    ]
    harmless = harm(trip) if route else (0, 0, 0.0)
    tried: list[tuple[Harm, int, list[int]]] = []
    for gaps in choices[:tries]:
        longer = list(route)
        for stop, gap in reversed(list(zip(stops, gaps, strict=True))):
            longer.insert(gap, stop)
        tried.append((harm(Trip(problem, longer, terms)), len(tried), longer))
        if tried[-1][0] <= harmless:
            break
    return min(tried)[2]


def _by_promise(trip: Trip, stops: list[int]) -> list[Gaps]:
    """Shortest detour first, but last those gaps that the windows around them rule out."""
    problem, places = trip.problem, trip.problem.place[stops].tolist()
    detours = [list(_detours(trip, [place])) for place in places]
    together = list(_detours(trip, places))
    earliest, latest = trip.starts(trip.opens), trip.latest_starts(trip.closes)

    def promise(gaps: Gaps) -> tuple[bool, float]:
        hopeless = any(
            earliest[gap] > problem.late[stop] or problem.early[stop] > latest[gap + 1]
            for stop, gap in zip(stops, gaps, strict=True)
        )
        apart = sum(own[gap] for own, gap in zip(detours, gaps, strict=True))
        return hopeless, together[gaps[0]] if gaps[0] == gaps[-1] else apart

    return sorted(combinations_with_replacement(range(len(together)), len(stops)), key=promise)


def _detours(trip: Trip, places: list[int]) -> Iterator[float]:
    """For each gap, what calling at these places adds to the distance."""
    for gap, direct in enumerate(trip.distances[1:]):
        way = [trip.places[gap], *places, trip.places[gap + 1]]
        yield sum(length for length, _ in legs_along(trip.problem, trip.profile, way)) - direct
