"""Eigenvalues and modes of the wall, long cylinder and sphere under convection.

All three obey λ g(λ) = Bi f(λ), where f is the mode's shape (cos, J0, j0) and g = -f'.
The Biot number is on the half-thickness or radius.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import scipy

from fitting.arrays import Array
from fitting.notices import InputError


@dataclass(frozen=True)
class Geometry:
    dimensions: int
    f: Callable[[Array], Array]
    g: Callable[[Array], Array]


def _spherical_j0(x: Array) -> Array:
    return np.sinc(x / np.pi)


def _spherical_j1(x: Array) -> Array:
    # The closed form cancels near zero, and scipy's version is slow on short arrays.
    return np.where(x < 0.03, x / 3 - x**3 / 30 + x**5 / 840, (np.sin(x) / x - np.cos(x)) / x)


GEOMETRIES = {
    "wall": Geometry(1, np.cos, np.sin),
    "cylinder": Geometry(2, lambda x: scipy.special.j0(x), lambda x: scipy.special.j1(x)),
    "sphere": Geometry(3, _spherical_j0, _spherical_j1),
}


def geometry_of(shape: str) -> Geometry:
    if shape not in GEOMETRIES:
        raise InputError(f"There is no series solution for {shape!r}: choose from {', '.join(GEOMETRIES)}.")
    return GEOMETRIES[shape]


@lru_cache(maxsize=256)
def eigenvalues(shape: str, biot: float, count: int) -> Array:
    """Return the first `count` roots of λ g(λ) = Bi f(λ), for any Bi above zero, infinity included.

    Each root has a bracket of its own, π wide, that holds it at every Bi, so none can be skipped.

    >>> eigenvalues("sphere", 1.0, 2) / np.pi
    array([0.5, 1.5])
    """
    if not biot > 0:
        raise InputError(f"The Biot number is {biot}: it must be above zero.")
    geometry = geometry_of(shape)
    dimensions = geometry.dimensions
    high = (np.arange(1, count + 1) + (dimensions - 2) / 4) * np.pi
    low = high - np.pi
    roots = low + np.pi / 4 + np.arctan(biot / high)
    low[0] = 0.0
    roots[0] = (1 / (dimensions * biot) + (high[0] - np.pi / 4) ** -2) ** -0.5
    rising = (-1.0) ** np.arange(count)
    conduction, convection = (0.0, 1.0) if math.isinf(biot) else (1 / (1 + biot), biot / (1 + biot))
    for _ in range(60):
        f, g = geometry.f(roots), geometry.g(roots)
        miss = conduction * roots * g - convection * f
        step = miss / (conduction * (roots * f + (2 - dimensions) * g) + convection * g)
        past = miss * rising > 0
        low, high = np.where(past, low, roots), np.where(past, roots, high)
        newton = roots - step
        roots = np.where((low <= newton) & (newton <= high), newton, (low + high) / 2)
        # Newton's error squares, so a step this small leaves none.
        if (np.abs(step) <= 1e-9 * roots).all():
            break
    roots.flags.writeable = False
    return roots


def amplitudes(shape: str, roots: Array, position: float | str) -> Array:
    """Return each term's size at Fo = 0, at x/L or r/R, or for the volume "mean"."""
    geometry = geometry_of(shape)
    f, g = geometry.f(roots), geometry.g(roots)
    at_centre = 2 * g / (roots * (f * f + g * g) + (2 - geometry.dimensions) * f * g)
    return at_centre * mode_values(shape, roots, position) if position else at_centre


def mode_values(shape: str, roots: Array, position: float | str) -> Array:
    """Return each mode at x/L or r/R, or its volume "mean", as a share of its value at the centre."""
    geometry = geometry_of(shape)
    if isinstance(position, str):
        return geometry.dimensions * geometry.g(roots) / roots
    return geometry.f(roots * position)
