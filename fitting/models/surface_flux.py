"""The temperature in a body whose surface takes in a heat flux that changes with time."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline

from fitting.arrays import Array
from fitting.models.exact.series import theta
from fitting.models.relaxation import lagged

# Convection this weak, from an ambient far enough away, is a constant flux to a part in ten million.
_WEAK_BIOT = 1e-7
_GRID = np.linspace(0, 1, 3000) ** 3


@dataclass(frozen=True)
class Solid:
    """A wall, long cylinder or sphere. A semi-infinite body is a wall whose `half_size` is infinite."""

    shape: str
    half_size: float
    k: float
    alpha: float

    def step_response(self, depth: float, time: Array) -> Array:
        """Return the rise in kelvin at this depth under 1 W/m² from time 0.

        Sunshine of 1250 W/m² warms the face of a thick aluminium block by 2.032 K in 20 minutes:

        >>> block = Solid("wall", math.inf, k=237, alpha=9.71e-5)
        >>> (1250 * block.step_response(0.0, np.array([1200.0]))).round(3)
        array([2.032])
        """
        unreached = depth + 6 * math.sqrt(self.alpha * time.max())
        size = self.half_size if math.isfinite(self.half_size) else unreached
        left = theta(self.shape, _WEAK_BIOT, self.alpha * time / size**2, 1 - depth / size)
        return -np.log(left) * size / (self.k * _WEAK_BIOT)

    def sensitivity(self, depth: float, knots: Array, time: Array, lag: float = 0.0) -> Array:
        """Return the rise that a probe reads at each time (rows) per W/m² at each knot (columns).

        The flux is zero before the first knot, and linear between knots.
        """
        age = np.maximum(time[:, None] - knots, 0.0)
        grid = _GRID * age.max()
        step = CubicSpline(grid, lagged(grid, self.step_response(depth, grid), lag, 0.0))
        # Each column is the response to a unit change of flux spread evenly between two knots.
        spread = -np.diff(step.antiderivative()(age), axis=1) / np.diff(knots)
        return -np.diff(np.column_stack([step(age[:, 0]), spread]), axis=1, append=0.0)

    def delay(self, depth: float) -> float:
        """Return roughly how long a change at the surface takes to be felt at this depth."""
        return 0.15 * depth**2 / self.alpha
