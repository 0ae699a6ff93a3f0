"""Guessing how a table writes its times. It is decided once, for all of them."""

import re
from collections.abc import Iterator

from solvers.errors import InputError
from solvers.files.options import ReadOptions
from solvers.orders import roles
from solvers.orders.doubts import Doubt, proposing, quote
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
    MINUTES,
    NUMBERS,
    SECONDS,
    SERIAL,
    UNIX,
)
from solvers.orders.notation.units import UNITS
from solvers.orders.notation.written_times import Written, parse_windows

FIRST_UNIX = 1e9
WEEK = 7 * 1440


def guess_times(mapping: Mapping, options: ReadOptions) -> None:
    for field, given, known in (
        ("times", options.times, FORMS),
        ("dates", options.dates, days.ORDERS),
    ):
        if given and given not in known:
            raise InputError(f"must be one of {', '.join(known)}", field=field)
    written = [pair for column in mapping.having(*roles.CLOCK) for pair in _written(column)]
    numbers = {
        time.number: column for column, time in written if time.number and column.unit not in UNITS
    }
    mapping.times = options.times or _form(mapping, numbers, any(not t.number for _, t in written))
    if numbers and mapping.times != NUMBERS:
        mapping.notes.append(f"Times were read as {FORMS[mapping.times]}.")
    written += [pair for column in mapping.having("date") for pair in _written(column)]
    dates = {time.date: column for column, time in written if time.date}
    mapping.dates = options.dates or _order(mapping, dates)


def _form(mapping: Mapping, numbers: dict[str, Column], has_clock: bool) -> str:
    forms = _forms(list(numbers), has_clock, is_real(mapping))
    if forms == [NUMBERS] and is_real(mapping) and not has_clock and any(map(_value, numbers)):
        forms = [NUMBERS, MINUTES]  # an amount that is due is no deadline
    if not forms[1:]:
        return forms[0]
    column = numbers[example := max(numbers, key=len)]
    message = f"How is a time such as {quote(example)} under {quote(column.title)} meant?"
    answers = {form: f"As {FORMS[form]}" for form in forms}
    return mapping.doubts.ask(Doubt("times", column.table, message, answers, column.title))


def is_real(mapping: Mapping) -> bool:
    """Whether it is about the world, and not a plane with times in any unit."""
    ranges = any(column.kind is Kind.RANGE for column in mapping.having(*roles.CLOCK))
    return mapping.geographic or ranges or bool(mapping.having("date"))


def _written(column: Column) -> Iterator[tuple[Column, Written]]:
    for value in column.distinct:
        yield from ((column, time) for window in parse_windows(value) for time in window if time)


def _value(number: str) -> float:
    """Roughly: only its size matters here."""
    digits = re.sub(r"[ ']|[.,](?=.*[.,])", "", number)
    return float(digits.replace(",", "."))


def _forms(numbers: list[str], has_clock: bool, of_world: bool) -> list[str]:
    """What the numbers may mean. On a plane, and with no clock time beside them, anything goes."""
    numbers = [number for number in numbers if _value(number)]
    values = [_value(number) for number in numbers]
    if not values or min(values) < 0:
        return [NUMBERS]
    low, high, real = min(values), max(values), has_clock or of_world
    if low >= FIRST_UNIX:
        return [UNIX]
    if all(_is_serial(value) for value in values) and shows_serials(values, real):
        return [SERIAL]
    if all(re.fullmatch(r"[0-2]?[0-9]?[0-5][0-9]", n) and int(n) < 3000 for n in numbers):
        if any(number.startswith("0") and len(number) == 4 for number in numbers):
            return [HHMM]
        if real and low >= 100:
            return _hhmm_or_minutes(values, has_clock)
    if high <= 24 and (real or any(re.match("0[0-9]", number) for number in numbers)):
        return _hours_or_minutes(numbers, low, has_clock)
    return [NUMBERS, SECONDS] if of_world and high > WEEK and not has_clock else [NUMBERS]


def _is_serial(value: float) -> bool:
    return value < 2 or FIRST_SERIAL <= value <= LAST_SERIAL


def shows_serials(values: list[float], real: bool) -> bool:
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


def _order(mapping: Mapping, dates: dict[str, Column]) -> str:
    """Of day and month. Empty if it is open, and cannot matter."""
    possible = [o for o in days.ORDERS if all(o in days.readings(date) for date in dates)]
    if len(possible) < 2:
        return next(iter(possible), days.DAY_FIRST)
    ordered = sorted(dates)
    read = {order: [days.readings(date)[order].date for date in ordered] for order in possible}
    one, other = read.values()
    if [day - one[0] for day in one] == [day - other[0] for day in other]:
        return possible[0] * (one == other)
    column = dates[
        example := next(d for d, a, b in zip(ordered, one, other, strict=True) if a != b)
    ]
    closest = min(read, key=lambda order: max(read[order]) - min(read[order]))
    message = f"Is {quote(example)} under {quote(column.title)} day-first or month-first?"
    answers = proposing(closest, days.ORDERS)
    return mapping.doubts.ask(Doubt("dates", column.table, message, answers, column.title))
