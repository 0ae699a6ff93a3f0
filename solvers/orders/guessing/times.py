"""Guessing how a table writes its times. It is decided once, for all of them."""

import re
from collections.abc import Iterator

from solvers.errors import InputError
from solvers.files.numerals import is_number
from solvers.files.options import ReadOptions
from solvers.orders import roles
from solvers.orders.mapping import Column, Mapping
from solvers.orders.notation import dates as days
from solvers.orders.notation.kinds import Kind
from solvers.orders.notation.time_forms import (
    DOTTED,
    FIRST_SERIAL,
    FORMS,
    HHMM,
    HOURS,
    LAST_SERIAL,
    NUMBERS,
    SECONDS,
    SERIAL,
    UNIX,
)
from solvers.orders.notation.times import Written, is_blank, parse_window
from solvers.orders.tables.book import Book

FIRST_UNIX = 1e9
WEEK = 7 * 1440


def guess_times(mapping: Mapping, book: Book, options: ReadOptions) -> None:
    for field, given, known in (
        ("times", options.times, FORMS),
        ("dates", options.dates, days.ORDERS),
    ):
        if given and given not in known:
            raise InputError(f"must be one of {', '.join(known)}", field=field)
    written = [pair for column in mapping.having(*roles.CLOCK) for pair in _written(book, column)]
    numbers = [time.number for column, time in written if time.number and not column.unit]
    has_clock = any(not time.number for _, time in written)
    forms = [options.times] if options.times else _forms(numbers, has_clock, _is_real(mapping))
    mapping.times = forms[0]
    if len(forms) > 1:
        listed = "; or ".join(f"{FORMS[form]} ({form})" for form in forms)
        mapping.doubts["times"] = (
            f"how is a time such as {max(numbers, key=len)} meant? As {listed}"
        )
    elif numbers and mapping.times != NUMBERS:
        mapping.notes.append(f"Times were read as {FORMS[mapping.times]}.")
    dates = {time.date for _, time in written if time.date}
    dates |= {
        time.date for c in mapping.having("date") for _, time in _written(book, c) if time.date
    }
    _guess_order(mapping, dates, options.dates)
    for column in mapping.having("service", "max_ride", "max_duration"):
        _guess_duration_unit(mapping, column, book.tables[column.table].values(column.index))


def _is_real(mapping: Mapping) -> bool:
    """Whether it is about the world, and not a plane with times in any unit."""
    ranges = any(column.kind is Kind.RANGE for column in mapping.having(*roles.CLOCK))
    return mapping.geographic or ranges or bool(mapping.having("date"))


def _written(book: Book, column: Column) -> Iterator[tuple[Column, Written]]:
    for value in dict.fromkeys(book.tables[column.table].values(column.index)):
        for time in () if is_blank(value) else dict.fromkeys(parse_window(value) or ()):
            if time:
                yield column, time


def _value(number: str) -> float:
    """Roughly: only its size matters here."""
    digits = re.sub(r"[ ']|[.,](?=.*[.,])", "", number)
    return float(digits.replace(",", "."))


def _forms(numbers: list[str], has_clock: bool, is_real: bool) -> list[str]:
    """What the numbers may mean. On a plane, and with no clock time beside them, anything goes."""
    numbers = [number for number in numbers if _value(number)]
    values = [_value(number) for number in numbers]
    if not values or min(values) < 0:
        return [NUMBERS]
    low, high, real = min(values), max(values), has_clock or is_real
    if low >= FIRST_UNIX:
        return [UNIX]
    if all(_is_serial(value) for value in values) and _shows_serials(values, real):
        return [SERIAL]
    if all(re.fullmatch(r"[0-2]?[0-9]?[0-5][0-9]", n) and int(n) < 3000 for n in numbers):
        if any(number.startswith("0") and len(number) == 4 for number in numbers):
            return [HHMM]
        if real and low >= 100:
            return _hhmm_or_minutes(values, has_clock)
    if high <= 24 and (real or any(re.match("0[0-9]", number) for number in numbers)):
        return _hours_or_minutes(numbers, low, has_clock)
    return [NUMBERS, SECONDS] if is_real and high > WEEK and not has_clock else [NUMBERS]


