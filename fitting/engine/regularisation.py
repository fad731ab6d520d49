"""Linear least squares held smooth by a penalty whose kind and strength the readings choose.

The penalty is read as a prior: each of its rows is Gaussian noise. The evidence for a strength is
then the likelihood of the readings with the solution integrated out. All the work is on banded
matrices, so it is linear in the length of a record where each reading feels only nearby unknowns.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from scipy import linalg, ndimage, optimize, sparse
from scipy.linalg import lapack

from fitting.arrays import Array

DRAWS = 200

# Stiffness is the penalty's weight on one unknown beside the readings'. Beyond these, rounding decides.
_LOG_STIFFNESS = np.arange(-10.0, 11.0, 2.0)
_STRIDE = 0.4  # decades of stiffness
_ADAPTATIONS = 4
_NEARBY = 4.0  # rows
_FIRMEST = 1e-3  # of the mean variance


@dataclass(frozen=True, eq=False)
class Smoothed:
    solution: Array
    stencil: Array
    holds: Array  # the penalty's weight on each of its rows
    stiffness: float
    noise: float  # standard deviation of a reading
    surprise: float  # -2 log evidence: lower is better
    factor: Array  # upper Cholesky factor, in LAPACK's bands, of the solution's precision times noise²

    @property
    def cut_off(self) -> float:
        """Return roughly the frequency, in radians per unknown, above which the penalty rules."""
        return float(self.stencil @ self.stencil / self.stiffness) ** (0.5 / (self.stencil.size - 1))

    @property
    def shares(self) -> Array:
        return self.holds / np.exp(np.log(self.holds).mean())

    def response(self, projected: Array) -> Array:
        """Return how the solution moves with changes of the readings, given as `design.T @ changes`."""
        return linalg.cho_solve_banded((self.factor, False), projected, check_finite=False)

    def taken_off(self) -> Array:
        """Return what smoothing would take off the solution, were that the truth. It is large at corners."""
        rough = self.holds * np.convolve(self.solution, self.stencil, "valid")
        return self.response(np.convolve(rough, self.stencil[::-1]))

    def stderr(self, operator: sparse.csr_array) -> Array:
        """Return the standard error of each row's product with the solution."""
        return np.sqrt(sum((operator @ each) ** 2 for each in self.deviations()) / DRAWS)

    def deviations(self, count: int = DRAWS, seed: int = 0) -> Iterator[Array]:
        """Yield repeatable draws of the solution's error, which include what smoothing hides."""
        generator = np.random.default_rng(seed)
        for _ in range(count):
            yield self.noise * lapack.dtbtrs(self.factor, generator.standard_normal(self.solution.size))[0]


