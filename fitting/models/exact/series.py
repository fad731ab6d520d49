"""θ = (T - T∞)/(Tᵢ - T∞) in a wall, long cylinder or sphere after a step in the ambient.

Bi = hL/k and Fo = αt/L², with L the half-thickness or radius. A position is x/L or r/R, or "mean".
"""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from fitting.arrays import Array
from fitting.models.exact import short_time
from fitting.models.exact.modes import amplitudes, eigenvalues
from fitting.notices import InputError

ONE_TERM_FROM = 0.2  # one term is good to about 2 % above this Fourier number

_SERIES_FROM = 0.01
_TERMS = 17
NEGLIGIBLE = 28.0  # exp(-28) < 1e-12


def theta(shape: str, biot: ArrayLike, fourier: ArrayLike, position: ArrayLike = 0.0) -> Array:
    """Return the exact θ = Σ Aₙ exp(-λₙ² Fo) f(λₙ x), to 1e-9 at any Fo and Bi. Arguments broadcast.

    θ is 1 up to Fo = 0. The centre of a 5 cm egg (k 0.627, α 1.51e-7, h 1200) that goes from 5 °C
    into water at 95 °C reaches 70 °C after 861.47 s:

    >>> round(95 - 90 * float(theta("sphere", 1200 * 0.025 / 0.627, 1.51e-7 * 861.47 / 0.025**2)), 2)
    70.0
    """
    return _broadcast(_exact, shape, biot, fourier, position)


def one_term_theta(shape: str, biot: ArrayLike, fourier: ArrayLike, position: ArrayLike = 0.0) -> Array:
    """Return the first term, A₁ exp(-λ₁² Fo) f(λ₁ x), which holds only for Fo > 0.2.

    >>> one_term_theta("wall", 1.0, 0.0).round(4)
    np.float64(1.1191)
    """
    return _broadcast(_first_term, shape, biot, fourier, position)


def heat_fraction(shape: str, biot: ArrayLike, fourier: ArrayLike) -> Array:
    """Return Q/Qmax, the share of the possible heat that has been transferred."""
    return 1 - theta(shape, biot, fourier, "mean")


def _exact(shape: str, biot: float, fourier: Array, position: float | str) -> Array:
    order = None if (fourier[1:] >= fourier[:-1]).all() else np.argsort(fourier)
    rising = fourier if order is None else fourier[order]
    # Until heat has had time to come in this far, θ is 1.
    depth = 0.0 if isinstance(position, str) else 1 - position
    felt, late = rising.searchsorted([depth**2 / (4 * (NEGLIGIBLE + 4)), _SERIES_FROM], side="right")
    result = np.ones_like(rising)
    if felt < late:
        result[felt:late] -= short_time.change(shape, biot, rising[felt:late], position)
    result[late:] = sum_terms(*_terms(shape, biot, position), rising[late:])
    if order is not None:
        result[order] = result.copy()
    return result


@lru_cache(maxsize=64)
def _terms(shape: str, biot: float, position: float | str) -> tuple[Array, Array]:
    roots = eigenvalues(shape, biot, _TERMS)
    return amplitudes(shape, roots, position), roots**2


def sum_terms(sizes: Array, rates: Array, rising: Array) -> Array:
    """Return Σ size exp(-rate Fo) at rising Fourier numbers."""
    total = sizes[0] * np.exp(-rates[0] * rising)
    # A term is summed only over the times at which it still counts.
    ends = rising.searchsorted(NEGLIGIBLE / rates[1:])
    for size, rate, end in zip(sizes[1:].tolist(), rates[1:].tolist(), ends.tolist(), strict=True):
        if not end:
            break
        total[:end] += size * np.exp(-rate * rising[:end])
    return total


def _first_term(shape: str, biot: float, fourier: Array, position: float | str) -> Array:
    root = eigenvalues(shape, biot, 1)
    return amplitudes(shape, root, position) * np.exp(-(root**2) * fourier)


def _broadcast(
    solution: Callable[[str, float, Array, float | str], Array],
    shape: str,
    biot: ArrayLike,
    fourier: ArrayLike,
    position: ArrayLike,
) -> Array:
    """Apply a solution for one Biot number and position to arrays of them."""
    times, biots, positions = np.asarray(fourier, dtype=float), np.asarray(biot), np.asarray(position)
    if biots.ndim == positions.ndim == 0:
        return solution(shape, float(biots), times.ravel(), _checked(positions.item())).reshape(times.shape)
    result = np.empty(np.broadcast_shapes(times.shape, biots.shape, positions.shape))
    times = np.broadcast_to(times, result.shape)
    for each_biot, each_position in set(np.broadcast(biots, positions)):
        chosen = np.broadcast_to((biots == each_biot) & (positions == each_position), result.shape)
        result[chosen] = solution(shape, float(each_biot), times[chosen], _checked(each_position))
    return result


def _checked(position: float | str) -> float | str:
    if position == "mean" or (not isinstance(position, str) and 0 <= position <= 1):
        return position
    raise InputError(f"Position {position!r} is not in the body: give a fraction from 0 to 1, or 'mean'.")
