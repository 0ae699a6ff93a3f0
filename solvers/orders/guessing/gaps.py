"""Blanks and dashes among a vehicle's limits, and words where a time should be."""

import re

from solvers.files.options import ReadOptions
from solvers.orders import roles
from solvers.orders.doubts import LEAVE, counted, first_few, proposing, quote
from solvers.orders.guessing.odd_rows import label
from solvers.orders.mapping import Column, Mapping
from solvers.orders.notation.kinds import Kind
from solvers.orders.notation.written_times import NOTHING, PARTS_OF_DAY, parse_windows, part_of_day
from solvers.orders.roles import ORDERS, VEHICLES
from solvers.orders.sheets.rows import Row

NONE, OPEN, ANY_TIME = "none", "no limit", "any time"
CLOSED = re.compile(r"closed|off|cancel+ed|geschlossen|fermé|cerrado")


def question_gaps(mapping: Mapping, options: ReadOptions) -> None:
    if mapping.tables[VEHICLES].rows:
        _question_shifts(mapping)
        for column in mapping.having("capacity", "count", *roles.LIMITS, table=VEHICLES):
            is_replaced = column.role == "capacity" and options.capacity is not None
            if not is_replaced and column.kind is not Kind.EMPTY:
                _question_limit(mapping, column)
    for column in mapping.having(*roles.CLOCK):
        words = [v for v in column.distinct if not parse_windows(v) and not re.search("[0-9]", v)]
        for word in words[:20]:
            _question_word(mapping, column, word)


def _question_limit(mapping: Mapping, column: Column) -> None:
    """A blank takes the fleet's value, if there is one."""
    has_usual = any(c.role == column.role and c.distinct for c in mapping.of(ORDERS))
    gaps = NOTHING - {""} if has_usual else NOTHING
    rows = [row for row in column.source.rows if column.text(row).lower() in gaps]
    rows = [row for row in rows if not _is_spare(mapping, row)]
    if not rows:
        return
    answers = {NONE: "None at all", OPEN: "No limit"}
    if column.role == "count":
        is_none = column.kind is Kind.FLAG or all(map(column.text, rows))
        answers = proposing(NONE if is_none else "one", {NONE: "None at all", "one": "One"})
    elif column.role in roles.LIMITS:
        answers = {OPEN: "No limit", LEAVE: "Leave the vehicle out"}
    message = f"{quote(column.title)} has no value for {_names(rows)}. What does that mean?"
    answer = mapping.doubts.ask(column.question("no value", message, answers))
    if answer == NONE:
        column.meanings |= {column.text(row): "0" for row in rows}
    elif answer == LEAVE:
        mapping.leave_out(column.source, rows)


def _is_spare(mapping: Mapping, row: Row) -> bool:
    return any(column.text(row) == "0" for column in mapping.having("count"))


def _names(rows: list[Row]) -> str:
    return first_few([quote(label(row)) for row in rows])


def _question_shifts(mapping: Mapping) -> None:
    table = mapping.tables[VEHICLES]
    columns = [c for c in mapping.having(*roles.SHIFT, table=VEHICLES) if c.distinct]
    rows = [row for row in table.rows if not _is_spare(mapping, row)]
    idle = [row for row in rows if columns and all(c.text(row).lower() in NOTHING for c in columns)]
    if idle:
        message = f"{quote(columns[0].title)} has no hours for {_names(idle)}. Is that a day off?"
        answers = {LEAVE: "Yes, leave it out", OPEN: "No, it works whenever the depot is open"}
        is_usual = _has_usual_hours(mapping) and not any(c.text(r) for c in columns for r in idle)
        doubt = columns[0].question(
            "no hours", message, proposing(OPEN if is_usual else LEAVE, answers)
        )
        if mapping.doubts.ask(doubt) == LEAVE:
            mapping.leave_out(table, idle)
    for column in columns:
        rows = [r for r in table.rows if r not in idle and not _is_spare(mapping, r)]
        if column.role != "shift" and (
            rows := [r for r in rows if column.text(r).lower() in NOTHING]
        ):
            message = f"{quote(column.title)} has no time for {_names(rows)}. What does that mean?"
            answers = {OPEN: "No limit but the depot's", LEAVE: "Leave the vehicle out"}
            if mapping.doubts.ask(column.question("no value", message, answers)) == LEAVE:
                mapping.leave_out(table, rows)


def _has_usual_hours(mapping: Mapping) -> bool:
    """Whether the fleet's, or the depot's, are given."""
    depots = [row for row in mapping.tables[ORDERS].rows if label(row).lower() == "depot"]
    hours = mapping.having(*roles.OF_DAY, table=ORDERS)
    return bool(mapping.having(*roles.SHIFT, table=ORDERS)) or any(
        column.text(row) for column in hours for row in depots
    )


def _question_word(mapping: Mapping, column: Column, word: str) -> None:
    rows = [row for row in column.source.rows if column.text(row) == word]
    answers = {time: time.capitalize() for time in PARTS_OF_DAY}
    answers[LEAVE] = "Leave out those rows"
    is_off = (column.table == VEHICLES and column.role in roles.SHIFT) or CLOSED.fullmatch(
        word.lower()
    )
    proposal = part_of_day(word) or (LEAVE if is_off and column.table != roles.PLACES else ANY_TIME)
    message = (
        f"{quote(column.title)} says {quote(word)} in {counted(len(rows), 'row')}. When is that?"
    )
    answer = rows and mapping.doubts.ask(
        column.question(word, message, proposing(proposal, answers))
    )
    if answer == LEAVE:
        mapping.leave_out(column.source, rows)
    elif answer:
        column.meanings[word] = answer
