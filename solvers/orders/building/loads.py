"""The dimensions of the loads, each in one unit, and what else an order needs of its vehicle."""

import re
import statistics
from contextlib import suppress
from typing import NamedTuple

from solvers.errors import InputError
from solvers.files.numerals import is_number
from solvers.orders import roles
from solvers.orders.building.cells import Cells
from solvers.orders.building.orders import Order
from solvers.orders.mapping import Column
from solvers.orders.notation.kinds import NO, YES
from solvers.orders.notation.times import is_blank
from solvers.orders.notation.units import MASS, UNITS, Unit
from solvers.orders.sheets.rows import Row
from solvers.orders.titles.words import skill_name

MOST_TONNES = 100  # of a road vehicle


class Dimension(NamedTuple):
    suffix: str
    load: Column | None
    unit: Unit | None
    unit_of: str = ""  # "load" or "capacity", if only one of them has a unit

    @property
    def capacity(self) -> str:
        return f"capacity{self.suffix}"


def dimensions(orders: Cells, fleet: Cells) -> list[Dimension]:
    """Each is in the unit of its loads, or else of its capacity."""
    found = []
    for suffix in roles.DIMENSIONS:
        if load := orders.by_role.get(f"load{suffix}"):
            limits = [
                u
                for cells in (fleet, orders)
                for c in cells.all(f"capacity{suffix}")
                for u in _units(cells, c)
            ]
            own = _units(orders, load)
            usual = min(own, key=lambda unit: unit.size != 1, default=None)
            unit = UNITS.get(load.unit) or usual or next(iter(limits), None)
            if len(own) > 1 and not load.unit:
                _require_units(orders, load)
            if unit and not (limits and own):
                orders.mapping.notes.append(
                    f"{load.title!r} and its capacity are both in {unit.name}."
                )
            alone = "" if bool(own) == bool(limits) else "load" if own else "capacity"
            found.append(Dimension(suffix, load, unit, alone))
    return found or [Dimension("", None, None)]


def _require_units(cells: Cells, column: Column) -> None:
    for row in cells.table.rows:
        if is_number(text := cells.text(row, column)) and text != "0":
            cells.fault(row, column, "has no unit, and the other rows have several")


def _units(cells: Cells, column: Column) -> list[Unit]:
    found = []
    for value in cells.table.values(column.index):
        with suppress(InputError):  # reading the cell will say so
            found.append(cells.unit_in(value, column))
    return list(dict.fromkeys(filter(None, found)))


def load_of(order: Order, dimension: Dimension) -> float:
    """A delivery's own row may repeat it, with either sign."""
    cells, (first, *others) = order.pickup.cells, order.rows
    load = cells.amount(first, dimension.load, dimension.unit)
    for row in others:
        unloaded = abs(cells.amount(row, dimension.load, dimension.unit, signed=True) or 0)
        if load and unloaded and load != unloaded:
            cells.fault(row, dimension.load, f"its pickup in line {first.line} loads {load:g}")
        load = load or unloaded
    return load or 0.0


def doubt_of_unit(dimension: Dimension, loads: list[float], capacities: list[float]) -> str:
    """A unit that only one side has is taken for both, unless the sizes speak against it."""
    column, unit = dimension.load, dimension.unit
    if not column or not unit or column.chosen or not capacities or not loads:
        return ""
    ask = f"Choose a unit for both; to keep {unit.name}, give {column.title!r} that unit"
    if dimension.unit_of == "capacity" and statistics.median(loads) > max(capacities):
        return f"most of {column.title!r} would exceed the capacity, if it is in {unit.name}. {ask}"
    in_kg = max(capacities) >= MOST_TONNES and sum(loads) < min(capacities) < 1000 * sum(loads)
    if dimension.unit_of == "load" and unit.measure == MASS and unit.size == 1000 and in_kg:
        return f"is a capacity of {max(capacities):g} in tonnes, like {column.title!r}? {ask}"
    return ""


def skills_in(cells: Cells, row: Row) -> set[str]:
    """Lists of skills, and the titles of the columns that say yes."""
    skills: set[str] = set()
    for column in cells.all("skills"):
        text = cells.text(row, column).lower()
        if text in YES | NO and "skill" not in column.title.lower():
            skills |= {skill_name(column.title)} if text in YES else set()
        else:
            skills |= set(map(skill_name, listed(text))) - {"no", ""}
    return skills


def listed(text: str) -> list[str]:
    parts = (part.strip() for part in re.split(r"[,;|/+&]| and | or ", text))
    return [] if is_blank(text) else [part for part in parts if part]
