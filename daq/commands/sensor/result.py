"""What `sensor` found, as JSON and for people."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from daq.case.probes import Signal
from daq.commands.sensor import figures
from daq.files.run import Run
from daq.report.digits import in_brief, parameter_answer, quantity, to_precision
from daq.report.document import Answer, Block, Document, Figure, Section, Table
from daq.report.provenance import closing, run_title
from daq.report.scales import Scale
from daq.results.budget import budget_sections
from daq.results.estimate import Estimate
from daq.results.left_out import tallies
from fitting.arrays import Array
from fitting.engine.optimum import Optimum
from fitting.methods.sensor.compensation import Fluid
from fitting.methods.sensor.plunges import Plunges
from fitting.methods.sensor.response import Response
from fitting.notices import number
from fitting.parameter import Parameter, converted

_COLUMNS = {"tau": "τ", "t50": "t50", "t63": "t63", "t90": "t90", "t99": "t99", "dead_time": "Dead time"}
# name: (unit shown, how many of it make the SI unit)
_FAMILIAR = {
    "diameter": ("mm", 1e3),
    "phase_lag": ("degrees", 180 / math.pi),
    "amplitude_ratio": ("%", 100.0),
}


@dataclass(frozen=True, kw_only=True, eq=False)
class SensorEstimate(Estimate):
    finding: Response
    fluid: Fluid | None
    run: Run | None
    signal: Signal | None
    period: float | None
    flags: Sequence[str]
    system: str

    @property
    def plunges(self) -> Plunges | None:
        return self.finding if isinstance(self.finding, Plunges) else None

    def _json(self) -> Mapping[str, object]:
        plunges = self.plunges
        steps = [
            {
                "direction": step.direction,
                "initial": step.fit.values["initial"],
                "final": step.fit.values["final"],
                "settled": step.fit.settled,
                "parameters": step.parameters,
            }
            for step in (plunges.steps if plunges else ())
        ]
        return {
            **super()._json(),
            "order": 2 if self.model == "second-order" else 1,
            "probe": self.signal and self.signal.name,
            "steps": steps,
            "spread": plunges and plunges.spread,
            "directions": plunges.directions if plunges else {},
            "fluid": self.fluid,
            "simulated": bool(self.run and self.run.simulated),
        }

    @property
    def _optimum(self) -> Optimum | None:
        steps = self.plunges.steps if self.plunges else ()
        return steps[0].fit.chosen.optimum if len(steps) == 1 else None

    def document(self) -> Document:
        return _document(self)


def _document(estimate: SensorEstimate) -> Document:
    plunges, signal, dynamics = estimate.plunges, estimate.signal, estimate.finding.dynamics
    budget = budget_sections(estimate.parameters, ("tau", "h", "diameter"), estimate.system)
    sections = [*_fluid(estimate), *estimate._undetermined_sections(), *budget]
    if plunges and signal:
        blocks = [
            figures.record_figure(signal, plunges.steps, estimate.system),
            *_repeats(plunges, figures.scale_of(signal, estimate.system)),
        ]
        sections.append(Section("Steps", blocks, in_terminal=len(plunges.steps) > 1))
    plot = partial(figures.draw_step, dynamics, plunges.steps if plunges else ()) if dynamics else None
    if dynamics and plot:
        step = Figure("step", "The response to a unit step.", lambda it: plot(it.subplots()))
        sections += [
            Section("Step response", [step]),
            Section("Frequency response", [figures.frequency_figure(dynamics, estimate.period)]),
        ]
    return Document(
        "Probe response" + (f" in {run_title(estimate.run)}" if estimate.run else ""),
        " · ".join(_subtitle(estimate)),
        [_answer(name, each, estimate.system) for name, each in estimate.parameters.items()],
        estimate.warnings,
        [*sections, *closing("sensor", estimate.run, estimate.flags, estimate.assumptions)],
        partial(_curves, estimate) if plunges or dynamics else None,
        plot,
    )


def _answer(name: str, parameter: Parameter, system: str) -> Answer:
    if name in _FAMILIAR and not (name == "diameter" and system == "us"):
        unit, factor = _FAMILIAR[name]
        parameter = replace(converted(parameter, factor), unit=unit)
    answer = parameter_answer(name, parameter, system)
    return replace(answer, label="diameter for the target") if name == "diameter" else answer


def _subtitle(estimate: SensorEstimate) -> Iterator[str]:
    yield f"Model: {estimate.model}"
    if plunges := estimate.plunges:
        yield f"{len(plunges.steps)} steps" if plunges.steps[1:] else f"one step {plunges.steps[0].direction}"
    if signal := estimate.signal:
        yield f"{signal.clean.time.size:,} readings of {signal.name}"
        yield from tallies([signal])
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
        up, down = (in_brief(plunges.directions[way]) for way in ("up", "down"))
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
    time, scale = signal.clean.time, figures.scale_of(signal, estimate.system)
    unit = f" ({scale.unit})" if signal.unit else ""
    columns = {signal.name: signal.clean.values}
    if plunges := estimate.plunges:
        fitted = columns[f"{signal.name} fitted"] = np.full_like(time, np.nan)
        for step in plunges.steps:
            inside = (time >= step.fit.series.time[0]) & (time <= step.fit.series.time[-1])
            fitted[inside] = step.fit.chosen.optimum.curve(0, time[inside])
    if fluid := estimate.fluid:
        columns.setdefault(f"{signal.name} fitted", fluid.fitted)
        columns |= {"fluid": fluid.values, "fluid low": fluid.low, "fluid high": fluid.high}
    return {"time (s)": time} | {name + unit: scale(values) for name, values in columns.items()}
