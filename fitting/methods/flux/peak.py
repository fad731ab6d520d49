"""The largest flux, and what smoothing may have done to it."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fitting.arrays import Array
from fitting.engine.intervals import Z95
from fitting.methods.flux.inversion import SurfaceHistory
from fitting.parameter import Interval

_RISE = 3.0  # blurs within which the flux leaps
_BEFORE = 0.25  # of the peak: the most that the flux was before a leap
_FLANK = 8.0  # blurs


@dataclass(frozen=True, eq=False)
class Peak:
    history: SurfaceHistory
    index: int

    @property
    def time(self) -> float:
        return float(self.history.time[self.index])

    @cached_property
    def blur(self) -> float:
        """Over how long the smoothing spreads a change: to the nearest error that does not go with the peak's."""
        time, errors = self.history.time, self._draws - self._draws.mean(axis=0)
        return float(np.where(errors[:, self.index] @ errors < 0, np.abs(time - self.time), np.ptp(time)).min())

    @cached_property
    def leap(self) -> float | None:
        """When the flux leapt to its peak, if it rose more quickly than the smoothing can show."""
        time, share = self.history.time, self.history.flux / (self.history.flux[self.index] or 1.0)
        if np.count_nonzero(self._flank) < 4:
            return None
        if not self.index:
            return self.time
        low = np.flatnonzero(share[: self.index] < _BEFORE)
        if not low.size or self.time - time[low[-1]] > _RISE * self.blur:
            return None
        rise = slice(low[-1], self.index + 1)
        return float(np.interp(0.5, np.maximum.accumulate(share[rise]), time[rise]))

    def rounding(self) -> float:
        """Return what the smoothing would have taken off the flux, were the peak a sharp corner."""
        time, flux = self.history.time, self.history.flux
        sign, tips = math.copysign(1.0, flux[self.index]), []
        for reach in (-self.blur, self.blur):
            near, far = sign * np.interp([self.time + reach, self.time + 2 * reach], time, flux)
            tips.append(float(2 * near - far))
        return sign * max(max(tips) - abs(float(flux[self.index])), 0.0)

    def at_leap(self, leap: float) -> Interval:
        """Return how far from the peak the flux may have been at its leap, judged from the flank that follows.

        Smoothing overshoots a step, and misses the cusp of a quench, whose flux falls as √t at first.
        """
        roots = np.sqrt(self.history.time[self._flank] - leap)
        weights = np.linalg.pinv(np.vander(roots / roots[-1], 3))[-1]
        change = self.history.flux[self._flank] @ weights - self.history.flux[self.index]
        reach = Z95 * (self._draws[:, self._flank] @ weights).std()
        return float(change - reach), float(change + reach)

    @property
    def _draws(self) -> Array:
        return self.history.found.draws[:, :-1]

    @cached_property
    def _flank(self) -> Array:
        since = self.history.time - self.time
        return (since >= self.blur) & (since <= _FLANK * self.blur)
