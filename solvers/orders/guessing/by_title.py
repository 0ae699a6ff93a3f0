"""Roles from titles. A title with words left over only adds to the answers on offer."""

from collections import defaultdict
from difflib import get_close_matches

from solvers.orders import roles
from solvers.orders.doubts import quote
from solvers.orders.guessing.shapes import has_figures, is_parts_of_day
from solvers.orders.mapping import Column, Mapping
from solvers.orders.notation.kinds import Kind
from solvers.orders.titles.certain import is_certain
from solvers.orders.titles.suggesting import Suggestion, suggest
from solvers.orders.titles.words import parse_title


def suggest_roles(mapping: Mapping) -> None:
    for column in mapping.columns:
        if column.chosen:
            continue
        found = suggestion(column)
        role = _in_its_table(column, found.role)
        own = column.title.lower()
        if "_" in own and own != role and own in _allowed(column):  # whatever its values are
            role, found = own, Suggestion(whole=True)
        if found.whole and role:
            column.role, column.rank = role, found.rank
            column.certain = not found.foreign and is_certain(column.words, role)
        elif role:
            column.others.append(role)
        else:
            _respell(column)


def suggestion(column: Column) -> Suggestion:
    kind = Kind.RANGE if is_parts_of_day(column) else column.kind
    kinds = (kind, Kind.NUMBER) if has_figures(column) else (kind,)
    table = roles.SETTINGS if column.is_setting else column.table
    found = suggest(table, column.words, kinds[:1])
    as_numbers = suggest(table, column.words, kinds)
    return found if found.whole or not as_numbers.role else as_numbers


def _allowed(column: Column) -> list[str]:
    known = roles.ROLES[column.table]
    return [r for r in known if not column.is_setting or roles.attribute(r) in roles.ABOVE]


def _in_its_table(column: Column, role: str) -> str:
    if column.table == roles.PLACES:
        role = "place" if role == "request" else role.removeprefix(f"{roles.end(role)}_")
    return role if role in _allowed(column) else ""


def _respell(column: Column) -> None:
    """A title that is nearly a role may be it. With two letters swapped, it is proposed."""
    own = "_".join(column.words.words)
    for role in get_close_matches(own, _allowed(column), n=1, cutoff=0.75):
        fits = suggest(column.table, parse_title(role), (column.kind,)).whole
        if fits and own != role and sorted(own) == sorted(role):
            column.assign(role, "It may be misspelt.")
        column.others.append(role)


def settle_rivals(mapping: Mapping) -> None:
    """Leave at most one column in each role that takes one."""
    rivals = defaultdict(list)
    for column in mapping.columns:
        if column.role and column.attribute not in roles.REPEATABLE:
            rivals[column.table, column.role].append(column)
    for (table, _), group in rivals.items():
        first, *others = sorted(group, key=_precedence)
        for column in others:
            _give_way(column, first, taken={c.role for c in mapping.of(table)})


def _precedence(column: Column) -> tuple[int, ...]:
    is_name, vague = column.attribute in ("request", "name"), column.words.has("address addr type")
    empty, dated = column.kind is Kind.EMPTY, column.kind is Kind.DATE
    return not column.chosen, empty, dated, column.rank * is_name, vague, not column.certain


def _give_way(column: Column, first: Column, taken: set[str]) -> None:
    role, attribute = column.role, column.attribute
    why = f"{quote(first.title)} seems to say the same."
    is_dated = attribute in ("early", "late") and column.kind is Kind.DATE is not first.kind
    other = role.replace(attribute, "date") if is_dated else f"{role}_2"
    if column.chosen:
        column.fault = f"{first.title!r} and {column.title!r} both mean {role}; keep one"
    elif attribute in ("request", "name", "place") or column.kind is Kind.EMPTY:
        note = role.replace(attribute, roles.NOTE)
        column.role = note if note in roles.ROLES[column.table] else roles.NOTE
        column.certain = attribute == "place"
    elif other in roles.ROLES[column.table] and other not in taken and _repeats(column, first):
        column.assign(other)
    else:
        column.assign(roles.NOTE, why)
        column.others.remove(role)
        first.certain, first.why = False, f"{quote(column.title)} seems to say the same."


def _repeats(column: Column, first: Column) -> bool:
    """Whether it adds to its rival: as the date of its time, or under the same title again."""
    return column.kind is Kind.DATE or column.words.words == first.words.words
