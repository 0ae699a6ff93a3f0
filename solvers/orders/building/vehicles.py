"""A table of vehicles: a row for each, or for each type."""

import math
import re
from typing import NamedTuple

from solvers.errors import InputError
from solvers.orders import roles
from solvers.orders.building.breaks import Pause, read_pause
from solvers.orders.building.cells import Cells
from solvers.orders.building.loads import Dimension, skills_in
from solvers.orders.building.places import Gazetteer, Place
from solvers.orders.building.source import Source
from solvers.orders.building.times.windows import OF_SHIFT, Window, WindowReader
from solvers.orders.details import Carried
from solvers.orders.notation.kinds import NO, YES
from solvers.orders.notation.rates import rate_in
from solvers.orders.notation.units import UNITS, Unit, without_currency
from solvers.orders.notation.written_times import is_blank
from solvers.orders.sheets.rows import Row
from solvers.problem.fleet import Unloading

OPEN = {"open", "any", "anywhere", "none", "last stop", "first stop", "no return"}
_COST = re.compile(r"([-+0-9.,' ]*(?:e[-+]?[0-9]+)?)(.*)")


class Vehicle(NamedTuple):
    row: Row
    name: str
    number: int  # of such vehicles
    start: Place | None  # None for open. A place with neither name nor point is the depot.
    end: Place | None
    capacity: list[float | None]
    skills: set[str]
    shift: Window
    pause: Pause | None
    unloading: Unloading
    speed: float | None
    carried: Carried


def read_vehicles(
    cells: Cells, dimensions: list[Dimension], places: Gazetteer, windows: WindowReader
) -> list[Vehicle]:
    cells.check_widths(cells.table.rows)
    vehicles = []
    for position, row in enumerate(cells.table.rows, 1):
        name = cells.text(row, "name") or f"Vehicle {position}"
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
            read_pause(Source(cells, row, "vehicle"), windows),
            _unloading(cells, row),
            cells.amount(row, cells.by_role.get("speed"), UNITS["km/h"]),
            cells.carried(row, "note"),
        )
        vehicles += [vehicle] * (vehicle.number > 0)
    if not vehicles and (cells.table.rows or cells.mapping.left_out.get(roles.VEHICLES)):
        raise InputError("every vehicle is left out, or has a count of 0")
    return vehicles


def _count(cells: Cells, row: Row) -> int:
    text = cells.text(row, "count").lower()
    if text in YES | NO:
        return int(text in YES)
    count = cells.amount(row, cells.by_role.get("count"))
    if count is not None and not count.is_integer():
        cells.fault(row, "count", "must be a whole number")
    return 1 if count is None else math.ceil(count)


def _unloading(cells: Cells, row: Row) -> Unloading:
    text = cells.text(row, "unloading").lower()
    if text in ("lifo", "fifo"):
        return Unloading(text)
    if text not in NO and not is_blank(text) and text not in YES:
        cells.fault(row, "unloading", "must be lifo, fifo or any")
    return Unloading.LIFO if text in YES else Unloading.ANY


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
    for role in roles.COSTS:
        if (column := cells.filled(row, role)) is None:
            continue
        with cells.blaming(row, column):
            text, measures = without_currency(cells.text(row, role)), roles.measures(role)
            number, words = _COST.fullmatch(text).groups()  # type: ignore[union-attr]
            own = rate_in(words, measures)
            if words and not str(own) and (measures or "day" not in words):
                raise InputError(f"{text!r:.40} is not a cost")
            if (value := cells.numerals.parse(number.strip(), None)) < 0:
                raise InputError("cannot be negative")
            rate = own.within(rate_in(column.unit, measures))
            target = length if role == "distance_cost" else UNITS["min"]
            value = value * target.size / rate.per.size if rate.per and target else value
            costs[role] = value / rate.divisor
    return costs
