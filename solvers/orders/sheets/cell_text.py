"""A cell's value as text: what a person sees, without the rounding."""

import datetime
import re
from functools import lru_cache

from solvers.orders.notation.kinds import Kind, kind_of
from solvers.orders.notation.units import CURRENCY, unit_named

_WIDE = re.compile("[０-９٠-٩۰-۹]")
_NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {0x66B: "."}
_NARROW |= {zero + digit: str(digit) for zero in (0x660, 0x6F0) for digit in range(10)}
_LITERAL = re.compile(r'"([^"]*)"|\\(.)')


def tidy(text: str) -> str:
    """On one line. Full-width and Arabic digits become ASCII, unless they are part of a text."""
    text = " ".join(text.replace("\0", "").split())
    if text.isascii() or not _WIDE.search(text):
        return text
    narrow = text.translate(_NARROW)
    return text if kind_of([narrow]) is Kind.TEXT else narrow


def cell_text(value: object, number_format: str = "") -> str:
    if value is None:
        return ""
    if isinstance(value, datetime.datetime):
        is_day = value.time() == datetime.time() and "h" not in number_format.lower()
        return str(value.date() if is_day else value)
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, int | float) and not isinstance(value, bool):
        return _number(value, number_format.partition(";")[0])
    return tidy(str(value))


def _number(value: float, number_format: str) -> str:
    unit, divisor = _unit_shown(number_format)
    if divisor > 1:
        value = float(f"{value / divisor:.15g}")
    if value % 1 == 0 and abs(value) < 1e15:
        value = int(value)
        if value >= 0 and not unit and (mask := _mask(number_format)):
            return _masked(str(value), mask)
    # This is a true number, so 1.234 must not look like grouped thousands.
    padding = "0" * (len(repr(value).partition(".")[2]) == 3)
    return f"{value!r}{padding} {unit}".strip()


@lru_cache(maxsize=256)
def _unit_shown(number_format: str) -> tuple[str, int]:
    """The unit or currency beside the number. In `0.0,"t"` the comma shows thousands as ones."""
    literal = "".join(a + b for a, b in _LITERAL.findall(number_format)).strip()
    if unit_named(literal):
        commas = re.search(r"[0#?](,+)(?:\.[0#]*)?\s*$", _LITERAL.sub("", number_format))
        return literal, 1000 ** len(commas[1]) if commas else 1
    currency = CURRENCY.search(re.sub(r"\[\$(.*?)(-\w+)?\]", r" \1 ", number_format))
    return currency[0] if currency else "", 1


@lru_cache(maxsize=256)
def _mask(number_format: str) -> list[str]:
    """The places and literals of a format that pads with zeros, such as `000-0000`."""
    tokens = re.findall(r'"[^"]*"|\\.|.', re.sub(r"\[.*?\]", "", number_format))
    pads = tokens.count("0") > 1 or (tokens[:1] in (['"0"'], ["\\0"]) and {"0", "#"} & set(tokens))
    return tokens if pads and all(len(t) > 1 or t in "0# ()+-" for t in tokens) else []


def _masked(digits: str, mask: list[str]) -> str:
    """Filled from the right. The first place takes all the digits that are left."""
    first = min(index for index, token in enumerate(mask) if token in ("0", "#"))
    parts = []
    for index, token in reversed(list(enumerate(mask))):
        if token in ("0", "#"):
            cut = 0 if index == first else -1
            parts.append(digits[cut:] or token.strip("#"))
            digits = digits[:cut]
        else:
            parts.append(token.strip('"').removeprefix("\\"))
    return "".join(reversed(parts)).strip()
