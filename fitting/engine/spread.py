"""How noise, rounding and uncertain inputs spread anything computed from the fit, to first order.

The fit is plain least squares, which stays sensible when the model is a little wrong. Its covariance
under correlated noise is then the sandwich (JᵀJ)⁻¹ Jᵀ C J (JᵀJ)⁻¹.
"""

import math
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from fitting.arrays import Array
from fitting.engine.intervals import NOISE, ROUNDING, student
from fitting.engine.noise import Noise
from fitting.engine.objective import Objective
from fitting.parameter import COVERAGE, Z95


@dataclass(frozen=True)
class Reach:
    """The linear picture of one output's uncertainty."""

    stderr: float
    half_width: float  # of the 95 % interval
    threshold: float  # the rise in the sum of squares that marks the interval's ends
    direction: Array  # change in the coordinates that moves the output by one, at least cost
    budget: dict[str, float]  # share of the variance by source


class Spread:
    def __init__(self, objective: Objective, jacobian: Array, noise: Noise, sawtooth: Array) -> None:
        self.noise, self._inputs = noise, tuple(objective.priors)
        # A pull as weak as the limits keeps undetermined directions finite.
        stacked = np.vstack([jacobian, np.diag(1 / (objective.upper - objective.lower))])
        basis, sizes, axes = np.linalg.svd(stacked, full_matrices=False)
        rows = objective.measured.size
        self._to_basis = axes.T / sizes
        self._data, self._pulls = basis[:rows], basis[rows : len(jacobian)]
        self._rounding = sawtooth.T @ self._data
        self._sawtooth, self._weights = sawtooth, noise.weights
        self._covariances = noise.covariances(self._data)

    def reach(self, gradient: Array) -> Reach:
        along = gradient @ self._to_basis
        noise = np.maximum(self._covariances @ along @ along, 0.0)
        pulls = (self._pulls @ along) ** 2
        sources = {ROUNDING: float(np.sum((self._rounding @ along) ** 2))}
        sources |= dict(zip(self._inputs, pulls.tolist(), strict=True))
        others = sum(sources.values())
        sources[NOISE] = float(self._weights @ noise)
        variance = sum(sources.values())
        plain = float(np.sum((self._data @ along) ** 2) + pulls.sum())
        half_width = self._half_width(noise, others)
        threshold = half_width**2 / plain if half_width and plain else self._student() ** 2
        return Reach(
            stderr=float(np.sqrt(variance * (along @ along) / plain)) if plain else 0.0,
            half_width=float(np.sqrt(threshold * (along @ along))),
            threshold=threshold,
            direction=self._to_basis @ along / max(along @ along, 1e-300),
            budget={name: part / variance for name, part in sources.items() if part > 0},
        )

    def threshold(self, change: Array) -> float:
        """Return the rise in the sum of squares that rejects, at 95 %, a fit whose residuals differ like this.

        Correlated noise hides a slow change far better than a sharp one.
        """
        data, pulls = np.split(change, [len(self._data)])
        others = float(np.sum((data @ self._sawtooth) ** 2) + pulls @ pulls)
        half_width = self._half_width(self.noise.covariances(data[:, None])[:, 0, 0], others)
        return half_width**2 / float(change @ change) if half_width else self._student() ** 2

    @property
    def learnt(self) -> dict[str, float]:
        """The share of each prior's variance that the readings have taken away."""
        return dict(zip(self._inputs, (1 - np.sum(self._pulls**2, axis=1)).tolist(), strict=True))

    def covariance(self, gradients: Array, without: Collection[str] = ()) -> Array:
        """Return the covariance of the rows' outputs, less what the priors named give it."""
        along, counted = gradients @ self._to_basis, [name not in without for name in self._inputs]
        others = along @ np.vstack([self._rounding, self._pulls[np.array(counted, dtype=bool)]]).T
        return along @ np.tensordot(self._weights, self._covariances, 1) @ along.T + others @ others.T

    def band(self, gradients: Array, scatter: float) -> Array:
        """Return the 95 % half-width for each row's output, when `scatter` is added to it."""
        along = gradients @ self._to_basis
        noise = np.einsum("ij,jk,ik->i", along, np.tensordot(self._weights, self._covariances, 1), along)
        others = np.sum((along @ np.vstack([self._rounding, self._pulls]).T) ** 2, axis=1)
        return np.sqrt(self._student() ** 2 * (np.maximum(noise, 0) + scatter**2) + Z95**2 * others)

    def _student(self) -> float:
        return student(self.noise.freedom or math.inf)

    def _half_width(self, noise: Array, others: float) -> float:
        """Return the 95 % point of the mixture of Student distributions, one per noise candidate."""
        total = noise + others
        if not total.min() > 0:
            return 0.0
        # Welch and Satterthwaite: only the noise's part of the variance is itself uncertain.
        freedom = max(self.noise.freedom, 1) / np.maximum(noise / total, 1e-3) ** 2
        scale = np.sqrt(total)

        def excess(width: float) -> float:
            return self._weights @ special.stdtr(freedom, width / scale) - (1 + COVERAGE) / 2

        return optimize.brentq(excess, scale.min(), 13 * scale.max(), xtol=1e-6 * scale.min())
