"""The surface heat flux that explains what probes inside a body read: the inverse conduction problem."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from fitting.arrays import Array
from fitting.engine.regularisation import LinearProblem, differences
from fitting.models.surface_flux import Solid
from fitting.notices import InputError
from fitting.signals import readings
from fitting.signals.series import Series

FEWEST_READINGS = 10

_KNOTS = 300
_ROWS = 900  # for each probe
# No model of a real body is believed beyond this share of the readings' range.
_MODEL_ACCURACY = 2e-4


@dataclass(frozen=True, eq=False)
class BuriedProbe:
    series: Series
    depth: float


@dataclass(frozen=True, eq=False)
class SurfaceHistory:
    """Flux is positive into the body. Draws are equally likely histories, one in each row."""

    time: Array
    flux: Array
    temperature: Array
    flux_draws: Array
    temperature_draws: Array
    initial: float
    fitted: tuple[Series, ...]  # what each probe should have read
    noise: float
    blur: Array  # at each time, over how long the smoothing spreads a change

    def rounding(self, peak: int) -> float:
        """Return what the smoothing would have taken off the flux at this index, were it a sharp peak."""
        sign, at = math.copysign(1.0, self.flux[peak]), self.time[peak]
        tips = []
        for reach in (-self.blur[peak], self.blur[peak]):
            near, far = sign * np.interp([at + reach, at + 2 * reach], self.time, self.flux)
            tips.append(float(2 * near - far))
        return sign * max(max(tips) - abs(float(self.flux[peak])), 0.0)


def recover_surface(
    solid: Solid,
    probes: Sequence[BuriedProbe],
    *,
    start: float | None = None,
    initial: float | None = None,
    lag: float = 0.0,
    noise: float = 0.0,
) -> SurfaceHistory:
    """Return the surface's history, for a body that was at one temperature until `start`.

    `initial` is estimated unless it is given. The readings' noise is too, and is at least `noise`.
    """
    nearest = min(probes, key=lambda probe: probe.depth)
    knots = _knots(solid, nearest, max(probe.series.time[-1] for probe in probes), start, lag)
    times, means, counts = zip(*(_averaged(probe.series, knots) for probe in probes), strict=True)
    designs = [
        solid.sensitivity(probe.depth, knots, time, lag) for probe, time in zip(probes, times, strict=True)
    ]
    design, measured, count = np.vstack(designs), np.concatenate(means), np.concatenate(counts)
    # The best initial temperature is `level - offsets @ flux`, so it drops out of the problem.
    level = np.average(measured, weights=count) if initial is None else initial
    offsets = np.average(design, axis=0, weights=count) if initial is None else np.zeros(knots.size)
    least = max(
        noise,
        _MODEL_ACCURACY * (np.ptp(measured) or 1.0) * math.sqrt(np.median(count)),
        readings.step_size(nearest.series.values) / math.sqrt(12),
    )
    weights = np.sqrt(count)
    problem = LinearProblem((design - offsets) * weights[:, None], (measured - level) * weights, least)
    smoothed = problem.adapted(problem.best([differences(order) for order in (1, 2)]))
    flux = smoothed.solution
    draws = flux + np.array(list(smoothed.deviations()))
    to_surface = solid.sensitivity(0.0, knots, knots) - offsets
    first = float(level - offsets @ flux)
    fitted = tuple(
        Series(probe.series.name, time, first + each @ flux)
        for probe, time, each in zip(probes, times, designs, strict=True)
    )
    surface, surface_draws = level + to_surface @ flux, level + draws @ to_surface.T
    return SurfaceHistory(
        knots, flux, surface, draws, surface_draws, first, fitted, smoothed.noise, _blur(knots, draws)
    )


def _blur(time: Array, draws: Array) -> Array:
    """Return the distance from each time to the nearest one whose error does not go with its own."""
    apart = np.abs(time[:, None] - time)
    return np.where(np.cov(draws, rowvar=False) < 0, apart, np.ptp(time)).min(axis=1)


def _knots(solid: Solid, probe: BuriedProbe, end: float, start: float | None, lag: float) -> Array:
    """Return the times at which to find the flux: each reading's, or fewer where little happens."""
    series = probe.series
    start = float(series.time[0]) if start is None else start
    later = np.unique(series.time[series.time > start])
    if later.size < FEWEST_READINGS:
        raise InputError(
            f"{series.name} has {later.size} readings after the start, and finding a flux takes at least "
            f"{FEWEST_READINGS}: record for longer or faster, or check `start=`."
        )
    delay = solid.delay(probe.depth) + lag
    if end - start < delay:
        raise InputError(
            f"Heat takes about {delay:.3g} s to reach {series.name}, and the record lasts {end - start:.3g} "
            "s: check the probe's position and the body's size and properties, with their units."
        )
    time = np.unique(np.concatenate([[start], later, [end]]))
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


def _averaged(series: Series, knots: Array) -> tuple[Array, Array, Array]:
    """Return the mean time, mean reading and count in each of a few bins between every two knots."""
    first: NDArray[np.intp] = np.arange(series.time.size)
    if first.size > _ROWS:
        edges = np.interp(np.linspace(0, knots.size - 1, _ROWS)[:-1], np.arange(knots.size), knots)
        first = np.union1d(0, np.searchsorted(series.time[:-1], edges))
    count = np.diff(first, append=series.time.size).astype(float)
    return np.add.reduceat(series.time, first) / count, np.add.reduceat(series.values, first) / count, count
