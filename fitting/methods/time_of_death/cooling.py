"""How long a body has cooled, by a physical model, in surroundings that may have changed."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from fitting.arrays import Array, Values
from fitting.engine.overall import imperfect, with_rig
from fitting.engine.problem import Problem, Unknown
from fitting.engine.solution import Solution, estimate
from fitting.methods.flaws import flaw
from fitting.models.bodies import Position
from fitting.models.history import History
from fitting.models.model import Model
from fitting.quantity import Quantity, values_of
from fitting.signals.series import Series

LONGEST = 60 * 86400.0  # a body is at its ambient long before this
READING_ERROR = 0.05  # K; taken for each of a few readings, which cannot show their own scatter

_FEW_READINGS = 6
_AGES = np.concatenate([[0.0], np.geomspace(1.0, LONGEST, 1500)])


@dataclass(frozen=True, eq=False)
class Cooling:
    """A probe in a body. Time 0 is the first reading, so death is at minus the elapsed time."""

    model: Model
    position: Position
    history: History | None = None  # replaces the value `ambient`

    def temperature(self, values: Values, elapsed: float, time: Array) -> Array:
        """Return what the probe reads at these times, if death came `elapsed` before time 0."""
        ambient = self.history.since(-elapsed) if self.history else None
        return self.model.temperature(self.model.complete(values), self.position, time + elapsed, ambient)

    def solutions(self, values: Values) -> Array:
        """Return, shortest first, each elapsed time after which the probe reads the value `body`.

        By Duhamel's integral the reading is the initial temperature and each past ambient, weighted
        by how far the step response falls at that age. So one running sum tries every time of death.
        """
        unit_step = self.model.complete({**values, "initial": 1.0, "ambient": 0.0})
        theta = self.model.temperature(unit_step, self.position, _AGES)
        ambient = self.history.averaged(-_AGES[::-1])[::-1] if self.history else values["ambient"]
        reading = values["initial"] * theta + np.concatenate([[0.0], np.cumsum(-np.diff(theta) * ambient)])
        miss = reading - values["body"]
        before = np.flatnonzero((miss[:-1] > 0) != (miss[1:] > 0))
        return _AGES[before] + np.diff(_AGES)[before] * miss[before] / -np.diff(miss)[before]

    def elapsed(self, values: Values) -> float:
        """Return the shortest solution: 0 for a body that has not begun to cool, inf if there is none."""
        if values["body"] >= values["initial"]:
            return 0.0
        return float(self.solutions(values).min(initial=math.inf))

    def fit(
        self, series: Series, given: Mapping[str, Quantity], rate: Unknown, unstated: Mapping[str, Quantity]
    ) -> Solution:
        """Fit the elapsed time to readings that begin at time 0, and h or τ too unless it is given.

        `unstated` are the inputs that count in `overall` alone.
        """
        values = {rate.name: rate.guess, **values_of(given)}
        guess = min(max(self.elapsed({**values, "body": series.values[0]}), 600.0), LONGEST / 10)
        errors = (
            [f"error:reading {row + 1}" for row in range(series.time.size)]
            if series.time.size <= _FEW_READINGS
            else []
        )

        predict = partial(self._reading, series.time, errors)
        unknowns = [Unknown("elapsed", guess, 0.0, LONGEST, closed=(True, False))]
        if rate.name not in given:
            unknowns.append(rate)
        inputs = {**given, **dict.fromkeys(errors, Quantity(0.0, READING_ERROR))}
        names = tuple(each.name for each in unknowns)
        starts = ({"elapsed": guess / 2, rate.name: 3 * rate.guess},)
        ideal = estimate(Problem((series,), predict, tuple(unknowns), names, inputs, starts=starts))
        offset = [flaw("offset", unstated["body"].uncertainty)] if "body" in unstated else []
        doubted = {name: each for name, each in unstated.items() if name in given}
        return with_rig(ideal, imperfect(ideal.optimum, doubted, offset))

    def _reading(self, times: Array, errors: Sequence[str], values: Values, index: int, time: Array) -> Array:
        error = np.interp(time, times, [values[name] for name in errors]) if errors else 0.0
        return self.temperature(values, values["elapsed"], time) + error + values.get("offset", 0.0)
