"""Guessing whether a duration is in minutes, and whether it is one at all."""

from solvers.files.numerals import is_number
from solvers.orders import roles
from solvers.orders.guessing.number_times import is_real, shows_serials
from solvers.orders.mapping import Column, Mapping
from solvers.orders.notation.kinds import size_of
from solvers.orders.notation.time_forms import HOURS, SECONDS, SERIAL, UNIX
from solvers.orders.notation.units import parse_duration

LONG_SERVICE = 120  # minutes


def guess_durations(mapping: Mapping) -> None:
    for column in mapping.having(*roles.DURATIONS):
        _guess_unit(mapping, column)


def _guess_unit(mapping: Mapping, column: Column) -> None:
    """Minutes, unless the times or the sizes say otherwise."""
    sizes = [size for value in column.distinct if is_number(value) and (size := size_of(value))]
    if column.unit or not sizes:
        _question_promise(column)
        return
    units = {c.unit for c in mapping.having(*roles.CLOCK)}
    is_limit = column.role in roles.LIMITS and max(sizes) <= 24 and is_real(mapping)
    if mapping.times == SERIAL and max(sizes) < 1 and shows_serials(sizes, real=False):
        column.unit = "days"
    elif column.chosen:
        return
    elif (mapping.times in (UNIX, SECONDS) or "s" in units) and min(sizes) >= 60:
        _propose(column, "s", "They may be seconds or minutes.")
    elif is_limit or (max(sizes) < 1 and (mapping.times == HOURS or "h" in units)):
        _propose(column, "h", "They may be hours or minutes.")
    elif is_real(mapping) and not _are_usual_minutes(column, max(sizes)):
        column.assign(column.role, "They may be in another unit than minutes.")
        column.others += [f"{column.role}:{unit}" for unit in ("s", "h")]


def _are_usual_minutes(column: Column, longest: float) -> bool:
    return 3 <= longest < LONG_SERVICE if column.attribute in ("service", "setup") else longest > 8


def _propose(column: Column, unit: str, why: str) -> None:
    column.assign(column.role, why)
    column.unit = unit
    column.others.append(f"{column.role}:min")


def _question_promise(column: Column) -> None:
    """`Service: 4 hour` is more often promised than spent at the door, and 11:00 is a time."""
    minutes = [parse_duration(value) or 0 for value in column.distinct] or [0]
    is_clock = any(":" in value for value in column.distinct)
    is_long = max(minutes) >= (LONG_SERVICE / 2 if is_clock else LONG_SERVICE)
    if column.attribute != "service" or column.chosen or not is_long:
        return
    is_other = (is_clock or column.words.words == ("service",)) and max(minutes) >= 2 * LONG_SERVICE
    column.assign(roles.NOTE if is_other else column.role, "That is long for a stop.")
    column.others.append("max_ride")
