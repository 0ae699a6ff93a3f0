"""How far rounding may take a number past its limit."""

from typing import TypeVar

from solvers.problem.metrics import Floats

TOLERANCE = 1e-9
ROUNDING = 1e-14  # as a share: about 50 times the spacing of floats

Number = TypeVar("Number", float, Floats)


def tolerance(limit: Number) -> Number:
    """By how much a time, a length of time or a load may pass this limit: 18 µs in Unix time."""
    return TOLERANCE + ROUNDING * abs(limit)


def widened(limit: Number, share: float = 1.0) -> Number:
    """The limit with this share of its tolerance."""
    return limit + share * tolerance(limit)
