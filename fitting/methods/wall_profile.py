"""Flux, stored heat and heating rate from temperatures measured across a plane wall at one moment."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike

from fitting.arrays import Array
from fitting.notices import InputError, require_positive


@dataclass(frozen=True, eq=False)
class WallProfile:
    """All per square metre of wall. A flux is positive towards rising x."""

    flux_in: float  # W/m², at the first face
    flux_out: float  # W/m², at the last face
    storage_rate: float  # W/m²
    stored_heat: float  # J/m², above the reference temperature
    mean: float  # °C
    heating_rate: Array  # K/s, at each position
    rms: float | None  # K, of the fit; None if the curve has as many terms as there are readings


def wall_profile(
    position: ArrayLike,
    temperature: ArrayLike,
    k: float,
    heat_capacity: float,
    *,
    faces: tuple[float, float] | None = None,
    generation: float = 0.0,
    reference: float = 0.0,
    degree: int = 2,
) -> WallProfile:
    """Fit a polynomial T(x), and return q = -k T' at the faces and dT/dt = (k T'' + g)/(ρc).

    `heat_capacity` is ρc, and `generation` is g in W/m³. The faces are at the outermost positions
    unless given. A higher degree follows a steeper profile, but magnifies noise.

    >>> wall = wall_profile([0, 0.5, 1], [900, 737.5, 550], k=40, heat_capacity=1600 * 4000, generation=1000)
    >>> round(wall.flux_in), round(wall.flux_out), round(wall.storage_rate)
    (12000, 16000, -3000)
    """
    require_positive(k=k, heat_capacity=heat_capacity, degree=degree)
    x, readings = np.asarray(position, dtype=float), np.asarray(temperature, dtype=float)
    if x.ndim != 1 or x.shape != readings.shape or not np.isfinite(x).all():
        raise InputError("The profile is not usable: give one temperature for each position.")
    valid = np.isfinite(readings)
    if np.unique(x[valid]).size <= degree:
        raise InputError(f"A curve of degree {degree} needs {degree + 1} positions: add some, or lower it.")
    first, last = faces or (x.min(), x.max())
    if not first <= x.min() <= x.max() <= last:
        raise InputError("A position is outside the faces: give the lower face first, in the same unit.")
    curve = Polynomial.fit(x[valid], readings[valid], degree)
    flux_in, flux_out = (-k * float(curve.deriv()(face)) for face in (first, last))
    thickness = float(last - first)
    mean = float(curve.integ()(last) - curve.integ()(first)) / thickness
    misses = curve(x[valid]) - readings[valid]
    return WallProfile(
        flux_in,
        flux_out,
        flux_in - flux_out + generation * thickness,
        heat_capacity * thickness * (mean - reference),
        mean,
        np.asarray(k * curve.deriv(2)(x) + generation) / heat_capacity,
        float(np.sqrt(np.mean(misses**2))) if misses.size > degree + 1 else None,
    )
