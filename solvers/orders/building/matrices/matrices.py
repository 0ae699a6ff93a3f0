"""Matrices times and distances as a file gave them."""

import math
import re
from dataclasses import dataclass, field

import numpy as np

from solvers.orders.notation.units import TIME, Unit
from solvers.problem.metrics import Floats

HUGE = 1e8  # from here on a value means no way
OUTLIER = 50  # times the next value: 9999 or 10000 that stands out so far does too


@dataclass
class Matrices:
    """Matrices over the same places. Those with a unit are in km and in minutes."""

    rows: list[str]  # the labels, if any
    columns: list[str]
    distances: Floats | None = None
    times: Floats | None = None
    plain: Floats | None = None  # without a unit
    length_unit: str = "km"  # as the user gave the distances
    points: list[Floats] = field(default_factory=list)  # of the rows and the columns, if given
    backwards: str = ""  # its heading, if that names the destination first
    warnings: list[str] = field(default_factory=list)

    def add(self, matrix: Floats, unit: Unit | None) -> None:
        matrix = self._with_gaps(matrix)
        if unit is None:
            self.plain = matrix
        elif unit.measure == TIME:
            self.times = matrix / (1 / unit.size) if unit.size < 1 else matrix * unit.size
        else:
            self.distances = matrix / 1000 if unit.name == "m" else matrix * unit.size
            self.length_unit = "mi" if unit.name == "mi" else "km"

    @property
    def shape(self) -> tuple[int, ...]:
        return next(m.shape for m in (self.plain, self.times, self.distances) if m is not None)

    def _with_gaps(self, matrix: Floats) -> Floats:
        matrix = np.where(matrix >= HUGE, math.inf, matrix)
        top = matrix.max(where=np.isfinite(matrix), initial=0)
        rest = matrix.max(where=matrix < top, initial=0)
        if re.fullmatch(r"9{4,}|10{4,}|65535|32767", f"{top:.12g}") and top > OUTLIER * rest > 0:
            self.warnings.append(f"In the matrix, {top:.0f} was read as no way.")
            matrix[matrix == top] = math.inf
        return matrix


def mirrored(matrix: Floats, travel: Matrices) -> Floats:
    """If no pair is given in both directions, each holds for both."""
    if matrix.shape[0] != matrix.shape[1] or len(matrix) < 3:
        return matrix
    given = np.isfinite(matrix) & ~np.eye(len(matrix), dtype=bool)
    if (given & given.T).any() or not (given | given.T | np.eye(len(matrix), dtype=bool)).all():
        return matrix
    travel.warnings.append("The matrix gives each pair once, so both directions are alike.")
    return np.minimum(matrix, matrix.T)
