"""Early times, where the series would need thousands of terms, by inverting the Laplace transform.

One hyperbolic contour serves a whole decade of Fourier numbers (Weideman and Trefethen's
parameters), and within the decade the inverse is carried by a Chebyshev series in log Fo. The map
from transform values to Chebyshev coefficients is the same for every decade, so it is built once.
"""

from functools import cache, lru_cache

import numpy as np
import scipy
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

from fitting.arrays import Array
from fitting.models.exact.modes import GEOMETRIES

Complex = NDArray[np.complex128]

NODES = 26
DEGREE = 16
EARLIEST = 1e-14  # Bessel functions lose their precision at the arguments that earlier times need


def change(shape: str, biot: float, fourier: Array, position: float | str) -> Array:
    """Return 1 - θ at positive Fourier numbers, to about 1e-11."""
    exponent = np.log10(np.maximum(fourier, EARLIEST))
    decade = np.floor(exponent)
    first = decade.min()
    coefficients = _coefficients(shape, biot, position, first, decade.max())
    basis = chebyshev.chebvander(2 * (exponent - decade) - 1, DEGREE)
    return (coefficients @ basis.T)[(decade - first).astype(np.intp), np.arange(fourier.size)]


@lru_cache(maxsize=64)
def _coefficients(shape: str, biot: float, position: float | str, first: float, last: float) -> Array:
    """Return a row of Chebyshev coefficients for each decade."""
    contour, to_coefficients = _contour()
    s = contour / 10.0 ** np.arange(first, last + 1)[:, None]
    return (transfer(shape, biot, np.sqrt(s), position) @ to_coefficients).real


@cache
def _contour() -> tuple[Complex, Complex]:
    angle, ratio = 1.0236, 10.0
    opening = 4 * angle - np.pi
    reach = np.arccosh(((np.pi - 2 * angle) * ratio + opening) / (opening * np.sin(angle)))
    step, scale = reach / NODES, np.pi * opening * NODES / (reach * ratio)
    along = 1j * step * (np.arange(NODES) + 0.5) - angle
    contour = scale * (1 + np.sin(along))
    weights = step * scale * np.cos(along) / (np.pi * contour)
    points = chebyshev.chebpts1(DEGREE + 1)
    kernel = np.exp(np.outer(ratio ** ((points + 1) / 2), contour)) * weights
    return contour, np.linalg.solve(chebyshev.chebvander(points, DEGREE), kernel).T


def transfer(shape: str, biot: float, q: Complex, position: float | str) -> Complex:
    """Return the transfer function from the ambient to this position, at s = q²."""
    at_surface = _scaled_mode(shape, q, 1.0)
    if shape == "cylinder":
        admittance = q * scipy.special.ive(1, q) * np.exp(-1j * q.imag) / at_surface
    else:
        admittance = q * np.tanh(q) if shape == "wall" else q / np.tanh(q) - 1
    surface = 1 / (1 + admittance * (1 / biot))
    if isinstance(position, str):
        return surface * GEOMETRIES[shape].dimensions * admittance / (q * q)
    return surface * np.exp(q * (position - 1)) * _scaled_mode(shape, q, position) / at_surface


def _scaled_mode(shape: str, q: Complex, position: float) -> Complex:
    """Return cosh(z), I0(z) or sinh(z)/z at z = q x, times exp(-z) so that nothing overflows."""
    z = q * max(position, 1e-30)
    if shape == "cylinder":
        return scipy.special.ive(0, z) * np.exp(-1j * z.imag)
    return (1 + np.exp(-2 * z)) / 2 if shape == "wall" else -np.expm1(-2 * z) / (2 * z)
