"""What kind of thing a column holds, going by its values alone."""

import re
from collections import Counter
from collections.abc import Sequence
from enum import StrEnum

from solvers.files.numerals import is_number
from solvers.orders.notation.positions import parse_angle, parse_position
from solvers.orders.notation.units import parse_duration, split_amount, unit_named, without_currency
from solvers.orders.notation.written_times import is_blank, parse_time, parse_windows

YES = {
    "yes",
    "y",
    "true",
    "x",
    "1",
    "✓",
    "✔",
    "ja",
    "j",
    "oui",
    "si",
    "sí",
    "sì",
    "sim",
    "tak",
    "да",
}
NO = {"no", "n", "false", "0", "nein", "non", "não", "nee", "nie", "нет"}
NO_VALUE = "a formula without a saved value"
SAMPLE = 300  # distinct values


class Kind(StrEnum):
    """Each value reads as what a column holds."""

    EMPTY = "nothing"
    TEXT = "text"
    FLAG = "yes and no"
    NUMBER = "numbers"
    MONEY = "money"
    AMOUNT = "amounts with a unit"
    TIME = "times"
    RANGE = "time ranges"
    DATE = "dates"
    POSITION = "positions"


def kind_of(values: Sequence[str]) -> Kind:
    """Text must be most of a column to hide the rest. Among the rest, the richest kind wins."""
    distinct = [value for value in dict.fromkeys(values) if not is_blank(value)][:SAMPLE]
    if not distinct:
        return Kind.EMPTY
    if {value.lower() for value in distinct} <= YES | NO and not all(map(is_number, distinct)):
        return Kind.FLAG
    kinds = Counter(map(_kind, distinct))
    if kinds[Kind.TEXT] > len(distinct) * 2 / 3:
        return Kind.TEXT
    richest = (Kind.RANGE, Kind.TIME, Kind.DATE, Kind.POSITION, Kind.AMOUNT, Kind.MONEY)
    return next((kind for kind in richest if kinds[kind]), Kind.NUMBER)


def _kind(text: str) -> Kind:
    if is_number(text) or text == NO_VALUE:
        return Kind.NUMBER
    if is_number(without_currency(text)):
        return Kind.MONEY
    if re.fullmatch(
        r"[+(0][0-9 ()/-]{8,}|[0-9]{3,}(-[0-9]+){2,}|[0-9]{3,}( [0-9]{3,})+", text
    ) and not _is_time(text):
        return Kind.TEXT  # a phone number
    if parse_position(text) and not re.fullmatch(r"[0-9.]+/[0-9.]+|\[[0-9, ]+\]", text):
        return Kind.POSITION
    if re.search("[°º.,]", text) and parse_angle(text) is not None:
        return Kind.NUMBER
    if time := parse_time(text):
        return Kind.DATE if time.date and not time.minutes else Kind.TIME
    if parse_windows(text):
        return Kind.RANGE
    if unit_named(split_amount(text)[1]) or parse_duration(text) is not None:
        return Kind.AMOUNT
    return Kind.TEXT


def _is_time(text: str) -> bool:
    return bool(parse_time(text) or re.fullmatch(r"[0-2][0-9]{3} ?- ?[0-2][0-9]{3}", text))


def size_of(text: str) -> float | None:
    """Roughly, where only the size of a number or an amount matters."""
    number = split_amount(without_currency(text))[0]
    if not is_number(number):
        return None
    digits = re.sub(r"[ ']|[.,](?=.*[.,])|(?<=[1-9]),(?=[0-9]{3}$)", "", number)
    return float(digits.replace(",", "."))


def listed(text: str) -> list[str]:
    parts = (part.strip() for part in re.split(r"[,;|/+&]| and | or ", text))
    return [] if is_blank(text) else [part for part in parts if part]
