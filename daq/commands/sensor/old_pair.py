"""Two probes in one flow, as a finding about the quicker of them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from daq.commands.sensor.old_signals import Signal
from fitting.methods.sensor.pair import fit_pair
from fitting.methods.sensor.response import Finding, as_quantity, known
from fitting.notices import InputError, Notice
from fitting.signals import readings

_UNEXPLAINED = 3.0  # times the noise


def compare_probes(signals: Sequence[Signal]) -> tuple[Finding, Signal]:
    """Return the finding, and the quicker probe, whose lag is the easier to undo."""
    first, second = signals
    if first.unit != second.unit:
        raise InputError(
            f"{first.name} and {second.name} differ in unit: convert them with `thermodaq convert`."
        )
    solution = fit_pair(first.series, second.series)
    quicker = min(signals, key=lambda each: solution.optimum.values[f"tau:{each.name}"])
    # Like probes differ only by noise, which can pass for two lags shorter than the sampling.
    shortest = float(np.median(np.diff(solution.optimum.problem.series[0].time))) / 2
    found = {name: each for name, each in solution.parameters.items() if each.value > shortest}
    tau = found.get(f"tau:{quicker.name}")
    finding = known(as_quantity(tau)) if tau else Finding()
    reason = (
        "The two probes do not give both time constants: they must differ in speed, by a factor of two or "
        "so, and the fluid must change about as fast as the quicker one responds."
    )
    warnings = []
    if solution.optimum.rms > _UNEXPLAINED * readings.scatter(solution.optimum.residuals[0]):
        message = (
            "Two first-order lags do not explain how the probes differ: check that both see the same fluid."
        )
        warnings.append(Notice("poor-fit", message))
    return replace(
        finding,
        model="two-probe",
        parameters={**found, **finding.parameters, **({"tau": tau} if tau else {})},
        undetermined=dict.fromkeys(
            [
                *(name for name in solution.optimum.problem.outputs if name not in found),
                *([] if tau else ["tau"]),
            ],
            reason,
        ),
        rms=solution.optimum.rms,
        warnings=tuple(warnings),
        assumptions=(
            "Both probes are first order, see the same temperature, and differ in calibration by an offset "
            "only.",
            f"Figures with no probe's name are for the quicker one, {quicker.name}.",
        ),
    ), quicker
