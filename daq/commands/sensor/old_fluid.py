"""The fluid's temperature at each of a probe's readings."""

from dataclasses import dataclass

import numpy as np

from fitting.arrays import Array
from fitting.engine.problem import Series
from fitting.methods.sensor.compensation import compensate
from fitting.models.probe import Dynamics


@dataclass(frozen=True, eq=False)
class Fluid:
    """In the probe's unit. `low` and `high` bound a 95 % band."""

    time: Array
    measured: Array
    fitted: Array  # what the probe should have read
    values: Array
    low: Array
    high: Array
    noise: float


def reconstruct(series: Series, dynamics: Dynamics, doubt: float, noise: float) -> Fluid:
    """Undo the probe's lag, whose relative standard error is `doubt`."""
    found = compensate(series, dynamics, noise)
    fluid, fitted = found.fluid(series.time), found.reading(series.time)
    # The correction is proportional to the lag, and so is its share of the error.
    reach = 1.96 * np.hypot(found.stderr(series.time), doubt * (fluid - fitted))
    return Fluid(
        series.time, series.values, fitted, fluid, fluid - reach, fluid + reach, found.smoothed.noise
    )
