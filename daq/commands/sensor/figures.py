"""The plots of `sensor`."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from daq.case.probes import Signal
from daq.report.document import Figure
from daq.report.plots import GREY, INK, colour, draw_readings, legend_above, thin, time_axis
from daq.report.scales import Scale
from daq.results.left_out import draw_left_out
from fitting.methods.sensor.compensation import Fluid
from fitting.methods.sensor.plunges import Plunge
from fitting.methods.sensor.steps import RISE_TIMES
from fitting.models.probe import Dynamics
from fitting.notices import number

if TYPE_CHECKING:
    import matplotlib.figure
    from matplotlib.axes import Axes

_DRAWN_STEPS = 12


def scale_of(signal: Signal, system: str) -> Scale:
    """Return the unit that readings are shown in. Only a temperature is converted."""
    return Scale(signal.unit, system if signal.unit == "C" else "si")


def record_figure(signal: Signal, steps: Sequence[Plunge], system: str) -> Figure:
    scale = scale_of(signal, system)

    def draw(figure: "matplotlib.figure.Figure") -> None:
        above, below = figure.subplots(2, 1, sharex=True, height_ratios=(2.6, 1))
        axis = time_axis(float(np.ptp(signal.clean.time)))
        draw_readings(above, axis(signal.clean.time), scale(signal.clean.values), label="measured")
        for step in steps:
            time, optimum = step.fit.series.time, step.fit.chosen.optimum
            grid = np.linspace(time[0], time[-1], 600)
            label = "fitted" if step is steps[0] else None
            above.plot(axis(grid), scale(optimum.curve(0, grid)), color=INK, linewidth=1.1, label=label)
        # Windows overlap, and the later one is kept.
        time = np.concatenate([step.fit.series.time for step in steps])[::-1]
        residuals = np.concatenate([step.fit.chosen.optimum.residuals[0] for step in steps])[::-1]
        time, rows = np.unique(time, return_index=True)
        draw_readings(below, axis(time), scale(residuals[rows]) - scale(0.0))
        below.axhline(0, color=INK, linewidth=0.7)
        draw_left_out(above, [signal], axis, scale)
        above.set_ylabel(scale.heading(signal.name))
        below.set(xlabel=axis.label, ylabel="Measured −\nfitted")
        legend_above(above)

    return Figure(
        "record", "Each step found, with its fit and what that leaves unexplained.", draw, (6.6, 5.4)
    )


def draw_step(dynamics: Dynamics, steps: Sequence[Plunge], axes: "Axes") -> None:
    last = 1.3 * dynamics.time_to(0.99)
    axis, labelled = time_axis(last), set()
    for step in steps[:_DRAWN_STEPS]:
        series = step.fit.series
        shown = series.where(np.abs(series.time - step.start - 0.45 * last) < 0.55 * last)
        share = (shown.values - step.fit.values["initial"]) / step.fit.size
        label = None if step.direction in labelled else f"steps {step.direction}"
        draw_readings(axes, axis(shown.time - step.start), share, step.direction == "down", label=label)
        labelled.add(step.direction)
    grid = np.linspace(-0.1 * last, last, 500)
    axes.plot(axis(grid), dynamics.rise(grid), color=INK, linewidth=1.2, label="response")
    for name, part in RISE_TIMES.items():
        at = axis(dynamics.time_to(part))
        axes.plot(at, part, "o", color=INK, markersize=4)
        text = f"{name} = {number(at, 3)} {axis.unit}"
        axes.annotate(text, (at, part), xytext=(10, -16), textcoords="offset points")
    axes.set(xlabel=f"Time since the response began ({axis.unit})", ylabel="Share of the step")
    axes.legend(loc="lower right")


def frequency_figure(dynamics: Dynamics, period: float | None) -> Figure:
    def draw(figure: "matplotlib.figure.Figure") -> None:
        above, below = figure.subplots(2, 1, sharex=True)
        marks = {f"bandwidth, {number(dynamics.bandwidth, 3)} Hz": dynamics.bandwidth}
        marks |= {f"period of {number(period)} s": 1 / period} if period else {}
        frequency = np.geomspace(min(marks.values()) / 50, max(marks.values()) * 50, 300)
        above.semilogx(frequency, dynamics.gain(frequency), color=colour(0))
        below.semilogx(frequency, np.degrees(dynamics.phase_lag(frequency)), color=colour(0))
        for (label, at), shade in zip(marks.items(), (GREY, colour(1)), strict=False):
            above.axvline(at, color=shade, linestyle="--", linewidth=1, label=label)
            below.axvline(at, color=shade, linestyle="--", linewidth=1)
        above.set(ylabel="Amplitude shown", ylim=(0, 1.05))
        below.set(xlabel="Frequency (Hz)", ylabel="Phase lag (°)")
        legend_above(above)

    return Figure("frequency", "How much of a sine wave the probe shows, and how late.", draw, (6.6, 4.8))


def fluid_figure(signal: Signal, fluid: Fluid, system: str) -> Figure:
    scale = scale_of(signal, system)

    def draw(figure: "matplotlib.figure.Figure") -> None:
        axes, axis = figure.subplots(), time_axis(float(np.ptp(fluid.time)))
        draw_readings(axes, axis(fluid.time), scale(fluid.measured), label="probe")
        rows = thin(fluid.values)
        time, low, high = axis(fluid.time[rows]), scale(fluid.low[rows]), scale(fluid.high[rows])
        axes.plot(time, scale(fluid.values[rows]), color=colour(1), linewidth=1.1, label="fluid")
        axes.fill_between(time, low, high, color=colour(1), alpha=0.25, linewidth=0, label="95 % band")
        axes.set(xlabel=axis.label, ylabel=scale.heading(signal.name))
        legend_above(axes)

    return Figure("fluid", "What the probe read, and what the fluid must have done to cause it.", draw)
