"""Measurement and prediction together, with the residuals beneath."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from daq.commands.fit.overlay import Overlay
from daq.report.document import Figure
from daq.report.plots import (
    GREY,
    INK,
    TimeAxis,
    broken_line,
    draw_readings,
    legend_above,
    shortened,
    time_axis,
)
from daq.report.scales import Scale

if TYPE_CHECKING:
    import matplotlib.figure
    from matplotlib.axes import Axes

_CURVE_POINTS = 900
_MOST_SPIKES = 300
_MOST_MARKS = 12
_FINEST = 0.01  # degrees


@dataclass(frozen=True)
class _Panels:
    above: "Axes"
    below: "Axes"
    clock: TimeAxis
    degrees: Scale
    difference: Scale


def overlay_figure(overlay: Overlay, name: str, caption: str, system: str) -> Figure:
    def draw(figure: "matplotlib.figure.Figure") -> None:
        above, below = figure.subplots(2, 1, sharex=True, height_ratios=(2.6, 1))
        (first, last), run = overlay.drawn, overlay.inputs.run
        clock = time_axis(max(last, run.time[-1]) - min(first, run.time[0]))
        panels = _Panels(above, below, clock, Scale("C", system), Scale("K", system))
        if ambient := overlay.inputs.ambient:
            time, values = broken_line(ambient.time, ambient.values)
            label = f"{shortened(ambient.name)} (ambient)"
            above.plot(clock(time), panels.degrees(values), color=GREY, linewidth=1, label=label)
        for index in range(len(overlay.inputs.probes)):
            _draw_probe(overlay, index, panels)
        _draw_left_out(overlay, panels)
        _draw_marks(overlay, panels)
        below.axhline(0, color=INK, linewidth=0.7)
        # An exact fit leaves only rounding error, which is not to be blown up into a pattern.
        below.set_ylim(min(below.get_ylim()[0], -_FINEST), max(below.get_ylim()[1], _FINEST))
        above.set_ylabel(panels.degrees.heading("Temperature"))
        below.set(xlabel=clock.label, ylabel=panels.difference.heading("Measured −\npredicted"))
        figure.align_ylabels()
        legend_above(above)

    return Figure(name, caption, draw, (6.6, 5.0))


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
        below.fill_between(clock(grid), -band, band, **look)


def _draw_left_out(overlay: Overlay, panels: _Panels) -> None:
    above, clock = panels.above, panels.clock
    probes, (first, last) = overlay.inputs.probes, overlay.window
    begin, end = min(each.series.time[0] for each in probes), max(each.series.time[-1] for each in probes)
    unfitted = [span for span in ((begin, first), (last, end)) if span[1] > span[0]]
    for number, span in enumerate(unfitted):
        for axes in (above, panels.below):
            label = "not fitted" if axes is above and not number else None
            axes.axvspan(*map(clock, span), color="#fdf3e0", linewidth=0, zorder=0, label=label)
    time = np.concatenate([each.series.time[each.spikes][:_MOST_SPIKES] for each in probes])
    values = np.concatenate([each.series.values[each.spikes][:_MOST_SPIKES] for each in probes])
    if time.size:
        # A wild reading is drawn at the edge, so that it does not flatten the rest.
        above.set_ylim(limits := above.get_ylim())
        label = f"left out ({sum(int(each.spikes.sum()) for each in probes)})"
        shown = np.clip(panels.degrees(values), *limits)
        above.plot(clock(time), shown, "x", color=INK, markersize=5, clip_on=False, label=label)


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
