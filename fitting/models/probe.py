"""A probe as a linear system: (1 + lead s) / ((1 + τ₁ s)(1 + τ₂ s)), or 1 / (1 + τ s)."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from fitting.arrays import Array


@dataclass(frozen=True)
class Dynamics:
    """Two lags in series give an S-shaped step, as a sheath does.

    A `lead` between the two makes them act side by side: a quick rise, then a slow tail.

    >>> probe = Dynamics(2.0)
    >>> round(probe.time_to(0.9), 3), round(probe.bandwidth, 4)
    (4.605, 0.0796)
    """

    slow: float
    fast: float = 0.0
    lead: float = 0.0

    @property
    def lags(self) -> tuple[float, ...]:
        return (self.slow, self.fast) if self.fast else (self.slow,)

    def rise(self, time: Array | float) -> Array:
        """Return the share of a step at time 0 that the probe has followed."""
        time = np.maximum(time, 0.0)
        left = np.exp(-time / self.slow)
        if not self.fast:
            return 1 - left
        # Written with exprel, this holds where the two lags are equal.
        mixing = time / self.fast * special.exprel(time / self.slow - time / self.fast)
        return 1 - left * (1 + (self.fast - self.lead) / self.slow * mixing)

    def time_to(self, share: float) -> float:
        alone = -math.log1p(-share)
        if not self.fast:
            return alone * self.slow
        latest = (alone + 1) * (self.slow + self.fast)
        return optimize.brentq(lambda time: self.rise(time) - share, 0, latest, xtol=1e-13 * self.slow)

    def gain(self, frequency: Array | float) -> Array:
        """Return the amplitude that the probe shows of a unit sine wave."""
        omega = 2 * np.pi * np.asarray(frequency)
        return (
            np.hypot(1, omega * self.lead) / np.hypot(1, omega * self.slow) / np.hypot(1, omega * self.fast)
        )

    def phase_lag(self, frequency: Array | float) -> Array:
        """Return how far the probe trails a sine wave, in radians."""
        omega = 2 * np.pi * np.asarray(frequency)
        return np.arctan(omega * self.slow) + np.arctan(omega * self.fast) - np.arctan(omega * self.lead)

    @property
    def bandwidth(self) -> float:
        """Return the frequency at which the amplitude has fallen to 1/√2, in hertz."""
        # gain² = 1/2 is a quadratic in ω².
        middle, product = self.slow**2 + self.fast**2 - 2 * self.lead**2, self.slow * self.fast
        return math.sqrt(2 / (middle + math.hypot(middle, 2 * product))) / (2 * math.pi)
