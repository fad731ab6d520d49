"""First-order responses at uneven times, in time linear in the samples."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
import scipy
from numpy.typing import NDArray

from fitting.arrays import Array

_GRADED = np.linspace(0, 1, 400) ** 3
_REMEMBERED_TIMES = 10_000
# The bands of the system, and the weights of the source at the start and at the end of each step.
_Recurrence = tuple[Array, Array, Array]


def relax(time: Array, rates: Array, source: Array, first: float) -> Array:
    """Solve y' = source - rate y from y = first, for each rate and its row of a source that is linear between times."""
    return _solved(_recurrence(time, rates), source, first)


def _recurrence(time: Array, rates: Array) -> _Recurrence:
    step = np.diff(time)
    # A log has few different steps, so the exponentials of many rates are shared.
    steps, which = np.unique(step, return_inverse=True) if rates.size > 1 else (step, slice(None))
    x = np.maximum(rates[:, None] * steps, 1e-300)
    lost = -np.expm1(-x)
    whole = lost / x
    late = np.where(x < 1e-4, 0.5 - x / 6, (1 - whole) / x)
    # The recurrence y[i] = decay y[i-1] + gain is a bidiagonal system, which LAPACK solves in one pass.
    bands = np.zeros((rates.size, time.size, 2))
    bands[:, :-1, 1] = (lost - 1)[:, which]
    return bands.reshape(-1, 2).T, (steps * (whole - late))[:, which], (steps * late)[:, which]


def _solved(recurrence: _Recurrence, source: Array, first: float) -> Array:
    bands, early, late = recurrence
    gain = np.full(source.shape, first)
    gain[:, 1:] = early * source[:, :-1] + late * source[:, 1:]
    found = scipy.linalg.lapack.dtbtrs(bands, gain.ravel(), uplo="L", diag="U", overwrite_b=1)
    return found[0].reshape(source.shape)


def lagged(time: Array, signal: Array, lag: float, first: float) -> Array:
    """Return what a first-order probe that starts at `first` reads of a signal.

    After a step it has come 63 % of the way in one lag:

    >>> lagged(np.array([0.0, 2.0]), np.ones(2), lag=2.0, first=0.0).round(3)
    array([0.   , 0.632])
    """
    if lag <= 0:
        return signal
    return relax(time, np.array([1 / lag]), signal[None] / lag, float(first))[0]


def refined(time: Array) -> tuple[Array, NDArray[np.intp]]:
    """Return a grid from 0 that holds the times and is finest early on, and each time's index in it.

    Times before 0 get the index of 0.
    """
    time = np.maximum(time, 0.0)
    grid = np.concatenate([time.max(initial=0.0) * _GRADED, time])
    grid.sort(kind="stable")
    return grid, np.searchsorted(grid, time)


def through_probe(temperature: Callable[[Array], Array], elapsed: Array, lag: float) -> Array:
    """Return the readings at times since the start, before which body and probe were at rest."""
    if lag <= 0:
        return temperature(np.maximum(elapsed, 0.0))
    prepare = _probe if elapsed.size <= _REMEMBERED_TIMES else _probe.__wrapped__
    grid, index, recurrence = prepare(elapsed.astype(float, copy=False).tobytes(), lag)
    true = temperature(grid.copy())
    return _solved(recurrence, true[None] / lag, float(true[0]))[0][index]


@lru_cache(maxsize=16)
def _probe(elapsed: bytes, lag: float) -> tuple[Array, NDArray[np.intp], _Recurrence]:
    """Return all that depends only on the times and the lag, which most of a fit's derivatives leave alone."""
    grid, index = refined(np.frombuffer(elapsed))
    return grid, index, _recurrence(grid, np.array([1 / lag]))
