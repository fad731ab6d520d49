"""The fluid's true temperature from a probe that lags it.

A cubic spline w is fitted so that the probe reads (1 + lead D) w and the fluid is (1 + τ₁D)(1 + τ₂D) w,
where D is d/dt. The penalty is on the fluid's roughness. Times may be uneven, and may have gaps.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.interpolate import BSpline

from fitting.arrays import Array
from fitting.engine.intervals import Band
from fitting.engine.regularisation import LinearProblem, convolution, differences
from fitting.models.probe import Dynamics
from fitting.notices import InputError
from fitting.signals import readings
from fitting.signals.series import Series

FEWEST_READINGS = 20

_DEGREE = 3
# Matérn spectra that the fluid might have: (order, corner frequency as a share of the noise's cut-off).
_SPECTRA = ((1, 0.0), (2, 0.0), (2, 0.2), (3, 0.0), (3, 0.25), (4, 0.2), (4, 0.45), (6, 0.6))
_MOST_KNOTS = 200_000
# A penalty stiffer than this smooths over so many knots that half of them would do.
_NEEDLESS_STIFFNESS = 1e5
_LEAST_NOISE = 1e-5  # of the readings' range


@dataclass(frozen=True, eq=False)
class Fluid:
    """In the probe's unit. `low` and `high` bound a 95 % band."""

    time: Array
    measured: Array
    fitted: Array  # what the probe should have read
    values: Array
    low: Array
    high: Array
    noise: float


def compensate(series: Series, dynamics: Dynamics, doubt: float = 0.0, noise: float = 0.0) -> Fluid:
    """Undo a probe's lag, whose relative standard error is `doubt`. The noise found is at least `noise`."""
    time, distinct = series.time, np.unique(series.time)
    if distinct.size < FEWEST_READINGS:
        raise InputError(
            f"{series.name} has {distinct.size} readings, and undoing a lag takes at least "
            f"{FEWEST_READINGS}: record for longer or faster."
        )
    level, span = float(series.values.mean()), float(np.ptp(time))
    rounding = readings.step_size(series.values) / math.sqrt(12)
    least = max(noise, rounding, _LEAST_NOISE * (float(np.ptp(series.values)) or 1.0))
    cells = min(round(span / np.median(np.diff(distinct))), 4 * distinct.size, _MOST_KNOTS)
    while True:
        knots = time[0] + span / cells * np.arange(-_DEGREE, cells + _DEGREE + 1)
        problem = LinearProblem(_operator(knots, time, [dynamics.lead]), series.values - level, least)
        # This stencil takes out the probe's own decay, and leaves what the fluid did.
        undo = np.poly(np.exp(-span / cells / np.array(dynamics.lags)))
        pilot = problem.smoothed(np.convolve(undo, differences(2)))
        if cells < 2 * FEWEST_READINGS or pilot.stiffness < _NEEDLESS_STIFFNESS:
            break
        cells //= 2
    spectra = (np.poly(np.full(order, math.exp(-corner * pilot.cut_off))) for order, corner in _SPECTRA)
    smoothed = problem.best([np.convolve(undo, each) for each in spectra])
    fluid, fitted = (
        level + _operator(knots, time, lags) @ smoothed.solution for lags in (dynamics.lags, [dynamics.lead])
    )
    grid = min(time, knots[_DEGREE:-_DEGREE], key=len)
    stderr = np.interp(time, grid, smoothed.stderr(_operator(knots, grid, dynamics.lags)))
    # The correction is proportional to the lag, and so is its share of the error.
    band = Band.around(fluid, stderr, doubt * (fluid - fitted))
    return Fluid(time, series.values, fitted, fluid, band.low, band.high, smoothed.noise)


def _operator(knots: Array, time: Array, lags: Iterable[float]) -> sparse.csr_array:
    """Return the matrix that takes a spline's coefficients to the product of (1 + lag D) on it."""
    time = np.clip(time, knots[_DEGREE], knots[-_DEGREE - 1])
    size, spacing = knots.size - _DEGREE - 1, knots[1] - knots[0]
    total = BSpline.design_matrix(time, knots, _DEGREE)
    for n, weight in enumerate(np.atleast_1d(np.poly([-lag for lag in lags if lag]))[1:], start=1):
        difference = convolution(differences(n), size)
        total += weight / spacing**n * BSpline.design_matrix(time, knots[n:-n], _DEGREE - n) @ difference
    return total
