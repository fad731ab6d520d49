"""A section through a body with several axes or none, with its probes where they were said to be."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from daq.case.inputs import Inputs
from daq.case.probes import Probe
from daq.report.document import Figure
from daq.report.plots import GREY, INK, colour, marker, shortened
from daq.report.scales import amount
from daq.results.body import FLUID, SOLID
from daq.results.section import where
from fitting.arrays import Values
from fitting.models.bodies import Axis, Body, Coordinate

if TYPE_CHECKING:
    import matplotlib.figure
    from matplotlib.axes import Axes

_MOST_STRETCH = 3.0
_MARGIN = 0.3
_MOST_LISTED = 9


@dataclass(frozen=True)
class _Side:
    """One direction of a rectangular section, from an exposed face at 0. With no axis, the body goes on."""

    axis: Axis | None
    length: float  # in metres

    def share(self, coordinate: Coordinate, values: Values) -> float:
        if self.axis is None or coordinate.kind == "mean":
            return 0.5
        return self.axis.depth(coordinate, values) / self.length

    @property
    def faces(self) -> tuple[str, str]:
        if self.axis is None:
            return "open", "open"
        if not self.axis.bounded:
            return "exposed", "open"
        near, far = ("exposed" if self.axis.faces > count else "insulated" for count in (0, 1))
        return near, far


def sketch_figure(inputs: Inputs, values: Values, system: str) -> Figure:
    body, probes = inputs.case.body, inputs.probes
    is_bar = not body.axes and any(probe.lengths for probe in probes) and "period" in values

    def draw(figure: matplotlib.figure.Figure) -> None:
        axes, key = figure.subplots(1, 2, width_ratios=(1, 1))
        if is_bar:
            places = _draw_block(axes, Body(axes=(Axis("semi-infinite"),)), probes, values, system)
        elif not body.axes:
            places = _draw_lump(axes, len(probes))
        else:
            places = _draw_block(axes, body, probes, values, system)
        for index, (probe, place) in enumerate(zip(probes, places, strict=True)):
            look: dict[str, Any] = dict(markerfacecolor="none") if probe.position[0].kind == "mean" else {}
            label = shortened(probe.name) + (
                where(probe.name, probe.position, values, system) if probe.place else ""
            )
            axes.plot(*place, marker(index), color=colour(index), markersize=7, label=label, zorder=4, **look)
        axes.set(aspect="equal", xticks=[], yticks=[], facecolor=FLUID)
        axes.spines[:].set_visible(False)
        if around := _surroundings(inputs, values, system):
            axes.annotate(around, (0.5, 0.97), xycoords="axes fraction", ha="center", va="top", size=9)
        key.set_axis_off()
        key.legend(handles=axes.get_legend_handles_labels()[0][:_MOST_LISTED], loc="center left")

    if is_bar:
        caption = "The probes along the bar."
    elif not body.axes:
        caption = "The body has no stated shape, and is taken to be at one temperature throughout."
    else:
        caption = f"A section through the {body.name}, with the probes."
        caption += " A dashed edge means that the body goes on." * (not body.bounded)
        caption += " A grey edge is insulated." * any(axis.faces < 2 for axis in body.axes)
    return Figure("body", caption, draw, (6.6, 2.3))


def _draw_lump(axes: Axes, count: int) -> list[tuple[float, float]]:
    from matplotlib.patches import FancyBboxPatch

    axes.set(xlim=(-0.85, 0.85), ylim=(-0.5 - _MARGIN, 0.5 + _MARGIN))
    axes.add_patch(
        FancyBboxPatch(
            (-0.3, -0.2), 0.6, 0.4, boxstyle="round,pad=0.2", facecolor=SOLID, edgecolor=INK, linewidth=1.3
        )
    )
    return [(0.7 * ((index + 0.5) / count - 0.5), 0.0) for index in range(count)]


def _draw_block(
    axes: Axes, body: Body, probes: tuple[Probe, ...], values: Values, system: str
) -> list[tuple[float, float]]:
    """Draw the first axis across and the second downwards. A very thin body is drawn thicker than it is."""
    positions = [body.coordinates(probe.position) for probe in probes]
    if not body.axes[0].bounded:
        # Along a bar, a distance is a depth.
        positions = [
            (Coordinate("depth", each[0].key) if each[0].key else each[0], *each[1:]) for each in positions
        ]
    sides = [
        _Side(
            axis, values[axis.size] if axis.bounded else _reach(axis, [each[n] for each in positions], values)
        )
        for n, axis in enumerate(body.axes[:2])
    ]
    across, down = sides if sides[1:] else (*sides, _Side(None, sides[0].length / 2))
    stretch = min(max(across.length / down.length, 1 / _MOST_STRETCH), _MOST_STRETCH)
    width, height = (stretch, 1.0) if stretch < 2 else (2.0, 2 / stretch)
    axes.fill([0, width, width, 0], [0, 0, -height, -height], color=SOLID, linewidth=0)
    looks: dict[str, dict[str, Any]] = {
        "exposed": dict(color=INK, linewidth=1.3),
        "open": dict(color=GREY, linewidth=1, linestyle="--"),
        "insulated": dict(color=GREY, linewidth=4),
    }
    for far in (0, 1):
        axes.plot([far * width] * 2, [0, -height], **looks[across.faces[far]])
        axes.plot([0, width], [-far * height] * 2, **looks[down.faces[far]])
    sizes = [amount(values[axis.size], "m", system) if axis.bounded else "" for axis in body.axes]
    if sizes[0]:
        text = (
            "Ø " * (body.axes[0].dimensions > 1)
            + sizes[0]
            + "".join(f" (by {each})" for each in sizes[2:] if each)
        )
        _dimension(axes, (0, -height - 0.08), (width, -height - 0.08), text)
    if sizes[1:] and sizes[1]:
        _dimension(axes, (width + 0.08, 0), (width + 0.08, -height), sizes[1])
    room = max(0.85, width / 2 + _MARGIN)
    axes.set(xlim=(width / 2 - room, width / 2 + room), ylim=(-height - _MARGIN, _MARGIN))
    return [
        (width * across.share(each[0], values), -height * down.share(each[:2][-1], values))
        for each in positions
    ]


def _reach(axis: Axis, coordinates: list[Coordinate], values: Values) -> float:
    """Return how much of an endless body to draw."""
    deepest = max((axis.depth(each, values) for each in coordinates if each.key), default=0.0)
    return 1.4 * deepest or 0.01


def _dimension(axes: Axes, one: tuple[float, float], other: tuple[float, float], text: str) -> None:
    axes.annotate(
        "", one, other, arrowprops=dict(arrowstyle="<->", color=INK, linewidth=0.7, shrinkA=0, shrinkB=0)
    )
    middle = ((one[0] + other[0]) / 2, (one[1] + other[1]) / 2)
    offset, look = ((0, -4), ("center", "top", 0)) if one[1] == other[1] else ((4, 0), ("left", "center", 90))
    axes.annotate(
        text, middle, offset, textcoords="offset points", ha=look[0], va=look[1], rotation=look[2], size=9
    )


def _surroundings(inputs: Inputs, values: Values, system: str) -> str:
    if inputs.ambient:
        return "measured surroundings"
    if "ambient" not in inputs.case.given:
        return ""
    return f"surroundings {amount(values['ambient'], 'C', system)}" + " at first" * bool(inputs.case.stages)
