"""Plots of a prediction over time and over position."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from daq.case.forward import Setup
from daq.case.positions import innermost, parse_position
from daq.commands.predict.wording import duration, heading
from daq.report.digits import in_system
from daq.report.document import Figure
from daq.report.plots import GREY, INK, colour, time_axis
from fitting.arrays import Array, Values
from fitting.models.bodies import SURFACE, Coordinate, Position
from fitting.models.periodic import damping_depth
from fitting.models.semi_infinite import penetration_depth
from fitting.models.stages import Staged

if TYPE_CHECKING:
    import matplotlib.figure

_POINTS = 241
_PROFILES = (0.05, 0.2, 0.5, 1.0)
_PHASES = (0.0, 0.25, 0.5, 0.75)


def shown(temperatures: Array | Sequence[float], system: str) -> Array:
    return np.array([in_system(each, "C", system)[0] for each in temperatures])


def course(setup: Setup, values: Values, end: float) -> tuple[Array, dict[str, Array]]:
    """Return times from the start to `end`, and the temperature then at each position worth seeing."""
    # Squaring crowds the times where the surface moves fastest.
    times = np.linspace(0, 1, _POINTS) ** 2 * end
    if "period" in values:
        times = np.linspace(0, max(end, 2 * values["period"]), 4 * _POINTS)
    elif isinstance(setup.model, Staged):
        times = np.unique(np.minimum(np.add.outer(setup.model.switches(values), times), end))
    return times, {place: setup.model.temperature(values, at, times) for place, at in _places(setup).items()}


def course_columns(setup: Setup, times: Array, curves: Mapping[str, Array]) -> dict[str, Array]:
    return {"time (s)": times} | {
        heading(place, "C", setup.system): shown(curve, setup.system) for place, curve in curves.items()
    }


def figures(setup: Setup, values: Values, times: Sequence[float]) -> list[Figure]:
    """Return the plots up to the last of these times, which are marked at the first position."""
    end = max(times)
    if not end and "period" not in values:
        return []
    found = [Figure("time", "Temperature against time.", lambda it: _draw_course(it, setup, values, times))]
    if setup.stepwise.name != "lumped" and "alpha" in values:
        caption = "Temperature against depth below the surface."
        found.append(Figure("profile", caption, lambda it: _draw_profiles(it, setup, values, end)))
    return found


def _places(setup: Setup) -> dict[str, Position]:
    body, places = setup.case.body, dict(setup.positions)
    if setup.stepwise.name == "lumped":
        return {"body": setup.position}
    if body.bounded:
        others = {innermost(body): parse_position(innermost(body), setup.case)[0], "surface": SURFACE}
    else:
        others = {"surface" if len(body.axes) == 1 else "corner": SURFACE * len(body.axes)}
    return places | {place: at for place, at in others.items() if at not in places.values()}


def _draw_course(
    figure: matplotlib.figure.Figure, setup: Setup, values: Values, marked: Sequence[float]
) -> None:
    times, curves = course(setup, values, max(marked))
    axes, clock = figure.subplots(), time_axis(times[-1])
    for index, (place, curve) in enumerate(curves.items()):
        axes.plot(clock(times), shown(curve, setup.system), color=colour(index), label=place)
    asked = np.array(marked if len(marked) <= 40 else marked[-1:])
    found = shown(setup.model.temperature(values, setup.position, asked), setup.system)
    axes.plot(clock(asked), found, "o", color=INK, markersize=5)
    if isinstance(setup.model, Staged):
        for switch in setup.model.switches(values)[1:]:
            if switch < times[-1]:
                axes.axvline(clock(switch), color=GREY, linestyle=":")
    axes.set(xlabel=clock.label, ylabel=heading("Temperature", "C", setup.system))
    axes.legend()


def _draw_profiles(figure: matplotlib.figure.Figure, setup: Setup, values: Values, end: float) -> None:
    body = setup.case.body
    index = body.depth_axis
    if "period" in values:
        times, reach = (
            np.array(_PHASES) * values["period"],
            5 * damping_depth(values["alpha"], values["period"]),
        )
    else:
        times, reach = np.array(_PROFILES) * end, 1.2 * penetration_depth(values["alpha"], end)
    depths = np.linspace(0, min(body.axes[index].half_size(values), reach), 61)
    line = list(body.coordinates(setup.position))
    line = [Coordinate("center") if each.kind == "mean" else each for each in line]
    line[index] = Coordinate("depth", "depth:profile")
    rows = [setup.model.temperature({**values, "depth:profile": each}, tuple(line), times) for each in depths]
    scale, unit = (1 / 0.0254, "in") if setup.system == "us" else (1e3, "mm") if depths[-1] < 1 else (1, "m")
    axes = figure.subplots()
    for number, (time, profile) in enumerate(zip(times, np.transpose(rows), strict=True)):
        axes.plot(depths * scale, shown(profile, setup.system), color=colour(number), label=duration(time))
    axes.set(xlabel=f"Depth below the surface ({unit})", ylabel=heading("Temperature", "C", setup.system))
    axes.legend()
