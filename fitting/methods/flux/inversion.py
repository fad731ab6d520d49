"""The surface heat flux that explains what probes inside a body read: the inverse conduction problem."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from fitting.arrays import Array
from fitting.engine.deconvolution import Deconvolved, Record
from fitting.engine.regularisation import differences
from fitting.models.surface_flux import Solid
from fitting.notices import InputError
from fitting.signals import readings
from fitting.signals.binning import Bins
from fitting.signals.series import Series

FEWEST_READINGS = 10
# Curves against time are kept as these rows of one array. The last is the ambient.
FLUX, SURFACE, FLUID = range(3)
Errors = dict[str, Array]  # for each source, how far one standard deviation moves the curves

_KNOTS = 300
_ROWS = 900  # for each probe
# No model of a real body is believed beyond this share of the readings' range.
_MODEL_ACCURACY = 2e-4


@dataclass(frozen=True, eq=False)
class BuriedProbe:
    series: Series
    depth: float
    lag: float = 0.0


@dataclass(frozen=True, eq=False)
class SurfaceHistory:
    """Flux is positive into the body."""

    time: Array
    found: Deconvolved
    to_surface: Array  # the surface's rise for each W/m² at each time
    fitted: tuple[Series, ...]  # what each probe should have read
    closest: tuple[Series, ...]  # the same, were the noise white

    @property
    def flux(self) -> Array:
        return self.found.solution[:-1]

    @property
    def initial(self) -> float:
        return float(self.found.solution[-1])

    @cached_property
    def temperature(self) -> Array:
        return self.curves(self.found.solution)[1]

    def curves(self, solutions: Array) -> Array:
        """Return the flux and the surface's temperature, on the last axis but one, that solutions stand for."""
        flux, initial = solutions[..., :-1], solutions[..., -1:]
        return np.stack([flux, initial + flux @ self.to_surface.T], axis=-2)


def recover_surface(
    solid: Solid,
    probes: Sequence[BuriedProbe],
    *,
    start: float | None = None,
    initial: float | None = None,
    noise: float = 0.0,
    assume_white: bool = False,
) -> SurfaceHistory:
    """Return the surface's history, for a body that was at one temperature until `start`.

    `initial` is estimated unless it is given. The readings' noise is too, and is at least `noise`.
    """
    nearest = min(probes, key=lambda probe: probe.depth)
    knots = _knots(solid, nearest, np.concatenate([probe.series.time for probe in probes]), start)
    bins = [_averaged(probe.series, knots) for probe in probes]
    design = np.vstack(
        [
            solid.sensitivity(probe.depth, knots, each.time, probe.lag)
            for probe, each in zip(probes, bins, strict=True)
        ]
    )
    measured, count = (np.concatenate([getattr(each, name) for each in bins]) for name in ("values", "count"))
    least = max(
        noise,
        _MODEL_ACCURACY * (np.ptp(measured) or 1.0) * math.sqrt(np.median(count)),
        readings.step_size(nearest.series.values) / math.sqrt(12),
    )
    found = Record(bins, design, initial, least).deconvolved(
        [differences(order) for order in (1, 2)], assume_white
    )
    to_surface = solid.sensitivity(0.0, knots, knots)

    def read(solution: Array) -> tuple[Series, ...]:
        ends = np.cumsum([each.time.size for each in bins[:-1]], dtype=int)
        parts = np.split(solution[-1] + design @ solution[:-1], ends)
        return tuple(
            Series(probe.series.name, each.time, part)
            for probe, each, part in zip(probes, bins, parts, strict=True)
        )

    return SurfaceHistory(knots, found, to_surface, read(found.solution), read(found.closest))


def _knots(solid: Solid, probe: BuriedProbe, read: Array, start: float | None) -> Array:
    """Return the times at which to find the flux: each reading's, or fewer where little happens.

    `probe` is the nearest to the surface, and `read` holds the times of every probe's readings.
    """
    series, end = probe.series, float(read.max())
    start = float(series.time[0]) if start is None else start
    later = np.unique(series.time[series.time > start])
    if later.size < FEWEST_READINGS:
        raise InputError(
            f"{series.name} has {later.size} readings after the start, and finding a flux takes at least "
            f"{FEWEST_READINGS}: record for longer or faster, or check `start=`."
        )
    delay = solid.delay(probe.depth) + probe.lag
    if end - start < delay:
        raise InputError(
            f"Heat takes about {delay:.3g} s to reach {series.name}, and the record lasts {end - start:.3g} "
            "s: check the probe's position and the body's size and properties, with their units."
        )
    # Where this probe is long out of action, as when it is pinned, the others still show the flux.
    others = np.setdiff1d(read[read > start], later)
    gap = np.searchsorted(later, others)
    long = np.bincount(gap, minlength=1) > FEWEST_READINGS
    time = np.unique(np.concatenate([[start], later, others[long[gap]], [end]]))
    if time.size <= _KNOTS:
        return time
    # Half the knots are spread evenly. The rest go where the readings move, and just before that.
    window = max(time.size // _KNOTS, int(np.searchsorted(time, start + 2 * delay)), 3)
    level = ndimage.uniform_filter1d(np.interp(time, series.time, series.values), window, mode="nearest")
    movement = np.abs(ndimage.uniform_filter1d(np.diff(level), window, mode="nearest"))
    movement = ndimage.maximum_filter1d(movement, 2 * window)
    progress = np.concatenate([[0.0], np.cumsum(movement + (movement.mean() or 1.0))])
    knots = np.interp(np.linspace(0, progress[-1], _KNOTS), progress, time)
    # The penalty counts knots, not seconds, so their spacing must change gently.
    steps = ndimage.gaussian_filter1d(np.diff(knots), 2.0)
    return np.concatenate([[start], start + np.cumsum(steps[:-1]), [end]])


def _averaged(series: Series, knots: Array) -> Bins:
    """Return the readings in a few bins between every two knots."""
    first: NDArray[np.intp] = np.arange(series.time.size)
    if first.size > _ROWS:
        edges = np.interp(np.linspace(0, knots.size - 1, _ROWS)[:-1], np.arange(knots.size), knots)
        first = np.union1d(0, np.searchsorted(series.time[:-1], edges))
    count = np.diff(first, append=series.time.size).astype(float)
    time, values = (np.add.reduceat(each, first) / count for each in (series.time, series.values))
    within = series.time - np.repeat(time, count.astype(np.intp))
    return Bins(time, np.sqrt(np.add.reduceat(within**2, first) / count), values, count)
