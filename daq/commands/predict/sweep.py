"""One prediction repeated over the values of one input."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from daq.case.forward import set_up
from daq.commands.predict import assumptions as caveats
from daq.commands.predict.curves import shown
from daq.commands.predict.options import PREDICT
from daq.commands.predict.ranges import parse_range
from daq.commands.predict.wording import duration, heading
from daq.options import Option, match_options, parse_options
from daq.report.digits import in_system, number
from daq.report.document import Figure, Section, Table
from daq.report.plots import colour
from daq.units import KINDS
from fitting.arrays import Array
from fitting.notices import InputError, Notice
from fitting.quantity import Quantity

if TYPE_CHECKING:
    import matplotlib.figure


@dataclass(frozen=True)
class Sweep:
    name: str
    unit: str
    values: Sequence[float]
    time: float
    temperatures: Mapping[str, Sequence[float]]  # by position
    warnings: tuple[Notice, ...]

    def columns(self, system: str) -> dict[str, Array]:
        swept = np.array([in_system(value, self.unit, system)[0] for value in self.values])
        return {heading(self.name.replace("_", " "), self.unit, system): swept} | {
            heading(place, "C", system): shown(each, system) for place, each in self.temperatures.items()
        }

    def section(self, system: str) -> Section:
        columns = self.columns(system)
        rows = [[number(cell) for cell in row] for row in zip(*columns.values(), strict=True)]
        title = f"Temperature after {duration(self.time)}, against {self.name.replace('_', ' ')}"
        figure = Figure("sweep", title + ".", lambda it: self._draw(it, system))
        return Section(title, [Table(list(columns), rows), figure], in_terminal=True)

    def _draw(self, figure: matplotlib.figure.Figure, system: str) -> None:
        (label, swept), *curves = self.columns(system).items()
        axes, order = figure.subplots(), np.argsort(swept)
        for index, (place, (_, curve)) in enumerate(zip(self.temperatures, curves, strict=True)):
            axes.plot(swept[order], curve[order], ".-", color=colour(index), label=place)
        # A list like 1,10,100,1000 reads best on a log scale.
        if swept.min() > 0 and np.median(swept) < swept.max() / 5:
            axes.set_xscale("log")
        axes.set(xlabel=label, ylabel=heading("Temperature", "C", system))
        axes.legend()


def parse_sweep(text: str) -> tuple[Option, list[Quantity]]:
    name, _, values = text.partition("=")
    if not values:
        raise InputError(f"--sweep {text!r} has no values: write it like h=10..100 or diameter=2cm,3cm,5cm.")
    (option,) = match_options({name.strip(): values}, PREDICT)
    if option.kind not in KINDS:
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
        warnings += caveats.warnings(setup, values, [time])
    swept = [each.value for each in quantities]
    return Sweep(option.name, KINDS[option.kind][0], swept, time, temperatures, caveats.distinct(warnings))
