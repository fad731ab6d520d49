"""Conduction in a body with at least one finite size: the product of its axes' solutions."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fitting.arrays import Array, Values
from fitting.models.bodies import Axis, Body, Position
from fitting.models.exact import series
from fitting.models.exact.modes import eigenvalues
from fitting.models.history import History
from fitting.models.model import Transient, after_step
from fitting.models.relations import Relation
from fitting.models.semi_infinite import step_response
from fitting.notices import Notice


@dataclass(frozen=True)
class Finite(Transient):
    """`biot` and the Fourier number are on the half-thickness or radius of the body's first axis.

    A `held` surface stays at `ambient`, as under an infinite h.
    """

    body: Body
    one_term: bool = False
    held: bool = False

    @property
    def name(self) -> str:
        return "one-term" if self.one_term else "series"

    @property
    def needs(self) -> tuple[str, ...]:
        own = tuple(axis.h for axis in self.body.axes if axis.h)
        return ("alpha", *(() if self.held else ("biot",)), "ambient", *own, *(("k",) if own else ()))

    @property
    def linear(self) -> bool:
        return True

    def complete(self, values: Values) -> dict[str, float]:
        return self.body.complete(values, self._relations)

    def temperature(
        self, values: Values, position: Position, time: Array, ambient: History | None = None
    ) -> Array:
        return after_step(lambda t: self.theta(values, position, t), values, time, ambient)

    def theta(self, values: Values, position: Position, time: Array) -> Array:
        solution = series.one_term_theta if self.one_term else series.theta
        result = np.ones_like(time, dtype=float)
        for axis, coordinate in zip(self.body.axes, self.body.coordinates(position), strict=True):
            if not axis.faces:
                continue
            if not axis.bounded:
                depth = axis.depth(coordinate, values)
                result *= 1 - step_response(depth, values["alpha"], time, self.h_over_k(axis, values))
            else:
                biot, rate = self.scales(axis, values)
                place = axis.fraction(coordinate, values)
                result *= solution(axis.shape, biot, rate * np.maximum(time, 0), place)
        return np.where(time > 0, result, 1.0)

    def fourier(self, values: Values, time: float) -> float:
        return values["alpha"] * time / self.body.axes[0].half_size(values) ** 2

    def time_constant(self, values: Values) -> float:
        """Return the time constant of the slowest mode, which is all that is left late on."""
        scales = [(axis.shape, *self.scales(axis, values)) for axis in self.series_axes]
        return 1 / sum(rate * float(eigenvalues(shape, biot, 1)[0]) ** 2 for shape, biot, rate in scales)

    def guesses(self, values: Values, time_scale: float, change: float) -> Sequence[Values]:
        sets = []
        for biot in (0.01, 0.1, 0.5, 2.0, 8.0, 50.0):
            trial = {"k": 1.0, **values, "biot": biot, "alpha": 1.0}
            sets.append({"biot": biot, "alpha": self.time_constant(trial) / time_scale, "k": trial["k"]})
        return sets

    def check(self, values: Values, time: float) -> list[Notice]:
        if not self.one_term:
            return []
        fourier = time * min(self.scales(axis, values)[1] for axis in self.series_axes)
        if fourier >= series.ONE_TERM_FROM:
            return []
        message = f"One term holds only for Fo > 0.2, and Fo is {fourier:.3g} here. Use --model series."
        return [Notice("fourier-too-small", message)]

    def summary(self, values: Values, time: float) -> dict[str, float]:
        return {"fourier": self.fourier(values, time)} | ({} if self.held else {"biot": values["biot"]})

    def h_over_k(self, axis: Axis, values: Values) -> float:
        if axis.h:
            return values[axis.h] / values["k"]
        return math.inf if self.held else values["biot"] / self.body.axes[0].half_size(values)

    def scales(self, axis: Axis, values: Values) -> tuple[float, float]:
        """Return a bounded axis's Biot number, and its Fourier number per second."""
        half = axis.half_size(values)
        return self.h_over_k(axis, values) * half, values["alpha"] / half**2

    @cached_property
    def series_axes(self) -> list[Axis]:
        """The bounded axes along which heat flows."""
        return [axis for axis in self.body.axes if axis.bounded and axis.faces]

    @cached_property
    def _relations(self) -> tuple[Relation, ...]:
        first = self.body.axes[0]
        return (Relation({"biot": 1, "k": 1, "h": -1, first.size: -1}, first.half_size({first.size: 1.0})),)
