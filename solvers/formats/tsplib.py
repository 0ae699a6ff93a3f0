"""TSPLIB files with LKH's PICKUP_AND_DELIVERY_SECTION, or with Grubhub's PRECEDENCE_SECTION."""

import math
from typing import Any

import numpy as np

from solvers.errors import InputError
from solvers.files.keywords import Keywords, keys_in_head
from solvers.files.options import ReadOptions, UnsupportedProblem
from solvers.files.text import Document, Line
from solvers.formats.grubhub import open_tour
from solvers.formats.nodes import Node, paired
from solvers.formats.tsplib_weights import read_coords, read_weights
from solvers.problem import Problem
from solvers.problem.metrics import distance_matrix

LABEL = "TSPLIB/LKH"
PAIRS, PRECEDENCE = "PICKUP_AND_DELIVERY_SECTION", "PRECEDENCE_SECTION"
KEYS = (
    *("NAME", "TYPE", "COMMENT", "DIMENSION", "VEHICLES", "SALESMEN", "CAPACITY", "SCALE"),
    *("EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE"),
)
# These say again what the table of pairs says, and must agree with it.
REPEATS = {
    "DEMAND_SECTION": ("demand",),
    "TIME_WINDOW_SECTION": ("early", "late"),
    "SERVICE_TIME_SECTION": ("service",),
}
SECTIONS = (
    *("NODE_COORD_SECTION", "DISPLAY_DATA_SECTION", "EDGE_WEIGHT_SECTION", "DEPOT_SECTION"),
    *(PAIRS, PRECEDENCE, *REPEATS),
)
TOUR_TYPES = ("PDTSP", "TSPPD", "TSP", "ATSP")
FLEET_TYPES = ("PDPTW", "PDP", "PDVRP", "VRPPD", "VRPPDTW", "")


def recognises(document: Document) -> bool:
    keys = keys_in_head(document)
    return len(keys & {*KEYS, *SECTIONS}) >= 2 and bool(keys - {"NAME", "COMMENT", "TYPE"})


def read(document: Document, options: ReadOptions) -> Problem:
    kind = _problem_type(document)
    file = Keywords(document, KEYS, SECTIONS)
    if PRECEDENCE in file.sections:
        return _read_precedences(file)
    size = file.size("DIMENSION")
    nodes = _read_nodes(file, size, windows=kind not in TOUR_TYPES)
    geometry: dict[str, Any] = read_weights(file, size) | {"coords": _coords(file, nodes)}
    depot = _depot_index(file, nodes)
    order = [depot, *range(depot), *range(depot + 1, size)]
    if depot:
        document.notes.append("The depot is not the first node. Routes count stops without it.")
        geometry["coords"] = None if geometry["coords"] is None else geometry["coords"][order]
        if "matrix" in geometry:
            geometry["matrix"] = geometry["matrix"][np.ix_(order, order)]
    fleet = next((file.count(key) for key in ("VEHICLES", "SALESMEN") if key in file.values), None)
    return Problem.create(
        name=file.text("NAME"),
        capacity=file.number("CAPACITY", math.inf),
        fleet=1 if fleet is None and kind in TOUR_TYPES else fleet,
        **geometry,
        **paired([nodes[index] for index in order]),
    )


def type_and_keys(document: Document) -> tuple[str, set[str]]:
    """Looked for before the keys are checked, since other problems have keys of their own."""
    words = [line.text.upper() for line in document.lines if line.text[0].isalpha()]
    named = [word.replace(":", " ").replace(";", " ").replace(",", " ").split() for word in words]
    kind = next((fields[1] for fields in named if fields[0] == "TYPE" and len(fields) > 1), "")
    return kind, {fields[0] for fields in named}


def _problem_type(document: Document) -> str:
    kind, keys = type_and_keys(document)
    has_pairs = any(key.startswith(("PICKUP", "PRECEDENCE")) for key in keys)
    if kind not in (*TOUR_TYPES, *FLEET_TYPES) or (kind in ("TSP", "ATSP") and not has_pairs):
        raise UnsupportedProblem(f"a TSPLIB file of type {kind:.20}")
    return kind


def _read_nodes(file: Keywords, size: int, windows: bool) -> list[Node]:
    numbers = file.document.numbers
    nodes = [Node(line.number, *numbers(line, Node._fields[1:])) for line in file.rows(PAIRS, size)]
    seen = set()
    for node in nodes:
        if node.id in seen:
            raise node.error(f"stop {node.id:g} is listed twice")
        seen.add(node.id)
    for section, names in REPEATS.items():
        rows = _rows_by_node(file, section, nodes) if section in file.sections else []
        for node, line in zip(nodes, rows, strict=False):
            if numbers(line, ("id", *names))[1:] != [getattr(node, name) for name in names]:
                raise InputError(
                    f"disagrees with line {node.line}", line=line.number, field=section
                )
    if not windows and not any(node.late for node in nodes):  # LKH writes no window as 0 0
        return [node._replace(late=math.inf) for node in nodes]
    return nodes


def _rows_by_node(file: Keywords, section: str, nodes: list[Node]) -> list[Line]:
    """The section's rows, in the order of `nodes`."""
    parse = file.document.numerals.parse
    rows = {parse(row.fields[0], row.number): row for row in file.rows(section, len(nodes))}
    for node in nodes:
        if node.id not in rows:
            raise file.error(section, f"has no row for stop {node.id:g}")
    return [rows[node.id] for node in nodes]


def _coords(file: Keywords, nodes: list[Node]) -> Any:
    for section in ("NODE_COORD_SECTION", "DISPLAY_DATA_SECTION"):
        if section in file.sections:
            return read_coords(file, _rows_by_node(file, section, nodes))
    return None


def _depot_index(file: Keywords, nodes: list[Node]) -> int:
    parse, lines = file.document.numerals.parse, file.sections.get("DEPOT_SECTION", [])
    depots = {parse(field, line.number) for line in lines for field in line.fields} - {-1}
    ids = [node.id for node in nodes]
    if len(depots) > 1:
        raise file.error("DEPOT_SECTION", "pdsite takes one depot only")
    # Some files number their depot 0, and still call it 1 here.
    if not depots or (depots == {1} and 1 not in ids):
        return 0
    if (depot := depots.pop()) not in ids:
        raise file.error("DEPOT_SECTION", f"there is no node {depot:g}")
    return ids.index(depot)


def _read_precedences(file: Keywords) -> Problem:
    for key in ("CAPACITY", "VEHICLES", "SALESMEN", "DEPOT_SECTION", PAIRS, *REPEATS):
        if key in file.values:
            raise file.error(key, f"cannot be combined with a {PRECEDENCE}")
    size = file.size("DIMENSION")
    weights = read_weights(file, size)
    rows = file.rows("NODE_COORD_SECTION", size)
    coords = read_coords(file, rows)
    pairs = []
    for line in file.sections[PRECEDENCE]:
        if len(line.fields) != 2:
            raise InputError("expected a pickup and its delivery", line=line.number)
        pairs.append((line.fields[0], line.fields[1]))
    matrix = (
        weights["matrix"] if "matrix" in weights else distance_matrix(coords, weights["metric"])
    )
    labels = [line.fields[0] for line in rows]
    return open_tour(file.text("NAME"), labels, pairs, matrix, coords, PRECEDENCE)
