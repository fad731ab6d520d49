"""Thermocouples on ITS-90.

Every function takes numbers or arrays. A value outside the type's range raises SettingError,
or becomes NaN with `strict=False`.
"""

from functools import partial

import numpy as np
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike

from drivers.errors import SettingError
from drivers.thermometry.curve import Array, Curve
from drivers.thermometry.its90 import POLYNOMIALS, TYPE_K_BUMP

THERMOCOUPLE_TYPES = tuple(POLYNOMIALS)

# The straight line, in mV/K, that each variant of the chip assumes.
MAX31855_SLOPES = {
    "E": 0.076373,
    "J": 0.057953,
    "K": 0.041276,
    "N": 0.036256,
    "R": 0.010506,
    "S": 0.009587,
    "T": 0.05218,
}


def thermocouple_millivolts(
    celsius: ArrayLike, kind: str = "K", cold_junction: ArrayLike = 0.0, *, strict: bool = True
) -> Array:
    """Return E(t) - E(cold junction) in mV, E being the ITS-90 reference function.

    >>> print(thermocouple_millivolts(100, "K").round(3))
    4.096
    """
    curve = _curve(kind)
    return curve.signal(celsius, strict) - curve.signal(cold_junction, strict)


def thermocouple_celsius(
    millivolts: ArrayLike, kind: str = "K", cold_junction: ArrayLike = 0.0, *, strict: bool = True
) -> Array:
    """Return the temperature of the tip, from the voltage measured at a cold junction at this temperature.

    The reference function itself is inverted: NIST's inverse polynomials are up to 0.06 K out
    and stop at -200 °C.

    >>> print(thermocouple_celsius(3.096, "K", cold_junction=25).round(1))
    100.0
    """
    curve = _curve(kind)
    return curve.celsius(np.add(millivolts, curve.signal(cold_junction, strict)), strict)


def max31855_celsius(
    reported: ArrayLike, cold_junction: ArrayLike, kind: str = "K", *, strict: bool = True
) -> Array:
    """Return the true temperature behind a MAX31855's reading, which assumes a linear thermocouple.

    >>> print(max31855_celsius(-55.0, cold_junction=25).round(2))
    -61.7
    """
    if kind.upper() not in MAX31855_SLOPES:
        raise SettingError(f"There is no MAX31855 for type {kind}: choose from {', '.join(MAX31855_SLOPES)}.")
    millivolts = MAX31855_SLOPES[kind.upper()] * np.subtract(reported, cold_junction)
    return thermocouple_celsius(millivolts, kind, cold_junction, strict=strict)


def retyped_celsius(
    reported: ArrayLike, kind: str, read_as: str, cold_junction: ArrayLike, *, strict: bool = True
) -> Array:
    """Return the true temperature of a thermocouple of one type, from a meter that was set to another.

    The meter's own arithmetic is undone, which gives back the voltage that it measured.

    >>> print(retyped_celsius(120.9, "J", read_as="T", cold_junction=0).round(0))
    100.0
    """
    millivolts = thermocouple_millivolts(reported, read_as, cold_junction, strict=strict)
    return thermocouple_celsius(millivolts, kind, cold_junction, strict=strict)


def _reference_millivolts(kind: str, celsius: Array) -> Array:
    millivolts = np.full_like(celsius, np.nan)
    # Where two pieces meet the lower one wins, so that type K gives exactly 0 mV at 0 °C.
    for low, high, coefficients in reversed(POLYNOMIALS[kind]):
        inside = (celsius >= low) & (celsius <= high)
        millivolts[inside] = polyval(celsius[inside], coefficients)
    if kind == "K":
        height, rate, centre = TYPE_K_BUMP
        millivolts += np.where(celsius > 0, height * np.exp(rate * (celsius - centre) ** 2), 0.0)
    return millivolts


_CURVES = {
    kind: Curve(
        f"a type {kind} thermocouple",
        "mV",
        partial(_reference_millivolts, kind),
        span=(pieces[0][0], pieces[-1][1]),
        rounding=0.0005,
        # Type B's voltage dips below zero and returns at 42 °C, so down there it has two temperatures.
        invertible_from=50.0 if kind == "B" else -np.inf,
    )
    for kind, pieces in POLYNOMIALS.items()
}


def _curve(kind: str) -> Curve:
    if kind.upper() not in _CURVES:
        raise SettingError(f"There is no thermocouple type {kind!r}: choose from {', '.join(_CURVES)}.")
    return _CURVES[kind.upper()]
