"""Timelines: the whole fleet at a glance, and one vehicle against its windows."""

import math
from collections.abc import Iterable

from django.utils.safestring import SafeString
from django.utils.text import Truncator

from instances_app.pictures import svg
from instances_app.plans.clock import Clock
from instances_app.tables.events import Event, events_of
from instances_app.tables.schedule import Trips
from solvers.formats import format_time
from solvers.problem import Problem
from solvers.verify.timetable import Trip

WIDTH, TOP, ROW = 1000, 26, 20
CLOCK_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440)


def fleet_timeline(
    problem: Problem, trips: Trips, chosen: int, width: int = WIDTH, clock: Clock | None = None
) -> SafeString:
    """A row for each vehicle, which links to its details. A narrow one has no loads."""
    wide = width >= WIDTH
    schedules = {number: events_of(trip) for number, trip in trips.items()}
    names = {number: Truncator(problem.vehicle_name(number)).chars(24) for number in trips}
    left = max(90, 14 + 6.5 * max(map(len, names.values())))
    every = [event for events in schedules.values() for event in events]
    time = _time_scale(every, left, width - (110 if wide else 12))
    height = TOP + ROW * len(schedules)
    parts = [
        *_axis(problem, clock, time, height),
        svg.text("end", width - 4, 14, "Peak load" * wide),
    ]
    for index, (number, events) in enumerate(schedules.items()):
        y = TOP + ROW * (index + 0.5)
        parts += [
            f'<a href="?vehicle={number}#vehicle" data-vehicle="{number}" '
            f'class="row {svg.colour(index)}{" chosen" if number == chosen else ""}">',
            svg.path("band", f"M0,{y}H{width}"),
            svg.text("name", 4, y + 4, names[number]),
            *_activities(events, [y] * len(events), time),
            svg.text("end", width - 4, y + 4, _amounts(map(max, *trips[number].loads)) * wide),
            "</a>",
        ]
    return svg.picture("timeline", width, height, "Timeline of every vehicle", parts)


def vehicle_timeline(
    trip: Trip, name: str, colour: int, width: int = WIDTH, clock: Clock | None = None
) -> SafeString:
    """A row for each stop and break: its windows, the way there, its times, and the load after."""
    events, capacity = events_of(trip), trip.vehicle.capacity
    time = _time_scale(events, 210 if width >= WIDTH else 125, width - 160)
    peak = max(event.loads[0] for event in events)
    load = svg.Scale(0, peak or 1, width - 135, width - (45 if len(capacity) == 1 else 80))
    hidden = events[0].position == 0 and not any(events[0].loads)  # a start with nothing to show
    rows = [TOP + ROW * (row - hidden + 0.5) for row in range(len(events))]
    height = rows[-1] + ROW / 2
    limit = f"Load (limit {_amounts(capacity)})" if min(capacity) < math.inf else "Load"
    parts = [*_axis(trip.problem, clock, time, height), svg.text("end", width - 4, 14, limit)]
    for event, y in zip(events[hidden:], rows[hidden:], strict=True):
        label = Truncator(f"{event.action.title()} {event.name}").chars(
            30 if width >= WIDTH else 18
        )
        bands = ((time(opens), time(closes)) for opens, closes in event.windows)
        parts += [
            svg.text("name", 4, y + 4, label),
            svg.path("window", "".join(f"M{a:.1f},{y}H{max(b, a + 1):.1f}" for a, b in bands)),
            svg.path("load", f"M{load.start},{y}H{load(event.loads[0]):.1f}"),
            svg.text("end", width - 4, y + 4, _amounts(event.loads)),
        ]
    parts += [f'<g class="{svg.colour(colour)}">', *_activities(events, rows, time), "</g>"]
    return svg.picture("timeline", width, height, f"Timeline of {name}", parts)


def _amounts(loads: Iterable[float]) -> str:
    return " / ".join(f"{round(load, 9) + 0.0:g}" for load in loads)


def _time_scale(events: list[Event], left: float, right: float) -> svg.Scale:
    start, end = min(event.start for event in events), max(event.departure for event in events)
    return svg.Scale(start, max(end + (end - start) / 50, start + 1), left, right)


def _axis(problem: Problem, clock: Clock | None, time: svg.Scale, height: float) -> list[str]:
    """In the problem's own numbers, or in the times of day of a plan's `clock`."""
    minute, midnight = (clock.minute, clock.midnight) if clock else (1, 0)
    of_day = clock.of_day if clock else problem.clock
    steps = [minute * step for step in CLOCK_STEPS if of_day]
    ticks = time.ticks(round((time.end - time.start) / 70), steps)
    grid = "".join(f"M{time(tick):.1f},{TOP - 6}V{height}" for tick in ticks)
    labels = [format_time((t - midnight) / minute, True) if of_day else f"{t:,.10g}" for t in ticks]
    texts = [svg.text("middle", time(t), 14, label) for t, label in zip(ticks, labels, strict=True)]
    return [svg.path("grid", grid), *texts]


def _activities(events: list[Event], rows: list[float], time: svg.Scale) -> list[str]:
    steps: dict[str, list[str]] = {"travel": [], "waiting": [], "service": [], "rest": []}
    for before, event, y in zip([None, *events], events, rows, strict=False):
        arrival, start = time(event.arrival), time(event.start)
        if before:
            steps["travel"].append(f"M{time(before.departure):.1f},{y}H{arrival:.1f}")
            steps["waiting"] += [f"M{arrival:.1f},{y}H{start:.1f}"] * (event.start > event.arrival)
        if event.node != 0:
            end = max(time(event.departure), start + 1.5)
            steps["service" if event.node else "rest"].append(f"M{start:.1f},{y}H{end:.1f}")
    return [svg.path(kind, "".join(parts)) for kind, parts in steps.items() if parts]
