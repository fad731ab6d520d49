"""Both time constants of two unlike first-order probes in one flow, with no step.

Both see one fluid, so (1 + τ₁D) T₁ = (1 + τ₂D) T₂. Least squares on that equation is biased, since
the noise in it grows with the unknowns. Passed through one more lag, the RMS of τ₁ and τ₂ weighted by
the probes' noise, its error is white and of one size whatever they are, which removes the bias.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from fitting.arrays import Array, Values
from fitting.engine.problem import Problem, Unknown
from fitting.engine.solution import Solution, estimate
from fitting.methods.sensor.response import Response, known
from fitting.models.relaxation import lagged
from fitting.notices import InputError, Notice
from fitting.parameter import as_quantity
from fitting.signals import readings
from fitting.signals.binning import block_means
from fitting.signals.series import Series

FEWEST_READINGS = 30

_MOST_READINGS = 30_000
_UNEXPLAINED = 3.0  # times the noise


def compare_probes(first: Series, second: Series) -> tuple[Response, int]:
    """Return the response of the quicker probe, whose lag is the easier to undo, and which one that is."""
    solution = _fit_pair(first, second)
    optimum, names = solution.optimum, solution.optimum.problem.outputs
    quicker = int(optimum.values[names[1]] < optimum.values[names[0]])
    # Like probes differ only by noise, which can pass for two lags shorter than the sampling.
    shortest = float(np.median(np.diff(optimum.problem.series[0].time))) / 2
    found = {name: each for name, each in solution.parameters.items() if each.value > shortest}
    tau = found.get(names[quicker])
    response = known(as_quantity(tau)) if tau else Response(parameters={})
    parameters = {**found, **response.parameters, **({"tau": tau} if tau else {})}
    reason = (
        "The two probes do not give both time constants: they must differ in speed, by a factor of two or "
        "so, and the fluid must change about as fast as the quicker one responds."
    )
    poor = optimum.rms > _UNEXPLAINED * readings.scatter(optimum.residuals[0])
    message = "Two first-order lags do not explain how the probes differ: check that both see the same fluid."
    return replace(
        response,
        model="two-probe",
        parameters=parameters,
        undetermined={name: reason for name in (*names, "tau") if name not in parameters},
        rms=optimum.rms,
        warnings=(Notice("poor-fit", message),) if poor else (),
        assumptions=(
            "Both probes are first order, see the same temperature, and differ in calibration by an offset only.",
            f"Figures with no probe's name are for the quicker one, {(first, second)[quicker].name}.",
        ),
    ), quicker


def _predict(
    names: Sequence[str],
    time: Array,
    signals: Sequence[Array],
    variances: Sequence[float],
    values: Values,
    index: int,
    at: Array,
) -> Array:
    taus = np.array([values[name] for name in names])
    common = math.sqrt(np.average(taus**2, weights=variances))
    one, other = (
        tau / common * signal + (1 - tau / common) * lagged(time, signal, common, signal[0])
        for tau, signal in zip(taus, signals, strict=True)
    )
    # The state of the common lag at the first reading is not known, and dies away.
    error = one - other - values["offset"] - values["transient"] * np.exp((time[0] - time) / common)
    return np.interp(at, time, signals[0] - error)


def _fit_pair(first: Series, second: Series) -> Solution:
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
    return estimate(
        Problem(
            (series,),
            partial(_predict, names, time, signals, variances),
            unknowns,
            names,
            starts=starts,
            bins=time.size,
        )
    )
