"""The few answers that a doubt about a column offers, and their words."""

from collections.abc import Iterator

from solvers.orders import roles
from solvers.orders.doubts import quote
from solvers.orders.mapping import Column, Mapping
from solvers.orders.notation.kinds import Kind
from solvers.orders.notation.rates import rate_in
from solvers.orders.roles import IGNORE, NOTE, ORDERS, PLACES, VEHICLES

MOST_ANSWERS = 7
TIMES = ("late", "early", f"time:{roles.BY_THEN}", f"time:{roles.AROUND}")
# What a column may be, by the kind of its table and of its values.
LIKELY = {
    ORDERS: {
        Kind.TEXT: ("skills", "vehicle", "priority", "status"),
        Kind.FLAG: ("skills", "vehicle", "load", "priority", "status"),
        Kind.NUMBER: ("load", "service", "priority", "request", "sequence"),
        Kind.AMOUNT: ("load", "service", "max_ride"),
        Kind.MONEY: ("penalty",),
        Kind.TIME: TIMES,
        Kind.RANGE: ("window", "window_2", "closed"),
        Kind.DATE: ("date",),
        Kind.POSITION: ("position",),
    },
    VEHICLES: {
        Kind.TEXT: ("skills", "status", "start_place", "name"),
        Kind.FLAG: ("skills", "status", "returns"),
        Kind.NUMBER: ("capacity", "count", "max_stops", "max_distance", "max_duration:h"),
        Kind.AMOUNT: ("capacity", "max_distance", "max_duration", "break"),
        Kind.MONEY: tuple(roles.COSTS),
        Kind.TIME: ("shift_start", "shift_end", "break", "break_early", "max_duration"),
        Kind.RANGE: ("shift", "break_window"),
        Kind.POSITION: ("start_position", "end_position"),
    },
    PLACES: {
        Kind.NUMBER: ("service",),
        Kind.AMOUNT: ("service",),
        Kind.TIME: ("early", "late"),
        Kind.RANGE: ("window", "window_2", "closed"),
    },
}
AS_SETTING = {
    Kind.NUMBER: ("capacity", "vehicles", "speed", "service", "max_stops"),
    Kind.AMOUNT: ("capacity", "speed", "service", "break", "max_duration"),
    Kind.TIME: ("shift_start", "shift_end"),
    Kind.RANGE: ("shift", "break_window"),
    Kind.DATE: ("date",),
    Kind.POSITION: ("depot",),
}


def answers_for(mapping: Mapping, column: Column) -> dict[str, str]:
    """Its present role comes first."""
    offers = [offer for offer in _offers(mapping, column) if _is_open(mapping, column, offer)]
    choices = list(dict.fromkeys([column.choice, *offers]))[: MOST_ANSWERS - 1]
    if not column.is_unused:
        choices.append(IGNORE if column.is_setting else NOTE)
    return {choice: _in_words(mapping, column, choice) for choice in choices}


def _offers(mapping: Mapping, column: Column) -> Iterator[str]:
    yield from _variants(column)
    likely = (AS_SETTING if column.is_setting else LIKELY[column.table]).get(column.kind, ())
    for choice in (*column.others, *likely * column.is_unused):
        attribute = choice.partition(":")[0].rstrip("_2")
        if choice == "load":
            limits = [c.role for c in mapping.having("capacity") if c.distinct] or ["capacity"]
            yield from (role.replace("capacity", "load") for role in sorted(limits))
        elif attribute in (*roles.OF_DAY, *roles.WHERE) and column.table == ORDERS:
            ends = [f"{end}_" for end in roles.ENDS[::-1]] if mapping.has_both_ends else [""]
            yield from (end + choice for end in ends)
        else:
            yield choice


def _variants(column: Column) -> list[str]:
    """Of its role: with another margin, in another unit, or at the other end."""
    role, end = column.role, roles.end(column.role)
    if column.attribute == "time":
        sides = [role.replace("time", side) for side in ("late", "early")]
        return [*(f"{role}:{margin}" for margin in roles.MARGINS[:4]), *sides]
    if role in roles.COSTS:
        per = rate_in(column.unit, roles.measures(role)).per
        units = [u for u in roles.units(role) if not per or rate_in(u, [per.measure]).per == per]
        units = [unit for unit in units if unit.endswith(("km", "mi", "h", "min", "cents"))]
        return [*[role] * (role == "fixed_cost"), *(f"{role}:{unit}" for unit in units)]
    is_of_stop = end in roles.ENDS and not column.is_unused
    return [column.choice.replace(end, other) for other in roles.ENDS if is_of_stop]


def _is_open(mapping: Mapping, column: Column, choice: str) -> bool:
    role = choice.partition(":")[0]
    if role not in roles.ROLES[column.table] or roles.attribute(role) in (NOTE, IGNORE):
        return False
    if choice == column.role and role not in roles.COSTS:  # it is there, with its unit
        return False
    if role in ("skills", "vehicle") and not mapping.tables[VEHICLES].rows:
        return False
    holders = [c for c in mapping.of(column.table) if c.role == role and c is not column]
    is_taken = any(holder.certain or holder.chosen for holder in holders)
    return roles.attribute(role) in roles.REPEATABLE or not is_taken


def _in_words(mapping: Mapping, column: Column, choice: str) -> str:
    role, _, unit = choice.partition(":")
    if roles.attribute(role) in (NOTE, IGNORE):
        return "Nothing that the plan must keep to"
    label = roles.ROLES[column.table][role]
    if roles.attribute(role) == "load":
        limits = [
            c for c in mapping.columns if c.role == role.replace("load", "capacity") and c.distinct
        ]
        label = f"A load, against {quote(limits[0].title)}" if limits else "A load"
    return f"{label} ({roles.unit_in_words(unit)})" if unit else label
