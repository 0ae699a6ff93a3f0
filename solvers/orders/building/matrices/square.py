"""A matrix as a square, with or without labels."""

import numpy as np

from solvers.errors import InputError
from solvers.files.numerals import Numerals
from solvers.orders.building.matrices.matrices import Matrices, mirrored
from solvers.orders.building.matrices.values import (
    backwards,
    is_label,
    is_value,
    parse_value,
    unit_of,
)
from solvers.orders.sheets.rows import Row
from solvers.problem.validation import MAX_PLACES


def _labels(rows: list[Row]) -> tuple[list[str], list[str]]:
    """Those of the rows, and those of the columns. Numbers are labels if both have the same."""
    corner, *across = rows[0].cells
    down, across = [row.cells[0] for row in rows[1:]], list(filter(None, across))
    blank_diagonal = not any(row.cell(index) for index, row in enumerate(rows))
    alike = sorted(set(down)) == sorted(across) and not is_value(corner) and not blank_diagonal
    if not alike and not any(map(is_label, across)):
        return [corner, *down] if any(map(is_label, down)) else [], []
    if not alike and not any(map(is_label, down)):
        return [], [corner, *across]
    return down, [corner, *across] if len(across) < len(down) and corner in down else across


def read_square(rows: list[Row], numerals: Numerals, said: str, delimited: bool) -> Matrices:
    travel = Matrices(*_labels(rows))
    body, skip = rows[bool(travel.columns) :], bool(travel.rows)
    size = len(travel.columns) or len(body)
    if not body:
        raise InputError("it is not a table of numbers")
    if max(size, len(body)) > MAX_PLACES:
        raise InputError(f"it has more than the limit of {MAX_PLACES:,} places")
    corner = rows[0].cells[0] if travel.rows and travel.columns else ""
    travel.backwards = backwards(corner)
    unit = unit_of(said) or unit_of(corner if corner not in travel.rows else "")
    is_triangle = len(body[0].cells) <= 1 + skip
    matrix = []
    for row in body:
        cells = row.cells[skip:]
        if any(cells[size:]) or (len(cells) < size and delimited and not is_triangle):
            raise InputError(f"this row has {len(cells)} values, not {size}", line=row.line)
        values = (parse_value(row.cell(skip + k), numerals, row.line, unit) for k in range(size))
        matrix.append(np.fromiter(values, float))
    travel.add(mirrored(np.array(matrix), travel), unit)
    return travel
