"""h over each interval of a run, from the heat that the body gained in it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from fitting.arrays import Array
from fitting.glossary import term
from fitting.methods.transient.fit import Fit
from fitting.models.bodies import MEAN, SURFACE
from fitting.parameter import Parameter

MOST_INTERVALS = 200

_STEPS = 32
_LEAST_DRIVE = 5.0  # residual RMS; nearer the ambient, h is mostly noise


@dataclass(frozen=True)
class Interval:
    start: float
    end: float
    h: float


def has_heat_balance(fit: Fit) -> bool:
    """Whether one surface temperature and the heat capacity are known, and h is all that moves heat."""
    model = fit.setup.model
    one_surface = not fit.setup.conducts or (len(model.body.axes) == 1 and model.body.bounded)
    return (
        one_surface and set(model.needs) <= {"tau", "alpha", "biot", "ambient"} and "h" in fit.optimum.values
    )


def h_by_interval(fit: Fit, edges: Array) -> list[Interval]:
    """Return h = ρc (V/A) ΔT_mean / ∫(T∞ - T_surface) dt between each pair of edges.

    No probe reads the mean or the very surface, so each is the fitted value plus what the probes
    read above their own fitted values.
    """
    setup, optimum = fit.setup, fit.optimum
    values = optimum.values
    capacity = values.get("capacity_per_area") or values["heat_capacity"] * values["volume_per_area"]
    excess = np.mean(
        [
            _near(each.time, residuals, edges)
            for each, residuals in zip(setup.series, optimum.residuals, strict=True)
        ],
        axis=0,
    )
    gained = np.diff(setup.temperature(values, MEAN, edges) + excess)
    found = []
    for i, (start, end) in enumerate(zip(edges[:-1].tolist(), edges[1:].tolist(), strict=True)):
        time = start + (np.arange(_STEPS) + 0.5) * (end - start) / _STEPS
        surface = setup.temperature(values, SURFACE, time) + excess[i : i + 2].mean()
        drive = float(np.mean(setup.surroundings(values, time) - surface))
        if abs(drive) > _LEAST_DRIVE * optimum.rms:
            found.append(Interval(start, end, capacity * float(gained[i]) / (drive * (end - start))))
    return found


def mean_h(intervals: Sequence[Interval]) -> Parameter:
    """Return the plain mean, with the uncertainty that the intervals' own scatter gives it."""
    each = np.array([interval.h for interval in intervals])
    mean, unit = float(each.mean()), term("h").unit
    if each.size < 3:
        return Parameter(mean, None, None, unit)
    stderr = float(each.std(ddof=1) / np.sqrt(each.size))
    reach = float(special.stdtrit(each.size - 1, 0.975)) * stderr
    return Parameter(mean, stderr, (mean - reach, mean + reach), unit)


def _near(time: Array, residuals: Array, edges: Array) -> Array:
    """Return the mean residual around each edge, or between the readings on either side of it."""
    reach = float(np.diff(edges).min()) / 4
    first, last = np.searchsorted(time, edges - reach), np.searchsorted(time, edges + reach)
    sums = np.concatenate([[0.0], np.cumsum(residuals)])
    means = (sums[last] - sums[first]) / np.maximum(last - first, 1)
    return np.where(last > first, means, np.interp(edges, time, residuals))
