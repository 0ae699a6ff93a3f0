"""A problem's requests and vehicle types, as they were understood."""

from dataclasses import replace

from instances_app.tables.numbers import load_cells, load_columns, plain_cell, time_cell
from instances_app.tables.table import EMPTY, Cell, Column, Row, Table
from solvers.problem import Problem
from solvers.problem.fleet import VehicleType

COSTS = {"fixed_cost": "Fixed", "distance_cost": "Per distance", "time_cost": "Per time"}


def requests_table(problem: Problem, limit: int) -> Table:
    """The first `limit` of them."""
    axes = ("Latitude", "Longitude") if problem.geographic else ("x", "y")
    columns = [Column("request", "Request"), *load_columns(problem, "load", "Load")]
    for end in ("Pickup", "Delivery"):
        titles = [*(["Place"] if problem.coords is None else axes), "Opens", "Closes", "Service"]
        columns += [Column(f"{end} {title}", title, end, 2) for title in titles]
    rows = []
    for request, pair in enumerate(problem.pairs[:limit].tolist()):
        row = load_cells("load", problem.loads[pair[0]]) | {
            "request": Cell(problem.request_name(request)),
            "skills": _listed(problem.skills[request]),
            "max_ride": plain_cell(problem.max_ride[request]),
            "price": plain_cell(problem.prices[request]),
        }
        for end, node in zip(("Pickup", "Delivery"), pair, strict=True):
            row[f"{end} Place"] = plain_cell(problem.place[node])
            if problem.coords is not None:
                place = zip(axes, problem.coords[problem.place[node]], strict=True)
                row |= {f"{end} {axis}": plain_cell(value) for axis, value in place}
            row[f"{end} Opens"] = time_cell(problem.early[node], problem.clock)
            row[f"{end} Closes"] = time_cell(problem.late[node], problem.clock)
            row[f"{end} Service"] = plain_cell(problem.service[node])
        rows.append(row)
    optional = [Column("skills", "Skills"), Column("max_ride", "Longest ride", digits=2)]
    columns += _if_filled([*optional, Column("price", "Price to leave", digits=2)], rows)
    note = f"The first {limit} of {problem.requests:,} requests." * (problem.requests > limit)
    return Table("Requests", columns, rows, note=note)


def fleet_table(problem: Problem) -> Table:
    """Neighbouring types with equal terms share a row."""
    rows: list[Row] = []
    before = None
    for first, vehicle in zip(problem.first_vehicles, problem.vehicle_types, strict=True):
        if before is None or vehicle.terms != before.terms:
            rows.append(_type_cells(problem, vehicle) | {"first": Cell(first)})
        else:
            rows[-1]["name"] = Cell(f"{problem.vehicle_name(rows[-1]['first'].value)}, …")
        before, start = vehicle, rows[-1]["first"].value
        last = first + vehicle.count - 1 if vehicle.count else "any"
        rows[-1]["numbers"] = Cell(f"{start}" if start == last else f"{start} to {last}")
    columns = [
        Column("name", "Type"),
        Column("numbers", "Vehicles"),
        Column("start", "Start"),
        Column("end", "End"),
        Column("early", "From", "Shift", 2),
        Column("late", "Until", "Shift", 2),
        Column("max_duration", "Longest", "Shift", 2),
        *load_columns(problem, "capacity", "Capacity"),
        Column("skills", "Skills"),
        *(Column(key, title, "Cost", 2) for key, title in COSTS.items()),
        Column("profile", "Profile"),
    ]
    return Table("Vehicle types", _if_filled(columns, rows), rows)


def _type_cells(problem: Problem, vehicle: VehicleType) -> Row:
    ends = {"start": vehicle.start, "end": vehicle.end}
    return {
        "name": Cell(vehicle.name or "Vehicle"),
        **{key: Cell("open" if place is None else f"place {place}") for key, place in ends.items()},
        **{key: time_cell(getattr(vehicle, key), problem.clock) for key in ("early", "late")},
        **{key: plain_cell(getattr(vehicle, key)) for key in ("max_duration", *COSTS)},
        **load_cells("capacity", vehicle.capacity),
        "skills": _listed(vehicle.skills),
        "profile": Cell(vehicle.profile or None),
    }


def _listed(skills: frozenset[str]) -> Cell:
    return Cell(", ".join(sorted(skills, key=lambda skill: (len(skill), skill))) or None)


def _if_filled(columns: list[Column], rows: list[Row]) -> list[Column]:
    return [
        replace(column, shown=any(row.get(column.key, EMPTY).value is not None for row in rows))
        for column in columns
    ]
