"""Lower bounds from an LP's multipliers, which hold however inexact those are."""

from typing import Any, NamedTuple

import highspy
import numpy as np
from scipy.sparse import csr_array

from solvers.metrics import Floats


class Rows(NamedTuple):
    """`lower <= matrix @ x <= upper`, where each x is from 0 to 1."""

    matrix: csr_array
    lower: Floats
    upper: Floats


def safe_bound(costs: Floats, rows: Rows, duals: Floats) -> float:
    """The Lagrangian bound."""
    sides = np.where(duals > 0, rows.lower, rows.upper)
    duals, sides = np.where(np.isinf(sides), 0, [duals, sides])
    return float(duals @ sides + (costs - duals @ rows.matrix).clip(max=0).sum())


def mended(costs: Floats, rows: Rows, duals: Floats, capped: dict[int, int]) -> Floats:
    """Better multipliers for a flow model. `capped` maps each flow's column to its row f <= w.

    A first-order solver leaves a tiny error on each of very many columns, and the safe bound pays
    for them all. So keep only the multipliers that conserve the flows, and find the best others.
    """
    flows, caps = list(capped), list(capped.values())
    plain = np.flatnonzero(abs(rows.matrix[:, flows]).sum(axis=1) == 0)
    duals = duals.copy()
    duals[plain] = duals[caps] = 0
    duals[caps] = (costs - duals @ rows.matrix)[flows].clip(max=0)
    arcs = min(flows)  # the columns before the flows
    rest = Rows(rows.matrix[plain][:, :arcs].tocsr(), rows.lower[plain], rows.upper[plain])
    duals[plain] = _best_multipliers((costs - duals @ rows.matrix)[:arcs], rest)
    return duals


def _best_multipliers(costs: Floats, rows: Rows) -> Floats:
    highs: Any = highspy.Highs()
    for option in {"output_flag": False, "threads": 1, "solver": "ipm"}.items():
        highs.setOptionValue(*option)
    size, matrix = len(costs), rows.matrix
    highs.addCols(size, costs, np.zeros(size), np.ones(size), 0, [], [], [])
    entries = matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data
    highs.addRows(len(rows.lower), rows.lower, rows.upper, *entries)
    highs.run()
    return np.nan_to_num(highs.getSolution().row_dual)
