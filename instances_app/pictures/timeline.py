"""Timelines: the whole fleet at a glance, and one vehicle against its windows."""

import math
from collections.abc import Iterable
from itertools import pairwise

from django.utils.safestring import SafeString
from django.utils.text import Truncator

from instances_app.pictures import svg
from instances_app.tables.schedule import Trips, visit_roles
from solvers.formats import format_time
from solvers.problem import Problem
from solvers.verify.timetable import Trip, Visit

WIDTH, TOP, ROW = 1000, 26, 20
CLOCK_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440)


def fleet_timeline(problem: Problem, trips: Trips, chosen: int, width: int = WIDTH) -> SafeString:
    """A row for each vehicle, which links to its details. A narrow one has no loads."""
    wide = width >= WIDTH
    schedules = {number: trip.visits() for number, trip in trips.items()}
    names = {number: Truncator(problem.vehicle_name(number)).chars(24) for number in trips}
    left = max(90, 14 + 6.5 * max(map(len, names.values())))
    time = _time_scale(
        [visit for visits in schedules.values() for visit in visits],
        left,
        width - (110 if wide else 12),
    )
    height = TOP + ROW * len(schedules)
    parts = [*_axis(problem, time, height), svg.text("end", width - 4, 14, "Peak load" * wide)]
    for index, (number, visits) in enumerate(schedules.items()):
        y = TOP + ROW * (index + 0.5)
        legs = [(before, visit, y) for before, visit in pairwise(visits)]
        parts += [
            f'<a href="?vehicle={number}#vehicle" data-vehicle="{number}" '
            f'class="row {svg.colour(index)}{" chosen" if number == chosen else ""}">',
            svg.path("band", f"M0,{y}H{width}"),
            svg.text("name", 4, y + 4, names[number]),
            *_activities(legs, time),
            svg.text(
                "end", width - 4, y + 4, _amounts(map(max, *(v.loads for v in visits))) * wide
            ),
            "</a>",
        ]
    return svg.picture("timeline", width, height, "Timeline of every vehicle", parts)


def vehicle_timeline(trip: Trip, name: str, colour: int, width: int = WIDTH) -> SafeString:
    """A row for each stop: its window, the way there, waiting, service, and the load on leaving."""
    visits, capacity = trip.visits(), trip.vehicle.capacity
    if trip.vehicle.end is None:
        del visits[-1]
    time = _time_scale(visits, 210 if width >= WIDTH else 125, width - 160)
    peak = max(visit.load for visit in visits)
    load = svg.Scale(0, peak or 1, width - 135, width - (45 if len(capacity) == 1 else 80))
    height = TOP + ROW * (len(visits) - 1)
    limit = f"Load (limit {_amounts(capacity)})" if min(capacity) < math.inf else "Load"
    parts = [*_axis(trip.problem, time, height), svg.text("end", width - 4, 14, limit)]
    legs = [(*leg, TOP + ROW * (row + 0.5)) for row, leg in enumerate(pairwise(visits))]
    terms = list(zip(visit_roles(trip), map(time, trip.opens), map(time, trip.closes), strict=True))
    for (_, visit, y), ((action, request), opens, closes) in zip(legs, terms[1:], strict=False):
        parts += [
            svg.text(
                "name",
                4,
                y + 4,
                Truncator(f"{action.title()} {request}").chars(30 if width >= WIDTH else 18),
            ),
            svg.path("window", f"M{opens:.1f},{y}H{max(closes, opens + 1):.1f}"),
            svg.path("load", f"M{load.start},{y}H{load(visit.load):.1f}"),
            svg.text("end", width - 4, y + 4, _amounts(visit.loads)),
        ]
    parts += [f'<g class="{svg.colour(colour)}">', *_activities(legs, time), "</g>"]
    return svg.picture("timeline", width, height, f"Timeline of {name}", parts)


def _amounts(loads: Iterable[float]) -> str:
    return " / ".join(f"{round(load, 9) + 0.0:g}" for load in loads)


def _time_scale(visits: list[Visit], left: float, right: float) -> svg.Scale:
    start, end = min(visit.start for visit in visits), max(visit.departure for visit in visits)
    return svg.Scale(start, max(end + (end - start) / 50, start + 1), left, right)


def _axis(problem: Problem, time: svg.Scale, height: float) -> list[str]:
    ticks = time.ticks(round((time.end - time.start) / 70), CLOCK_STEPS if problem.clock else ())
    grid = "".join(f"M{time(tick):.1f},{TOP - 6}V{height}" for tick in ticks)
    labels = [format_time(tick, True) if problem.clock else f"{tick:,.10g}" for tick in ticks]
    texts = [svg.text("middle", time(t), 14, label) for t, label in zip(ticks, labels, strict=True)]
    return [svg.path("grid", grid), *texts]


def _activities(legs: list[tuple[Visit, Visit, float]], time: svg.Scale) -> list[str]:
    travel, waiting, service = [], [], []
    for before, visit, y in legs:
        arrival, start = time(visit.arrival), time(visit.start)
        travel.append(f"M{time(before.departure):.1f},{y}H{arrival:.1f}")
        if visit.start > visit.arrival:
            waiting.append(f"M{arrival:.1f},{y}H{start:.1f}")
        if visit.node:
            service.append(f"M{start:.1f},{y}H{max(time(visit.departure), start + 1.5):.1f}")
    steps = {"travel": travel, "waiting": waiting, "service": service}
    return [svg.path(kind, "".join(parts)) for kind, parts in steps.items()]
