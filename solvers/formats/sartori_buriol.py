"""Sartori and Buriol's cities: latitudes and longitudes, and a matrix of road times."""

from solvers.files.keywords import Keywords, keys_in_head
from solvers.files.matrix import square_matrix
from solvers.files.options import ReadOptions, UnsupportedProblem
from solvers.files.text import Document
from solvers.formats.nodes import read_node_rows
from solvers.problem import Problem

LABEL = "Sartori & Buriol"
KEYS = (
    *("NAME", "LOCATION", "COMMENT", "TYPE", "SIZE", "DISTRIBUTION", "DEPOT"),
    *("ROUTE-TIME", "TIME-WINDOW", "CAPACITY"),
)


def recognises(document: Document) -> bool:
    return len(keys_in_head(document) & {"SIZE", "ROUTE-TIME", "LOCATION", "NODES"}) >= 2


def read(document: Document, options: ReadOptions) -> Problem:
    file = Keywords(document, KEYS, ("NODES", "EDGES"))
    if file.text("TYPE").upper() not in ("", "PDPTW"):
        raise UnsupportedProblem(f"a {file.text('TYPE'):.20} file")
    size = file.size("SIZE")
    file.require("CAPACITY", "NODES", "EDGES")
    fields = read_node_rows(document, file.rows("NODES", size))
    closes = fields["late"][0]
    if file.number("ROUTE-TIME", closes) < closes:
        raise file.error(
            "ROUTE-TIME", f"is shorter than the depot's window, which ends at {closes:g}"
        )
    return Problem.create(
        name=file.text("NAME"),
        matrix=square_matrix(document, file.sections["EDGES"], size, file.values["EDGES"].number),
        capacity=file.number("CAPACITY", 0),
        geographic=all(abs(lat) <= 90 and abs(lon) <= 180 for lat, lon in fields["coords"]),
        **fields,
    )
