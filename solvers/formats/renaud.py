"""The tours of Renaud and of Dumitrescu: a count, then `id x y kind partner` rows and -999."""

from solvers.errors import InputError
from solvers.files.limits import check_stops
from solvers.files.options import ReadOptions
from solvers.files.text import Document, plain
from solvers.formats.nodes import Node, paired
from solvers.problem import Problem
from solvers.problem.metrics import Metric

LABEL = "Renaud/Dumitrescu"
END = "-999"


def recognises(document: Document) -> bool:
    widths = document.row_widths
    return widths[:2] == [1, 3] or (1 in widths[:1] and 5 in widths) or widths[:2] == [3, 5]


def read(document: Document, options: ReadOptions) -> Problem:
    header, *lines = document.below_title()
    (size,) = document.numbers(header, ("number of nodes",))
    check_stops(int(size) - 1, header.number)
    if lines[-1].fields == [END]:
        lines.pop()
    if len(lines) != size:
        raise InputError(
            f"{size:g} nodes are announced, but {len(lines)} follow", line=header.number
        )
    _, *place = document.numbers(lines[0], ("id", "x", "y"))
    nodes, coords = [Node(lines[0].number, 1)], [place]
    # Renaud's ids go astray where a node was moved to be the depot. Partners count rows from 1.
    for stop, line in enumerate(lines[1:], 2):
        _, *place, kind, partner = document.numbers(line, ("id", "x", "y", "kind", "partner"))
        if kind not in (0, 1):
            raise InputError("the kind is 0 for a pickup and 1 for a delivery", line=line.number)
        nodes.append(Node(line.number, stop, pickup=partner * kind, delivery=partner * (1 - kind)))
        coords.append(place)
    return Problem.create(coords=coords, metric=Metric.ROUNDED, fleet=1, **paired(nodes))


def write(problem: Problem) -> str:
    """For a tour with rounded Euclidean distances."""
    assert problem.coords is not None
    roles: dict[int, tuple[int, ...]] = {0: ()}
    for pickup, delivery in problem.pairs.tolist():
        roles |= {pickup: (0, delivery + 1), delivery: (1, pickup + 1)}
    rows = [(node + 1, *place, *roles[node]) for node, place in enumerate(problem.coords)]
    return "\n".join([str(problem.size), *(" ".join(map(plain, row)) for row in rows), END, ""])
