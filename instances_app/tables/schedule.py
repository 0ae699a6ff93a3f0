"""Timetables, and each vehicle's totals, in the user's own names and times."""

from collections.abc import Sequence

from instances_app.tables.numbers import axes_of, load_cells, load_columns, point_cells, time_cell
from instances_app.tables.table import Cell, Column, Row, Table, column_sums
from solvers.problem import Problem
from solvers.problem.features import Feature
from solvers.problem.solution import Routes
from solvers.verify import route_cost
from solvers.verify.timetable import Trip, Visit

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


def visit_roles(trip: Trip) -> list[tuple[str, str]]:
    """The action and the request's name at each position. An open end has no action."""
    problem = trip.problem
    ends = ("start", "end") if Feature.OWN_ENDS in problem.features else ("depot", "depot")
    start, end = (
        name * (place is not None)
        for name, place in zip(ends, (trip.places[0], trip.places[-1]), strict=True)
    )
    return [(start, ""), *map(problem.stop_role, trip.nodes[1:-1]), (end, "")]


def schedule_table(problem: Problem, trips: Trips) -> Table:
    columns = [
        Column("vehicle", "Vehicle", digits=0, shown=len(trips) > 1),
        Column("stop", "Stop", digits=0),
        Column("action", "Action"),
        Column("request", "Request"),
        *(Column(key, title, digits=2) for key, title in TIMES.items()),
        Column("waiting", "Waiting", digits=2),
        *load_columns(problem, "load", "Load"),
        Column("leg", "Leg", digits=2),
        Column("vehicle_name", "Vehicle's name", shown=False),
        *(Column(axis, axis.title(), digits=6, shown=False) for axis in axes_of(problem)),
    ]
    rows = [
        {"vehicle": Cell(number), "vehicle_name": Cell(problem.vehicle_name(number))}
        | {"action": Cell(action), "request": Cell(request)}
        | _visit_cells(visit, window, problem.clock)
        | point_cells(problem, visit.place)
        for number, trip in trips.items()
        for visit, (action, request), *window in zip(
            trip.visits(), visit_roles(trip), trip.opens, trip.closes, strict=True
        )
        if action
    ]
    return Table(f"Schedule of {problem.name}", columns, rows)


def _visit_cells(visit: Visit, window: list[float], clock: bool) -> Row:
    times = zip(TIMES, (*window, visit.arrival, visit.start, visit.departure), strict=True)
    return {key: time_cell(time, clock) for key, time in times} | {
        "stop": Cell(visit.node),
        "waiting": Cell(visit.start - visit.arrival),
        "leg": Cell(visit.leg),
        **load_cells("load", visit.loads),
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
