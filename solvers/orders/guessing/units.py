"""The unit that a column's title gives, and the axes of a column of positions."""

import re

from solvers.orders import roles
from solvers.orders.mapping import CHOOSE, Column
from solvers.orders.notation.positions import LAT_LON, LON_LAT, X_Y, parse_position
from solvers.orders.notation.units import unit_named
from solvers.orders.titles.words import parse_title


def guess_unit(column: Column, values: list[str]) -> str:
    title = parse_title(column.title)
    if column.attribute in ("position", "depot"):
        return _axes(column.title.lower(), values)
    if not (measures := roles.measures(column.role)):
        return ""
    texts = [title.unit, re.split("/| per ", title.unit)[-1]]
    if column.attribute not in roles.CLOCK:
        texts += [word for word in title.words if len(word) > 1 and word != "day"]
    elif title.unit == "hours" and "(" not in column.title:  # opening hours need not count hours
        return ""
    if unit := next(filter(None, (unit_named(text, measures) for text in texts)), None):
        return unit.name
    if unit_named(title.unit) and not column.chosen and column.attribute not in ("x", "y"):
        column.question(f"{column.title!r} would be {column.role}, but for its unit; {CHOOSE}")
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
