"""The temperature and heat of a body at given times and positions."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from daq.case.forward import Setup, read_options, set_up
from daq.commands.predict import assumptions as caveats
from daq.commands.predict import curves, wording
from daq.commands.predict.options import PREDICT
from daq.commands.predict.ranges import parse_range
from daq.commands.predict.sweep import Sweep, parse_sweep, sweep
from daq.report.digits import number
from daq.report.document import Document, Section, Table
from daq.report.plots import time_axis
from daq.results.result import Result
from fitting.arrays import Array, Values
from fitting.engine.propagation import propagate_each
from fitting.methods.predict import state, unit_of
from fitting.models.periodic import Periodic
from fitting.notices import InputError, Notice
from fitting.parameter import Parameter
from fitting.quantity import Quantity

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
    _setup: Setup
    _values: Values

    @property
    def temperature(self) -> float:
        return self.parameters["temperature"].value

    def _json(self) -> Mapping[str, object]:
        swept = self._sweep and {
            name: getattr(self._sweep, name) for name in ("name", "unit", "values", "temperatures")
        }
        return {
            "model": self._setup.model.name,
            "time": self.times[-1],
            "position": next(iter(self.temperatures)),
            **dict.fromkeys(_ALWAYS),
            **{name: parameter.value for name, parameter in self.parameters.items()},
            "biot_length": wording.biot_length(self._setup) if "biot" in self.parameters else None,
            "parameters": self.parameters,
            "table": {"times": self.times, "temperatures": self.temperatures},
            "sweep": swept,
            "warnings": self.warnings,
            "assumptions": self.assumptions,
        }

    def document(self) -> Document:
        setup, sections = self._setup, []
        if self._sweep:
            sections.append(self._sweep.section(setup.system))
        if self.times.size > 1 or len(self.temperatures) > 1:
            sections.append(Section("Temperatures", [self._table()], in_terminal=True))
        if figures := curves.figures(setup, self._values, self.times.tolist()):
            sections.append(Section("Over time and position", figures))
        who = wording.subject(setup, next(iter(self.temperatures))).capitalize()
        shown = {
            name: parameter
            for name, parameter in self.parameters.items()
            if name != "mean" or parameter.value != self.temperature
        }
        return Document(
            f"{who} after {wording.duration(self.times[-1])}",
            wording.subtitle(setup),
            wording.answers(shown, setup.system, wording.biot_length(setup)),
            self.warnings,
            [*sections, *wording.input_sections(setup, self._values, self.assumptions)],
            self._columns,
        )

    def _table(self) -> Table:
        clock = time_axis(self.times.max())
        _, *columns = curves.course_columns(self._setup, self.times, self.temperatures).items()
        rows = [
            [number(clock(time)), *(f"{column[row]:.2f}" for _, column in columns)]
            for row, time in enumerate(self.times)
        ]
        return Table([clock.label, *(name for name, _ in columns)], rows)

    def _columns(self) -> Mapping[str, Array]:
        if self._sweep:
            return self._sweep.columns(self._setup.system)
        if self.times.size > 1:
            return curves.course_columns(self._setup, self.times, self.temperatures)
        return curves.course_columns(self._setup, *curves.course(self._setup, self._values, self.times[0]))


def predict(**options: Any) -> Prediction:
    """Return what `thermodaq predict` does. Options are its flags' names, as numbers or text.

    >>> egg = dict(shape="sphere", diameter="5cm", k=0.627, alpha=1.51e-7, h=1200, initial=5, ambient=95)
    >>> round(predict(time=861.47, **egg).temperature, 2)
    70.0
    """
    parsed = read_options({name: _as_text(value) for name, value in options.items()}, PREDICT)
    swept = parse_sweep(parsed["sweep"]) if "sweep" in parsed else None
    notes = []
    if swept and swept[0].name not in parsed:
        parsed[swept[0].name] = swept[1][-1]
        notes.append(f"{swept[0].flag} is not given, so the single figures are for the sweep's last value.")
    setup = set_up(parsed, parsed.get("at", ()))
    usual = ["0"] if isinstance(setup.model, Periodic) else []
    if "times" not in parsed and setup.at_contact:
        usual = ["1"]
        notes.append("The contact temperature is the same at any time. The other figures are for 1 s.")
    asked = _times(parsed.get("times", usual))
    setup.require(setup.case.values)
    values, times = setup.complete(setup.case.values), np.array([each.value for each in asked])
    series = sweep(parsed, *swept, asked[-1].value) if swept else None

    def evaluate(inputs: Values) -> Values:
        return state(setup, setup.complete(inputs), setup.position, inputs["time"])

    return Prediction(
        propagate_each(
            evaluate, {**setup.case.given, "time": asked[-1]}, lambda name: unit_of(name, setup, values)
        ),
        times,
        {place: setup.model.temperature(values, at, times) for place, at in setup.positions.items()},
        caveats.distinct(
            [*caveats.warnings(setup, values, times.tolist()), *(series.warnings if series else ())]
        ),
        (*caveats.assumptions(setup, values), *notes),
        series,
        setup,
        values,
    )


def _as_text(value: object) -> object:
    """Return an array as a list, and a Quantity as it would be typed, since times are read as text."""
    if isinstance(value, np.ndarray | range):
        return np.asarray(value).tolist()
    return f"{float(value.value)!r}+-{float(value.uncertainty)!r}" if isinstance(value, Quantity) else value


def _times(texts: Sequence[str]) -> list[Quantity]:
    times = [each for text in texts for each in parse_range(text, "time", "--time")]
    if not times:
        raise InputError("There is no time to predict for: give --time, like --time 10min.")
    if min(each.value for each in times) < 0:
        raise InputError("--time cannot be negative: count it from the moment the surroundings change.")
    return times
