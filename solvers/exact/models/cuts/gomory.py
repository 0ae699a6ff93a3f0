"""Gomory's mixed-integer cuts, for a model whose columns are all binary.

Each is derived afresh from multipliers of the rows, so it is valid even if they are inexact.
"""

from collections.abc import Iterable

import numpy as np
from scipy.sparse import csr_array

from solvers.exact.models.model import Cut
from solvers.exact.models.network import Ints, Mask
from solvers.problem.metrics import Floats

MIN_FRACTION = 0.05
MAX_TRIED, MAX_KEPT = 200, 20
TINY = 1e-7


def promising_rows(basis: Ints, values: Floats) -> list[int]:
    """The places in the basis of the most fractional columns. Slacks are numbered below 0."""
    fraction = np.minimum(values, 1 - values)[basis.clip(0)] * (basis >= 0)
    most = np.argsort(-fraction, kind="stable")[:MAX_TRIED]
    return most[fraction[most] > MIN_FRACTION].tolist()


def separate(
    matrix: csr_array, limits: Floats, equal: Mask, values: Floats, multipliers: Iterable[Floats]
) -> list[Cut]:
    """The deepest cuts from the rows `matrix @ x <= limits`, some of which are equations."""
    rows = matrix.tocoo()
    whole = limits % 1 == 0  # rows whose slack is an integer
    whole[rows.row[rows.data % 1 != 0]] = False
    at_one = values > 1 - TINY
    found = []
    for weights in multipliers:
        combined = weights @ matrix
        fraction = (weights @ limits - combined[at_one].sum()) % 1
        if not MIN_FRACTION < fraction < 1 - MIN_FRACTION:
            continue
        # The cut is on_x · x + on_slack · slack >= 1, where a column at 1 stands for 1 - x.
        on_x = _rounded(np.where(at_one, -combined, combined) % 1, fraction)
        on_slack = _rounded(np.where(whole, weights % 1, weights), fraction, whole) * ~equal
        coefficients = on_slack @ matrix + np.where(at_one, on_x, -on_x)
        cut = _tidied(coefficients, on_slack @ limits + on_x[at_one].sum() - 1)
        if cut.violation(values) > 0.1:
            found.append((np.linalg.norm(on_x) + np.linalg.norm(on_slack), cut))
    return [cut for _, cut in sorted(found, key=lambda pair: pair[0])[:MAX_KEPT]]


def _rounded(entries: Floats, fraction: float, integer: Mask | bool = True) -> Floats:
    up, down = entries / fraction, (integer - entries) / (1 - fraction)
    return np.where(integer, np.minimum(up, down), np.maximum(up, down))


def _tidied(coefficients: Floats, limit: float) -> Cut:
    """Drop tiny coefficients, and loosen the limit for them and for rounding."""
    tiny = np.abs(coefficients) < TINY
    columns = np.flatnonzero(~tiny)
    return Cut(columns, coefficients[columns], limit + np.abs(coefficients[tiny]).sum() + TINY)
