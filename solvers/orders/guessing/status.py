"""Leaving out the rows with a given value: cancelled, in the workshop."""

import re
from collections import defaultdict

from solvers.orders import roles
from solvers.orders.doubts import KEEP, LEAVE, counted, proposing, quote
from solvers.orders.guessing import shapes
from solvers.orders.mapping import Column, Mapping
from solvers.orders.notation.kinds import NO, YES
from solvers.orders.sheets.rows import Row

GOING = re.compile(
    r"active|available|in service|ok|open|new|pending|ready|planned|confirmed|booked|scheduled"
)
# A whole cell, or a part of one in brackets or after a dash: in any column.
CALLED_OFF = re.compile(
    r"(cancel+(ed|ad[oa])?|storn(o|iert)|annulée?|anulad[oa]|annullat[oa]|geannuleerd|отмен\w+"
    r"|void|(on )?hold|postponed|do not deliver)( by \D+)?"
)
# Any part of a status.
OUT = re.compile(
    r"^(delivered|done|completed?)$|cancel|\bhold\b|inactive|unavailable|not (avail|in )|out of"
    r"|\b(off|vor|sick|holiday)\b|repair|repar|workshop|werkstatt|taller|atelier|officina|garage"
    r"|mainten|broken|defe[ck]t|panne"
)


def leave_out_by_status(mapping: Mapping) -> None:
    """Each value of a status is asked about, and one that calls a row off in any text."""
    for column in mapping.columns:
        if column.role == "status" and len(column.distinct) > shapes.FEW and not column.chosen:
            column.assign(roles.NOTE)
        if column.role == "status" or (column.is_text and not (column.chosen or column.is_setting)):
            _screen(mapping, column)
        column.certain |= column.role == "status"


def _screen(mapping: Mapping, column: Column) -> None:
    rows: dict[str, list[Row]] = defaultdict(list)
    for row in column.source.rows:
        rows[column.text(row)].append(row)
    unwanted = []
    for value in column.distinct:
        is_out = _is_out(column, value.lower())
        is_open = column.role == "status" and not column.screened
        if is_out or (is_open and not GOING.fullmatch(value.lower())):
            unwanted += rows[value] * _leaves(mapping, column, value, len(rows[value]), is_out)
    mapping.leave_out(column.source, unwanted)


def _is_out(column: Column, value: str) -> bool:
    first, *asides = (part.strip(" !*.)") for part in re.split("[(,;]| - ", value))
    if column.role == "status" and value in YES | NO:
        return (value in YES) == bool(OUT.search(column.title.lower()))
    telling = {"status": [value], "name": asides}.get(column.role, [])
    return any(map(CALLED_OFF.fullmatch, (first, *asides))) or any(map(OUT.search, telling))


def _leaves(mapping: Mapping, column: Column, value: str, rows: int, is_out: bool) -> bool:
    noun = column.table.removesuffix("s")
    message = f"{quote(column.title)} says {quote(value)} of {counted(rows, noun)}. What then?"
    answers = proposing(LEAVE if is_out else KEEP, {KEEP: "Plan as usual", LEAVE: "Leave out"})
    return mapping.doubts.ask(column.question(value, message, answers)) == LEAVE
