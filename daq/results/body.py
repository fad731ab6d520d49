"""A figure of the section through a body with one axis."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from daq.report.document import Figure
from daq.report.plots import GREY, INK, colour, marker
from daq.results.section import GOES_ON, INSULATED, BodySection, where
from fitting.arrays import Values
from fitting.models.bodies import Position
from fitting.models.case import Case

if TYPE_CHECKING:
    import matplotlib.figure
    from matplotlib.axes import Axes

SOLID, FLUID = "#f3e7d3", "#e8f2f9"
_LAYERS = ("#d9c8e6", "#cfe5cf", "#f2cfc7", "#d5d5d5")
_MOST_LISTED = 9
_TEXT: dict[str, Any] = dict(size=8.5, linespacing=1.4)


def body_figure(case: Case, values: Values, probes: Mapping[str, Position], system: str) -> Figure:
    section = _Drawing(case, values, probes, system)
    caption = f"A section through the {case.body.name}, with what acts on it and the positions."
    caption += " A thin layer is drawn thicker than it is." * bool(case.layers)
    caption += " The conditions are those of the first stage." * bool(case.stages)
    return Figure("body", caption, section.draw, (6.6, 2.6))


class _Drawing(BodySection):
    def draw(self, figure: matplotlib.figure.Figure) -> None:
        axes, key = figure.subplots(1, 2, width_ratios=(1.7, 1))
        is_round = self.case.body.axes[0].dimensions > 1
        self._draw_round(axes) if is_round else self._draw_flat(axes)
        for index, (name, position) in enumerate(self.probes.items()):
            is_mean = position[0].kind == "mean"
            share = 0.5 if is_mean else float(np.interp(self.depth(position), *self.scale()))
            # Probes at one depth are set apart, so that each can be seen.
            turn, radius = 0.6 * index, 0.0 if is_mean else 1 - share
            flat = (share * self._front_share, 0.16 * math.sin(2.4 * index) * (not self.case.body.is_rod))
            place = (radius * math.cos(turn), radius * math.sin(turn)) if is_round else flat
            look: dict[str, Any] = dict(markerfacecolor="none") if is_mean else {}
            label = name + where(name, position, self.values, self.system)
            axes.plot(*place, marker(index), color=colour(index), markersize=7, label=label, zorder=4, **look)
        axes.set(xticks=[], yticks=[], facecolor=FLUID)
        axes.spines[:].set_visible(False)
        key.set_axis_off()
        key.legend(
            handles=axes.get_legend_handles_labels()[0][: _MOST_LISTED + len(self.case.layers)],
            loc="center left",
            fontsize=8,
        )

    @property
    def _front_share(self) -> float:
        return 0.5 if self.is_mirrored() else 1.0

    def _parts(self) -> Iterator[tuple[float, float, dict[str, Any]]]:
        """Yield where each layer and then the body begins and ends, and how it is filled and labelled."""
        for part in self.parts():
            fill = _LAYERS[(part.layer - 1) % len(_LAYERS)] if part.layer else SOLID
            yield part.outer, part.inner, dict(facecolor=fill, label=part.label)

    def _draw_round(self, axes: Axes) -> None:
        from matplotlib.patches import Circle

        for outer, _, look in self._parts():
            axes.add_patch(
                Circle((0, 0), 1 - outer, edgecolor=INK, linewidth=1.3 if not outer else 0.6, **look)
            )
        axes.set(xlim=(-2.9, 1.3), ylim=(-1.25, 1.25), aspect="equal")
        axes.text(-1.12, 0, self.front, ha="right", va="center", **_TEXT)

    def _draw_flat(self, axes: Axes) -> None:
        body, half = self.case.body, self._front_share
        height = 0.16 if body.is_rod else 0.6
        for outer, inner, look in self._parts():
            axes.fill_between([outer * half, inner * half], -height, height, linewidth=0, **look)
            if half < 1:
                axes.fill_between(
                    [1 - outer * half, 1 - inner * half],
                    -height,
                    height,
                    linewidth=0,
                    facecolor=look["facecolor"],
                )
        front, back, sides = self.front, self.back, self.sides
        for at, text, offset, side in ((0, front, -0.08, "right"), (1, back, 1.08, "left")):
            axes.plot([at, at], [-height, height], **_edge(text))
            axes.text(offset, 0, text, ha=side, va="center", **_TEXT)
        for level in (-height, height):
            axes.plot([0, 1], [level, level], **_edge(sides))
        if body.is_rod:
            axes.text(0.5, height + 0.06, sides, ha="center", va="bottom", **_TEXT)
        axes.set(xlim=(-0.95, 1.95), ylim=(-0.8, 0.8))


def _edge(condition: str) -> dict[str, Any]:
    if condition == GOES_ON:
        return dict(color=GREY, linewidth=1, linestyle="--")
    return dict(color=GREY, linewidth=4) if condition == INSULATED else dict(color=INK, linewidth=1.3)
