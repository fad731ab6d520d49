"""Plots and tables of a prediction over time and over position."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from daq.case.positions import innermost, parse_position
from daq.report.document import Figure, Section
from daq.report.plots import GREY, INK, colour, time_axis
from daq.report.scales import Scale
from daq.results.profile import draw_profiles
from fitting.arrays import Array, Values
from fitting.methods.predict import Forward
from fitting.models.bodies import SURFACE, Position

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_POINTS = 241
_PROFILES = (0.05, 0.2, 0.5, 1.0)
_PHASES = (0.0, 0.25, 0.5, 0.75)


@dataclass(frozen=True)
class Curves:
    """A case up to the last of some times, which are marked at its first position."""

    setup: Forward
    values: Values
    marked: Sequence[float]
    system: str

    def course(self) -> tuple[Array, dict[str, Array]]:
        """Return times from the start to the end, and the temperature then at each position worth seeing."""
        end = max(self.marked)
        if self.setup.model.periodic:
            times = np.linspace(0, max(end, 2 * self.values["period"]), 4 * _POINTS)
        else:
            # Squaring crowds the times where the surface moves fastest.
            since = np.linspace(0, 1, _POINTS) ** 2 * end
            times = np.unique(np.minimum(np.add.outer(self.setup.model.switches(self.values), since), end))
        return times, replace(self.setup, positions=self._places()).curves(self.values, times)

    def columns(self, table: tuple[Array, Mapping[str, Array]] | None = None) -> dict[str, Array]:
        (times, curves), degrees = table or self.course(), Scale("C", self.system)
        return {"time (s)": times} | {degrees.heading(place): degrees(each) for place, each in curves.items()}

    def sections(self) -> Iterator[Section]:
        if not max(self.marked) and not self.setup.model.periodic:
            return
        found = [Figure("time", "Temperature against time.", lambda it: self.draw(it.subplots()))]
        if "profile" in self.setup.model.gives and "alpha" in self.values:
            caption = "Temperature against depth below the surface."
            found.append(Figure("profile", caption, lambda it: self._draw_profiles(it.subplots())))
        yield Section("Over time and position", found)

    def draw(self, axes: "Axes") -> None:
        (times, curves), degrees, model = self.course(), Scale("C", self.system), self.setup.model
        clock = time_axis(times[-1])
        for index, (place, curve) in enumerate(curves.items()):
            axes.plot(clock(times), degrees(curve), color=colour(index), label=place)
        asked = np.array(self.marked if len(self.marked) <= 40 else self.marked[-1:])
        axes.plot(
            clock(asked),
            degrees(model.temperature(self.values, self.setup.position, asked)),
            "o",
            color=INK,
            markersize=5,
        )
        for switch in model.switches(self.values)[1:]:
            if switch < times[-1]:
                axes.axvline(clock(switch), color=GREY, linestyle=":")
        axes.set(xlabel=clock.label, ylabel=degrees.heading("Temperature"))
        axes.legend()

    def _places(self) -> Mapping[str, Position]:
        setup, body = self.setup, self.setup.case.body
        if not setup.model.shaped:
            return setup.positions
        if setup.model.uniform:
            return {"body": setup.position}
        if body.bounded:
            others = {innermost(body): parse_position(innermost(body), setup.case)[0], "surface": SURFACE}
        else:
            others = {"surface" if len(body.axes) == 1 else "corner": SURFACE * len(body.axes)}
        return {
            **setup.positions,
            **{place: at for place, at in others.items() if at not in setup.positions.values()},
        }

    def _draw_profiles(self, axes: "Axes") -> None:
        model, values, end = self.setup.model, self.values, max(self.marked)
        times = np.array(_PHASES) * values["period"] if model.periodic else np.array(_PROFILES) * end
        deepest = min(model.body.axes[model.body.depth_axis].half_size(values), model.reach(values, end))
        draw_profiles(
            axes,
            lambda more, at: model.temperature({**values, **more}, at, times),
            model.body,
            self.setup.position,
            times,
            deepest,
            self.system,
        )
        axes.legend()
