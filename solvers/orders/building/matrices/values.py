"""A matrix's cells: values, labels and units."""

import math

from solvers.errors import InputError
from solvers.files.numerals import Numerals, is_number
from solvers.orders.notation.units import (
    LENGTH,
    TIME,
    UNITS,
    Unit,
    convert,
    parse_duration,
    split_amount,
    unit_named,
)
from solvers.orders.titles.suggesting import in_our_words
from solvers.orders.titles.words import ENDS, WEAK_ENDS, parse_title
from solvers.problem.validation import MAX_MAGNITUDE

NO_WAY = {"", "-", "–", "x", "na", "n/a", "#n/a", "nan", "null", "none"}
NO_WAY |= {"inf", "+inf", "infinity", "∞"}
_ENDS = ENDS | WEAK_ENDS | {"early": "pickup", "nach": "delivery"}


def is_value(cell: str) -> bool:
    number, unit = split_amount(cell)
    is_amount = is_number(number) and (not unit or unit_named(unit, [TIME, LENGTH]))
    return bool(is_amount) or parse_duration(cell) is not None


def is_label(cell: str) -> bool:
    return not is_value(cell) and cell.lower() not in NO_WAY


def unit_of(text: str) -> Unit | None:
    title = parse_title(text)
    words = [title.unit, *(word for word in title.words if len(word) > 1)]
    measures = [TIME] if title.has("time times duration durations") else [TIME, LENGTH]
    return next(filter(None, (unit_named(word, measures) for word in words)), None)


def parse_value(text: str, numerals: Numerals, line: int, unit: Unit | None) -> float:
    """In `unit`, or without one as it stands."""
    if text.lower() in NO_WAY or _is_beyond_reason(text):
        return math.inf
    minutes = None if is_number(text) else parse_duration(text)
    if minutes is not None and (not unit or unit.measure == TIME):
        return convert(minutes, UNITS["min"], unit or UNITS["min"])
    number, name = split_amount(text)
    own = unit_named(name, [unit.measure]) if unit and name else None
    value = numerals.parse(number, line)
    if value < 0 or (name and not own):
        raise InputError(f"{text!r:.40} is negative, or has a unit that does not fit", line=line)
    return convert(value, own, unit) if own and unit else value


def _is_beyond_reason(text: str) -> bool:
    """Such as the largest number that some program can write."""
    try:
        return float(text) > MAX_MAGNITUDE
    except ValueError:
        return False


def backwards(heading: str) -> str:
    """The heading, if it is like `to \\ from`."""
    ends = [end for word in in_our_words(parse_title(heading)).words if (end := _ENDS.get(word))]
    return heading * (ends[:1] == ["delivery"] and "pickup" in ends)
