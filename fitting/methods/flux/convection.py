"""h from the flux and the difference between the fluid and the surface."""

from dataclasses import dataclass, replace

import numpy as np

from fitting.arrays import Array, Mask
from fitting.engine.intervals import Band
from fitting.engine.ratios import ratio_reaches
from fitting.methods.flux.inversion import FLUID, FLUX, SURFACE, SurfaceHistory
from fitting.methods.flux.peak import Peak
from fitting.notices import InputError

UPHILL = (
    "Heat does not always flow from the warmer of fluid and surface to the colder: check the ambient, "
    "the probes' positions and the properties."
)

_LEAST_DIFFERENCE = 0.03  # of the largest between fluid and surface; below it, h is mostly noise
_BEGUN = 0.05  # of the surface's whole change


@dataclass(frozen=True, eq=False)
class Convection:
    history: SurfaceHistory
    curves: Array
    clear: Mask  # the times at which there is an h

    @classmethod
    def of(cls, history: SurfaceHistory, curves: Array, draws: Array) -> "Convection":
        """Find when the curves give an h, or raise InputError with why they never do."""
        if np.isnan(curves[FLUID]).any():
            raise InputError(
                "h is not determined: give the fluid's temperature with `ambient=` or `ambient_column=`."
            )
        size = np.abs(_difference(curves))
        clear = size > np.maximum(_LEAST_DIFFERENCE * size.max(), 5 * _difference(draws).std(axis=0))
        # A body that waits to be plunged has a difference and no flux, which says nothing of h.
        moved = np.abs(history.temperature - history.initial)
        clear &= np.maximum.accumulate(moved > max(_BEGUN * moved.max(), 3 * history.found.noise))
        found = cls(history, curves, clear)
        if not history.flux @ found._weights > 0:
            raise InputError(f"h is not determined. {UPHILL}")
        return found

    def mean(self, curves: Array) -> Array:
        """Return the mean h, weighted by the difference in temperature."""
        return curves[..., FLUX, :] @ self._weights / (_difference(curves) @ self._weights)

    def band(self, draws: Array, errors: Array) -> Band:
        """Return h against time, with the spread of these draws, and overall these independent errors too."""
        kept = np.where(self.clear, 1.0, np.nan)
        flux, difference = self.curves[FLUX], _difference(self.curves) * kept
        band = Band.of_draws(flux / difference, draws[:, FLUX] / (_difference(draws) * kept))
        below, above = ratio_reaches(flux, difference, errors[:, FLUX], _difference(errors))
        # The rig's errors alone never make a positive h negative.
        room = np.sqrt(np.abs(band.low * band.high))
        return band.with_doubt(np.where(band.low > 0, np.minimum(below, room), below), above)

    def smear(self, peak: Peak) -> float:
        """Return what the mean may have lost to a flux that leapt to its peak at a moment that was not given.

        Smoothing moves some of that heat to before the plunge, where it is not counted.
        """
        later = self.clear & (self.history.time > peak.time + 2 * peak.blur)
        if not peak.index or peak.leap is None or not later.any():
            return 0.0
        return float(replace(self, clear=later).mean(self.curves) - self.mean(self.curves))

    @property
    def _weights(self) -> Array:
        return np.gradient(self.history.time) * np.sign(_difference(self.curves)) * self.clear


def _difference(curves: Array) -> Array:
    return curves[..., FLUID, :] - curves[..., SURFACE, :]
