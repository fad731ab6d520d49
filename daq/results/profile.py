"""The temperature through a body at several times, as a model has it."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from daq.report.plots import time_axis
from daq.report.scales import Scale, length_unit
from fitting.arrays import Array, Values
from fitting.models.bodies import Body, Position
from fitting.notices import number

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_DEPTHS = np.linspace(0, 1, 41) ** 1.5  # closer together where the profile is steep
_HERE = "depth:profile"


def draw_profiles(
    axes: "Axes",
    temperature: Callable[[Values, Position], Array],
    body: Body,
    through: Position,
    times: Array,
    deepest: float,
    system: str,
) -> float:
    """Draw the line through a position, and return the size in metres of the unit of depth.

    `temperature` gives °C at the `times`, for further values and a position.
    """
    from matplotlib import colormaps

    depths, (unit, metres), degrees = deepest * _DEPTHS, length_unit(deepest, system), Scale("C", system)
    lines = np.transpose([temperature({_HERE: depth}, body.line(through, _HERE)) for depth in depths])
    clock, shades = time_axis(times[-1]), colormaps["cividis"](np.linspace(0.85, 0, times.size))
    for time, line, shade in zip(times, lines, shades, strict=True):
        axes.plot(depths / metres, degrees(line), color=shade, label=f"{number(clock(time), 3)} {clock.unit}")
    axes.set(xlabel=f"Depth below the surface ({unit})", ylabel=degrees.heading("Temperature"))
    return metres
