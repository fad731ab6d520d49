"""θ in a wall, cylinder or sphere whose Biot number changes in steps.

At each change the profile is expanded afresh in the new modes. The overlap of two modes has a closed form,
so nothing is integrated numerically.
"""

import math
from collections.abc import Sequence

import numpy as np

from fitting.arrays import Array
from fitting.models.exact import series
from fitting.models.exact.modes import GEOMETRIES, amplitudes, eigenvalues, mode_values

# The most terms leave an error of about 0.1 % of the change in surface gradient, until Fo = 1e-6 after it.
_TERMS = (16, 400)
_INSULATED = 1e-14


def theta(shape: str, biots: Sequence[float], ends: Array, fourier: Array, position: float | str) -> Array:
    """Return θ from a uniform start, where `biots[i]` holds until the Fourier number `ends[i]`.

    The last Biot number holds for ever, so there is one end fewer. A Biot number may be zero.
    """
    biots = [max(biot, _INSULATED) for biot in biots]
    stage = np.searchsorted(ends, fourier)
    result = np.ones_like(fourier)
    result[stage == 0] = series.theta(shape, biots[0], fourier[stage == 0], position)
    if not stage.any():
        return result
    lengths = np.diff(ends, prepend=0.0)
    since = fourier - np.concatenate([[0.0], ends])[stage]
    shortest = max(min(lengths.min(), since[stage > 0].min()), 1e-12)
    count = int(np.clip(math.sqrt(series.NEGLIGIBLE / shortest) / math.pi + 2, *_TERMS))
    roots = eigenvalues(shape, biots[0], count)
    sizes = amplitudes(shape, roots, 0.0)
    for index in range(1, stage.max() + 1):
        previous, roots = roots, eigenvalues(shape, biots[index], count)
        sizes = _projection(shape, previous, roots) @ (sizes * np.exp(-(previous**2) * lengths[index - 1]))
        chosen = np.flatnonzero(stage == index)
        chosen = chosen[np.argsort(since[chosen], kind="stable")]
        result[chosen] = series.sum_terms(
            sizes * mode_values(shape, roots, position), roots**2, since[chosen]
        )
    return result


def _projection(shape: str, old: Array, new: Array) -> Array:
    """Return the matrix that turns the sizes of the old modes into those of the new."""
    geometry = GEOMETRIES[shape]
    new = new[:, None]
    f, g = geometry.f(new), geometry.g(new)
    norm = (f * f + g * g + (2 - geometry.dimensions) * f * g / new) / 2
    same = np.abs(new - old) < 1e-7
    overlap = (new * g * geometry.f(old) - old * geometry.g(old) * f) / np.where(same, 1.0, new**2 - old**2)
    return np.where(same, 1.0, overlap / norm)