def _is_serial(value: float) -> bool:
    return value < 2 or FIRST_SERIAL <= value <= LAST_SERIAL


def _shows_serials(values: list[float], real: bool) -> bool:
    """Fractions of a day, which are whole minutes and seldom round numbers."""
    fractions = [value % 1 for value in values if value % 1]
    if not fractions:
        return real and min(values) >= FIRST_SERIAL and max(values) - min(values) < 60
    whole_minutes = all(abs(1440 * f - round(1440 * f)) < 0.08 for f in fractions)
    return real or (whole_minutes and any(abs(f - round(f, 2)) > 1e-6 for f in fractions))


def _hhmm_or_minutes(values: list[float], has_clock: bool) -> list[str]:
    if has_clock:
        return [HHMM if min(values) >= 1000 else NUMBERS]
    round_clock = all(value % 100 % 15 == 0 for value in values)
    round_minutes = all(value % 15 == 0 for value in values)
    if round_clock != round_minutes:
        return [HHMM if round_clock else NUMBERS]
    return [HHMM] if max(values) > 1440 else [HHMM, NUMBERS]


def _hours_or_minutes(numbers: list[str], low: float, has_clock: bool) -> list[str]:
    decimals = [digits for n in numbers if (digits := re.sub(r"^[0-9]*[.,]?", "", n)).strip("0")]
    padded = any(re.match("0[0-9]", number) for number in numbers)
    if not decimals or any(len(d) > 2 or d[0] > "5" for d in decimals):
        forms = [HOURS]
    elif all(len(digits) == 2 for digits in decimals) and (
        padded or has_clock or _are_quarters(decimals)
    ):
        forms = [DOTTED]
    else:
        forms = [DOTTED, HOURS]
    return forms if has_clock or padded or (low >= 5 and len(numbers) > 1) else [*forms, NUMBERS]


def _are_quarters(decimals: list[str]) -> bool:
    return set(decimals) <= {"15", "30", "45"}


def _guess_order(mapping: Mapping, dates: set[str], given: str | None) -> None:
    possible = [o for o in days.ORDERS if all(o in days.readings(date) for date in dates)]
    if given or len(possible) < 2:
        mapping.dates = given or next(iter(possible), days.DAY_FIRST)
        return
    ordered = sorted(dates)
    one, other = ([days.readings(date)[order].date for date in ordered] for order in possible)
    if one == other:
        mapping.dates = possible[0]
    elif [day - one[0] for day in one] != [day - other[0] for day in other]:
        example = next(date for date, a, b in zip(ordered, one, other, strict=True) if a != b)
        mapping.doubts["dates"] = f"is {example} {' or '.join(days.ORDERS)}?"


def _guess_duration_unit(mapping: Mapping, column: Column, values: list[str]) -> None:
    """Minutes, unless the times or the sizes say otherwise."""
    sizes = [size for value in values if is_number(value) and (size := _value(value))]
    if column.unit or not sizes:
        return
    in_seconds = mapping.times in (UNIX, SECONDS) or any(
        c.unit == "s" for c in mapping.having(*roles.CLOCK)
    )
    in_hours = mapping.times == HOURS or any(c.unit == "h" for c in mapping.having(*roles.CLOCK))
    if mapping.times == SERIAL and max(sizes) < 1 and _shows_serials(sizes, real=False):
        column.unit = "days"
    elif column.chosen:
        return
    elif in_seconds and min(sizes) >= 60:
        column.question(f"is {column.title!r} in seconds or in minutes? Choose its role and unit")
    elif (in_hours and max(sizes) < 1) or (
        column.role == "max_duration" and max(sizes) <= 24 and mapping.geographic
    ):
        column.question(f"is {column.title!r} in hours or in minutes? Choose its role and unit")
