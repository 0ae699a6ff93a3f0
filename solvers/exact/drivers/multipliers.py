"""Lower bounds from an LP's multipliers, which hold however inexact those are."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from solvers.problem.metrics import Floats


class Rows(NamedTuple):
    """`lower <= matrix @ x <= upper`, where each x is from 0 to 1."""

    matrix: csr_array
    lower: Floats
    upper: Floats


def safe_bound(costs: Floats, rows: Rows, duals: Floats) -> float:
    """The Lagrangian bound."""
    sides = np.where(duals > 0, rows.lower, rows.upper)
    duals, sides = np.where(np.isinf(sides), 0, [duals, sides])
    rounding = 1e-15 * (abs(duals) @ (abs(sides) + abs(rows.matrix).sum(axis=1)))
    return float(duals @ sides + (costs - duals @ rows.matrix).clip(max=0).sum() - rounding)
