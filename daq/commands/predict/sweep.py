"""One prediction repeated over the values of one input."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from daq.case.forward import set_up
from daq.case.options import with_model
from daq.commands.predict import assumptions
from daq.commands.predict.options import PREDICT
from daq.commands.predict.ranges import parse_range
from daq.options import Option, match_options, parse_options
from daq.report.document import Figure, Section, Table
from daq.report.plots import colour
from daq.report.scales import Scale, duration
from daq.units import units_of
from fitting.arrays import Array
from fitting.models.model import Model
from fitting.notices import InputError, Notice, distinct, number
from fitting.quantity import Quantity

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True)
class Sweep:
    name: str
    unit: str
    values: Sequence[float]
    time: float
    temperatures: Mapping[str, Sequence[float]]  # by position
    warnings: tuple[Notice, ...]

    def columns(self, system: str) -> dict[str, Array]:
        scale, degrees = Scale(self.unit, system), Scale("C", system)
        return {scale.heading(self.name.replace("_", " ")): scale(np.array(self.values))} | {
            degrees.heading(place): degrees(np.array(each)) for place, each in self.temperatures.items()
        }

    def section(self, system: str) -> Section:
        columns = self.columns(system)
        rows = [[number(cell) for cell in row] for row in zip(*columns.values(), strict=True)]
        title = f"Temperature after {duration(self.time)}, against {self.name.replace('_', ' ')}"
        figure = Figure("sweep", title + ".", lambda it: self.draw(system, it.subplots()))
        return Section(title, [Table(list(columns), rows), figure], in_terminal=True)

    def draw(self, system: str, axes: Axes) -> None:
        (label, swept), *curves = self.columns(system).items()
        order = np.argsort(swept)
        for index, (place, (_, curve)) in enumerate(zip(self.temperatures, curves, strict=True)):
            axes.plot(swept[order], curve[order], ".-", color=colour(index), label=place)
        # A list like 1,10,100,1000 reads best on a log scale.
        if swept.min() > 0 and np.median(swept) < swept.max() / 5:
            axes.set_xscale("log")
        axes.set(xlabel=label, ylabel=Scale("C", system).heading("Temperature"))
        axes.legend()


def parse_sweep(text: str, model: Model | None) -> tuple[Option, list[Quantity]]:
    name, _, values = text.partition("=")
    if not values:
        raise InputError(f"--sweep {text!r} has no values: write it like h=10..100 or diameter=2cm,3cm,5cm.")
    (option,) = match_options({name.strip(): values}, with_model(PREDICT, model))
    if not option.is_quantity:
        raise InputError(
            f"--sweep cannot vary {name}: name a number such as h, or give --time or --at several values."
        )
    quantities = parse_range(values, option.kind, f"--sweep {name}")
    return option, [parse_options({option.name: each.value}, [option])[option.name] for each in quantities]


def sweep(options: Mapping[str, Any], option: Option, quantities: Sequence[Quantity], time: float) -> Sweep:
    temperatures: dict[str, list[float]] = {}
    warnings: list[Notice] = []
    for each in quantities:
        setup = set_up({**options, option.name: each}, options.get("at", ()))
        setup.require(setup.case.values)
        values = setup.complete(setup.case.values)
        for place, position in setup.positions.items():
            temperatures.setdefault(place, []).append(setup.temperature(values, position, time))
        warnings += assumptions.warnings(setup, values, [time], options.get("units", "si"))
    swept = [each.value for each in quantities]
    return Sweep(option.name, units_of(option.kind)[0], swept, time, temperatures, distinct(warnings))
