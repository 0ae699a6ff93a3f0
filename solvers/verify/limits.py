"""What one route may do wrong, whatever the others do."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from solvers.verify.timetable import Trip, Visit
from solvers.verify.tolerance import widened
from solvers.verify.unloading import blocked_deliveries

Fault = tuple[str, str, int | None]  # a violation's kind, message and stop


@dataclass(frozen=True)
class Violation:
    kind: str
    message: str
    route: int | None = None  # counted from 1
    stop: int | None = None

    def __str__(self) -> str:
        place = [f"route {self.route}"] if self.route is not None else []
        place += [f"stop {self.stop}"] if self.stop is not None else []
        return f"{', '.join(place)}: {self.message}" if place else self.message


def broken_limits(trip: Trip, number: int, visits: list[Visit]) -> list[Violation]:
    in_time = [*_late_visits(trip, visits), *_long_spans(trip)]
    if trip.break_fault and not in_time:
        in_time = [("break", trip.break_fault, None)]
    faults = [*in_time, *_overloads(trip), *_unfit_stops(trip), *exceeded_totals(trip)]
    return [Violation(kind, message, number, stop) for kind, message, stop in faults]


def _late_visits(trip: Trip, visits: list[Visit]) -> Iterator[Fault]:
    for position in trip.blocked:
        yield "way", "there is no way here from the stop before", trip.nodes[position]
    own_shift = trip.problem.vehicle_types[1:] or trip.vehicle.name
    end = "its shift ends" if own_shift else "the depot closes"
    for position in trip.missed([visit.start for visit in visits]):
        visit, last = visits[position], "last " * (position in trip.several)
        what = f"its {last}window closes" if visit.node else end
        late_by = visit.start - trip.closes[position]
        yield "window", f"reached at {visit.start:.10g}, {late_by:.4g} after {what}", visit.node


def _long_spans(trip: Trip) -> Iterator[Fault]:
    """Rides and durations that are too long in every timetable."""
    too_long = list(filter(trip.is_too_long, trip.spans))
    for span in too_long:
        what, least = "the ride" if span.kind == "ride" else "the route", trip.without_waiting(span)
        message = f"{what} takes at least {least:.10g}, and may take {span.longest:.10g}"
        yield span.kind, message, trip.nodes[span.last] or trip.nodes[span.first] or None
    if too_long or not trip.spans or trip.missed(trip.starts(trip.opens)):
        return
    if missed := trip.missed(starts := trip.starts_within_spans()):
        kinds = {span.kind for span in trip.spans}
        message = (
            f"no timetable fits: to keep the longest {' and '.join(sorted(kinds, reverse=True))}, "
            f"service must start at {starts[missed[0]]:.10g}, after {trip.closes[missed[0]]:.10g}"
        )
        yield max(kinds), message, trip.nodes[missed[0]]


def _overloads(trip: Trip) -> Iterator[Fault]:
    """Wherever a load grows past its capacity, at the start too."""
    for dimension, capacity in enumerate(trip.vehicle.capacity):
        most, before = widened(capacity), 0.0
        for node, loads in zip(trip.nodes[:-1], trip.loads, strict=False):
            if (load := loads[dimension]) > most and load > before:
                what = f"the load of {load:.10g}" + " at the start" * (not node)
                where = f" in dimension {dimension + 1}" * (len(loads) > 1)
                yield (
                    "capacity",
                    f"{what} exceeds the capacity of {capacity:g}{where}",
                    node or None,
                )
            before = load


def _unfit_stops(trip: Trip) -> Iterator[Fault]:
    problem, vehicle = trip.problem, trip.vehicle
    for stop in trip.nodes[1:-1]:
        request = problem.request_of[stop]
        lacking = problem.skills[request] - vehicle.skills
        if lacking and problem.pairs[request, 0] == stop:
            yield "skills", f"the vehicle lacks the skills {', '.join(sorted(lacking))}", stop
    for stop, request in blocked_deliveries(trip):
        rule, other = vehicle.unloading.description, problem.request_name(request)
        yield "unloading", f"the vehicle unloads {rule}, and {other} is in the way", stop


def exceeded_totals(trip: Trip) -> Iterator[Fault]:
    vehicle = trip.vehicle
    for kind, what, total, most in (
        ("stops", "number of stops", len(trip.nodes) - 2, vehicle.max_stops),
        ("distance", "distance", math.fsum(trip.distances), vehicle.max_distance),
        ("driving", "driving time", math.fsum(trip.times), vehicle.max_driving),
    ):
        if total > widened(most):
            yield kind, f"the {what} is {total:.10g}, and may be {most:.10g}", None
