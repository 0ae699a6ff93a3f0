"""Paired significance tests."""

from collections.abc import Sequence

import numpy as np

EXACT_UP_TO = 200  # differences; the work grows with the cube of their number


def signed_rank_p(differences: Sequence[float]) -> float:
    """The two-sided p-value of Wilcoxon's signed-rank test, with zeros left out."""
    # Rounding lets differences that are equal but for noise share their rank.
    decided = np.array([float(f"{difference:.12g}") for difference in differences if difference])
    if len(decided) <= EXACT_UP_TO:
        return _exact_p(decided)
    from scipy.stats import wilcoxon  # takes a second to import, and few pages need it

    return float(wilcoxon(decided, method="asymptotic").pvalue)


def _exact_p(differences: np.ndarray) -> float:
    """Over all ways to sign the ranks as they are. SciPy's exact test assumes that none is tied."""
    _, group, sizes = np.unique(np.abs(differences), return_inverse=True, return_counts=True)
    ranks = (2 * np.cumsum(sizes) - sizes + 1)[group]  # mid-ranks, doubled to be whole
    smaller_side = min(ranks[differences > 0].sum(), ranks[differences < 0].sum())
    chances = np.zeros(smaller_side + 1)  # of each sum of the positive ranks
    chances[0] = 1.0
    for rank in ranks:
        chances[rank:] += chances[:-rank].copy()
        chances /= 2
    return min(1.0, 2 * float(chances.sum()))


def holm(p_values: Sequence[float]) -> list[float]:
    """The p-values, adjusted for having been tested together."""
    adjusted, highest = [1.0] * len(p_values), 0.0
    for rank, index in enumerate(sorted(range(len(p_values)), key=p_values.__getitem__)):
        highest = max(highest, (len(p_values) - rank) * p_values[index])
        adjusted[index] = min(1.0, highest)
    return adjusted
