"""A plan's tables: its vehicles, and every stop with the unserved orders below."""

import math
from collections.abc import Callable, Iterator
from functools import partial

from instances_app.plans.calls import END, START, Call, Round, Stop
from instances_app.plans.plan import Plan
from instances_app.plans.sheets import driver_of
from instances_app.tables.events import BREAK
from instances_app.tables.numbers import axes_of, load_cells
from instances_app.tables.table import EMPTY, Cell, Column, Row, Table, column_sums
from solvers.orders.tables.table import distinct
from solvers.problem.description import RequestKind
from solvers.problem.features import Feature
from solvers.problem.windows import Window

TEXTS = {"action": "Action", "order": "Order", "place": "Place"}
SUPERSEDED = Column("superseded_by", "Superseded by")
# These come last, and only where they say something.
OF_THE_DAY = (
    Column("driver_name", "Driver"),
    Column("ride_time", "Ride", digits=1),
    Column("taken_from", "Taken over from"),
    Column("stop_progress", "Progress"),
    Column("load_is", "Where it is"),
    SUPERSEDED,
)
TIMES = {
    "opens": "Opens",
    "closes": "Closes",
    "arrival": "Arrival",
    "start": "Start",
    "departure": "Departure",
    "leave_by": "Leave by",
}


def with_unit(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title


def standing(plan: Plan) -> str:
    """What whoever holds a copy of it must know."""
    newer = plan.successor
    return f"Superseded: version {newer.number} has taken this plan's place." if newer else ""


def superseded_cell(plan: Plan) -> Row:
    return {SUPERSEDED.key: Cell(plan.successor and f"version {plan.successor.number}")}


def rounds_table(plan: Plan) -> Table:
    columns = [
        Column("vehicle", "Vehicle"),
        Column("stops", "Stops", digits=0),
        Column("leaves", "Leaves", digits=0),
        Column("ends", "Ends", digits=0),
        Column("distance", with_unit("Distance", plan.details.distance_unit), digits=1),
        Column("duration", "Hours" if plan.clock.known else "Duration", digits=2),
        *[Column("cost", "Cost", digits=2)] * plan.has_costs,
        *[Column("peak", "Peak load")] * bool(plan.problem.largest_loads.any()),
        *[Column("driver_name", "Driver")] * any(map(driver_of, plan.rounds)),
    ]
    rows = [_round_cells(plan, one) for one in plan.rounds]
    totals = column_sums(rows, ["stops", "distance", "cost"])
    totals |= {"vehicle": Cell("Total"), "duration": _duration(plan, plan.duration)}
    return Table(f"Vehicles of {plan.title}", columns, rows, totals)


def _round_cells(plan: Plan, one: Round) -> Row:
    peak = [max(amounts) for amounts in zip(*(call.aboard for call in one.calls), strict=True)]
    ends = plan.time_at(one.calls[-1], one.ends)
    return {
        "vehicle": Cell(one.name, text=one.name + " (out of service)" * one.broken),
        "stops": Cell(one.stops),
        "leaves": Cell(plan.clock.deadline(one.leaves), text=plan.clock.deadline(one.leaves)),
        "ends": Cell(ends, text=ends),
        "distance": Cell(one.distance),
        "duration": _duration(plan, one.duration),
        "cost": Cell(one.cost),
        "peak": Cell(plan.orders.load(peak)),
        "driver_name": Cell(driver_of(one) or None),
    }


def _duration(plan: Plan, value: float) -> Cell:
    hour = 60 * plan.clock.minute if plan.clock.known else 1
    return Cell(value / hour, text=plan.clock.length(value))


def stops_table(plan: Plan) -> Table:
    """An unserved order has its rows too, with a reason and no vehicle."""
    details, dimensions = plan.details, plan.problem.loads.shape[1]
    units = details.load_units or [""] * dimensions
    suffixes = ["", *(f"_{n}" for n in range(2, dimensions + 1))]
    amounts = {"amount": "Amount", "returns": "Returns", "aboard": "Aboard"}
    if RequestKind.EXCHANGE not in plan.problem.request_kinds:
        del amounts["returns"]
    columns = [
        Column("vehicle", "Vehicle"),
        Column("stop", "Stop", digits=0),
        *(Column(key, title) for key, title in TEXTS.items()),
        *(Column(axis, axis.title(), digits=6) for axis in axes_of(plan.problem)),
        *(Column(key, title) for key, title in TIMES.items()),
        *[Column("windows", "All windows")] * bool(plan.problem.several_windows),
        *(
            Column(key + suffix, with_unit(f"{title} {suffix[1:]}".strip(), unit), digits=2)
            for key, title in amounts.items()
            for suffix, unit in zip(suffixes, units, strict=True)
        ),
        Column("leg", with_unit("Leg", details.distance_unit), digits=2),
        Column("unserved", "Why it is unserved"),
    ]
    stops = list(_stops(plan))
    every = [*details.stops, *(stop.carried for stop, _ in stops)]
    carried = list(dict.fromkeys(title for own in every for title, _ in own))
    keys = dict(
        zip(carried, distinct([*(c.key for c in columns), *carried])[len(columns) :], strict=True)
    )
    columns += [Column(key, title) for title, key in keys.items()]
    rows = [
        _stop_cells(plan, stop) | cells | {keys[title]: Cell(text) for title, text in stop.carried}
        for stop, cells in stops
    ]
    columns += [
        c for c in OF_THE_DAY if any(row.get(c.key, EMPTY).value is not None for row in rows)
    ]
    return Table(f"Plan of {plan.title}", columns, rows, note=standing(plan))


def _stops(plan: Plan) -> Iterator[tuple[Stop, Row]]:
    for one in plan.rounds:
        vehicle = {"vehicle": Cell(one.name), "driver_name": Cell(driver_of(one) or None)}
        yield from ((call.stop, vehicle | _call_cells(plan, call)) for call in one.calls)
    for left in plan.unserved:
        why = {"unserved": Cell(left.reason), "load_is": Cell(left.where or None)}
        for stop in left.stops:
            yield stop, _window_cells(plan, stop, (stop.windows[0][0], stop.windows[-1][1])) | why


def _stop_cells(plan: Plan, stop: Stop) -> Row:
    is_depot = stop.action in (START, END) and Feature.OWN_ENDS not in plan.problem.features
    texts = {
        "action": "depot" if is_depot else stop.action,
        "order": stop.order,
        "place": stop.spot.name,
        "windows": plan.clock.windows(stop.windows) if stop.windows[1:] else "",
        "taken_from": stop.source,
    }
    cells = {key: Cell(text or None) for key, text in texts.items()} | superseded_cell(plan)
    cells |= dict(zip(axes_of(plan.problem), map(Cell, stop.spot.point or ()), strict=False))
    return cells | load_cells("amount", stop.amounts) | load_cells("returns", stop.returns)


def _window_cells(plan: Plan, stop: Stop, window: Window) -> Row:
    opens = window[0] if window[0] and (stop.order or stop.action == BREAK) else math.inf
    closes = _time(plan, window[1], plan.clock.deadline)
    return {"opens": _time(plan, opens, plan.clock.time), "closes": closes}


def _call_cells(plan: Plan, call: Call) -> Row:
    shown = plan.clock.deadline if call.stop.action == START else partial(plan.time_at, call)
    return {
        "ride_time": Cell(call.ride and call.ride / plan.clock.minute),
        "stop_progress": Cell(call.progress or None),
        "stop": Cell(call.number),
        **_window_cells(plan, call.stop, call.window),
        **{
            key: _time(plan, getattr(call, key), shown) for key in ("arrival", "start", "departure")
        },
        "leave_by": _time(plan, call.leave_by, plan.clock.deadline),
        "leg": Cell(call.leg),
        **load_cells("aboard", call.aboard),
    }


def _time(plan: Plan, value: float, in_words: Callable[[float], str]) -> Cell:
    if value == math.inf:
        return Cell()
    if not plan.problem.clock:
        return Cell(value)
    return Cell(in_words(value))
