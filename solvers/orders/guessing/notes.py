"""Which text may go to the drivers unasked: particulars, identifiers, and harmless free text."""

import re

from solvers.orders.guessing import shapes
from solvers.orders.mapping import Column, Mapping
from solvers.orders.notation.kinds import Kind
from solvers.orders.notation.written_times import part_of_day
from solvers.orders.roles import VEHICLES
from solvers.orders.titles.certain import is_particular, is_remark
from solvers.orders.titles.suggesting import in_our_words
from solvers.orders.titles.words import IDENTIFIER, ORDER

_URGING = re.compile(
    r"\b(noon|before|after|first|last|only|must|never|urgent|today|tomorrow|closed|needs?"
    r"|requires?|frozen|chilled|wheelchair)\b",
    re.IGNORECASE,
)
_CLOCK_TIME = re.compile(
    r"\b[0-9]{1,2}(:[0-5][0-9]| ?[ap]m| uhr)\b|\b(before|after|by|until) ([0-9]|noon)|\b[ap]m only",
    re.IGNORECASE,
)


def is_index(column: Column) -> bool:
    """As a data frame writes it."""
    is_untitled = re.fullmatch(r"column [0-9]+|unnamed: 0", column.title.lower())
    return bool(is_untitled) and shapes.is_counting(column)


def says_nothing(column: Column) -> bool:
    """Of how or when: it is empty, or holds particulars or identifiers."""
    if column.kind is Kind.EMPTY or is_index(column):
        return True
    title, of_vehicles = in_our_words(column.words), column.table == VEHICLES
    is_driver = of_vehicles and title.words == ("driver",)
    if is_particular(title) or is_particular(column.words) or is_driver:
        is_cost = of_vehicles and (column.kind is Kind.MONEY or title.money)
        return column.kind not in (Kind.FLAG, Kind.AMOUNT) and not is_cost
    is_about_routes = title.has("route seq sequence driver zone priority")
    if column.why or column.kind is Kind.TIME or is_about_routes:
        return False
    last = title.words[-1] if title.words else ""
    is_named = not title.unit and last in f"{IDENTIFIER} {ORDER} stop".split()
    return is_named and shapes.is_unique(column) and (not of_vehicles or bool(title.words[1:]))


def is_free_text(column: Column) -> bool:
    """Among vehicles, anything that is not understood may be a limit."""
    if column.kind is not Kind.TEXT or column.table == VEHICLES or column.why:
        return False
    has_phrases = any(len(value.split()) > 2 for value in column.distinct)
    return (has_phrases and is_remark(in_our_words(column.words))) or not shapes.is_category(column)


def instruction_in(mapping: Mapping, column: Column) -> str:
    """The first value that seems to set a time or a need. An address has numbers of its own."""
    if column.kind is not Kind.TEXT:
        return ""
    if not column.is_unused or says_nothing(column):
        return next(filter(_CLOCK_TIME.search, column.distinct), "")
    offered = {t for c in mapping.having("skills", table=VEHICLES) for t in shapes.terms_of(c)}
    found = (v for v in column.distinct if instructs(v) or any(t in v.lower() for t in offered))
    return next(found, "")


def instructs(text: str) -> bool:
    is_timed = shapes.hour_in(text) or any(map(part_of_day, re.findall(r"\w{2,}", text)))
    return is_timed or _URGING.search(text) is not None
