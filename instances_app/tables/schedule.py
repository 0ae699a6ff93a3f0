"""Tables of stops, a timetable and a list of requests, in the user's own names and times."""

from instances_app.tables.table import Cell, Column, Row, Table
from solvers.formats import format_time
from solvers.problem import Problem
from solvers.solution import Routes
from solvers.verify import Visit, schedule

TIMES = {
    "opens": "Opens",
    "closes": "Closes",
    "arrival": "Arrival",
    "start": "Start",
    "departure": "Departure",
}


def schedules_of(problem: Problem, routes: Routes) -> dict[int, list[Visit]]:
    """Each vehicle's timetable, by its number."""
    return {number: schedule(problem, route) for number, route in enumerate(routes, 1)}


def schedule_table(problem: Problem, schedules: dict[int, list[Visit]]) -> Table:
    columns = [
        Column("vehicle", "Vehicle", digits=0, shown=len(schedules) > 1),
        Column("stop", "Stop", digits=0),
        Column("action", "Action"),
        Column("request", "Request"),
        *(Column(key, title, digits=2) for key, title in TIMES.items()),
        Column("waiting", "Waiting", digits=2),
        Column("load", "Load", digits=2),
        Column("leg", "Leg", digits=2),
    ]
    roles = problem.stop_roles()
    rows = [
        {"vehicle": Cell(vehicle)} | _visit_cells(problem, visit, *roles[visit.node])
        for vehicle, visits in schedules.items()
        for visit in visits
    ]
    return Table(f"Schedule of {problem.name}", columns, rows)


def _visit_cells(problem: Problem, visit: Visit, action: str, request: str) -> Row:
    window = float(problem.early[visit.node]), float(problem.late[visit.node])
    times = zip(TIMES, (*window, visit.arrival, visit.start, visit.departure), strict=True)
    return {key: _time_cell(time, problem.clock) for key, time in times} | {
        "stop": Cell(visit.node),
        "action": Cell(action),
        "request": Cell(request),
        "waiting": Cell(visit.start - visit.arrival),
        "load": _plain(visit.load),
        "leg": Cell(visit.leg),
    }


def _time_cell(time: float, clock: bool) -> Cell:
    if time == float("inf"):
        return Cell()
    if not clock:
        return Cell(time)
    text = format_time(time, clock)
    return Cell(text, text=text)


def requests_table(problem: Problem, limit: int) -> Table:
    """The first requests as they were understood, for the preview of an upload."""
    axes = ("Latitude", "Longitude") if problem.geographic else ("x", "y")
    columns = [Column("request", "Request"), Column("load", "Load", digits=2)]
    for end in ("Pickup", "Delivery"):
        titles = [*(axes if problem.coords is not None else ()), "Opens", "Closes", "Service"]
        columns += [Column(f"{end} {title}", title, end, 2) for title in titles]
    rows = []
    for request, pair in enumerate(problem.pairs[:limit].tolist()):
        row = {
            "request": Cell(problem.request_name(request)),
            "load": _plain(problem.demand[pair[0]]),
        }
        for end, node in zip(("Pickup", "Delivery"), pair, strict=True):
            if problem.coords is not None:
                place = zip(axes, problem.coords[node], strict=True)
                row |= {f"{end} {axis}": _plain(value) for axis, value in place}
            row[f"{end} Opens"] = _time_cell(problem.early[node], problem.clock)
            row[f"{end} Closes"] = _time_cell(problem.late[node], problem.clock)
            row[f"{end} Service"] = _plain(problem.service[node])
        rows.append(row)
    note = f"The first {limit} of {problem.requests:,} requests." * (problem.requests > limit)
    return Table("Requests", columns, rows, note=note)


def _plain(number: float) -> Cell:
    """A number with the digits that it needs, and no rounding noise."""
    number = round(float(number), 9) + 0.0
    return Cell(number, text=f"{number:.10g}")
