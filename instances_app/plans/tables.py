"""A plan's tables: its vehicles, and every stop with the unserved orders below."""

import math
from collections.abc import Callable, Iterator
from functools import partial

from instances_app.plans.plan import Call, Plan, Round, Stop
from instances_app.tables.numbers import axes_of, load_cells
from instances_app.tables.table import Cell, Column, Row, Table, column_sums
from solvers.orders.table import distinct

TEXTS = {"action": "Action", "order": "Order", "place": "Place"}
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


def rounds_table(plan: Plan) -> Table:
    columns = [
        Column("vehicle", "Vehicle"),
        Column("stops", "Stops", digits=0),
        Column("leaves", "Leaves", digits=0),
        Column("ends", "Ends", digits=0),
        Column("distance", with_unit("Distance", plan.details.distance_unit), digits=1),
        Column("duration", "Hours" if plan.in_minutes else "Duration", digits=2),
        *[Column("cost", "Cost", digits=2)] * plan.has_costs,
        *[Column("peak", "Peak load")] * bool(plan.problem.loads.any()),
    ]
    rows = [_round_cells(plan, one) for one in plan.rounds]
    totals = column_sums(rows, ["stops", "distance", "cost"])
    totals |= {"vehicle": Cell("Total"), "duration": _duration(plan, plan.duration)}
    return Table(f"Vehicles of {plan.problem.name}", columns, rows, totals)


def _round_cells(plan: Plan, one: Round) -> Row:
    peak = [max(amounts) for amounts in zip(*(call.aboard for call in one.calls), strict=True)]
    ends = plan.time_at(one.calls[-1], one.ends)
    return {
        "vehicle": Cell(one.name),
        "stops": Cell(one.stops),
        "leaves": Cell(plan.deadline(one.leaves), text=plan.deadline(one.leaves)),
        "ends": Cell(ends, text=ends),
        "distance": Cell(one.distance),
        "duration": _duration(plan, one.duration),
        "cost": Cell(one.cost),
        "peak": Cell(plan.load(peak)),
    }


def _duration(plan: Plan, value: float) -> Cell:
    return Cell(value / 60 if plan.in_minutes else value, text=plan.length_of_time(value))


def stops_table(plan: Plan) -> Table:
    """An unserved order has two rows too, with a reason and no vehicle."""
    details, dimensions = plan.details, plan.problem.loads.shape[1]
    units = details.load_units or [""] * dimensions
    suffixes = ["", *(f"_{n}" for n in range(2, dimensions + 1))]
    columns = [
        Column("vehicle", "Vehicle"),
        Column("stop", "Stop", digits=0),
        *(Column(key, title) for key, title in TEXTS.items()),
        *(Column(axis, axis.title(), digits=6) for axis in axes_of(plan.problem)),
        *(Column(key, title) for key, title in TIMES.items()),
        *(
            Column(key + suffix, with_unit(f"{title} {suffix[1:]}".strip(), unit), digits=2)
            for key, title in (("amount", "Amount"), ("aboard", "Aboard"))
            for suffix, unit in zip(suffixes, units, strict=True)
        ),
        Column("leg", with_unit("Leg", details.distance_unit), digits=2),
        Column("unserved", "Why it is unserved"),
    ]
    carried = list(dict.fromkeys(title for stop in details.stops for title, _ in stop))
    keys = dict(
        zip(carried, distinct([*(c.key for c in columns), *carried])[len(columns) :], strict=True)
    )
    columns += [Column(key, title) for title, key in keys.items()]
    rows = [
        _stop_cells(plan, stop) | cells | {keys[title]: Cell(text) for title, text in stop.carried}
        for stop, cells in _stops(plan)
    ]
    return Table(f"Plan of {plan.problem.name}", columns, rows)


def _stops(plan: Plan) -> Iterator[tuple[Stop, Row]]:
    for one in plan.rounds:
        yield from ((call.stop, _call_cells(plan, one, call)) for call in one.calls)
    for left in plan.unserved:
        yield from (
            (stop, {"unserved": Cell(left.reason)}) for stop in (left.pickup, left.delivery)
        )


def _stop_cells(plan: Plan, stop: Stop) -> Row:
    cells = {key: Cell(getattr(stop, key) or None) for key in TEXTS}
    cells |= {
        axis: Cell(value)
        for axis, value in zip(axes_of(plan.problem), stop.point or (), strict=True)
    }
    cells["opens"] = _time(plan, stop.opens if stop.opens and stop.order else math.inf, plan.time)
    return (
        cells
        | {"closes": _time(plan, stop.closes, plan.deadline)}
        | load_cells("amount", stop.amounts)
    )


def _call_cells(plan: Plan, one: Round, call: Call) -> Row:
    first = call is one.calls[0] and not call.number
    shown = plan.deadline if first else partial(plan.time_at, call)
    return {
        "vehicle": Cell(one.name),
        "stop": Cell(call.number),
        **{
            key: _time(plan, getattr(call, key), shown) for key in ("arrival", "start", "departure")
        },
        "leave_by": _time(plan, call.leave_by, plan.deadline),
        "leg": Cell(call.leg),
        **load_cells("aboard", call.aboard),
    }


def _time(plan: Plan, value: float, in_words: Callable[[float], str]) -> Cell:
    if value == math.inf:
        return Cell()
    if not plan.problem.clock:
        return Cell(value)
    return Cell(in_words(value))
