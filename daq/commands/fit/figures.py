"""Measurement and prediction together, with the residuals beneath; and the temperature inside the body."""

import math
from dataclasses import dataclass, replace
from itertools import cycle
from typing import TYPE_CHECKING, Any

import numpy as np

from daq.commands.fit.overlay import Overlay
from daq.report.document import Figure
from daq.report.plots import (
    GREY,
    INK,
    TimeAxis,
    broken_line,
    colour,
    draw_readings,
    legend_above,
    marker,
    shortened,
    time_axis,
)
from daq.report.scales import Scale
from daq.results.left_out import draw_left_out
from daq.results.profile import draw_profiles
from fitting.arrays import Array, Values
from fitting.glossary import term
from fitting.methods.transient.setup import Setup

if TYPE_CHECKING:
    import matplotlib.figure
    from matplotlib.axes import Axes

_CURVE_POINTS = 900
_MOST_MARKS = 12
_DRIVE = "#b5651d"
_FINEST = 0.01  # degrees
_MOMENTS = (0.02, 0.08, 0.2, 0.4, 0.65, 1.0)  # shares of the record
_SETTLED = 4.0  # time constants, after which every profile is flat


@dataclass(frozen=True)
class _Panels:
    above: "Axes"
    below: "Axes | None"
    clock: TimeAxis
    degrees: Scale
    difference: Scale


def overlay_figure(overlay: Overlay, name: str, caption: str) -> Figure:
    def draw(figure: "matplotlib.figure.Figure") -> None:
        draw_overlay(overlay, *figure.subplots(2, 1, sharex=True, height_ratios=(2.6, 1)))
        figure.align_ylabels()

    return Figure(name, caption, draw, (6.6, 5.0))


def draw_overlay(overlay: Overlay, above: "Axes", below: "Axes | None" = None) -> None:
    (first, last), run, system = overlay.drawn, overlay.inputs.run, overlay.inputs.system
    clock = time_axis(max(last, run.time[-1]) - min(first, run.time[0]))
    panels = _Panels(above, below, clock, Scale("C", system), Scale("K", system))
    _draw_inputs(overlay, panels)
    for index in range(len(overlay.inputs.probes)):
        _draw_probe(overlay, index, panels)
    _draw_left_out(overlay, panels)
    _draw_marks(overlay, panels)
    above.set_ylabel(panels.degrees.heading("Temperature"))
    (below or above).set_xlabel(clock.label)
    legend_above(above)
    if below:
        below.axhline(0, color=INK, linewidth=0.7)
        # An exact fit leaves only rounding error, which is not to be blown up into a pattern.
        below.set_ylim(min(below.get_ylim()[0], -_FINEST), max(below.get_ylim()[1], _FINEST))
        below.set_ylabel(panels.difference.heading("Measured −\npredicted"))


def _draw_inputs(overlay: Overlay, panels: _Panels) -> None:
    """Draw the logged temperatures among the readings, and a drive as a shadow on an axis of its own."""
    for style, (name, log) in zip(cycle(("-", "--", ":")), overlay.inputs.logs.series.items()):
        (time, values), entry = broken_line(log.time, log.values), term(name)
        held = name == "ambient" and overlay.inputs.case.boundary == "temperature"
        label = f"{shortened(log.name)} ({'surface' if held else entry.label})"
        if entry.unit == "C":
            panels.above.plot(
                panels.clock(time), panels.degrees(values), style, color=GREY, linewidth=1, label=label
            )
            continue
        own = panels.above.twinx()
        own.fill_between(panels.clock(time), values, color=_DRIVE, alpha=0.18, linewidth=0)
        own.set_ylabel(shortened(log.name) + " (W/m²)" * (name != "power"), color=_DRIVE)
        own.grid(False)
        panels.above.fill_between([], [], color=_DRIVE, alpha=0.18, linewidth=0, label=label)


def _draw_probe(overlay: Overlay, index: int, panels: _Panels) -> None:
    above, below, clock, degrees = panels.above, panels.below, panels.clock, panels.degrees
    # The shared entries of the legend come after the last probe's.
    probe, is_last = overlay.inputs.probes[index], index == len(overlay.inputs.probes) - 1
    clean = probe.clean
    draw_readings(
        above, clock(clean.time), degrees(clean.values), index, label=shortened(probe.name), linewidth=2.6
    )
    grid = np.linspace(*overlay.drawn, _CURVE_POINTS)
    curve, band = degrees(overlay.curve(index, grid)), overlay.band(index, grid)
    above.plot(clock(grid), curve, color=INK, linewidth=0.8, label="predicted" if is_last else None, zorder=3)
    if below:
        time, measured, predicted = overlay.covered(index)
        draw_readings(below, clock(time), panels.difference(measured - predicted), index)
    if band is not None:
        band = panels.difference(band)
        look: dict[str, Any] = dict(
            color=GREY, alpha=max(0.3 / len(overlay.inputs.probes), 0.08), linewidth=0
        )
        above.fill_between(
            clock(grid), curve - band, curve + band, label="95 % band" if is_last else None, **look
        )
        if below:
            below.fill_between(clock(grid), -band, band, **look)


