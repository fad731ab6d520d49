"""The temperature through the body at several times, as the model has it."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from daq.commands.fit.overlay import Overlay
from daq.report.digits import number
from daq.report.document import Figure
from daq.report.plots import GREY, colour, marker, shortened, time_axis
from daq.report.scales import Scale, length_unit
from fitting.arrays import Array, Values
from fitting.methods.transient.setup import Setup
from fitting.models.bodies import Coordinate
from fitting.models.finite import Finite

if TYPE_CHECKING:
    import matplotlib.figure

_MOMENTS = (0.02, 0.08, 0.2, 0.4, 0.65, 1.0)  # shares of the record
_DEPTHS = np.linspace(0, 1, 33) ** 1.5  # closer together where the profile is steep
_SETTLED = 4.0  # time constants, after which every profile is flat
_HERE = Coordinate("depth", "depth:profile")


def profile_figure(overlay: Overlay, setup: Setup, values: Values, system: str, caveat: str = "") -> Figure:
    body, start = setup.model.body, values["start"]
    along, axis = body.depth_axis, body.axes[body.depth_axis]

    def draw(figure: matplotlib.figure.Figure) -> None:
        from matplotlib import colormaps

        axes, degrees = figure.subplots(), Scale("C", system)
        last = overlay.drawn[1] - start
        if not (setup.ambient or overlay.inputs.case.stages):
            last = min(last, _SETTLED * values.get("tau", math.inf))
        elapsed = _moments(last)
        probes = {
            index: axis.depth(coordinate, values)
            for index, probe in enumerate(overlay.inputs.probes)
            if (coordinate := body.coordinates(probe.position)[along]).kind != "mean"
        }
        deepest = axis.half_size(values)
        if not axis.bounded:
            deepest = max(
                3 * math.sqrt(values.get("alpha", 0.0) * elapsed[-1]), 1.2 * max(probes.values(), default=0)
            )
        depths, (unit, metres) = deepest * _DEPTHS, length_unit(deepest, system)
        clock, shades = time_axis(elapsed[-1]), colormaps["cividis"](np.linspace(0.85, 0, elapsed.size))
        for time, line, shade in zip(
            elapsed, profiles(setup, values, depths, start + elapsed), shades, strict=True
        ):
            axes.plot(
                depths / metres, degrees(line), color=shade, label=f"{number(clock(time), 3)} {clock.unit}"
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
        axes.set(xlabel=f"Depth below the surface ({unit})", ylabel=degrees.heading("Temperature"))
        figure.legend(loc="outside right center")

    caption = "The model's temperature through the body, by time since the start. Dotted: the probes' depths."
    if body.axes[1:]:
        caption += f" The line of the profile passes through {overlay.inputs.probes[0].name}."
    return Figure("profile", f"{caption} {caveat}".strip(), draw, (6.6, 3.2))


def profiles(setup: Setup, values: Values, depths: Array, times: Array) -> Array:
    """Return °C by time and depth, on the line through the first probe."""
    if isinstance(setup.model, Finite):
        # One term is wrong early on, even where it served for the fit.
        setup = replace(setup, model=replace(setup.model, one_term=False))
    body = setup.model.body
    position = [
        Coordinate("center") if each.kind == "mean" else each for each in body.coordinates(setup.positions[0])
    ]
    position[body.depth_axis] = _HERE
    return np.array(
        [setup.temperature({**values, _HERE.key: depth}, tuple(position), times) for depth in depths]
    ).T


def _moments(last: float) -> Array:
    """Return round times up to another."""
    clock = time_axis(last)
    wanted = clock(last * np.array(_MOMENTS))
    rounded = np.array([float(f"{each:.2g}") for each in wanted]) * clock.seconds
    return np.unique(np.minimum(rounded, last))
