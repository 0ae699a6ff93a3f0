"""The table of stops and their partners that the benchmark formats have in common."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from solvers.errors import InputError
from solvers.files.limits import check_stops
from solvers.files.text import Document, Line

COLUMNS = ("id", "x", "y", "demand", "early", "late", "service", "pickup", "delivery")


class Node(NamedTuple):
    line: int
    id: float
    demand: float = 0.0
    early: float = 0.0
    late: float = math.inf
    service: float = 0.0
    pickup: float = 0  # the id of a delivery's pickup
    delivery: float = 0  # the id of a pickup's delivery

    def error(self, message: str) -> InputError:
        return InputError(message, line=self.line)


def read_node_rows(document: Document, lines: Sequence[Line]) -> dict[str, Any]:
    """Arguments for `Problem.create`, from rows of the nine COLUMNS numbered from 0."""
    check_stops(len(lines) - 1, lines[-1].number if lines else None)
    rows = [document.numbers(line, COLUMNS) for line in lines]
    nodes = [Node(line.number, row[0], *row[3:]) for line, row in zip(lines, rows, strict=True)]
    for expected, node in enumerate(nodes):
        if node.id != expected:
            raise node.error(f"expected stop {expected} here, found {node.id:g}")
    return {"coords": [row[1:3] for row in rows], **paired(nodes)}


def paired(nodes: Sequence[Node]) -> dict[str, Any]:
    """Check the stops, the depot being the first, and return arguments for `Problem.create`."""
    depot, *stops = nodes
    if depot.demand or depot.pickup or depot.delivery:
        raise depot.error("the depot can have neither a load nor a partner")
    position = {node.id: place for place, node in enumerate(nodes) if place}
    for node in nodes:
        if node.early > node.late:
            raise node.error(
                f"the window closes at {node.late:g}, before it opens at {node.early:g}"
            )
        if node.service < 0:
            raise node.error("the service time is negative")
    for node in stops:
        if bool(node.pickup) == bool(node.delivery):
            raise node.error(f"stop {node.id:g} must name either its pickup or its delivery")
        other = node.pickup or node.delivery
        if other not in position:
            raise node.error(
                f"its partner {other:g} is not among the stops; is the file cut short?"
            )
        _check_partner(node, nodes[position[other]])
    pairs = [(position[node.id], position[node.delivery]) for node in stops if node.delivery]
    columns = ("demand", "early", "late", "service")
    return {"pairs": pairs} | {name: [getattr(node, name) for node in nodes] for name in columns}


def _check_partner(node: Node, partner: Node) -> None:
    other = f"its partner {partner.id:g} on line {partner.line}"
    if (partner.delivery if node.pickup else partner.pickup) != node.id:
        raise node.error(f"stop {node.id:g} names {other}, which does not point back to it")
    if node.demand + partner.demand:
        raise node.error(f"the load {node.demand:g} does not balance {partner.demand:g} of {other}")
    if node.delivery and node.demand < 0:
        raise node.error("a pickup's load cannot be negative")
