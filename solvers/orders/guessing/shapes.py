"""The shapes of a column's values, which hold in any language."""

import re
from functools import lru_cache

from solvers.files.numerals import is_number
from solvers.orders.mapping import Column
from solvers.orders.notation.kinds import NO, SAMPLE, YES, Kind, listed, size_of
from solvers.orders.notation.positions import parse_angle
from solvers.orders.notation.units import unit_named
from solvers.orders.notation.written_times import NOTHING, part_of_day
from solvers.orders.titles.rules import FILLER, MOST
from solvers.orders.titles.suggesting import in_our_words
from solvers.orders.titles.words import IDENTIFIER, VEHICLE, parse_title, skill_name

FEW = 12  # distinct values
STEM = 5  # letters

_HOUR = re.compile(r"(?<![\w.,/#-])(?:[01]?[0-9]|2[0-4])(?:00|15|30|45)?(?![0-9])")
_EMPTY_WORDS = f"{FILLER} {MOST} {VEHICLE} {IDENTIFIER} capacity type needs has spaces places"


def sizes(column: Column) -> list[float]:
    return [size for size in map(size_of, column.values) if size is not None]


def is_flag(column: Column) -> bool:
    return bool(column.distinct) and {value.lower() for value in column.distinct} <= YES | NO


def is_unique(column: Column) -> bool:
    return len(column.distinct) == len(column.values)


def is_category(column: Column) -> bool:
    """Yes and no, or a few repeated words. In a short table, words need not repeat yet."""
    values = column.distinct
    if column.kind is not Kind.TEXT or len(values) > FEW:
        return column.kind is Kind.FLAG or (column.kind is Kind.TEXT and _repeats_much(column))
    return not is_unique(column) or any(len(v.split()) <= 3 and not _has_digit(v) for v in values)


def _repeats_much(column: Column) -> bool:
    return 4 * len(column.distinct) <= len(column.values)


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def has_figures(column: Column) -> bool:
    """Whether most are numbers after all, or text that starts with one: `45p`, `600 stone`."""
    values = column.distinct[:SAMPLE]
    if column.kind is Kind.TEXT:
        return 2 * sum(bool(re.match(r"\W{0,2}[0-9]", value)) for value in values) > len(values)
    return 2 * sum(map(is_number, values)) >= len(values) > 0


def is_parts_of_day(column: Column) -> bool:
    values = column.distinct[:SAMPLE]
    return column.kind is Kind.TEXT and 2 * sum(bool(part_of_day(v)) for v in values) >= len(values)


def is_dashes(column: Column) -> bool:
    return bool(column.values) and all(value.lower() in NOTHING for value in column.values)


def hour_in(text: str) -> bool:
    return _HOUR.search(text) is not None


def is_counting(column: Column) -> bool:
    """Whether it numbers the rows, from 0 or from 1."""
    values = column.values
    return values in ([str(n + k) for n in range(len(values))] for k in (0, 1))


def is_degrees(column: Column, most: int) -> bool:
    values = [angle for angle in map(parse_angle, column.values) if angle is not None]
    precise = re.compile(r"[.,][0-9]{2}")
    return (
        column.kind is Kind.NUMBER
        and bool(values)
        and 2 * sum(bool(precise.search(value)) for value in column.values) > len(values)
        and max(map(abs, values)) <= most
        and max(values) - min(values) < 10
    )


def is_units(column: Column) -> bool:
    units = [unit_named(value) for value in column.distinct]
    return column.kind is Kind.TEXT and None not in units


def terms_of(column: Column) -> set[str]:
    """What it names: the items of its cells, or its title if they say yes and no."""
    if is_flag(column):
        return {skill_name(column.title)}
    return {skill_name(item) for value in column.distinct for item in listed(value)} - {"no", ""}


@lru_cache(maxsize=4096)
def stems(text: str) -> set[str]:
    """Two texts that share one are about the same thing."""
    title = parse_title(text)
    words = in_our_words(title._replace(words=(*title.words, title.unit.lower()))).words
    return {w[:STEM].removesuffix("s") for w in words if w[2:] and w not in _EMPTY_WORDS.split()}
