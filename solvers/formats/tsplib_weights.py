"""TSPLIB's distance conventions and matrix layouts."""

from typing import Any

import numpy as np

from solvers.files.keywords import Keywords
from solvers.files.matrix import flowing_weights
from solvers.files.text import Line
from solvers.problem.metrics import Floats, Metric

METRICS = {
    "EXACT_2D": Metric.EUCLIDEAN,
    "EUC_2D": Metric.ROUNDED,
    "CEIL_2D": Metric.CEILING,
    "FLOOR_2D": Metric.FLOOR,
    "MAN_2D": Metric.MANHATTAN,
    "MAX_2D": Metric.MAXIMUM,
    "ATT": Metric.ATT,
    "GEO": Metric.GEO,
}
# Whether the values fill the lower triangle row by row, and whether they include the diagonal.
# Column by column, a symmetric matrix's upper triangle reads like its lower one row by row.
TRIANGLES = {
    "LOWER_ROW": (True, False),
    "LOWER_DIAG_ROW": (True, True),
    "UPPER_ROW": (False, False),
    "UPPER_DIAG_ROW": (False, True),
    "UPPER_COL": (True, False),
    "UPPER_DIAG_COL": (True, True),
    "LOWER_COL": (False, False),
    "LOWER_DIAG_COL": (False, True),
}
WEIGHTS = "EDGE_WEIGHT_SECTION"


def read_coords(file: Keywords, rows: list[Line]) -> Floats:
    return np.array([file.document.numbers(line, ("id", "x", "y"))[1:] for line in rows])


def read_weights(file: Keywords, size: int) -> dict[str, Any]:
    """Either `metric` or `matrix`, as `Problem.create` takes them."""
    file.require("EDGE_WEIGHT_TYPE")
    kind = file.text("EDGE_WEIGHT_TYPE").upper()
    if file.number("SCALE", 1) != 1 and kind != "EXACT_2D":
        raise file.error("SCALE", "is supported only with EXACT_2D, where it changes nothing")
    if kind == "EXPLICIT":
        return {"matrix": _matrix(file, size)}
    if kind not in METRICS:
        raise file.error("EDGE_WEIGHT_TYPE", f"must be EXPLICIT or one of {', '.join(METRICS)}")
    if WEIGHTS in file.sections:
        raise file.error(WEIGHTS, f"is given, but the EDGE_WEIGHT_TYPE is {kind}, not EXPLICIT")
    file.require("NODE_COORD_SECTION")
    return {"metric": METRICS[kind]}


def _matrix(file: Keywords, size: int) -> Floats:
    file.require(WEIGHTS)
    layout = file.text("EDGE_WEIGHT_FORMAT").upper() or "FULL_MATRIX"
    if layout != "FULL_MATRIX" and layout not in TRIANGLES:
        raise file.error(
            "EDGE_WEIGHT_FORMAT", f"must be FULL_MATRIX or one of {', '.join(TRIANGLES)}"
        )
    lower, diagonal = TRIANGLES.get(layout, (False, False))
    expected = size * (size + (1 if diagonal else -1)) // 2 if layout in TRIANGLES else size * size
    values = flowing_weights(file.document, file.sections[WEIGHTS])
    if len(values) != expected:
        raise file.error(WEIGHTS, f"has {len(values):,} values, and {layout} needs {expected:,}")
    if layout not in TRIANGLES:
        return values.reshape(size, size)
    triangle = np.tri(size, k=0 if diagonal else -1, dtype=bool)
    matrix = np.zeros((size, size))
    matrix[triangle if lower else triangle.T] = values
    return np.maximum(matrix, matrix.T)
