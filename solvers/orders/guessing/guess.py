"""Guessing a Mapping from titles and values, under the user's corrections."""

import re
from collections import defaultdict
from difflib import get_close_matches

from solvers.errors import InputError
from solvers.files.options import ReadOptions
from solvers.orders import roles
from solvers.orders.guessing.loads import pair_loads
from solvers.orders.guessing.times import guess_times
from solvers.orders.guessing.units import guess_unit
from solvers.orders.guessing.unknown import carry_or_question
from solvers.orders.mapping import CHOOSE, Column, Mapping
from solvers.orders.notation.kinds import Kind, kind_of
from solvers.orders.notation.stop_types import stop_type
from solvers.orders.notation.units import unit_named
from solvers.orders.roles import NOTE, ORDERS, PLACES, VEHICLES
from solvers.orders.tables.book import Book
from solvers.orders.tables.table import Table
from solvers.orders.titles import words as titles
from solvers.orders.titles.vehicle_titles import hours_role, vehicle_role
from solvers.orders.titles.words import parse_title


def guess(book: Book, options: ReadOptions) -> Mapping:
    mapping = Mapping([c for table in book.tables.values() for c in _columns(table)])
    _apply_choices(mapping, options)
    _find_type(mapping, book.orders)
    for column in mapping.columns:
        if not column.chosen and not column.role:
            column.role = _of_hours(column, book.orders) or _suggested(column, mapping.row_per_stop)
    if (options.matrix is not None or book.matrix) and not mapping.having(*roles.WHERE):
        _find_numbered_places(mapping)
    _find_skills(mapping, book)
    for kind, table in book.tables.items():
        _settle_rivals(mapping.of(kind))
        for column in mapping.of(kind):
            if not column.role and not column.doubt:
                carry_or_question(mapping, column, table.values(column.index))
            column.unit = column.unit or guess_unit(column, table.values(column.index))
    pair_loads(mapping, book, options)
    guess_times(mapping, book, options)
    return mapping


def _columns(table: Table) -> list[Column]:
    return [
        Column(table.kind, index, title, kind_of(table.values(index)))
        for index, title in enumerate(table.titles)
    ]


def _apply_choices(mapping: Mapping, options: ReadOptions) -> None:
    for key, choice in options.columns.items():
        name, (role, _, unit) = " ".join(key.lower().split()), choice.strip().partition(":")
        named = [c for c in mapping.columns if name in (c.key.lower(), c.title.lower())]
        if not named:
            raise InputError(f"there is no column {key!r:.60}", field="column")
        column = next((c for c in named if role in roles.ROLES[c.table]), None)
        if column is None:
            close = get_close_matches(role, roles.ROLES[named[0].table], n=1)
            hint = f"; did you mean {close[0]}?" if close else ""
            raise InputError(f"{role!r:.40} is no role for {key!r:.60}{hint}", field="column")
        known = unit_named(unit, roles.measures(role) or ["none"])
        if unit and not known and unit not in roles.units(role):
            units = ", ".join(roles.units(role)) or "it has none"
            message = f"{unit!r:.20} is no unit for {role}: {units}"
            raise InputError(message, field="column")
        column.role, column.unit, column.chosen = role, known.name if known else unit, True


def _find_type(mapping: Mapping, table: Table) -> None:
    """A row for each stop shows in a column of pickups and deliveries."""
    columns = mapping.of(ORDERS)
    suggested = {titles.order_role(parse_title(c.title), c.kind) for c in columns}
    if mapping.row_per_stop or suggested & {"pickup_x", "pickup_lat", "pickup_position"}:
        return
    for column in columns:
        found = [stop_type(value) for value in table.values(column.index)]
        if (
            set(roles.ENDS) <= set(found)
            and found.count("") <= len(found) / 3
            and not column.chosen
        ):
            column.role = "type"
            return


