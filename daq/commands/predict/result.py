"""A prediction, as JSON and for people."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from daq.commands.predict import wording
from daq.commands.predict.curves import Curves
from daq.commands.predict.sweep import Sweep
from daq.files.frames import load_pandas
from daq.report.document import Document, Section, Table
from daq.report.plots import time_axis
from daq.report.scales import duration
from daq.results.estimate import biot_length
from daq.results.result import Result
from fitting.arrays import Array
from fitting.notices import Notice, number
from fitting.parameter import Parameter

if TYPE_CHECKING:
    import pandas

_ALWAYS = ("temperature", "heat_fraction", "heat", "biot", "fourier")


@dataclass(frozen=True, eq=False)
class Prediction(Result):
    """`parameters` are at the last time and the first position; `temperatures` are at all, by position."""

    parameters: Mapping[str, Parameter]
    times: Array
    temperatures: Mapping[str, Array]
    warnings: tuple[Notice, ...]
    assumptions: tuple[str, ...]
    _sweep: Sweep | None
    _curves: Curves

    @property
    def temperature(self) -> float:
        return self.parameters["temperature"].value

    def _json(self) -> Mapping[str, object]:
        swept = self._sweep and {
            name: getattr(self._sweep, name) for name in ("name", "unit", "values", "temperatures")
        }
        return {
            "model": self._curves.setup.model.name,
            "time": self.times[-1],
            "position": next(iter(self.temperatures)),
            **dict.fromkeys(_ALWAYS),
            **{name: parameter.value for name, parameter in self.parameters.items()},
            "biot_length": biot_length(self._curves.setup.model) if "biot" in self.parameters else None,
            "parameters": self.parameters,
            "table": {"times": self.times, "temperatures": self.temperatures},
            "sweep": swept,
            "warnings": self.warnings,
            "assumptions": self.assumptions,
        }

    def document(self) -> Document:
        setup, system, sections = self._curves.setup, self._curves.system, []
        if self._sweep:
            sections.append(self._sweep.section(system))
        if self.times.size > 1 or len(self.temperatures) > 1:
            sections.append(Section("Temperatures", [self._table()], in_terminal=True))
        who = wording.subject(setup, next(iter(self.temperatures))).capitalize()
        shown = {
            name: parameter
            for name, parameter in self.parameters.items()
            if name != "mean" or parameter.value != self.temperature
        }
        return Document(
            f"{who} after {duration(self.times[-1])}",
            wording.subtitle(setup),
            wording.answers(shown, system, biot_length(setup.model)),
            self.warnings,
            [
                *sections,
                *self._curves.sections(),
                *wording.input_sections(setup, self._curves.values, self.assumptions, system),
            ],
            self._columns,
            partial(self._sweep.draw, system) if self._sweep else self._curves.draw,
        )

    def _table(self) -> Table:
        clock = time_axis(self.times.max())
        _, *columns = self._curves.columns((self.times, self.temperatures)).items()
        rows = [
            [number(clock(time)), *(f"{column[row]:.2f}" for _, column in columns)]
            for row, time in enumerate(self.times)
        ]
        return Table([clock.label, *(name for name, _ in columns)], rows)

    def _columns(self) -> Mapping[str, Array]:
        if self._sweep:
            return self._sweep.columns(self._curves.system)
        return self._curves.columns((self.times, self.temperatures) if self.times.size > 1 else None)

    def _main_table(self) -> "pandas.DataFrame":
        pandas, sweep = load_pandas(), self._sweep
        index = (
            pandas.Index(sweep.values, name=sweep.name)
            if sweep
            else pandas.Index(self.times, name="time (s)")
        )
        return pandas.DataFrame((sweep or self).temperatures, index)
