"""The roles that the user has chosen."""

from difflib import get_close_matches

from solvers.errors import InputError
from solvers.files.options import ReadOptions
from solvers.orders import roles
from solvers.orders.doubts import normal
from solvers.orders.mapping import Column, Mapping
from solvers.orders.notation.units import unit_named


def apply_choices(mapping: Mapping, options: ReadOptions) -> None:
    for key, choice in options.columns.items():
        named, (role, _, unit) = _named(mapping, key, "column"), choice.strip().partition(":")
        column = next((c for c in named if role in roles.ROLES[c.table]), None)
        if column is None:
            close = get_close_matches(role, roles.ROLES[named[0].table], n=1)
            hint = f"; did you mean {close[0]}?" if close else ""
            raise InputError(f"{role!r:.40} is no role for {key!r:.60}{hint}", field="column")
        column.role, column.unit, column.chosen = role, _unit(role, unit), True
    for key, _, value in (choice.partition("=") for choice in options.leave_out):
        column = _named(mapping, key, "leave_out")[0]
        rows = [row for row in column.source.rows if normal(column.text(row)) == normal(value)]
        mapping.leave_out(column.source, rows)
        column.screened = True


def _named(mapping: Mapping, key: str, field: str) -> list[Column]:
    named = [c for c in mapping.columns if normal(key) in (normal(c.key), normal(c.title))]
    if not named:
        raise InputError(f"there is no column {key!r:.60}", field=field)
    return named


def _unit(role: str, unit: str) -> str:
    if known := unit_named(unit, roles.measures(role) or ["none"]):
        return known.name
    is_margin = roles.attribute(role) == "time" and roles.MARGIN.fullmatch(unit)
    if unit and not is_margin and unit not in roles.units(role):
        units = ", ".join(roles.units(role)) or "it has none"
        raise InputError(f"{unit!r:.20} is no unit for {role}: {units}", field="column")
    return unit
