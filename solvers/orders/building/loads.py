"""The dimensions of the loads, each in one unit, and what else an order needs of its vehicle."""

import statistics
from contextlib import suppress
from typing import NamedTuple

from solvers.errors import InputError
from solvers.files.numerals import is_number
from solvers.orders import roles
from solvers.orders.building.cells import Cells
from solvers.orders.building.orders import Order
from solvers.orders.doubts import proposing, quote
from solvers.orders.mapping import Column
from solvers.orders.notation.kinds import NO, YES, Kind, listed
from solvers.orders.notation.units import MASS, UNITS, Unit
from solvers.orders.sheets.rows import Row
from solvers.orders.titles.words import skill_name

MOST_TONNES = 100  # of a road vehicle


class Dimension(NamedTuple):
    suffix: str
    loads: list[Column]  # these add up
    unit: Unit | None
    unit_of: str = ""  # "load" or "capacity", if only one of them has a unit
    each: float = 0.0  # what any order takes besides

    @property
    def title(self) -> str:
        """Words that count as one go by the title of their capacity."""
        named = (c.link if c.link and c.kind is Kind.TEXT and c.meanings else c for c in self.loads)
        return " + ".join(column.title for column in named) or "orders" * bool(self.each)

    @property
    def capacity(self) -> str:
        return f"capacity{self.suffix}"


def dimensions(orders: Cells, fleet: Cells) -> list[Dimension]:
    used = [
        s
        for s in roles.DIMENSIONS
        if orders.all(f"load{s}") or f"capacity{s}" in orders.mapping.one_each
    ]
    found = [_dimension(suffix, orders, fleet) for suffix in used]
    return found or [Dimension("", [], None)]


def _dimension(suffix: str, orders: Cells, fleet: Cells) -> Dimension:
    """It is in the unit of its loads, or else of its capacity."""
    loads = orders.all(f"load{suffix}")
    capacities = [(cells, c) for cells in (fleet, orders) for c in cells.all(f"capacity{suffix}")]
    limits = [unit for capacity in capacities for unit in _units(*capacity)]
    each = float(f"capacity{suffix}" in orders.mapping.one_each)
    if not loads:
        return Dimension(suffix, [], next(iter(limits), None), each=each)
    own = _units(orders, load := loads[0])
    usual = min(own, key=lambda unit: unit.size != 1, default=None)
    unit = UNITS.get(load.unit) or usual or next(iter(limits), None)
    if len(own) > 1 and not load.unit:
        _require_units(orders, load)
    if unit and not (limits and own):
        orders.mapping.notes.append(f"{load.title!r} and its capacity are both in {unit.name}.")
    alone = "" if bool(own) == bool(limits) else "load" if own else "capacity"
    return Dimension(suffix, loads, unit, alone, each)


def _require_units(cells: Cells, column: Column) -> None:
    for row in cells.table.rows:
        if is_number(text := cells.text(row, column)) and text != "0":
            cells.fault(row, column, "has no unit, and the other rows have several")


def _units(cells: Cells, column: Column) -> list[Unit]:
    found = []
    for value in column.distinct:
        with suppress(InputError):  # reading the cell will say so
            found.append(cells.unit_in(value, column))
    return list(dict.fromkeys(filter(None, found)))


def load_of(order: Order, dimension: Dimension) -> float:
    cells, row = order.cells, order.rows[0]
    times = cells.amount(row, cells.by_role.get("multiplier"))
    load = sum(_load_in(order, column, dimension.unit) for column in dimension.loads)
    return dimension.each + (load if times is None else load * times)


def _load_in(order: Order, column: Column, unit: Unit | None) -> float:
    """A delivery's own row may have it with either sign, and may repeat its pickup's."""
    cells, (first, *others) = order.cells, order.rows
    is_delivery = cells.row_per_stop and not order.pickup
    load = abs(cells.amount(first, column, unit, signed=is_delivery) or 0)
    for row in others:
        unloaded = abs(cells.amount(row, column, unit, signed=True) or 0)
        if load and unloaded and load != unloaded:
            cells.fault(row, column, f"its pickup in line {first.line} loads {load:g}")
        load = load or unloaded
    return load


def settle_unit(
    cells: Cells, dimension: Dimension, loads: list[float], capacities: list[float]
) -> bool:
    """A unit that only one side has is both's, unless the sizes speak against it.

    True if the other side has got a unit of its own, so that its cells must be read again.
    """
    column, unit = next(iter(dimension.loads), None), dimension.unit
    if not column or not unit or column.chosen or not capacities or not loads:
        return False
    bare, message = [], ""
    if dimension.unit_of == "capacity" and statistics.median(loads) > max(capacities):
        bare = dimension.loads
        message = f"Most of {quote(column.title)} would exceed the capacity. Which unit is it in?"
    elif dimension.unit_of == "load" and _seem_kg(unit, loads, capacities):
        bare = [other for other in cells.mapping.columns if other.role == dimension.capacity]
        message = f"{quote(column.title)} is in tonnes. And a capacity of {max(capacities):g}?"
    if not bare:
        return False
    answers = {name: f"In {name}" for name, other in UNITS.items() if other.measure == unit.measure}
    smaller = {"t": "kg", "tons": "kg", "m³": "l"}.get(unit.name, unit.name)
    answer = cells.mapping.doubts.ask(column.question("unit", message, proposing(smaller, answers)))
    for other in bare:
        other.unit = answer
    return True


def _seem_kg(unit: Unit, loads: list[float], capacities: list[float]) -> bool:
    in_kg = max(capacities) >= MOST_TONNES and sum(loads) < min(capacities) < 1000 * sum(loads)
    return unit.measure == MASS and unit.size == 1000 and in_kg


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
