"""An experiment as the fit sees it, and what its probes should read."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from fitting.arrays import Array, Mask, Values
from fitting.engine.noise import FEW_READINGS
from fitting.engine.problem import Series
from fitting.models.bodies import Position
from fitting.models.finite import Finite
from fitting.models.history import History
from fitting.models.model import Transient
from fitting.probe import through_probe
from fitting.quantity import Quantity

_NOT_SHAPING = ("initial", "ambient", "lag", "offset")
_REMEMBERED_SHAPES, _REMEMBERED_TIMES = 64, 2000


@dataclass(frozen=True, eq=False)
class Setup:
    model: Transient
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
        return {name: quantity.value for name, quantity in self.given.items()}

    @property
    def dense(self) -> bool:
        return max(each.time.size for each in self.series) >= FEW_READINGS

    @property
    def conducts(self) -> bool:
        return self.model.name != "lumped"

    @property
    def span(self) -> tuple[float, float]:
        return min(each.time[0] for each in self.series), max(each.time[-1] for each in self.series)

    def keeping(self, masks: list[Mask]) -> "Setup":
        """Return the setup with only these readings, and without the probes that then have none."""
        kept = [i for i, mask in enumerate(masks) if mask.any()]
        return replace(
            self,
            series=tuple(self.series[i].where(masks[i]) for i in kept),
            positions=tuple(self.positions[i] for i in kept),
        )

    def between(self, first: float, last: float) -> "Setup":
        return self.keeping([(each.time >= first) & (each.time <= last) for each in self.series])

    def derive(self, values: Values) -> Values:
        known = self.model.complete(values)
        if isinstance(self.model, Finite):
            known["tau"] = self.model.time_constant(known)
        return known

    def predict(self, values: Values, index: int, time: Array) -> Array:
        """Return what a probe reads, with its lag and offset."""
        body = partial(self._remembered, values, self.positions[index])
        offset = values.get(f"offset:{self.series[index].name}", 0.0)
        return through_probe(body, time - values["start"], values["lag"]) + offset

    def temperature(self, values: Values, position: Position, time: Array) -> Array:
        """Return the body's own temperature."""
        return self._since_start(values, position, time - values["start"])

    def surroundings(self, values: Values, time: Array) -> Array:
        return self.ambient.at(time) if self.ambient else np.full_like(time, values["ambient"])

    def _since_start(self, values: Values, position: Position, elapsed: Array) -> Array:
        ambient = self.ambient.since(values["start"]) if self.ambient else None
        return self.model.temperature(values, position, elapsed, ambient)

    def _remembered(self, values: Values, position: Position, elapsed: Array) -> Array:
        """Return the body's temperature. A change of lag, offset or temperatures reuses the last few shapes."""
        if self.ambient or not self.model.linear or elapsed.size > _REMEMBERED_TIMES:
            return self._since_start(values, position, elapsed)
        shaping = [item for item in values.items() if not item[0].startswith(_NOT_SHAPING)]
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
