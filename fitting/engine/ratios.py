"""The interval of a ratio whose denominator is poorly known."""

import numpy as np

from fitting.arrays import Array
from fitting.parameter import Z95


def ratio_reaches(top: Array, bottom: Array, top_errors: Array, bottom_errors: Array) -> tuple[Array, Array]:
    """Return how far below and above top/bottom its 95 % interval reaches, by Fieller's theorem.

    Each row of the errors is what one independent cause does. Where the bottom may be zero, an end is open.
    10/(5 ± 1.96) is from 1.437 to 3.289:

    >>> np.round(ratio_reaches(np.array([10.0]), np.array([5.0]), np.zeros((1, 1)), np.ones((1, 1))), 3).T
    array([[0.563, 1.289]])
    """
    shifts, shares = Z95 * (top_errors - top / bottom * bottom_errors) / bottom, Z95 * bottom_errors / bottom
    # A change x of the ratio is within reach while x² < Σ (shift - x share)².
    size, skew, firm = (shifts**2).sum(axis=0), (shifts * shares).sum(axis=0), 1 - (shares**2).sum(axis=0)
    root = np.sqrt(np.maximum(skew**2 + firm * size, 0.0))
    below, above = (
        np.divide(size, each, out=np.where(size > 0, np.inf, size), where=(each > 0) & (root > 0))
        for each in (root - skew, root + skew)
    )
    return below, above
