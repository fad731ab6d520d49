"""The largest flux, and what smoothing may have done to it."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fitting.arrays import Array, Mask
from fitting.engine.intervals import reach_of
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
        return float(
            np.where(errors[:, self.index] @ errors < 0, np.abs(time - self.time), np.ptp(time)).min()
        )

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

    def biases(self, errors: Array) -> Interval:
        """Return how much further down and up an interval must reach, to hold the peak before it was smoothed.

        The interval covers the noise and these errors of the flux, one in each row.
        """
        flux = self.history.flux
        covered = float(reach_of(self._draws[:, self.index].std(), *errors[:, self.index]))
        if self.leap is None:
            below = above = self._rounding()
        else:
            below, above = self._at_leap(self.leap, errors)
            below, above = below + covered, above - covered
        hidden = 0.0
        if errors.any():
            # A probe that is deeper or slower than it is said to be hides an earlier, higher peak.
            sign = math.copysign(1.0, flux[self.index])
            highest = (sign * flux + reach_of(*errors))[: self.index + 1].max()
            highest = min(highest, 2 * abs(flux[self.index]))  # beyond which the band is only ringing
            hidden = sign * max(float(highest - abs(flux[self.index])) - covered, 0.0)
        return min(below, hidden, 0.0), max(above, hidden, 0.0)

    def _rounding(self) -> float:
        """Return what the smoothing would have taken off the flux, were the peak a sharp corner."""
        time, flux = self.history.time, self.history.flux
        sign, tips = math.copysign(1.0, flux[self.index]), []
        for reach in (-self.blur, self.blur):
            near, far = sign * np.interp([self.time + reach, self.time + 2 * reach], time, flux)
            tips.append(float(2 * near - far))
        return sign * max(max(tips) - abs(float(flux[self.index])), 0.0)

    def _at_leap(self, leap: float, errors: Array) -> Interval:
        """Return how far from the peak the flux may have been at its leap, judged from the flank that follows.

        Smoothing overshoots a step, and misses the cusp of a quench, whose flux falls as √t at first.
        """
        roots = np.sqrt(self.history.time[self._flank] - leap)
        straight, bent = (np.linalg.pinv(np.vander(roots / roots[-1], terms))[-1] for terms in (2, 3))
        # The bend is too noisy to rely on, so it only shows how far the straight line may be off.
        tips = np.array([straight, bent]) @ self.history.flux[self._flank] - self.history.flux[self.index]
        reach = reach_of((self._draws[:, self._flank] @ straight).std(), *errors[:, self._flank] @ straight)
        return float(tips.min() - reach), float(tips.max() + reach)

    @property
    def _draws(self) -> Array:
        return self.history.found.draws[:, :-1]

    @cached_property
    def _flank(self) -> Mask:
        since = self.history.time - self.time
        return (since >= self.blur) & (since <= _FLANK * self.blur)
