"""Solomon's format, also Gehring and Homberger's: a fleet, then a row for each node."""

from itertools import pairwise

from solvers.errors import InputError
from solvers.files.limits import check_stops
from solvers.files.options import ReadOptions
from solvers.files.text import HEAD_LINES, Document, Line
from solvers.model import Request, Stop, VehicleType, build_problem
from solvers.problem import Problem

LABEL = "Solomon"
TITLES = {"VEHICLE", "CUSTOMER"}
COLUMNS = ("id", "x", "y", "demand", "early", "late", "service")


def recognises(document: Document) -> bool:
    words = {line.text.upper() for line in document.lines[:HEAD_LINES]}
    return words >= TITLES or set(document.row_widths[1:]) == {len(COLUMNS)}


def read(document: Document, options: ReadOptions) -> Problem:
    lines = document.below_title()
    # Only titles stand between the fleet and the depot.
    depot = next((k for k, line in enumerate(lines) if k and line.is_numeric), len(lines))
    check_stops(len(lines) - depot - 1, document.lines[-1].number)
    vehicles, capacity = document.numbers(lines[0], ("vehicles", "capacity"))
    if vehicles < 1 or vehicles % 1 or capacity < 0:
        message = "the vehicles must be a whole number from 1, and the capacity zero or more"
        raise InputError(message, line=lines[0].number)
    rows = [_row(document, node, line) for node, line in enumerate(lines[depot:])]
    *_, opens, closes, _ = rows[0]
    return build_problem(
        [
            Request(delivery=Stop(node, early=early, late=late, service=service), load=demand)
            for node, (_, _, demand, early, late, service) in enumerate(rows[1:], 1)
        ],
        [VehicleType(count=int(vehicles), capacity=capacity, early=opens, late=closes)],
        coords=[row[:2] for row in rows],
        name=_name(document),
    )


def _row(document: Document, node: int, line: Line) -> list[float]:
    number, *row = document.numbers(line, COLUMNS)
    _, _, demand, early, late, service = row
    for wrong, message in (
        (number != node, f"expected customer {node} here, found {number:g}"),
        (early > late, f"the window closes at {late:g}, before it opens at {early:g}"),
        (min(demand, service) < 0, "neither the demand nor the service time can be negative"),
        (node == 0 and (demand or service), "the depot can have no demand and no service time"),
    ):
        if wrong:
            raise InputError(message, line=line.number)
    return row


def _name(document: Document) -> str:
    """The word above the first title."""
    texts = [line.text for line in document.lines[:HEAD_LINES]]
    above = [before for before, text in pairwise(texts) if text.upper() == "VEHICLE"]
    return above[0] if above and len(above[0].split()) == 1 else ""
