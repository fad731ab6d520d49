"""A problem as weighted residuals of a vector of well-scaled coordinates."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from scipy.linalg import block_diag

from fitting.arrays import Array, Values
from fitting.engine.correlation import whitening
from fitting.engine.noise import orthonormal
from fitting.engine.problem import Problem, Unknown
from fitting.quantity import values_of
from fitting.signals.binning import Bins


class Objective:
    """A coordinate is a logarithm, or the share of the way from the lower to the upper limit.

    The residuals are the bins of each series in turn, then one for each prior.
    """

    def __init__(self, problem: Problem, bins: Sequence[Bins], sigmas: Sequence[float]) -> None:
        self.problem, self.bins, self.sigmas = problem, bins, sigmas
        stated = [Unknown.near(name, given) for name, given in problem.given.items() if given.uncertainty]
        self.free = [each for each in problem.unknowns if not each.prior]
        self._held = [*stated, *(each for each in problem.unknowns if each.prior)]
        self.priors = {each.name: each.prior for each in self._held if each.prior}
        self.variables = (*self.free, *self._held)
        self._whitening = whitening(list(self.priors.values()))
        self._step = math.sqrt(problem.precision)
        self.weights = np.concatenate(
            [np.sqrt(each.count) / sigma for each, sigma in zip(bins, sigmas, strict=True)]
        )
        self.measured = np.concatenate([each.values for each in bins])
        self.nuisance = _nuisance(problem, bins)
        self.evaluations = 0
        self._last: tuple[Array, Array] | None = None
        self._fixed = values_of(problem.given)
        self.lower = np.array([math.log(each.lower) if each.log else 0.0 for each in self.variables])
        self.upper = np.array([math.log(each.upper) if each.log else 1.0 for each in self.variables])

    def point(self, values: Values) -> Array:
        """Return the coordinates of these values, kept within the limits. Others take their guesses."""
        chosen = [
            min(max(values.get(each.name, each.guess), each.lower), each.upper) for each in self.variables
        ]
        return np.array(
            [
                math.log(value) if each.log else (value - each.lower) / (each.upper - each.lower)
                for each, value in zip(self.variables, chosen, strict=True)
            ]
        )

    def values(self, point: Array) -> Values:
        free = {
            each.name: math.exp(x) if each.log else each.lower + x * (each.upper - each.lower)
            for each, x in zip(self.variables, point.tolist(), strict=True)
        }
        return self.problem.derive(self._fixed | free)

    def residuals(self, point: Array) -> Array:
        # A Jacobian is nearly always wanted where the residuals just were.
        if self._last is None or not np.array_equal(self._last[0], point):
            self._last = point.copy(), self._residuals(point)
        return self._last[1].copy()

    def _residuals(self, point: Array) -> Array:
        self.evaluations += 1
        values = self.values(point)
        predicted = [
            each.mean(self.problem.predict(values, i, each.nodes)) for i, each in enumerate(self.bins)
        ]
        pulls = self._whitening @ [pull(each, values[each.name]) for each in self._held]
        misfit = (np.concatenate(predicted) - self.measured) * self.weights
        if self.nuisance.size:
            misfit -= self.nuisance @ (misfit @ self.nuisance)
        return np.concatenate([misfit, pulls])

    def cost(self, point: Array) -> float:
        residuals = self.residuals(point)
        return float(residuals @ residuals)

    def jacobian(self, point: Array) -> Array:
        return self.derivative(self.residuals, point)

    def derivative(self, function: Callable[[Array], Array | float], point: Array) -> Array:
        """Return forward differences of a function of the coordinates, which run along the last axis."""
        here = np.asarray(function(point))
        result = np.empty((*here.shape, point.size))
        for i, step in enumerate(np.where(point + self._step > self.upper, -self._step, self._step)):
            moved = point.copy()
            moved[i] += step
            result[..., i] = (function(moved) - here) / step
        return result


def _nuisance(problem: Problem, bins: Sequence[Bins]) -> Array:
    """Return orthonormal columns that span the problem's nuisance, among the weighted bins."""
    if not (columns := problem.nuisance):
        return np.empty((sum(each.time.size for each in bins), 0))
    return block_diag(
        *(orthonormal(columns(i, each.time) * np.sqrt(each.count)[:, None]) for i, each in enumerate(bins))
    )


def pull(unknown: Unknown, value: float) -> float:
    prior = unknown.prior
    assert prior
    return (
        prior.value * math.log(value / prior.value) if unknown.log else value - prior.value
    ) / prior.uncertainty
