"""Each column's unit: from its title, from a column of units, or from the size of its values."""

import re

from solvers.orders import roles
from solvers.orders.guessing import shapes
from solvers.orders.mapping import Column, Mapping
from solvers.orders.notation.kinds import Kind
from solvers.orders.notation.positions import LAT_LON, LON_LAT, X_Y, lacks_pin, parse_position
from solvers.orders.notation.rates import rate_in
from solvers.orders.notation.units import unit_named


def guess_units(mapping: Mapping) -> None:
    for column in mapping.columns:
        column.unit = column.unit or _unit(column)
    for table in mapping.tables:
        for column in mapping.of(table):
            if column.role == "unit" or (not column.role and shapes.is_units(column)):
                _attach(column, mapping.having("load", "capacity", table=table))


def _unit(column: Column) -> str:
    title, measures = column.words, roles.measures(column.role)
    if column.attribute in ("position", "depot"):
        if any(map(lacks_pin, column.distinct)):
            column.assign(column.role, "A link has no pin, so the centre of its map is taken.")
        return _axes(column.title.lower(), column.distinct)
    if column.attribute == "time":
        is_pickup = roles.end(column.role) == "pickup"
        column.certain = False
        return roles.AROUND if is_pickup else roles.BY_THEN
    if column.role in roles.COSTS:
        rate = rate_in(column.title, measures)
        has_basis = rate.per or not measures or column.title == column.role
        in_cents = column.role == "distance_cost" and min(shapes.sizes(column), default=0) >= 10
        column.certain &= bool(has_basis) and not (rate.cents or rate.hundred or in_cents)
        return str(rate)
    if not measures:
        return ""
    texts = [title.unit, re.split("/| per ", title.unit)[-1]]
    if column.attribute not in roles.CLOCK:
        texts += [word for word in title.words if len(word) > 1 and word != "day"]
    elif title.unit == "hours" and "(" not in column.title:  # opening hours need not count hours
        return ""
    if unit := next(filter(None, (unit_named(text, measures) for text in texts)), None):
        return unit.name
    if unit_named(title.unit) and not column.chosen and column.attribute not in ("x", "y"):
        column.assign(roles.NOTE, "Its unit does not fit its title.")
    return "m" if title.has("easting northing") else ""


def _axes(title: str, values: list[str]) -> str:
    points = [point for value in values if (point := parse_position(value))]
    if re.search(r"(lon|lng).*lat", title):
        return LON_LAT
    if "lat" in title or any(axes for _, _, axes in points):
        return LAT_LON
    whole = all(a % 1 == b % 1 == 0 for a, b, _ in points) and "." not in "".join(values)
    if whole or re.search(r"\bx\W*y\b", title.replace("_", " ")):
        return X_Y
    if all(abs(a) <= 90 and abs(b) <= 180 for a, b, _ in points):
        return LAT_LON
    return LON_LAT if all(abs(a) <= 180 and abs(b) <= 90 for a, b, _ in points) else X_Y


def _attach(units: Column, amounts: list[Column]) -> None:
    """To the nearest amount that has no unit, and of two the one before it."""
    bare = [c for c in amounts if c.kind is Kind.NUMBER and not c.unit and not c.is_setting]
    measures = {unit.measure for value in units.distinct if (unit := unit_named(value))}
    if not bare or (len(measures) > 1 and not units.chosen):
        units.fault = f"{units.title!r} has no load to be the unit of" * units.chosen
        return
    column = min(bare, key=lambda c: abs(c.index - units.index + 0.1))
    column.units = units
    if not units.chosen:
        units.assign("unit", f"They seem to be the units of “{column.title}”.")
