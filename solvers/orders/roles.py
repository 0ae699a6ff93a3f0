"""The roles that a column may have in each kind of table, and the units that go with them."""

from solvers.orders.notation.positions import AXES
from solvers.orders.notation.units import LENGTH, LOADS, SPEED, TIME, UNITS

ORDERS, VEHICLES, PLACES = "orders", "vehicles", "places"
MATRIX, SETTINGS = "matrix", "settings"
NOTE, IGNORE = "note", "ignore"
SHEETS = (ORDERS, VEHICLES, PLACES, MATRIX, SETTINGS, IGNORE)
ENDS = ("pickup", "delivery")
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
    "date": "date",
    "service": "service time",
}
COORDINATES = ("x", "y", "lat", "lon", "position")
CLOCK = ("early", "late", "window", "shift", "shift_start", "shift_end")


def _numbered(role: str, label: str) -> dict[str, str]:
    return {role + suffix: f"{label} {suffix[1:]}".strip() for suffix in DIMENSIONS}


def _of(prefix: str, attributes: dict[str, str]) -> dict[str, str]:
    return {f"{prefix}_{key}": f"{prefix.title()}: {label}" for key, label in attributes.items()}


_UNUSED = {NOTE: "Carry to the driver's sheet", IGNORE: "Leave out"}
_SHIFT = {"shift": "Shift in one cell", "shift_start": "Shift's start", "shift_end": "Shift's end"}
_OF_STOP = {key: label.capitalize() for key, label in (WHERE | WHEN).items()}
_OF_END = WHERE | WHEN | {NOTE: "carry to the driver's sheet"}
# For each kind of table, its roles in groups, with their labels.
MENUS = {
    ORDERS: {
        "Not for routing": _UNUSED,
        "Order": {
            "request": "Order's name or number",
            **_numbered("load", "Load"),
            "skills": "Skills needed",
            "vehicle": "Permitted vehicles",
            "max_ride": "Longest ride",
            "penalty": "Price of leaving it",
        },
        "Pickup": _of("pickup", _OF_END),
        "Delivery": _of("delivery", _OF_END),
        "Both stops, or a row for each stop": {"type": "Pickup, delivery or depot", **_OF_STOP},
        "Fleet": {
            **_numbered("capacity", "Capacity"),
            "vehicles": "Number of vehicles",
            "speed": "Speed",
            "depot": "Depot's position",
            **_SHIFT,
        },
    },
    VEHICLES: {
        "Not for routing": _UNUSED,
        "Vehicle": {
            "name": "Name",
            "count": "How many",
            **_numbered("capacity", "Capacity"),
            "skills": "Skills",
            "speed": "Speed",
            "returns": "Returns to its start",
        },
        "Shift": {
            **_SHIFT,
            "max_duration": "Longest duration",
        },
        "Costs": {
            "fixed_cost": "Fixed cost",
            "distance_cost": "Cost per distance",
            "time_cost": "Cost per driving time",
        },
        "Start": _of("start", WHERE),
        "End": _of("end", WHERE),
    },
    PLACES: {
        "Not for routing": _UNUSED,
        "Place": {key: label for key, label in _OF_STOP.items() if key != "date"},
    },
}
ROLES = {kind: [role for group in menu.values() for role in group] for kind, menu in MENUS.items()}
FLEET = ("capacity", "vehicles", "speed", "depot")  # one value for the whole table
REPEATABLE = (NOTE, IGNORE, "skills", *FLEET)

_MEASURES = {
    **dict.fromkeys(("load", "capacity"), LOADS),
    **dict.fromkeys((*CLOCK, "service", "max_ride", "max_duration", "time_cost"), (TIME,)),
    **dict.fromkeys(("x", "y", "distance_cost"), (LENGTH,)),
    "speed": (SPEED,),
}


def attribute(role: str) -> str:
    """A role without its end or its dimension: `pickup_x` is an `x`, and `load_2` a `load`."""
    prefix, _, rest = role.partition("_")
    return rest if prefix in (*ENDS, "start", "end") else prefix if rest.isdigit() else role


def measures(role: str) -> tuple[str, ...]:
    return _MEASURES.get(attribute(role), ())


def units(role: str) -> list[str]:
    if attribute(role) in ("position", "depot"):
        return list(AXES)
    return [name for name, unit in UNITS.items() if unit.measure in measures(role)]
