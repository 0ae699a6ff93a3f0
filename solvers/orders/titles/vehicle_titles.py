"""What a title suggests in a table of vehicles."""

import re

from solvers.orders import roles
from solvers.orders.notation.kinds import TIMES, Kind
from solvers.orders.notation.units import unit_named
from solvers.orders.titles.words import (
    FILLER,
    IDENTIFIER,
    VEHICLE,
    Title,
    fleet_role,
    is_capacity,
    stop_attribute,
    word_index,
)


def vehicle_role(title: Title, kind: Kind) -> str:
    words = [word for word in title.words if word not in VEHICLE]
    if title.has("cost rate fixed price") or title.money or kind is Kind.MONEY:
        return _cost(title)
    if title.words and title.only(VEHICLE, IDENTIFIER - {"number", "no", "num"}, "name type"):
        return "count" if title.words[-1].endswith("s") and kind is Kind.NUMBER else "name"
    if title.words and title.only(VEHICLE, "count number no num of quantity qty available"):
        return "name" if title.words[-1] in ("no", "number") and title.has(VEHICLE) else "count"
    if is_capacity(title):
        return "capacity"
    if title.has("skill skills equipment features capabilities"):
        return "skills"
    if title.has("return returns") and kind in (Kind.FLAG, Kind.NUMBER, Kind.EMPTY):
        return "returns"
    if title.has("max maximum longest") and title.only(
        "max maximum longest duration shift working work route time length hours in day"
    ):
        return "max_duration"
    return fleet_role(title, kind) or _of_start_or_end(title, words, kind)


def hours_role(title: Title, kind: Kind) -> str:
    """Of a column or a setting among the orders that gives the whole fleet's hours."""
    words = [word for word in title.words if word not in ("depot", "opening", *VEHICLE)]
    role = _of_start_or_end(title, words, kind) if kind in (Kind.TIME, Kind.RANGE) else ""
    return role if role.startswith("shift") else ""


def _cost(title: Title) -> str:
    unit = next(
        filter(None, map(unit_named, (*re.split(r"/| per ", title.unit), *title.words))), None
    )
    if title.has("fixed daily day"):
        return "fixed_cost"
    if title.has("distance") or (unit and unit.measure in roles.measures("distance_cost")):
        return "distance_cost"
    timed = title.has("time") or (unit and unit.measure in roles.measures("time_cost"))
    return "time_cost" if timed else ""


def _of_start_or_end(title: Title, words: list[str], kind: Kind) -> str:
    sides = word_index(
        start="start starts starting from early earliest begin depot home base leaves opens open",
        end="end ends ending to until late latest finish back closes close",
    )
    side = next((sides[word] for word in reversed(words) if word in sides), "")
    side = "end" if title.has("end") else side
    rest = [
        word
        for word in words
        if word not in sides and word not in ("shift", "available", "working", "work", "at", "by")
    ]
    if kind is Kind.EMPTY and title.words in (("start",), ("end",), ("finish",)):
        kind = Kind.TEXT  # `open` in each cell
    attribute = stop_attribute(title, rest, kind)
    if attribute in roles.WHERE and not title.has("shift"):
        return f"{side or 'start'}_{attribute}" if side or attribute != "place" else ""
    if not set(rest) <= FILLER or kind not in (*TIMES, Kind.NUMBER, Kind.EMPTY, Kind.TEXT):
        return ""
    if kind is Kind.RANGE or (not side and title.has("shift") and kind is not Kind.NUMBER):
        return "shift"
    return f"shift_{side}" if side and kind is not Kind.DATE else ""
