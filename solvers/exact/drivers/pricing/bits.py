"""Sets of small numbers, as rows of 64-bit words."""

from typing import Any

import numpy as np
from numba import int64, uint64
from numba.cpython.unsafe.numbers import trailing_zeros
from numpy.typing import NDArray

from solvers.exact.models.network import Mask
from solvers.jit import inlined_kernel

Bits = NDArray[np.uint64]


def packed(mask: Mask) -> Bits:
    """Along the last axis."""
    rows, size = mask.shape[:-1], mask.shape[-1]
    padded = np.zeros((*rows, size + -size % 64), dtype=bool)
    padded[..., :size] = mask
    return np.packbits(padded, axis=-1, bitorder="little").view("<u8")


@inlined_kernel
def has(bits: Bits, row: int, member: int) -> bool:
    return bits[row, uint64(member >> 6)] >> uint64(member & 63) & uint64(1) != 0


@inlined_kernel
def flip(bits: Bits, row: int, member: int) -> None:
    bits[row, uint64(member >> 6)] ^= uint64(1) << uint64(member & 63)


@inlined_kernel
def lowest(word: Any) -> int:
    return int64(trailing_zeros(word))  # type: ignore[call-arg, return-value]


@inlined_kernel
def without_lowest(word: Any) -> Any:
    return word & (word - uint64(1))
