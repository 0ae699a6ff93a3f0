"""Whether loads can leave a vehicle in the order of its route."""

from collections.abc import Iterator

from solvers.problem.description import RequestKind
from solvers.problem.fleet import Unloading
from solvers.verify.timetable import Trip


def blocked_deliveries(trip: Trip) -> Iterator[tuple[int, int]]:
    """Each stop whose load cannot come out, and a request whose load is in its way.

    Goods that are aboard from the start were loaded first, in whichever order suits the route.
    """
    problem, stops = trip.problem, trip.nodes[1:-1]
    if (order := trip.vehicle.unloading) == Unloading.ANY:
        return
    requests = [problem.request_of[stop] for stop in stops]
    preloaded = [request for request in requests if problem.kind_of(request).from_start]
    aboard = preloaded[::-1] if order == Unloading.LIFO else preloaded  # the first loaded first
    for stop, request in zip(stops, requests, strict=True):
        kind, unloads = problem.kind_of(request), request in aboard
        if unloads:
            if (nearest := aboard[-1 if order == Unloading.LIFO else 0]) != request:
                yield stop, nearest
            aboard.remove(request)
        if kind.to_end or (kind == RequestKind.PAIR and not unloads):
            aboard.append(request)
