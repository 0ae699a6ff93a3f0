"""Li and Lim's format: vehicles, capacity and an unused speed, then a row for each node."""

from solvers.errors import InputError
from solvers.files.options import ReadOptions
from solvers.files.text import Document, plain
from solvers.formats.nodes import COLUMNS, read_node_rows
from solvers.problem import Problem

LABEL = "Li & Lim"


def recognises(document: Document) -> bool:
    widths = document.row_widths
    return len(widths) > 1 and widths[0] in (2, 3, len(COLUMNS)) and len(COLUMNS) in widths


def read(document: Document, options: ReadOptions) -> Problem:
    header, *rows = document.below_title()
    if not rows[0].is_numeric:  # the names of the columns
        del rows[0]
    vehicles, capacity, _ = document.numbers(header, ("vehicles", "capacity", "speed"))
    if vehicles < 1 or vehicles % 1 or capacity < 0:
        message = "the vehicles must be a whole number from 1, and the capacity zero or more"
        raise InputError(message, line=header.number)
    return Problem.create(fleet=int(vehicles), capacity=capacity, **read_node_rows(document, rows))


def write(problem: Problem) -> str:
    """For a problem with Euclidean distances, a fleet size, a capacity and closed windows."""
    assert problem.coords is not None and problem.fleet is not None
    partners = {0: (0, 0)}
    for pickup, delivery in problem.pairs.tolist():
        partners |= {pickup: (0, delivery), delivery: (pickup, 0)}
    columns = (*problem.coords.T, problem.demand, problem.early, problem.late, problem.service)
    rows = [(node, *(c[node] for c in columns), *partners[node]) for node in range(problem.size)]
    table = [(problem.fleet, problem.capacity, 1), *rows]
    return "".join("\t".join(map(plain, row)) + "\n" for row in table)
