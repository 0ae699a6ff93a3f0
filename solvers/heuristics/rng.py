"""Random numbers for kernels (SplitMix64). The state is explicit, so threads share none."""

import numpy as np
from numpy.typing import NDArray

from solvers.jit import inlined_kernel, lean_kernel

Rng = NDArray[np.uint64]


def make_rng(seed: int, stream: int = 0) -> Rng:
    return np.random.SeedSequence([seed, stream]).generate_state(1, np.uint64).astype(np.uint64)


@lean_kernel
def uniform(rng: Rng) -> float:
    """A number in [0, 1)."""
    rng[0] += np.uint64(0x9E3779B97F4A7C15)
    return np.int64(scrambled(rng[0]) >> np.uint64(11)) * 2.0**-53


@inlined_kernel
def scrambled(bits: np.uint64) -> np.uint64:
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    return (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)


@lean_kernel
def below(rng: Rng, count: int) -> int:
    """One of 0 to `count` - 1."""
    return int(uniform(rng) * count)


@lean_kernel
def shuffle(rng: Rng, values: NDArray[np.integer], count: int) -> None:
    """Shuffle the first `count` values."""
    for i in range(1, count):
        j = below(rng, i + 1)
        values[i], values[j] = values[j], values[i]