def _draw_left_out(overlay: Overlay, panels: _Panels) -> None:
    above, clock = panels.above, panels.clock
    probes, (first, last) = overlay.inputs.probes, overlay.window
    begin, end = min(each.series.time[0] for each in probes), max(each.series.time[-1] for each in probes)
    # A slow meter's first and last values are held for a moment beyond the fresh readings.
    held = max(each.refresh or 0.0 for each in probes)
    unfitted = [span for span in ((begin, first), (last, end)) if span[1] > span[0] + held]
    if left_out := overlay.inputs.run.exclusion:
        spans = np.clip(left_out.spans, left_out.time[0], left_out.time[-1])
        unfitted += [(start, stop) for start, stop in spans if stop > start]
    for number, span in enumerate(unfitted):
        for axes in filter(None, (above, panels.below)):
            label = "not fitted" if axes is above and not number else None
            axes.axvspan(*map(clock, span), color="#fdf3e0", linewidth=0, zorder=0, label=label)
    draw_left_out(above, probes, clock, panels.degrees)


def _draw_marks(overlay: Overlay, panels: _Panels) -> None:
    marks = [event for event in overlay.inputs.run.events if event.kind == "mark"]
    for mark in marks if len(marks) <= _MOST_MARKS else ():
        at = panels.clock(mark.time - overlay.inputs.zero)
        panels.above.axvline(at, color=GREY, linewidth=0.8, linestyle=":")
        panels.above.annotate(
            shortened(mark.text),
            (at, 0.98),
            xycoords=("data", "axes fraction"),
            rotation=90,
            ha="right",
            va="top",
            size=8,
        )


def profile_figure(overlay: Overlay, setup: Setup, values: Values, note: str = "") -> Figure:
    body, start, system = setup.model.body, values["start"], overlay.inputs.system
    # An approximation is wrong early on, even where it served for the fit.
    exact = replace(setup, model=setup.model.exact)
    along, axis = body.depth_axis, body.axes[body.depth_axis]

    def draw(figure: "matplotlib.figure.Figure") -> None:
        axes = figure.subplots()
        last = overlay.drawn[1] - start
        if not (setup.driven or overlay.inputs.case.stages) and not setup.model.rough:
            last = min(last, _SETTLED * values.get("tau", math.inf))
        elapsed = _moments(last)
        probes = {
            index: axis.depth(coordinate, values)
            for index, probe in enumerate(overlay.inputs.probes)
            if (coordinate := body.coordinates(probe.position)[along]).kind != "mean"
        }
        deepest = axis.deepest(values)
        if not axis.bounded:
            deepest = max(setup.model.reach(values, elapsed[-1]), 1.2 * max(probes.values(), default=0))
        metres = draw_profiles(
            axes,
            lambda more, at: exact.temperature({**values, **more}, at, start + elapsed),
            body,
            values,
            setup.positions[0],
            elapsed,
            deepest,
            system,
        )
        for index, depth in probes.items():
            axes.axvline(depth / metres, color=GREY, linewidth=0.8, linestyle=":")
            name, on_top = shortened(overlay.inputs.probes[index].name), axes.get_xaxis_transform()
            axes.plot(
                depth / metres,
                1,
                marker(index),
                color=colour(index),
                transform=on_top,
                clip_on=False,
                label=name,
            )
        figure.legend(loc="outside right center")

    caption = "The model's temperature through the body, by time since the start. Dotted: the probes' depths."
    if body.axes[1:]:
        caption += f" The line of the profile passes through {overlay.inputs.probes[0].name}."
    return Figure("profile", f"{caption} {note}".strip(), draw, (6.6, 3.2))


def _moments(last: float) -> Array:
    """Return round times up to another."""
    clock = time_axis(last)
    wanted = clock(last * np.array(_MOMENTS))
    rounded = np.array([float(f"{each:.2g}") for each in wanted]) * clock.seconds
    return np.unique(np.minimum(rounded, last))