def _of_hours(column: Column, orders: Table) -> str:
    title, is_setting = parse_title(column.title), column.index >= len(orders.header.cells)
    of_fleet = column.table == ORDERS and (is_setting or title.has("depot shift working"))
    return hours_role(title, column.kind) if of_fleet else ""


def _suggested(column: Column, row_per_stop: bool) -> str:
    title, own = parse_title(column.title), column.title.lower()
    if column.table == VEHICLES:
        return own if own in roles.ROLES[VEHICLES] else vehicle_role(title, column.kind)
    if own in ("depot", *(f"{r}{d}" for r in ("load", "capacity") for d in roles.DIMENSIONS[1:])):
        return own if own != "depot" or column.kind is Kind.POSITION else ""
    if column.table == PLACES or row_per_stop:
        role = titles.stop_role(title, column.kind)
        role = "place" if column.table == PLACES and role in ("id", "request") else role
        return role if role in (*roles.ROLES[column.table], "id") else ""
    return titles.order_role(title, column.kind)


def _find_numbered_places(mapping: Mapping) -> None:
    """With nothing else to say where, numbers under `from` and `to` are a matrix's labels."""
    for column in mapping.of(ORDERS):
        end = (titles.ENDS | titles.WEAK_ENDS).get(column.title.lower())
        if end and not column.role and column.kind is Kind.NUMBER:
            column.role = f"{end}_place"


def _find_skills(mapping: Mapping, book: Book) -> None:
    """A yes-or-no column may be a skill by its title. Without vehicles, no skill can count."""
    fleet, of_fleet = book.tables[VEHICLES], mapping.of(VEHICLES)
    free = [c for c in mapping.columns if not c.role and c.kind is Kind.FLAG and c.table != PLACES]
    listed = " ".join(v for c in of_fleet if c.role == "skills" for v in fleet.values(c.index))
    for column in free:
        name = titles.skill_name(column.title)
        others = [c for c in mapping.columns if c.table != column.table and c.kind is Kind.FLAG]
        is_listed = column.table == ORDERS and re.search(rf"\b{re.escape(name)}\b", listed.lower())
        if is_listed or name in [titles.skill_name(c.title) for c in others]:
            column.role = "skills"
    for column in mapping.of(ORDERS):
        if column.role in ("skills", "vehicle") and not (fleet.rows or column.chosen):
            column.role = NOTE
            if column.kind is not Kind.EMPTY:
                mapping.warnings.append(
                    f"{column.title!r} is only carried along, since there is no table of vehicles."
                )


def _settle_rivals(columns: list[Column]) -> None:
    """Leave at most one column in each role that takes one."""
    ids = [column for column in columns if column.role == "id"]
    for column in sorted(ids, key=lambda c: parse_title(c.title).squashed not in titles.WHOLE):
        column.role = NOTE if any(c.role == "request" for c in columns) else "request"
    rivals = defaultdict(list)
    for column in columns:
        if column.role and column.attribute not in (*roles.REPEATABLE, "load"):
            rivals[column.role].append(column)
    for role, group in rivals.items():
        group.sort(key=_precedence)
        first, attribute = group[0], group[0].attribute
        for column in group[1:]:
            if column.chosen:
                column.question(f"{first.title!r} and {column.title!r} both mean {role}; keep one")
            elif attribute in ("request", "name", "place") or column.kind is Kind.EMPTY:
                column.role = role.replace(attribute, NOTE)
            elif attribute in ("early", "late") and column.kind is Kind.DATE is not first.kind:
                column.role = role.replace(attribute, "date")  # Due date, beside Due time
                _settle_rivals(columns)
            else:
                column.question(f"{first.title!r} and {column.title!r} both mean {role}; {CHOOSE}")


def _precedence(column: Column) -> tuple[bool, ...]:
    title = parse_title(column.title)
    vague = title.has("address addr type") or (column.role == "request" and title.has("name label"))
    return not column.chosen, column.kind is Kind.EMPTY, column.kind is Kind.DATE, vague
