"""Timetables, and each vehicle's totals, in the user's own names and times."""

from collections.abc import Sequence

from instances_app.tables.events import Event, events_of
from instances_app.tables.numbers import axes_of, load_cells, load_columns, point_cells, time_cell
from instances_app.tables.table import Cell, Column, Row, Table, column_sums
from solvers.problem import Problem
from solvers.problem.features import Feature
from solvers.problem.solution import Routes
from solvers.verify import route_cost
from solvers.verify.timetable import Trip

TIMES = {
    "opens": "Opens",
    "closes": "Closes",
    "arrival": "Arrival",
    "start": "Start",
    "departure": "Departure",
}
Trips = dict[int, Trip]  # by the vehicle's number


def trips_of(problem: Problem, routes: Routes, vehicles: Sequence[int]) -> Trips:
    pairs = sorted(zip(vehicles, routes, strict=True))
    return {number: Trip(problem, route, problem.type_of(number)) for number, route in pairs}


def schedule_table(problem: Problem, trips: Trips) -> Table:
    columns = [
        Column("vehicle", "Vehicle", digits=0, shown=len(trips) > 1),
        Column("stop", "Stop", digits=0),
        Column("action", "Action"),
        Column("request", "Request"),
        *(Column(key, title, digits=2) for key, title in TIMES.items()),
        Column("waiting", "Waiting", digits=2),
        *[Column("setup", "Setup", digits=2)] * (Feature.SETUP in problem.features),
        *load_columns(problem, "load", "Load"),
        Column("leg", "Leg", digits=2),
        Column("vehicle_name", "Vehicle's name", shown=False),
        *(Column(axis, axis.title(), digits=6, shown=False) for axis in axes_of(problem)),
    ]
    rows = [
        {"vehicle": Cell(number), "vehicle_name": Cell(problem.vehicle_name(number))}
        | _event_cells(event, problem.clock)
        | point_cells(problem, None if event.on_the_road else event.place)
        for number, trip in trips.items()
        for event in events_of(trip)
    ]
    return Table(f"Schedule of {problem.name}", columns, rows)


def _event_cells(event: Event, clock: bool) -> Row:
    times = zip(TIMES, (*event.window, event.arrival, event.start, event.departure), strict=True)
    return {key: time_cell(time, clock) for key, time in times} | {
        "stop": Cell(event.node),
        "action": Cell(event.action),
        "request": Cell(event.name),
        "waiting": Cell(event.start - event.arrival),
        "setup": Cell(event.setup),
        "leg": Cell(event.leg),
        **load_cells("load", event.loads),
    }


def vehicles_table(problem: Problem, trips: Trips) -> Table:
    """What each vehicle does in all."""
    columns = [
        Column("vehicle_name", "Vehicle"),
        Column("vehicle", "Number", digits=0),
        Column("stops", "Stops", digits=0),
        Column("departure", "Leaves", digits=2),
        Column("arrival", "Ends", digits=2),
        *(Column(key, key.title(), digits=2) for key in ("distance", "duration", "cost")),
    ]
    rows = []
    for number, trip in trips.items():
        first, *_, last = trip.visits()
        values = {"vehicle_name": problem.vehicle_name(number), "vehicle": number}
        values |= {"stops": len(trip.nodes) - 2, "distance": sum(trip.distances)}
        values |= {"duration": last.arrival - first.start, "cost": route_cost(trip)}
        times = {"departure": first.departure, "arrival": last.arrival}
        rows.append(
            {key: Cell(value) for key, value in values.items()}
            | {key: time_cell(time, problem.clock) for key, time in times.items()}
        )
    totals = column_sums(rows, ["stops", "distance", "duration", "cost"])
    totals["vehicle_name"] = Cell(text="Total")
    return Table(f"Vehicles of {problem.name}", columns, rows, totals)
