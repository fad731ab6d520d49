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
from fitting.engine.problem import Series
from fitting.engine.regularisation import LinearProblem, Smoothed, convolution, differences
from fitting.models.probe import Dynamics
from fitting.notices import InputError
from fitting.signals import readings

FEWEST_READINGS = 20

_DEGREE = 3
# Matérn spectra that the fluid might have: (order, corner frequency as a share of the noise's cut-off).
_SPECTRA = ((1, 0.0), (2, 0.0), (2, 0.2), (3, 0.0), (3, 0.25), (4, 0.2), (4, 0.45), (6, 0.6))
_MOST_KNOTS = 200_000
# A penalty stiffer than this smooths over so many knots that half of them would do.
_NEEDLESS_STIFFNESS = 1e5
_LEAST_NOISE = 1e-5  # of the readings' range


@dataclass(frozen=True, eq=False)
class Compensation:
    """A reconstruction, which can be read at any times within the record."""

    dynamics: Dynamics
    knots: Array
    level: float
    smoothed: Smoothed

    def fluid(self, time: Array) -> Array:
        return self.level + _operator(self.knots, time, self.dynamics.lags) @ self.smoothed.solution

    def reading(self, time: Array) -> Array:
        """Return what the probe would read without noise."""
        return self.level + _operator(self.knots, time, [self.dynamics.lead]) @ self.smoothed.solution

    def stderr(self, time: Array) -> Array:
        """Return the standard error of `fluid`, for exactly known dynamics."""
        inner = self.knots[_DEGREE:-_DEGREE]
        grid = time if time.size <= inner.size else inner
        to_fluid, total, count = _operator(self.knots, grid, self.dynamics.lags), np.zeros(grid.size), 0
        for deviation in self.smoothed.deviations():
            total, count = total + (to_fluid @ deviation) ** 2, count + 1
        return np.interp(time, grid, np.sqrt(total / count))


def compensate(series: Series, dynamics: Dynamics, noise: float = 0.0) -> Compensation:
    """Undo a probe's lag. The readings' noise is estimated, and is at least `noise`."""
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
    return Compensation(dynamics, knots, level, problem.best([np.convolve(undo, each) for each in spectra]))


def _operator(knots: Array, time: Array, lags: Iterable[float]) -> sparse.csr_array:
    """Return the matrix that takes a spline's coefficients to the product of (1 + lag D) on it."""
    time = np.clip(time, knots[_DEGREE], knots[-_DEGREE - 1])
    size, spacing = knots.size - _DEGREE - 1, knots[1] - knots[0]
    total = BSpline.design_matrix(time, knots, _DEGREE)
    for n, weight in enumerate(np.atleast_1d(np.poly([-lag for lag in lags if lag]))[1:], start=1):
        difference = convolution(differences(n), size)
        total += weight / spacing**n * BSpline.design_matrix(time, knots[n:-n], _DEGREE - n) @ difference
    return total
