"""Reading a matrix: a square, a list of pairs, or OSRM's JSON."""

from contextlib import suppress
from itertools import islice
from typing import Any

import numpy as np

from solvers.errors import InputError
from solvers.files import json_values
from solvers.files.matrix import square_matrix
from solvers.files.numerals import Numerals
from solvers.files.text import Document
from solvers.orders.building.matrices.matrices import Matrices
from solvers.orders.building.matrices.pairs import Pairs, is_list
from solvers.orders.building.matrices.square import read_square
from solvers.orders.building.matrices.values import is_value
from solvers.orders.notation.units import UNITS
from solvers.orders.sheets.opening import sheets
from solvers.orders.sheets.rows import Row, Sheet


def read_matrices(source: bytes | Sheet, encoding: str | None) -> Matrices:
    try:
        if isinstance(source, Sheet):
            return _from_rows(source, list(source.rows))
        document = Document(source, encoding=encoding)
        if not document.is_binary and document.is_json:
            return _from_json(document.json)
        if not document.is_binary and (travel := _bare(document)):
            return travel
        return _from_rows(*_widest(sheets(document)))
    except InputError as error:
        message = f"{error.field}: {error.message}" if error.field else error.message
        raise InputError(message, line=error.line, field="matrix") from error


def _from_json(data: object) -> Matrices:
    travel = Matrices([], [])
    given = data if isinstance(data, dict) else {"": data}
    for key, unit in (("durations", UNITS["s"]), ("distances", UNITS["m"]), ("", None)):
        if isinstance(rows := given.get(key), list):
            size = len(rows if travel.times is None else travel.times)
            travel.add(json_values.matrix(rows, size, key or "rows", gaps=True), unit)
    if travel.times is None and travel.distances is None and travel.plain is None:
        raise InputError("as JSON it needs OSRM's `durations` or `distances`")
    with suppress(KeyError, TypeError, ValueError, IndexError):  # it need not have them
        ends: Any = (given["sources"], given.get("destinations", given["sources"]))
        points = [
            np.array([w["location"] for w in end], dtype=np.float64)[:, [1, 0]] for end in ends
        ]
        travel.points = points if tuple(map(len, points)) == travel.shape else []
    return travel


def _bare(document: Document) -> Matrices | None:
    """The quick way, for a square of numbers alone."""
    lines = document.lines
    if not lines or not all(len(line.fields) == len(lines) for line in (lines[0], lines[-1])):
        return None
    if (
        not lines[0].is_numeric
        or lines[0].text != document.text.lstrip("\n").partition("\n")[0].strip()
    ):
        return None
    try:
        matrix = square_matrix(document, lines, len(lines), after=1)
    except InputError:
        return None
    travel = Matrices([], [])
    travel.add(matrix, None)
    return travel


def _widest(candidates: list[Sheet]) -> tuple[Sheet, list[Row]]:
    """The sheet or delimiter that gives the most numbers in its first rows."""
    if not candidates:
        raise InputError("it is not a table of numbers")
    heads = [list(islice(sheet.rows, 4)) for sheet in candidates]
    counts = [sum(is_value(cell) for row in head for cell in row.cells) for head in heads]
    best = counts.index(max(counts))
    return candidates[best], [*heads[best], *candidates[best].rows]


def _from_rows(sheet: Sheet, rows: list[Row]) -> Matrices:
    """A title may stand above it, and give its unit."""
    first = next((k for k, row in enumerate(rows) if _is_matrix_row(row)), None)
    if first is None:
        raise InputError("it is not a table of numbers")
    said = " ".join([sheet.title, *(row.cells[0] for row in rows[:first])])
    rows = rows[first:]
    numerals = Numerals(lambda: (c for row in rows for c in row.cells), sheet.delimiter == ";")
    if is_list(rows):
        return Pairs(rows, numerals).travel()
    return read_square(rows, numerals, said, bool(sheet.delimiter))


def _is_matrix_row(row: Row) -> bool:
    return len(set(filter(None, row.cells))) > 1 or is_value(row.cells[0])
