"""Both time constants of two unlike first-order probes in one flow, with no step.

Both see one fluid, so (1 + τ₁D) T₁ = (1 + τ₂D) T₂. Least squares on that equation is biased, since
the noise in it grows with the unknowns. Passed through one more lag, the RMS of τ₁ and τ₂ weighted by
the probes' noise, its error is white and of one size whatever they are, which removes the bias.
"""

import math

import numpy as np

from fitting.arrays import Array, Values
from fitting.engine.problem import Problem, Series, Unknown
from fitting.engine.solution import Solution, estimate
from fitting.models.relaxation import lagged
from fitting.notices import InputError
from fitting.signals import readings
from fitting.signals.binning import block_means

FEWEST_READINGS = 30

_MOST_READINGS = 30_000


def fit_pair(first: Series, second: Series) -> Solution:
    """Return `tau:NAME` for each probe. They may be read at different times, and differ by an offset."""
    time = np.unique(first.time[(first.time >= second.time[0]) & (first.time <= second.time[-1])])
    if min(time.size, second.time.size) < FEWEST_READINGS:
        raise InputError(
            f"{first.name} and {second.name} have fewer than {FEWEST_READINGS} readings over the same time: "
            "record both together for longer."
        )
    signals = [
        block_means(np.interp(time, each.time, each.values), _MOST_READINGS) for each in (first, second)
    ]
    time = block_means(time, _MOST_READINGS)
    names, extent = (f"tau:{first.name}", f"tau:{second.name}"), float(np.ptp(signals))
    variances = [max(readings.scatter(each), 1e-6 * extent) ** 2 for each in signals]

    def predict(values: Values, index: int, at: Array) -> Array:
        taus = np.array([values[name] for name in names])
        common = math.sqrt(np.average(taus**2, weights=variances))
        one, other = (
            tau / common * signal + (1 - tau / common) * lagged(time, signal, common, signal[0])
            for tau, signal in zip(taus, signals, strict=True)
        )
        # The state of the common lag at the first reading is not known, and dies away.
        error = one - other - values["offset"] - values["transient"] * np.exp((time[0] - time) / common)
        return np.interp(at, time, signals[0] - error)

    shortest, longest = float(np.median(np.diff(time))) / 20, float(np.ptp(time))
    unknowns = (
        *(Unknown(name, math.sqrt(shortest * longest), shortest, longest, log=True) for name in names),
        *(Unknown(name, 0.0, -2 * extent, 2 * extent) for name in ("offset", "transient")),
    )
    starts = tuple(
        dict(zip(names, (tau, tau * ratio), strict=True))
        for tau in np.geomspace(10 * shortest, longest / 10, 5)
        for ratio in (0.4, 2.5)
    )
    series = Series(first.name, time, signals[0])
    # The prediction holds the readings' own noise, so it is not smooth enough to be binned.
    return estimate(Problem((series,), predict, unknowns, names, starts=starts, bins=time.size))
