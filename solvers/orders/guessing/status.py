"""Leaving out the rows with a given value: cancelled, in the workshop."""

import re

from solvers.orders import roles
from solvers.orders.doubts import KEEP, LEAVE, counted, proposing, quote
from solvers.orders.guessing import shapes
from solvers.orders.mapping import Column, Mapping
from solvers.orders.notation.kinds import NO, YES

GOING = re.compile(
    r"active|available|ok|open|new|ready|planned|confirmed|booked|scheduled|in service"
)
CALLED_OFF = re.compile(
    r"\W*(?:cancel|storn|annul|anul|отмен|void\b|(on )?hold\b|postponed|do not deliver)"
)
OUT = re.compile(
    r"delivered|done|complete|hold|inactive|unavailable|not |out of|\boff\b|\bvor\b|sick|holiday"
    r"|leave|repair|repar|workshop|werkstatt|taller|atelier|officina|garage|mainten|broken"
    r"|defe[ck]t|panne"
)


def leave_out_by_status(mapping: Mapping) -> None:
    """Each value of a status is asked about, and one that calls a row off in any column."""
    for column in mapping.columns:
        is_status = column.role == "status"
        is_text = column.is_unused or column.attribute in ("request", "name", "place")
        if (
            column.screened
            or column.is_setting
            or not (is_status or (is_text and not column.chosen))
        ):
            continue
        if is_status and len(column.distinct) > shapes.FEW and not column.chosen:
            column.assign(roles.NOTE)
        for value in column.distinct:
            first, *asides = re.split("[(,;]| - ", value.lower())
            called_off = any(map(CALLED_OFF.match, (first, *asides)))
            called_off |= column.role == "name" and any(map(OUT.search, asides))
            if called_off or (column.role == "status" and not GOING.fullmatch(value.lower())):
                _ask_status(mapping, column, value, called_off or _is_out(column, value))
        column.certain |= column.role == "status"


def _is_out(column: Column, value: str) -> bool:
    if value.lower() in YES | NO:
        return (value.lower() in YES) == bool(CALLED_OFF.match(column.title.lower()))
    return OUT.search(value.lower()) is not None


def _ask_status(mapping: Mapping, column: Column, value: str, is_out: bool) -> None:
    rows = [row for row in column.source.rows if column.text(row) == value]
    noun = column.table.removesuffix("s")
    message = f"{quote(column.title)} says {quote(value)} of {counted(len(rows), noun)}. What then?"
    answers = proposing(LEAVE if is_out else KEEP, {KEEP: "Plan as usual", LEAVE: "Leave out"})
    if rows and mapping.doubts.ask(column.question(value, message, answers)) == LEAVE:
        mapping.leave_out(column.source, rows)
