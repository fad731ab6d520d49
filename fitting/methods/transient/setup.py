"""An experiment as the fit sees it, and what its probes should read."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from fitting.arrays import Array, Values
from fitting.engine.problem import of_probe
from fitting.models.bodies import Position
from fitting.models.history import History
from fitting.models.model import Model
from fitting.models.relaxation import through_probe
from fitting.quantity import Quantity, values_of
from fitting.signals.readings import FEW_READINGS
from fitting.signals.series import Series

_NOT_SHAPING = ("initial", "ambient", "lag", "offset")
_REMEMBERED_SHAPES, _REMEMBERED_TIMES = 64, 2000


@dataclass(frozen=True, eq=False)
class Setup:
    model: Model
    series: tuple[Series, ...]
    positions: tuple[Position, ...]
    given: Mapping[str, Quantity]
    ambient: History | None = None
    # A moment that someone marked as the plunge: a hint, since hands are slow.
    plunge: float | None = None
    # Whether the start is itself the question, so that it must never be assumed.
    find_start: bool = False

    @property
    def values(self) -> dict[str, float]:
        return values_of(self.given)

    @property
    def dense(self) -> bool:
        return max(each.time.size for each in self.series) >= FEW_READINGS

    @property
    def conducts(self) -> bool:
        return "profile" in self.model.gives

    @property
    def one_step(self) -> bool:
        """Whether the temperature can only rise, or only fall."""
        return not (self.ambient or self.model.turns)

    @property
    def span(self) -> tuple[float, float]:
        return min(each.time[0] for each in self.series), max(each.time[-1] for each in self.series)

    def between(self, first: float, last: float) -> "Setup":
        """Return the setup with only these readings, and without the probes that then have none."""
        parts = [each.between(first, last) for each in self.series]
        kept = [i for i, part in enumerate(parts) if part.time.size]
        return replace(
            self, series=tuple(parts[i] for i in kept), positions=tuple(self.positions[i] for i in kept)
        )

    def derive(self, values: Values) -> Values:
        known = self.model.complete(values)
        return {**known, **self.model.derived(known)}

    def predict(self, values: Values, index: int, time: Array) -> Array:
        """Return what a probe reads, with its lag and offset."""
        body = partial(self._remembered, values, self.positions[index])
        lag, offset = (of_probe(values, name, self.series[index]) for name in ("lag", "offset"))
        return through_probe(body, time - values["start"], lag) + offset

    def temperature(self, values: Values, position: Position, time: Array) -> Array:
        """Return the body's own temperature."""
        return self._since_start(values, position, np.maximum(time - values["start"], 0.0))

    def surroundings(self, values: Values, time: Array) -> Array:
        return self.ambient.at(time) if self.ambient else np.full_like(time, values["ambient"])

    def _since_start(self, values: Values, position: Position, elapsed: Array) -> Array:
        if self.ambient:
            return self.model.temperature(values, position, elapsed, self.ambient.since(values["start"]))
        return self.model.temperature(values, position, elapsed)

    def _remembered(self, values: Values, position: Position, elapsed: Array) -> Array:
        """Return the body's temperature. A change of lag, offset or temperatures reuses the last few shapes."""
        if self.ambient or not self.model.linear or elapsed.size > _REMEMBERED_TIMES:
            return self._since_start(values, position, elapsed)
        shaping = [item for item in values.items() if item[0].partition(":")[0] not in _NOT_SHAPING]
        key = (position, elapsed.tobytes(), *shaping)
        if key not in self._shapes:
            if len(self._shapes) > _REMEMBERED_SHAPES:
                self._shapes.clear()
            self._shapes[key] = self.model.temperature(
                {**values, "initial": 0.0, "ambient": 1.0}, position, elapsed
            )
        return values["initial"] + (values["ambient"] - values["initial"]) * self._shapes[key]

    @cached_property
    def _shapes(self) -> dict[object, Array]:
        return {}