@dataclass(frozen=True, eq=False)
class LinearProblem:
    """readings = design @ solution + white noise, whose size is found but is at least `least_noise`."""

    design: sparse.csr_array | Array
    readings: Array
    least_noise: float

    def smoothed(self, stencil: Array, shares: Array | None = None, near: float | None = None) -> Smoothed:
        """Return the likeliest solution when its convolution with `stencil`, led by 1, is penalised.

        `shares` weight the penalty's rows, and have a geometric mean of 1. A stiffness that is `near`
        the best one shortens the search.
        """
        penalty = convolution(stencil, self.design.shape[1])
        rows = np.ones(penalty.shape[0]) if shares is None else shares
        roughness = _bands(penalty.T @ sparse.diags_array(rows) @ penalty)

        @cache
        def at(log_stiffness: float) -> Smoothed:
            return self._solve(stencil, rows, roughness, 10**log_stiffness)

        if near:
            return at(_downhill(lambda each: at(each).surprise, math.log10(near)))
        coarse = min(_LOG_STIFFNESS, key=lambda each: at(each).surprise)
        limits = np.clip([coarse - 2, coarse + 2], _LOG_STIFFNESS[0], _LOG_STIFFNESS[-1])
        best = optimize.minimize_scalar(lambda each: at(each).surprise, bounds=limits, options={"xatol": 0.1})
        return at(best.x)

    def best(self, stencils: list[Array]) -> Smoothed:
        """Return the solution under whichever penalty has the most evidence."""
        return min(map(self.smoothed, stencils), key=lambda each: each.surprise + self._cost_of_start(each))

    def adapted(self, even: Smoothed, hasty: bool = False) -> Smoothed:
        """Return a solution held loosely where it changes fast and firmly elsewhere, if that is likelier.

        One jump would otherwise let noise through everywhere. Each row's variance is MacKay's update, the
        roughness found over the share of it that the readings decide, both averaged over nearby rows.
        If `hasty`, each stiffness is sought only near the last.
        """
        found, penalty = even, convolution(even.stencil, even.solution.size).toarray()
        for _ in range(_ADAPTATIONS):
            spread = linalg.cho_solve_banded((found.factor, False), penalty.T, check_finite=False)
            decided = np.maximum(1 - found.holds * np.einsum("ij,ji->i", penalty, spread), 1e-9)
            rough, decided = (
                ndimage.gaussian_filter1d(each, _NEARBY)
                for each in ((penalty @ found.solution) ** 2, decided)
            )
            variance = rough / decided
            variance += _FIRMEST * variance.mean() or 1.0
            shares = np.exp(np.log(variance).mean()) / variance
            found = self.smoothed(even.stencil, shares, found.stiffness if hasty else None)
        # Each stretch's variance is one more thing fitted.
        return found if found.surprise + penalty.shape[0] / _NEARBY < even.surprise else even

    @cached_property
    def _normal(self) -> tuple[Array, Array]:
        return _bands(self.design.T @ self.design), self.design.T @ self.readings

    def _solve(self, stencil: Array, shares: Array, roughness: Array, stiffness: float) -> Smoothed:
        normal, projected = self._normal
        weight = stiffness * normal[-1].mean() / (stencil @ stencil)
        bands = np.zeros((max(len(normal), len(roughness)), projected.size), order="F")
        bands[-len(normal) :] = normal
        bands[-len(roughness) :] += weight * roughness
        factor, failed = lapack.dpbtrf(bands, overwrite_ab=True)
        if failed:
            return Smoothed(
                np.zeros_like(projected), stencil, shares, stiffness, self.least_noise, 1e300, factor
            )
        solution = linalg.cho_solve_banded((factor, False), projected, check_finite=False)
        misfit, rough = self.design @ solution - self.readings, np.convolve(solution, stencil, "valid")
        squares, freedom = misfit @ misfit + weight * shares @ rough**2, misfit.size - stencil.size + 1
        variance = max(squares / freedom, self.least_noise**2)
        volume = 2 * np.log(factor[-1]).sum() - rough.size * math.log(weight)
        surprise = squares / variance + freedom * math.log(variance) + volume
        return Smoothed(solution, stencil, weight * shares, stiffness, math.sqrt(variance), surprise, factor)

    def _cost_of_start(self, smoothed: Smoothed) -> float:
        """Charge for each derivative that a penalty leaves free, at the size that it has in the solution."""
        powers = (np.square(np.diff(smoothed.solution, n)).mean() for n in range(smoothed.stencil.size - 1))
        return sum(1 + math.log(max(power, 1e-300)) for power in powers)


def differences(order: int) -> Array:
    """Return the stencil of a finite difference.

    >>> differences(2)
    array([ 1., -2.,  1.])
    """
    return np.poly(np.ones(order)).astype(float)


def convolution(stencil: Array, size: int) -> sparse.dia_array:
    shape = (size - stencil.size + 1, size)
    return sparse.diags_array(stencil[::-1].tolist(), offsets=range(stencil.size), shape=shape)


def _downhill(surprise: Callable[[float], float], here: float) -> float:
    """Return the nearest minimum, from whole steps and then a parabola."""
    while _LOG_STIFFNESS[0] < here < _LOG_STIFFNESS[-1]:
        left, middle, right = (surprise(round(here + side, 6)) for side in (-_STRIDE, 0.0, _STRIDE))
        if middle <= min(left, right):
            return here + _STRIDE / 2 * (left - right) / (left + right - 2 * middle or 1.0)
        here += math.copysign(_STRIDE, left - right)
    return here


def _bands(symmetric: sparse.sparray | Array) -> Array:
    if isinstance(symmetric, np.ndarray):
        size = len(symmetric)
        # With zeros before each column, reading on by one more than a column lines up the diagonals.
        padded = np.append(np.hstack([np.zeros((size, size - 1)), symmetric.T]), np.zeros(size))
        return np.asfortranarray(padded.reshape(size, 2 * size)[:, :size].T)
    upper = sparse.triu(sparse.coo_array(symmetric))
    height = upper.col - upper.row
    bands = np.zeros((height.max() + 1, upper.shape[0]))
    bands[height.max() - height, upper.col] = upper.data
    return bands
