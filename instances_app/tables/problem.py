"""A problem's requests and vehicle types, as they were understood."""

import math
from dataclasses import replace

from instances_app.tables.numbers import (
    axes_of,
    load_cells,
    load_columns,
    plain_cell,
    point_in_words,
    time_cell,
    windows_in_words,
)
from instances_app.tables.table import EMPTY, Cell, Column, Row, Table
from solvers.orders.details import Details
from solvers.problem import Problem
from solvers.problem.description import RequestKind
from solvers.problem.fleet import Break, Unloading, VehicleType

COSTS = {"fixed_cost": "Fixed", "distance_cost": "Per distance", "time_cost": "Per time"}
LIMITS = {"max_stops": "Stops", "max_distance": "Distance", "max_driving": "Driving"}
TERMS = {
    "skills": "Skills",
    "max_ride": "Longest ride",
    "price": "Price to leave",
    "priority": "Priority",
}
GROUPS = {"pickup": "Pickup", "delivery": "Delivery", "exchange": "Delivery", "visit": "Visit"}


def requests_table(problem: Problem, limit: int) -> Table:
    """The first `limit` of them."""
    rows = [_request_cells(problem, row) for row in range(min(limit, problem.requests))]
    columns = [Column("request", "Order"), *load_columns(problem, "load", "Load")]
    columns += _if_filled(load_columns(problem, "returns", "Returns"), rows)
    for group in dict.fromkeys(GROUPS.values()):
        titles = [*_axes(problem), "Opens", "Closes", "Service", "Setup"]
        own = [Column(f"{group} {title}", title, group, 2) for title in titles]
        own.append(Column(f"{group} Windows", "Windows", group))
        if any(own[0].key in row for row in rows):
            columns += [*own[:-2], *_if_filled(own[-2:], rows)]
    terms = [
        Column(key, title, digits=None if key == "skills" else 2) for key, title in TERMS.items()
    ]
    note = f"The first {limit} of {problem.requests:,}." * (problem.requests > limit)
    return Table("Requests", columns + _if_filled(terms, rows), rows, note=note)


def _axes(problem: Problem) -> tuple[str, ...]:
    return tuple(axis.title() if axis[1:] else axis for axis in axes_of(problem)) or ("Place",)


def _request_cells(problem: Problem, request: int) -> Row:
    kind, stops = problem.kind_of(request), problem.stops_of(request)
    row = load_cells("load", (problem.preloads if kind.from_start else problem.loads)[stops[0]]) | {
        "request": Cell(problem.request_name(request)),
        "skills": _listed(problem.skills[request]),
        "max_ride": plain_cell(problem.max_ride[request]),
        "price": plain_cell(problem.prices[request]),
        "priority": plain_cell(problem.priorities[request] or math.inf),
    }
    if kind == RequestKind.EXCHANGE:
        row |= load_cells("returns", problem.loads[stops[0]])
    for stop in stops:
        group = GROUPS[problem.stop_role(stop)[0]]
        row |= {f"{group} {title}": cell for title, cell in _stop_cells(problem, stop).items()}
    return row


def _stop_cells(problem: Problem, stop: int) -> Row:
    place = problem.place[stop]
    point = [place] if problem.coords is None else problem.coords[place]
    several = windows_in_words(problem.several_windows.get(stop, ()), problem.clock)
    return dict(zip(_axes(problem), map(plain_cell, point), strict=True)) | {
        "Opens": time_cell(problem.early[stop], problem.clock),
        "Closes": time_cell(problem.late[stop], problem.clock),
        "Service": plain_cell(problem.service[stop]),
        "Setup": plain_cell(problem.setup[stop] or math.inf),
        "Windows": Cell(several or None),
    }


def fleet_table(problem: Problem, details: Details | None = None) -> Table:
    """Neighbouring types with equal terms share a row."""
    rows: list[Row] = []
    before = None
    for first, vehicle in zip(problem.first_vehicles, problem.vehicle_types, strict=True):
        if before is None or vehicle.terms != before.terms:
            rows.append(
                _type_cells(problem, vehicle, details.places if details else [])
                | {"first": Cell(first)}
            )
        else:
            rows[-1]["name"] = Cell(f"{problem.vehicle_name(rows[-1]['first'].value)}, …")
        before, start = vehicle, rows[-1]["first"].value
        last = first + vehicle.count - 1 if vehicle.count else "any"
        rows[-1]["numbers"] = Cell(f"{start}" if start == last else f"{start} to {last}")
    columns = [
        Column("name", "Type"),
        Column("numbers", "Numbered"),
        Column("start", "Start"),
        Column("end", "End"),
        Column("early", "From", "Shift", 2),
        Column("late", "Until", "Shift", 2),
        Column("max_duration", "Longest", "Shift", 2),
        *load_columns(problem, "capacity", "Capacity"),
        *(Column(key, title, "At most", 2) for key, title in LIMITS.items()),
        Column("breaks", "Breaks"),
        Column("unloading", "Unloading"),
        Column("skills", "Skills"),
        *(Column(key, title, "Cost", 2) for key, title in COSTS.items()),
        Column("profile", "Profile"),
    ]
    return Table("Vehicle types", _if_filled(columns, rows), rows)


def _end_in_words(problem: Problem, place: int | None, names: list[str]) -> str:
    if place is None:
        return "open"
    if names and names[place]:
        return names[place]
    if place and problem.coords is not None:
        return point_in_words(problem.coords[place])
    return f"row {place + 1} of the matrix" if place else "the depot"


def _type_cells(problem: Problem, vehicle: VehicleType, names: list[str]) -> Row:
    ends = {"start": vehicle.start, "end": vehicle.end}
    return {
        "name": Cell(vehicle.name or "Vehicle"),
        **{key: Cell(_end_in_words(problem, place, names)) for key, place in ends.items()},
        **{key: time_cell(getattr(vehicle, key), problem.clock) for key in ("early", "late")},
        **{key: plain_cell(getattr(vehicle, key)) for key in ("max_duration", *LIMITS, *COSTS)},
        "breaks": Cell("; ".join(_in_words(b, problem.clock) for b in vehicle.breaks) or None),
        "unloading": EMPTY
        if vehicle.unloading == Unloading.ANY
        else Cell(vehicle.unloading.description),
        **load_cells("capacity", vehicle.capacity),
        "skills": _listed(vehicle.skills),
        "profile": Cell(vehicle.profile or None),
    }


def _in_words(each: Break, clock: bool) -> str:
    most = " / ".join(f"{amount:g}" for amount in each.max_load)
    words = f"{each.length:.10g}{' min' * clock}, starting {windows_in_words(each.windows, clock)}"
    return words + f", with at most {most} aboard" * bool(most)


def _listed(skills: frozenset[str]) -> Cell:
    return Cell(", ".join(sorted(skills, key=lambda skill: (len(skill), skill))) or None)


def _if_filled(columns: list[Column], rows: list[Row]) -> list[Column]:
    return [
        replace(column, shown=any(row.get(column.key, EMPTY).value is not None for row in rows))
        for column in columns
    ]
