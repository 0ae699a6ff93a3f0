"""Blanks and dashes among a vehicle's limits, and words or dates where a time should be."""

import re

from solvers.files.options import ReadOptions
from solvers.orders import roles
from solvers.orders.doubts import AS_IT_IS, LEAVE, counted, first_few, proposing, quote
from solvers.orders.guessing.odd_rows import label
from solvers.orders.guessing.shapes import is_dashes
from solvers.orders.mapping import Column, Mapping
from solvers.orders.notation.kinds import Kind
from solvers.orders.notation.written_times import (
    NOTHING,
    PARTS_OF_DAY,
    parse_time,
    parse_windows,
    part_of_day,
)
from solvers.orders.roles import ORDERS, VEHICLES
from solvers.orders.sheets.rows import Row

NONE, OPEN, ANY_TIME = "none", "no limit", "any time"
CLOSED = re.compile(r"(closed|off|cancel+ed|geschlossen|fermé|cerrado)\b")


def question_gaps(mapping: Mapping, options: ReadOptions) -> None:
    if mapping.tables[VEHICLES].rows:
        shifts = [c for c in mapping.having(*roles.SHIFT, table=VEHICLES) if c.distinct]
        _question_days_off(mapping, shifts)
        for column in mapping.having("capacity", "count", *roles.LIMITS, table=VEHICLES):
            is_replaced = column.role == "capacity" and options.capacity is not None
            is_given = column.distinct or (column.attribute == "capacity" and is_dashes(column))
            if is_given and not is_replaced:
                _question_limit(mapping, column)
        for column in shifts:
            _question_limit(mapping, column)
    for column in mapping.having(*roles.CLOCK):
        words = [v for v in column.distinct if not parse_windows(v) and not re.search("[0-9]", v)]
        for word in words[:20]:
            _question_word(mapping, column, word)
        _question_stray_date(mapping, column)


def _question_limit(mapping: Mapping, column: Column) -> None:
    """A blank takes the fleet's value, if there is one."""
    has_usual = any(c.role == column.role and c.distinct for c in mapping.of(ORDERS))
    rows = _with_gaps(mapping, [column], NOTHING - {""} if has_usual else NOTHING)
    if column.role in roles.SHIFT:  # those without any hours have been asked about
        idle = _with_gaps(mapping, mapping.having(*roles.SHIFT, table=VEHICLES), NOTHING)
        rows = [row for row in rows if row not in idle]
    if not rows:
        return
    answers = {OPEN: "No limit", LEAVE: "Leave the vehicle out"}
    if column.attribute == "capacity":
        answers = {NONE: "None at all", OPEN: "No limit"}
    elif column.role == "count":
        is_none = column.kind is Kind.FLAG or all(map(column.text, rows))
        answers = proposing(NONE if is_none else "one", {NONE: "None at all", "one": "One"})
    message = f"{quote(column.title)} has no value for {_names(rows)}. What does that mean?"
    answer = mapping.doubts.ask(column.question("no value", message, answers))
    if answer == NONE:
        column.meanings |= {column.text(row): "0" for row in rows}
    elif answer == LEAVE:
        mapping.leave_out(column.source, rows)


def _with_gaps(mapping: Mapping, columns: list[Column], gaps: set[str]) -> list[Row]:
    """The vehicles that count, and have a gap in each of these columns."""
    counts = mapping.having("count")
    rows = [r for r in mapping.tables[VEHICLES].rows if all(c.text(r) != "0" for c in counts)]
    return [row for row in rows if columns and all(c.text(row).lower() in gaps for c in columns)]


def _names(rows: list[Row]) -> str:
    return first_few([quote(label(row)) for row in rows])


def _question_days_off(mapping: Mapping, shifts: list[Column]) -> None:
    if not (idle := _with_gaps(mapping, shifts, NOTHING)):
        return
    message = f"{quote(shifts[0].title)} has no hours for {_names(idle)}. Is that a day off?"
    answers = {LEAVE: "Yes, leave it out", OPEN: "No, it works whenever the depot is open"}
    is_usual = _has_usual_hours(mapping) and idle == _with_gaps(mapping, shifts, {""})
    answers = proposing(OPEN if is_usual else LEAVE, answers)
    if mapping.doubts.ask(shifts[0].question("no hours", message, answers)) == LEAVE:
        mapping.leave_out(shifts[0].source, idle)


def _has_usual_hours(mapping: Mapping) -> bool:
    """Whether the fleet's, or the depot's, are given."""
    depots = [row for row in mapping.tables[ORDERS].rows if label(row).lower() == "depot"]
    hours = mapping.having(*roles.OF_DAY, table=ORDERS)
    return bool(mapping.having(*roles.SHIFT, table=ORDERS)) or any(
        column.text(row) for column in hours for row in depots
    )


def _question_word(mapping: Mapping, column: Column, word: str) -> None:
    if not (rows := [row for row in column.source.rows if column.text(row) == word]):
        return
    answers = {time: time.capitalize() for time in PARTS_OF_DAY} | {LEAVE: "Leave out those rows"}
    is_off = column.role in roles.SHIFT if column.table == VEHICLES else CLOSED.match(word.lower())
    proposal = part_of_day(word) or (LEAVE if is_off and column.table != roles.PLACES else ANY_TIME)
    message = f"{quote(column.title)} says {quote(word)} in {counted(len(rows), 'row')}. When?"
    answer = mapping.doubts.ask(column.question(word, message, proposing(proposal, answers)))
    if answer == LEAVE:
        mapping.leave_out(column.source, rows)
    else:
        column.meanings[word] = answer


def _question_stray_date(mapping: Mapping, column: Column) -> None:
    """A spreadsheet turns 9-11 into a date."""
    times = {value: parse_time(value) for value in column.distinct}
    dates = [value for value, time in times.items() if time and time.date and not time.minutes]
    if dates and column.kind is Kind.RANGE:
        message = (
            f"{quote(dates[0])} is a date among hours, under {quote(column.title)}. Is it right?"
        )
        mapping.doubts.ask(column.question(dates[0], message, AS_IT_IS))
