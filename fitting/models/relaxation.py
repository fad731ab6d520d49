"""First-order responses at uneven times, in time linear in the samples."""

from collections.abc import Callable
from functools import cache

import numpy as np
import scipy
from numpy.typing import NDArray

from fitting.arrays import Array


def relax(time: Array, rate: Array | float, opening: Array, closing: Array, first: float) -> Array:
    """Solve y' = source - rate y from y = first, exactly where the source is linear over each step.

    `opening` and `closing` are the source at the two ends of each step; `rate` is constant over a step.
    """
    step = np.diff(time)
    x = np.maximum(rate * step, 1e-300)
    lost = -np.expm1(-x)
    whole = lost / x
    late = np.where(x < 1e-4, 0.5 - x / 6, (1 - whole) / x)
    # The recurrence y[i] = decay y[i-1] + gain is a bidiagonal system, which LAPACK solves in one pass.
    bands = np.ones((2, time.size), order="F")
    bands[1, :-1] = lost - 1
    gain = np.concatenate([[first], step * ((whole - late) * opening + late * closing)])
    return scipy.linalg.lapack.dtbtrs(bands, gain, uplo="L", diag="U")[0]


def lagged(time: Array, signal: Array, lag: float, first: float) -> Array:
    """Return what a first-order probe that starts at `first` reads of a signal.

    After a step it has come 63 % of the way in one lag:

    >>> lagged(np.array([0.0, 2.0]), np.ones(2), lag=2.0, first=0.0).round(3)
    array([0.   , 0.632])
    """
    if lag <= 0:
        return signal
    return relax(time, 1 / lag, signal[:-1] / lag, signal[1:] / lag, first)


def refined(time: Array, points: int = 400) -> tuple[Array, NDArray[np.intp]]:
    """Return a grid from 0 that holds the times and is finest early on, and each time's index in it.

    Times before 0 get the index of 0.
    """
    time = np.maximum(time, 0.0)
    grid = np.concatenate([time.max(initial=0.0) * _graded(points), time])
    grid.sort(kind="stable")
    return grid, np.searchsorted(grid, time)


@cache
def _graded(points: int) -> Array:
    return np.linspace(0, 1, points) ** 3


def through_probe(temperature: Callable[[Array], Array], elapsed: Array, lag: float) -> Array:
    """Return the readings at times since the start, before which body and probe were at rest."""
    if lag <= 0:
        return temperature(np.maximum(elapsed, 0.0))
    grid, index = refined(elapsed)
    true = temperature(grid)
    return lagged(grid, true, lag, true[0])[index]
