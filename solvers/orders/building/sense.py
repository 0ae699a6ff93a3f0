"""Doubts that show only once the cells have been read."""

import math
import re
from collections import Counter

from solvers.orders import roles
from solvers.orders.building.builder import Builder
from solvers.orders.building.times.horizon import DAY
from solvers.orders.doubts import AS_IT_IS, Doubt, first_few, quote
from solvers.orders.notation.kinds import Kind, size_of
from solvers.orders.notation.written_times import is_blank
from solvers.orders.plausibility import oddities
from solvers.orders.sheets.rows import Sign
from solvers.problem import Problem
from solvers.verify import route_cost
from solvers.verify.timetable import Trip

WEEK = 7 * DAY
SAMPLE = 20
_THREE_DECIMALS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}\b")


def question_sense(builder: Builder, problem: Problem) -> None:
    for node, message in oddities(problem):
        _ask(builder, node, message)
    _question_days(builder, problem)
    _question_missing_loads(builder)
    _question_missing_dates(builder)
    _question_prices(builder, problem)
    _question_amounts(builder)
    _question_merged(builder)
    _question_other_tables(builder)


def _ask(builder: Builder, node: int, message: str) -> None:
    source = builder.sources[node - 1] if node else builder.depot
    line = source.row.line if source else builder.cells.table.header.line
    doubt = Doubt(message[:150], roles.ORDERS, f"{message} Is it right?", AS_IT_IS, line=line)
    builder.mapping.doubts.ask(doubt)


def _question_days(builder: Builder, problem: Problem) -> None:
    """A night that no shift declares, and a date that may be a slip."""
    times = {
        max(filter(math.isfinite, (problem.early[node], problem.late[node]))): node
        for node in problem.stops
    }
    last, several = max(times), builder.horizon.several_days
    has_nights = any(DAY < vehicle.late < math.inf for vehicle in problem.vehicle_types)
    stop = builder.windows[times[last] - 1]
    cell = next((quote(window.cell[1]) for window in stop.all if window.cell), "")
    what = "the {} of {}".format(*problem.stop_role(times[last]))
    if problem.clock and last > DAY and not (several or has_nights):
        _ask(builder, times[last], f"{cell} is planned after midnight, for {what}.".strip())
    elif several and last > WEEK:
        _ask(builder, times[last], f"The orders span {math.ceil(last / DAY):,} days, up to {what}.")


def _question_missing_loads(builder: Builder) -> None:
    columns = [column for dimension in builder.dimensions for column in dimension.loads]
    bare = [
        order.name
        for order in builder.orders
        if all(is_blank(column.text(row)) for column in columns for row in order.rows)
    ]
    if 0 < len(bare) < len(builder.orders) and columns[0].kind is not Kind.FLAG:
        builder.mapping.doubts.ask(columns[0].question_blanks(bare, "Is that no load?"))


def _question_missing_dates(builder: Builder) -> None:
    undated = [
        order.name
        for order, nodes in zip(builder.orders, builder.nodes, strict=True)
        if not any(window.days for node in nodes for window in builder.windows[node - 1].all)
    ]
    if builder.horizon.several_days and undated and (dates := builder.mapping.having("date")):
        builder.mapping.doubts.ask(dates[0].question_blanks(undated, "Will any day do?", "day"))


def _question_prices(builder: Builder, problem: Problem) -> None:
    """A penalty for being late is far less than a trip costs."""
    optional = [row for row in range(problem.requests) if math.isfinite(problem.prices[row])]
    vehicles = problem.vehicle_types[:SAMPLE]
    costs = (
        (row, min(route_cost(Trip(problem, problem.stops_of(row), v)) for v in vehicles))
        for row in optional[:SAMPLE]
    )
    for column in builder.mapping.having("penalty"):
        if optional and not column.chosen and all(problem.prices[r] < cost for r, cost in costs):
            message = f"By {quote(column.title)}, leaving an order is cheaper than a trip. Is it?"
            builder.mapping.doubts.ask(column.question("low", message, AS_IT_IS))


def _question_amounts(builder: Builder) -> None:
    """1,200 and 1.200 may each be either number."""
    for column in builder.mapping.having("load", "capacity", "count"):
        numerals = builder.tables[column.table].numerals
        unclear = next(filter(None, map(_THREE_DECIMALS.match, column.distinct)), None)
        has_wholes = any(v[0].isdigit() and (size_of(v) or 0) >= 50 for v in column.distinct)
        size = numerals.parse(unclear[0], None) if unclear else 0
        if unclear and (numerals.grouped or (size < 50 and has_wholes)):
            message = (
                f"{quote(unclear[0])} under {quote(column.title)} is read as {size:g}. Is it right?"
            )
            builder.mapping.doubts.ask(column.question("thousands", message, AS_IT_IS))


def _question_merged(builder: Builder) -> None:
    """A merged amount may be its rows' sum."""
    for column in builder.mapping.having("load", "capacity", "count"):
        marks = (mark for row in column.source.rows for mark in row.marked(Sign.MERGED))
        is_own = column.attribute == "load" or column.table == roles.VEHICLES
        is_merged = any(mark.column == column.index for mark in marks)
        if is_own and is_merged and not builder.mapping.row_per_stop:
            message = f"Does a merged cell under {quote(column.title)} count in full for each row?"
            builder.mapping.doubts.ask(column.question("merged", message, AS_IT_IS))


def _question_other_tables(builder: Builder) -> None:
    mapping, names = builder.mapping, Counter(v.name for v in builder.fleet.vehicles)
    if twice := [quote(name) for name, count in names.items() if count > 1]:
        message = f"Each row with {first_few(twice)} is a vehicle of its own. Is it right?"
        about = f"repeats {first_few(twice)}"
        mapping.doubts.ask(mapping.having("name")[0].question(about, message, AS_IT_IS))
    table = mapping.tables.get(roles.PLACES)
    sources = (builder.gazetteer.row_of(place) or place.source for place in builder.places)
    if table and table.rows and not any(s and s.cells.table is table for s in sources):
        name = table.sheet.title
        message = (
            f"No order names a place of the sheet {quote(name)}, so none is visited. Is it right?"
        )
        mapping.doubts.ask(
            Doubt(f"places of {name}", table.kind, message, AS_IT_IS, line=table.header.line)
        )
