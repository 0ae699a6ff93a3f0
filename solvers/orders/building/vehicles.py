"""A table of vehicles: a row for each, or for each type."""

import math
from typing import NamedTuple

from solvers.errors import InputError
from solvers.orders.building.cells import Cells
from solvers.orders.building.loads import Dimension, skills_in
from solvers.orders.building.orders import TOTALS, Source
from solvers.orders.building.places import Gazetteer, Place
from solvers.orders.building.times.windows import OF_SHIFT, Window, WindowReader
from solvers.orders.details import Carried
from solvers.orders.notation.kinds import NO, YES
from solvers.orders.notation.units import UNITS, Unit, without_currency
from solvers.orders.sheets.rows import Row

OPEN = {"open", "any", "anywhere", "none", "last stop", "first stop", "no return"}
COSTS = ("fixed_cost", "distance_cost", "time_cost")


class Vehicle(NamedTuple):
    row: Row
    name: str
    number: int  # of such vehicles
    start: Place | None  # None for open. A place with neither name nor point is the depot.
    end: Place | None
    capacity: list[float | None]
    skills: set[str]
    shift: Window
    max_duration: float
    speed: float | None
    carried: Carried


def read_vehicles(
    cells: Cells, dimensions: list[Dimension], places: Gazetteer, windows: WindowReader
) -> list[Vehicle]:
    cells.check_widths(cells.table.rows)
    vehicles = []
    for position, row in enumerate(cells.table.rows, 1):
        name = cells.text(row, "name") or f"Vehicle {position}"
        if TOTALS.fullmatch(name):
            cells.fault(row, "name", "this looks like a row of totals; remove it")
        start = _end(Source(cells, row, "start"), places)
        vehicle = Vehicle(
            row,
            name,
            _count(cells, row),
            start,
            _last(Source(cells, row, "end"), start, places),
            [cells.amount(row, cells.by_role.get(d.capacity), d.unit) for d in dimensions],
            skills_in(cells, row),
            windows.read(Source(cells, row, "vehicle"), OF_SHIFT),
            cells.minutes(row, "max_duration") or math.inf,
            cells.amount(row, cells.by_role.get("speed"), UNITS["km/h"]),
            cells.carried(row, "note"),
        )
        vehicles += [vehicle] * (vehicle.number > 0)
    if cells.table.rows and not vehicles:
        raise InputError("the table of vehicles has none with a count above 0")
    return vehicles


def _count(cells: Cells, row: Row) -> int:
    text = cells.text(row, "count").lower()
    if text in YES | NO:
        return int(text in YES)
    count = cells.amount(row, cells.by_role.get("count"))
    if count is not None and not count.is_integer():
        cells.fault(row, "count", "must be a whole number")
    return 1 if count is None else math.ceil(count)


def _end(source: Source, places: Gazetteer) -> Place | None:
    return None if OPEN & {text.lower() for text in source.where} else places.read(source)


def _last(source: Source, start: Place | None, places: Gazetteer) -> Place | None:
    returns = source.text("returns").lower()
    if returns not in {"", *YES, *NO}:
        source.fault("returns", "must be yes or no")
    if any(source.where):
        return _end(source, places)
    return None if returns in NO else start


def costs_of(cells: Cells, row: Row, length: Unit | None) -> dict[str, float]:
    """Per minute, and per `length`, the problem's unit of distance."""
    costs = {}
    for role in COSTS:
        column = cells.by_role.get(role)
        text = without_currency(cells.text(row, role))
        if column is None or not cells.filled(row, role):
            continue
        with cells.blaming(row, column):
            number, _, per = text.replace(" per ", "/").partition("/")
            value = cells.numerals.parse(number.strip(), None)
            if value < 0:
                raise InputError("cannot be negative")
            unit = (
                cells.unit_in(f"1 {per.strip()}".strip(), column) if role != "fixed_cost" else None
            )
            target = length if role == "distance_cost" else UNITS["min"]
            costs[role] = value * target.size / unit.size if unit and target else value
    return costs
