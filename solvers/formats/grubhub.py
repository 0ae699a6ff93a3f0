"""Grubhub's courier tours, as a bare matrix or as JSON. The tour ends at its last stop."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from solvers.errors import InputError
from solvers.files import json_values
from solvers.files.keywords import Keywords, keys_in_head
from solvers.files.limits import check_stops
from solvers.files.matrix import square_matrix
from solvers.files.options import ReadOptions
from solvers.files.text import Document
from solvers.problem import Problem
from solvers.problem.metrics import Floats

LABEL = "Grubhub"


def recognises(document: Document) -> bool:
    if document.is_json:
        return isinstance(document.json, dict) and "precedence" in document.json
    return "GRUBHUB" in keys_in_head(document)


def read(document: Document, options: ReadOptions) -> Problem:
    if document.is_json:
        return _read_json(document.json)
    file = Keywords(document, ["GRUBHUB", "COMMENT"], ["DIMENSION"])
    size = file.size("DIMENSION")
    if size % 2 == 0:
        raise file.error("DIMENSION", "must be odd: the start, then each pickup and its delivery")
    rows, after = file.sections["DIMENSION"], file.values["DIMENSION"].number
    matrix = square_matrix(document, rows, size, after)
    return Problem.create(np.arange(1, size), name=file.text("GRUBHUB"), matrix=matrix, fleet=1)


def _read_json(value: Any) -> Problem:
    data = json_values.Object(value, "", ("name", "comment", "nodes", "precedence", "edges"))
    labels = [str(label) for label in data.list("nodes")]
    check_stops(len(labels) - 2)
    if not isinstance(value["precedence"], dict):
        raise InputError("must map each pickup to its delivery", field="precedence")
    pairs = [(first, str(second)) for first, second in value["precedence"].items()]
    matrix = json_values.matrix(data.list("edges"), len(labels), "edges")
    return open_tour(data.text("name"), labels, pairs, matrix, None, "precedence")


def open_tour(
    name: str,
    labels: Sequence[str],
    pairs: Sequence[tuple[str, str]],
    matrix: Floats,
    coords: Floats | None,
    field: str,
) -> Problem:
    """The tour from the first node. If it has a partner, that end stands for the return."""
    used = [label for pair in pairs for label in pair]
    end = dict(pairs).get(labels[0])
    expected = labels if end else labels[1:]
    if len(set(labels)) < len(labels) or sorted(used) != sorted(expected):
        raise InputError("each node must have its own label, and be in one pair", field=field)
    kept = [index for index, label in enumerate(labels) if label != end]
    place = {labels[index]: position for position, index in enumerate(kept)}
    distances = matrix[np.ix_(kept, kept)]
    if end:
        distances[:, 0] = matrix[kept, labels.index(end)]
    return Problem.create(
        [(place[pickup], place[delivery]) for pickup, delivery in pairs if delivery != end],
        name=name,
        matrix=distances,
        coords=None if coords is None else coords[kept],
        fleet=1,
    )
