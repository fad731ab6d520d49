"""One number from the curves, with its two intervals and their budget."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

import numpy as np

from fitting.arrays import Array
from fitting.engine.intervals import NOISE, with_bias, with_doubt, with_overall
from fitting.methods.flux.inversion import Errors
from fitting.parameter import Z95, Parameter

SMOOTHING = "smoothing"  # a source in a budget


@dataclass(frozen=True)
class Measure:
    of: Callable[[Array], Array]  # curves, or draws of them
    # How far smoothing may have moved it, to one side each, beyond what these errors cover.
    biases: Callable[[Array], Iterable[float]] = lambda errors: ()

    def completed(
        self, found: Parameter, curves: Array, noisy: Array, stated: Errors, unstated: Errors
    ) -> Parameter:
        """Return a parameter that covers noise and stated errors, with its smoothing, `overall` and budget."""
        budget = {source: self._effect(curves, error) ** 2 for source, error in stated.items()}
        wider = found = found._with(budget={NOISE: float(self.of(noisy).var()), **budget})
        found = self._unsmoothed(found, stacked(stated, curves))
        if not unstated:
            return found
        for source, error in unstated.items():
            wider = with_doubt(wider, source, Z95 * self._effect(curves, error))
        # A bias adds to the whole reach, as it does to that of `interval`, and not in quadrature.
        wider = self._unsmoothed(replace(wider, interval=wider.overall), stacked(stated | unstated, curves))
        return with_overall(found, wider)

    def _effect(self, curves: Array, error: Array) -> float:
        return abs(float(self.of(curves + error / 2) - self.of(curves - error / 2)))

    def _unsmoothed(self, found: Parameter, errors: Array) -> Parameter:
        for bias in filter(None, self.biases(errors)):
            found = with_bias(found, SMOOTHING, bias)
        return found


def stacked(errors: Errors, curves: Array) -> Array:
    """Return the errors as one array, which keeps the curves' shape even if there are none."""
    return np.reshape(list(errors.values()), (-1, *curves.shape))
