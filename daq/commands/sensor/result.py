"""The result of `sensor`, laid out for people."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from daq.commands.sensor import figures
from daq.report.closing import closing, run_title
from daq.report.digits import number, parameter_answer, quantity, to_precision
from daq.report.document import Answer, Block, Document, Section, Table
from daq.report.scales import Scale
from fitting.arrays import Array
from fitting.methods.sensor.plunges import Plunges
from fitting.parameter import Parameter

if TYPE_CHECKING:
    from daq.commands.sensor.function import SensorEstimate

_COLUMNS = {"tau": "τ", "t50": "t50", "t63": "t63", "t90": "t90", "t99": "t99", "dead_time": "Dead time"}
# name: (unit shown, how many of it make the SI unit)
_FAMILIAR = {
    "diameter": ("mm", 1e3),
    "phase_lag": ("degrees", 180 / math.pi),
    "amplitude_ratio": ("%", 100.0),
}


def sensor_document(estimate: SensorEstimate) -> Document:
    plunges, signal, dynamics = estimate.plunges, estimate.signal, estimate.finding.dynamics
    sections = [*_fluid(estimate), *estimate._undetermined_sections()]
    if plunges and signal:
        blocks = [
            figures.record_figure(signal, plunges.steps, estimate.system),
            *_repeats(plunges, signal.scale(estimate.system)),
        ]
        sections.append(Section("Steps", blocks, in_terminal=len(plunges.steps) > 1))
    if dynamics:
        sections += [
            Section("Step response", [figures.step_figure(dynamics, plunges.steps if plunges else ())]),
            Section("Frequency response", [figures.frequency_figure(dynamics, estimate.period)]),
        ]
    return Document(
        "Probe response" + (f" in {run_title(estimate.run)}" if estimate.run else ""),
        " · ".join(_subtitle(estimate)),
        [_answer(name, each, estimate.system) for name, each in estimate.parameters.items()],
        estimate.warnings,
        [*sections, *closing("sensor", estimate.run, estimate.flags, estimate.assumptions)],
        partial(_curves, estimate) if plunges or dynamics else None,
    )


def _answer(name: str, parameter: Parameter, system: str) -> Answer:
    if name in _FAMILIAR and not (name == "diameter" and system == "us"):
        unit, factor = _FAMILIAR[name]
        interval = parameter.interval and (parameter.interval[0] * factor, parameter.interval[1] * factor)
        parameter = Parameter(
            parameter.value * factor, parameter.stderr and parameter.stderr * factor, interval, unit
        )
    answer = parameter_answer(name, parameter, system)
    return replace(answer, label="diameter for the target") if name == "diameter" else answer


def _subtitle(estimate: SensorEstimate) -> Iterator[str]:
    yield f"Model: {estimate.model}"
    if plunges := estimate.plunges:
        yield f"{len(plunges.steps)} steps" if plunges.steps[1:] else f"one step {plunges.steps[0].direction}"
    if signal := estimate.signal:
        yield f"{signal.series.time.size:,} readings of {signal.name}"
        if signal.spikes:
            yield f"{signal.spikes:,} left out as spikes"
        if estimate.rms is not None:
            yield f"RMS residual {_difference(estimate.rms, signal.unit, estimate.system)}"


def _difference(value: float, unit: str, system: str) -> str:
    return quantity(value, "K", system, 2) if unit == "C" else quantity(value, unit, digits=2)


def _repeats(plunges: Plunges, scale: Scale) -> Iterator[Block]:
    names = [name for name in _COLUMNS if any(name in step.parameters for step in plunges.steps)]
    rows = []
    for index, step in enumerate(plunges.steps, start=1):
        levels = (scale(step.fit.values[name]) for name in ("initial", "final"))
        times = (step.parameters[name].value if name in step.parameters else None for name in names)
        grain = plunges.steps[0].fit.dynamics.slow / 10
        rows.append(
            [
                str(index),
                to_precision(step.start, grain, step.start),
                *(to_precision(each, abs(plunges.steps[0].fit.size) / 100, each) for each in levels),
                *("–" if each is None else to_precision(each, grain, each) for each in times),
            ]
        )
    yield Table(
        [
            "Step",
            "Start (s)",
            scale.heading("From"),
            scale.heading("To"),
            *(f"{_COLUMNS[name]} (s)" for name in names),
        ],
        rows,
    )
    if plunges.spread is not None:
        share = plunges.spread / plunges.parameters["tau"].value
        yield f"From step to step τ has a standard deviation of {number(plunges.spread, 2)} s ({share:.1%})."
    if len(plunges.directions) > 1:
        up, down = (parameter_answer("tau", plunges.directions[way]).value for way in ("up", "down"))
        yield f"τ is {up} going up (heating) and {down} going down (cooling)."


def _fluid(estimate: SensorEstimate) -> Iterator[Section]:
    if (fluid := estimate.fluid) and (signal := estimate.signal):
        largest, band, noise = (
            _difference(float(each), signal.unit, estimate.system)
            for each in (
                np.abs(fluid.values - fluid.measured).max(),
                np.median(fluid.high - fluid.values),
                fluid.noise,
            )
        )
        text = (
            f"The probe was up to {largest} from the fluid. With noise of {noise}, the fluid is recovered to "
            f"about ±{band} (95 %). Save it with --report fluid.csv."
        )
        yield Section(
            "The fluid", [text, figures.fluid_figure(signal, fluid, estimate.system)], in_terminal=True
        )


def _curves(estimate: SensorEstimate) -> dict[str, Array]:
    if (signal := estimate.signal) is None:
        assert estimate.finding.dynamics
        time = np.linspace(0, 1.3 * estimate.finding.dynamics.time_to(0.99), 200)
        return {"time (s)": time, "predicted share": estimate.finding.dynamics.rise(time)}
    time, scale = signal.series.time, signal.scale(estimate.system)
    unit = f" ({scale.unit})" if signal.unit else ""
    columns = {signal.name: signal.series.values}
    if plunges := estimate.plunges:
        fitted = columns[f"{signal.name} fitted"] = np.full_like(time, np.nan)
        for step in plunges.steps:
            inside = (time >= step.fit.series.time[0]) & (time <= step.fit.series.time[-1])
            fitted[inside] = step.fit.chosen.optimum.curve(0, time[inside])
    if fluid := estimate.fluid:
        columns.setdefault(f"{signal.name} fitted", fluid.fitted)
        columns |= {"fluid": fluid.values, "fluid low": fluid.low, "fluid high": fluid.high}
    return {"time (s)": time} | {name + unit: scale(values) for name, values in columns.items()}
