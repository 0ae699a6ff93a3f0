"""Timelines: the whole fleet at a glance, and one vehicle against its windows."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from django.utils.safestring import SafeString
from django.utils.text import Truncator

from instances_app.pictures import svg
from instances_app.plans.calls import BREAKDOWN, START, WAIT, Call
from instances_app.plans.plan import Plan
from instances_app.tables.events import BREAK, Event, events_of
from instances_app.tables.schedule import Trips
from solvers.formats import format_time
from solvers.problem import Problem

WIDTH, TOP, ROW = 1000, 26, 20
CLOCK_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440)


class Lane(NamedTuple):
    """One vehicle's."""

    name: str
    colour: int
    events: list[Event]
    capacity: tuple[float, ...]


class Axis(NamedTuple):
    of_day: bool  # whether it shows times of day, and not the problem's own numbers
    minute: float = 1
    midnight: float = 0
    now: float | None = None


def lanes_of_trips(problem: Problem, trips: Trips) -> dict[int, Lane]:
    return {
        number: Lane(problem.vehicle_name(number), index, events_of(trip), trip.vehicle.capacity)
        for index, (number, trip) in enumerate(trips.items())
    }


def lanes_of_plan(plan: Plan) -> dict[int, Lane]:
    def event(position: int, call: Call) -> Event:
        stop, times = call.stop, (call.arrival, call.start, call.departure)
        node = None if stop.action == BREAK else call.number or 0
        windows = stop.windows * (stop.action not in (WAIT, BREAKDOWN))
        what = stop.action, stop.order, position + (stop.action != START), node, 0, windows
        return Event(*what, *times, tuple(call.aboard), sets_off=call.sets_off)

    return {
        one.vehicle: Lane(
            one.name,
            one.vehicle - 1,
            [event(*pair) for pair in enumerate(one.calls)],
            one.terms.capacity if one.terms else (math.inf,),
        )
        for one in plan.rounds
    }


def fleet_timeline(
    lanes: dict[int, Lane], chosen: int, axis: Axis, width: int = WIDTH
) -> SafeString:
    """A row for each vehicle, which links to its details. A narrow one has no loads."""
    wide = width >= WIDTH
    names = {number: Truncator(lane.name).chars(24) for number, lane in lanes.items()}
    left = max(90, 14 + 6.5 * max(map(len, names.values())))
    every = [event for lane in lanes.values() for event in lane.events]
    time = _time_scale(every, left, width - (110 if wide else 12))
    height = TOP + ROW * len(lanes)
    parts = [
        *_axis(axis, time, height),
        svg.text("end", width - 4, 14, "Peak load" * wide),
    ]
    for index, (number, (_, colour, events, _)) in enumerate(lanes.items()):
        peak = map(max, zip(*(event.loads for event in events), strict=True))
        y = TOP + ROW * (index + 0.5)
        parts += [
            f'<a href="?vehicle={number}#vehicle" data-vehicle="{number}" '
            f'class="row {svg.colour(colour)}{" chosen" if number == chosen else ""}">',
            svg.path("band", f"M0,{y}H{width}"),
            svg.text("name", 4, y + 4, names[number]),
            *_activities(events, [y] * len(events), time),
            svg.text("end", width - 4, y + 4, _amounts(peak) * wide),
            "</a>",
        ]
    return svg.picture("timeline", width, height, "Timeline of every vehicle", parts)


def vehicle_timeline(lane: Lane, axis: Axis, width: int = WIDTH) -> SafeString:
    """A row for each stop and break: its windows, the way there, its times, and the load after."""
    name, colour, events, capacity = lane
    time = _time_scale(events, 210 if width >= WIDTH else 125, width - 160)
    peak = max(event.loads[0] for event in events)
    load = svg.Scale(0, peak or 1, width - 135, width - (45 if len(capacity) == 1 else 80))
    hidden = events[0].position == 0 and not any(events[0].loads)  # a start with nothing to show
    rows = [TOP + ROW * (row - hidden + 0.5) for row in range(len(events))]
    height = rows[-1] + ROW / 2
    limit = f"Load (limit {_amounts(capacity)})" if min(capacity) < math.inf else "Load"
    parts = [*_axis(axis, time, height), svg.text("end", width - 4, 14, limit)]
    for event, y in zip(events[hidden:], rows[hidden:], strict=True):
        label = Truncator(f"{event.action.capitalize()} {event.name}").chars(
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


def _axis(axis: Axis, time: svg.Scale, height: float) -> list[str]:
    of_day, minute, midnight, now = axis
    steps = [minute * step for step in CLOCK_STEPS if of_day]
    ticks = time.ticks(round((time.end - time.start) / 70), steps)
    grid = "".join(f"M{time(tick):.1f},{TOP - 6}V{height}" for tick in ticks)
    labels = [format_time((t - midnight) / minute, True) if of_day else f"{t:,.10g}" for t in ticks]
    texts = [svg.text("middle", time(t), 14, label) for t, label in zip(ticks, labels, strict=True)]
    line = "" if now is None else f"M{time(now):.1f},{TOP - 8}V{height}"
    return [svg.path("grid", grid), svg.path("now", line, "Planned again from here"), *texts]


def _activities(events: list[Event], rows: list[float], time: svg.Scale) -> list[str]:
    steps: dict[str, list[str]] = {"travel": [], "waiting": [], "service": [], "rest": []}
    for before, event, y in zip([None, *events], events, rows, strict=False):
        arrival, start = time(event.arrival), time(event.start)
        if before:
            left = time(max(before.departure, event.sets_off))
            steps["travel"].append(f"M{left:.1f},{y}H{arrival:.1f}")
            steps["waiting"] += [f"M{arrival:.1f},{y}H{start:.1f}"] * (event.start > event.arrival)
        if event.node != 0:
            end = max(time(event.departure), start + 1.5)
            steps["service" if event.node else "rest"].append(f"M{start:.1f},{y}H{end:.1f}")
    return [svg.path(kind, "".join(parts)) for kind, parts in steps.items() if parts]
