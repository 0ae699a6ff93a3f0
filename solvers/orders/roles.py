"""The roles that a column may have in each kind of table, and the units that go with them."""

import re
from functools import cache

from solvers.orders.notation.positions import AXES
from solvers.orders.notation.units import LENGTH, LOADS, SPEED, TIME, UNITS

ORDERS, VEHICLES, PLACES = "orders", "vehicles", "places"
MATRIX, SETTINGS = "matrix", "settings"
NOTE, IGNORE = "note", "ignore"
SHEETS = (ORDERS, VEHICLES, PLACES, MATRIX, SETTINGS, IGNORE)
ENDS = PICKUP, DELIVERY = "pickup", "delivery"
DIMENSIONS = ("", "_2", "_3", "_4", "_5", "_6")

WHERE = {
    "x": "x",
    "y": "y",
    "lat": "latitude",
    "lon": "longitude",
    "position": "position in one cell",
    "place": "place's name or address",
}
WHEN = {
    "early": "earliest time",
    "late": "latest time",
    "window": "time window in one cell",
    "early_2": "earliest time of a second window",
    "late_2": "latest time of a second window",
    "window_2": "second window in one cell",
    "closed": "hours when it is closed",
    "time": "appointed time",
    "date": "date",
    "service": "service time",
    "setup": "setup time, once for each arrival",
    "sequence": "turn in your own plan",
}
SHIFT = {"shift": "Shift in one cell", "shift_start": "Shift's start", "shift_end": "Shift's end"}
LIMITS = {
    "max_duration": "Longest duration",
    "max_driving": "Longest driving time",
    "max_distance": "Longest distance",
    "max_stops": "Most stops",
}
BREAK = {
    "break": "Break's length",
    "break_window": "Break's window in one cell",
    "break_early": "Break's earliest start",
    "break_late": "Break's latest end",
}
COSTS = {
    "fixed_cost": "Fixed cost",
    "distance_cost": "Cost per distance",
    "time_cost": "Cost per driving time",
}
COORDINATES = ("x", "y", "lat", "lon", "position")
OF_DAY = ("early", "late", "window", "closed", "time")  # a stop's
CLOCK = (*OF_DAY, *SHIFT, "break_window", "break_early", "break_late")
DURATIONS = ("service", "setup", "max_ride", "max_duration", "max_driving", "break")

RANK, SCORE = "rank", "score"
# How many minutes before an appointed time service may start, and how many after.
MARGIN = re.compile(r"-([0-9]{1,3})\+([0-9]{1,3})")
BY_THEN, AROUND = "-30+0", "-15+15"
MARGINS = (BY_THEN, "-15+0", "-60+0", AROUND, "-5+5", "-10+10", "-30+30", "-0+15", "-0+30", "-0+0")


def _numbered(role: str, label: str) -> dict[str, str]:
    return {role + suffix: f"{label} {suffix[1:]}".strip() for suffix in DIMENSIONS}


def _of(prefix: str, attributes: dict[str, str]) -> dict[str, str]:
    return {f"{prefix}_{key}": f"{prefix.title()}: {label}" for key, label in attributes.items()}


_UNUSED = {NOTE: "Only a note for the driver", IGNORE: "Leave out"}
_STATUS = {"status": "Says which rows to leave out"}
_OF_STOP = {key: label.capitalize() for key, label in (WHERE | WHEN).items()}
_OF_END = WHERE | WHEN | {NOTE: "only a note for the driver"}
# For each kind of table, its roles in groups, with their labels.
MENUS = {
    ORDERS: {
        "Not for routing": _UNUSED,
        "Order": {
            "request": "Order's name or number",
            **_STATUS,
            **_numbered("load", "Load"),
            "unit": "Unit of the load",
            "multiplier": "How many of that load",
            "returns": "Load to collect at a delivery",
            "skills": "What its vehicle must have",
            "vehicle": "Permitted vehicles",
            "max_ride": "Longest ride",
            "priority": "Priority",
            "penalty": "Price of leaving it unserved",
        },
        "Pickup": _of("pickup", _OF_END),
        "Delivery": _of("delivery", _OF_END),
        "Both stops, or a row for each stop": {"type": "Pickup, delivery or depot", **_OF_STOP},
        "Fleet": {
            **_numbered("capacity", "Capacity"),
            "vehicles": "Number of vehicles",
            "speed": "Speed",
            "depot": "Depot's position",
            **SHIFT,
            **BREAK,
            **LIMITS,
        },
    },
    VEHICLES: {
        "Not for routing": _UNUSED,
        "Vehicle": {
            "name": "Name",
            "count": "How many vehicles",
            **_STATUS,
            **_numbered("capacity", "Capacity"),
            "unit": "Unit of the capacity",
            "skills": "What it has",
            "speed": "Speed",
            "returns": "Returns to its start",
            "unloading": "Order of unloading",
        },
        "Shift": SHIFT | BREAK | LIMITS,
        "Costs": COSTS,
        "Start": _of("start", WHERE),
        "End": _of("end", WHERE),
    },
    PLACES: {
        "Not for routing": _UNUSED,
        "Place": {
            key: label for key, label in _OF_STOP.items() if key not in ("date", "time", "sequence")
        },
    },
}
ROLES = {
    kind: {role: label for group in menu.values() for role, label in group.items()}
    for kind, menu in MENUS.items()
}
FLEET = ("capacity", "vehicles", "speed", "depot")  # one value for the whole table
ABOVE = (*FLEET, *SHIFT, *BREAK, *LIMITS, "date", "service", "setup")  # these may be settings
REPEATABLE = (NOTE, IGNORE, "skills", "status", "vehicle", "load", "unit", *FLEET)

_MEASURES = {
    **dict.fromkeys(("load", "capacity"), LOADS),
    **dict.fromkeys((*CLOCK, *DURATIONS, "time_cost"), (TIME,)),
    **dict.fromkeys(("x", "y", "distance_cost", "max_distance"), (LENGTH,)),
    "speed": (SPEED,),
}
_OWN_UNITS = {"position": AXES, "depot": AXES, "priority": (RANK, SCORE), "time": MARGINS}
_RATES = {
    "fixed_cost": ["cents"],
    "distance_cost": ["100 km", "100 mi", "cents/km", "cents/mi"],
    "time_cost": ["cents/min", "cents/h"],
}


def end(role: str) -> str:
    prefix = role.partition("_")[0]
    return prefix if prefix in (*ENDS, "start", "end") else ""


@cache
def attribute(role: str) -> str:
    """A role without its end or its number: `pickup_x` is an `x`, and `load_2` a `load`."""
    return role.removeprefix(f"{end(role)}_").rstrip("_23456")


def measures(role: str) -> tuple[str, ...]:
    return _MEASURES.get(attribute(role), ())


def units(role: str) -> list[str]:
    if attribute(role) in _OWN_UNITS:
        return list(_OWN_UNITS[attribute(role)])
    usual = [name for name, unit in UNITS.items() if unit.measure in measures(role)]
    return usual + _RATES.get(role, [])


def unit_in_words(unit: str) -> str:
    if margin := MARGIN.fullmatch(unit):
        before, after = margin.groups()
        if before == after:
            return f"within {before} min of it" if int(before) else "on the minute"
        if not int(after):
            return f"by then, and at most {before} min before"
        return f"from {f'{before} min before' if int(before) else 'then'} to {after} min after"
    return {RANK: "1 comes first", SCORE: "the highest comes first"}.get(unit, unit)
