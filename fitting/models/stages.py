"""Surroundings that change in steps, with the body's state carried over: quench then air, oven then rest."""

import math
from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from fitting.arrays import Array, Values
from fitting.models.bodies import Axis, Coordinate, Position
from fitting.models.case import Case, Stage
from fitting.models.exact import carry_over
from fitting.models.history import History
from fitting.models.model import Model, Shaped
from fitting.models.relations import Relation, complete
from fitting.notices import InputError, Notice


class Staged(Shaped):
    """The model `first`, followed by `stages`."""

    first: Model
    stages: tuple[Stage, ...]
    # The value through which this kind of model feels h.
    exchange: ClassVar[str]
    turns = True

    def __post_init__(self) -> None:
        self._stand_for(self.first)

    @property
    def needs(self) -> tuple[str, ...]:
        return self.first.needs + tuple(
            stage.key(self.exchange if name == "h" else name)
            for stage in self.stages
            for name in ("switch", *stage.changes)
        )

    def complete(self, values: Values) -> dict[str, float]:
        known = self.first.complete(values)
        more = complete(known, self._relations)
        # A later stage's h can be what settles k, or the heat capacity.
        settled = any(":" not in name for name in more.keys() - known.keys())
        return complete(self.first.complete(more), self._relations) if settled else more

    def guesses(self, values: Values, time_scale: float, change: float) -> Sequence[Values]:
        sets = []
        for first in self.first.guesses(values, time_scale, change):
            for factor in (0.1, 1.0, 10.0):
                guess = dict(first)
                for number, stage in enumerate(self.stages, start=1):
                    guess[stage.key("switch")] = number * time_scale * factor**0.5
                    guess[stage.key("ambient")] = values.get("initial", 20.0)
                    guess[stage.key("power")] = first.get("power", 1.0)
                    guess[stage.key(self.exchange)] = factor * self._typical_exchange({**values, **first})
                sets.append(guess)
        return sets

    def check(self, values: Values, time: float) -> list[Notice]:
        return self.first.check(values, time)

    def switches(self, values: Values) -> Array:
        # Uncertain times are kept in order.
        return np.maximum.accumulate([0.0, *(values[stage.key("switch")] for stage in self.stages)])

    def _each(self, name: str, values: Values, first: float, wrapped: float | None = None) -> list[float]:
        """Return the value in force during each stage."""
        found = [first]
        for stage in self.stages:
            if stage.wrapped and wrapped is not None:
                found.append(wrapped)
            elif ("h" if name == self.exchange else name) in stage.changes:
                found.append(values[stage.key(name)])
            else:
                found.append(found[-1])
        return found

    @cached_property
    def _relations(self) -> list[Relation]:
        return [self._relation(stage) for stage in self.stages if "h" in stage.changes]

    @abstractmethod
    def _relation(self, stage: Stage) -> Relation:
        """Return what ties a stage's `exchange` to its h."""

    @abstractmethod
    def _typical_exchange(self, values: Values) -> float: ...


@dataclass(frozen=True)
class LumpedStages(Staged):
    first: Model
    stages: tuple[Stage, ...]
    exchange = "tau"

    _NEVER = 1e30  # the time constant of a wrapped body; infinity would turn heat input into NaN

    def temperature(
        self, values: Values, position: Position, time: Array, ambient: History | None = None
    ) -> Array:
        starts = self.switches(values)
        stage = np.searchsorted(starts[1:], time)
        taus = self._each("tau", values, values["tau"], self._NEVER)
        others = {
            name: self._each(name, values, values[name])
            for name in ("power", *(() if ambient else ("ambient",)))
            if name in values
        }
        result, now = np.empty_like(time, dtype=float), dict(values)
        for index, end in enumerate([*starts[1:], starts[-1]]):
            now |= {name: each[index] for name, each in others.items()} | {"tau": taus[index]}
            now["emissivity"] = values.get("emissivity", 0.0) * (taus[index] < self._NEVER)
            elapsed = np.append(time[stage == index], end) - starts[index]
            found = self.first.temperature(now, position, elapsed, ambient and ambient.since(starts[index]))
            result[stage == index], now["initial"] = found[:-1], found[-1]
        return result

    def check(self, values: Values, time: float) -> list[Notice]:
        if "biot" not in values:
            return []
        quickest = min(self._each("tau", values, values["tau"], self._NEVER))
        return self.first.check({**values, "biot": values["biot"] * values["tau"] / quickest}, time)

    def _relation(self, stage: Stage) -> Relation:
        return Relation({stage.key("tau"): 1, stage.key("h"): 1, "capacity_per_area": -1})

    def _typical_exchange(self, values: Values) -> float:
        return values["tau"]


@dataclass(frozen=True)
class ConductionStages(Staged):
    """Each step in the ambient starts a uniform disturbance, which then decays under the changing h.

    That decay is still a product over the axes. A later stage's h is on every face that is not insulated.
    """

    first: Model
    stages: tuple[Stage, ...]
    exchange = "h_over_k"

    def temperature(
        self, values: Values, position: Position, time: Array, ambient: History | None = None
    ) -> Array:
        if ambient is not None:
            raise InputError("Stages take a measured ambient only in the lumped model: give each an ambient.")
        starts = self.switches(values)
        levels = np.array([values["initial"], *self._each("ambient", values, values["ambient"])])
        result = np.full_like(time, values["initial"], dtype=float)
        for index, step in enumerate(np.diff(levels)):
            after = time > starts[index]
            if step and after.any():
                elapsed, ends = time[after] - starts[index], starts[index + 1 :] - starts[index]
                factors = [
                    self._theta(axis, coordinate, values, index, ends, elapsed)
                    for axis, coordinate in zip(self.body.axes, self.body.coordinates(position), strict=True)
                    if axis.faces
                ]
                result[after] += step * (1 - np.prod(factors, axis=0))
        return result

    def _theta(
        self, axis: Axis, coordinate: Coordinate, values: Values, stage: int, ends: Array, elapsed: Array
    ) -> Array:
        """Return one axis's factor in the decay of a disturbance made at the start of this stage."""
        if axis.bounded:
            shape, half, place = axis.shape, axis.half_size(values), axis.fraction(coordinate, values)
        else:
            # A wall this thick is semi-infinite to within 1e-8.
            depth = axis.depth(coordinate, values)
            half = depth + 4 * math.sqrt(values["alpha"] * elapsed.max())
            shape, place = "wall", 1 - depth / half
        first = self.first.h_over_k(axis, values)
        biots = [each * half for each in self._each("h_over_k", values, first, wrapped=0.0)[stage:]]
        rate = values["alpha"] / half**2
        return carry_over.theta(shape, biots, rate * ends, rate * elapsed, place)

    def _relation(self, stage: Stage) -> Relation:
        return Relation({stage.key("h_over_k"): 1, "k": 1, stage.key("h"): -1})

    def _typical_exchange(self, values: Values) -> float:
        axis = self.body.axes[0]
        return values["biot"] / axis.half_size(values) if axis.bounded else values["h_over_k"]


def in_stages(first: Model, case: Case) -> Model:
    """Return a conduction model, followed by the case's stages if it has any."""
    if case.stages and (first.exact is not first or case.boundary not in ("convection", "temperature")):
        raise InputError(
            "Stages follow convection or a held surface, in the series or lumped model: use those."
        )
    return ConductionStages(first, case.stages) if case.stages else first
