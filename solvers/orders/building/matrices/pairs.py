"""A matrix as a list of pairs."""

import math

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
from solvers.orders.notation.units import Unit
from solvers.orders.sheets.rows import Row
from solvers.orders.titles.words import parse_title
from solvers.problem.metrics import Floats
from solvers.problem.validation import MAX_PLACES


def is_list(rows: list[Row]) -> bool:
    header = rows[0].cells
    if not 3 <= len(header) <= 6 or len(rows) < 2:
        return False
    first, second = map(parse_title, header[:2])
    titled = first.has("from origin source") and second.has("to destination dest target")
    titled |= not backwards(header[0]) and bool(backwards(" ".join(header[:2])))
    return titled or is_label(rows[-1].cell(1))


class Pairs:
    """A row for each pair: from, to, and a time, a distance or both."""

    def __init__(self, rows: list[Row], numerals: Numerals) -> None:
        titled = not is_value(rows[0].cell(2))
        self.titles = [cell for cell in rows[0].cells[2:] if cell] if titled else [""]
        self.heading = ", ".join(rows[0].cells[:2]) * titled
        self.rows, self.numerals = rows[titled:], numerals
        labels = dict.fromkeys(label for row in self.rows for label in row.cells[:2])
        self.index = {label: number for number, label in enumerate(labels)}
        if len(labels) > MAX_PLACES:
            raise InputError(f"it has more than the limit of {MAX_PLACES:,} places")

    def travel(self) -> Matrices:
        travel = Matrices(list(self.index), list(self.index), backwards=backwards(self.heading))
        units = [unit_of(title) for title in self.titles]
        measures = [unit.measure for unit in units if unit]
        if len(units) > 1 and len(set(measures)) < len(units):
            listed = ", ".join(map(repr, self.titles))
            raise InputError(
                f"of {listed}, one title must give a unit of time, and one of distance"
            )
        for index, unit in enumerate(units, 2):
            travel.add(mirrored(self._matrix(index, unit), travel), unit)
        return travel

    def _matrix(self, index: int, unit: Unit | None) -> Floats:
        matrix = np.full((len(self.index),) * 2, math.nan)
        for row in self.rows:
            if len(row.cells) < 2:
                raise InputError("this row names no pair of places", line=row.line)
            pair = self.index[row.cells[0]], self.index[row.cells[1]]
            value = parse_value(row.cell(index), self.numerals, row.line, unit)
            if not math.isnan(matrix[pair]) and matrix[pair] != value:
                raise InputError("this pair was given before, with another value", line=row.line)
            matrix[pair] = value
        return np.nan_to_num(matrix, nan=math.inf, posinf=math.inf)
