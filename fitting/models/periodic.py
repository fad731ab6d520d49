"""A body that has settled into following surroundings whose temperature swings as a cosine."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fitting.arrays import Array, Values
from fitting.models.bodies import Body, Position
from fitting.models.exact.short_time import transfer
from fitting.models.finite import Finite
from fitting.models.history import History
from fitting.models.model import Transient
from fitting.models.semi_infinite import SemiInfinite
from fitting.notices import Notice


def damping_depth(alpha: float, period: float) -> float:
    """Return √(αP/π), the depth over which a wave shrinks by e and falls one radian behind.

    >>> round(damping_depth(7.6e-7, 86400), 4)
    0.1446
    """
    return math.sqrt(alpha * period / math.pi)


@dataclass(frozen=True)
class Periodic(Transient):
    """The lumped or one-axis body of the model `step`, in surroundings at ambient + amplitude cos(2πt/P)."""

    step: Transient

    @property
    def body(self) -> Body:  # type: ignore[override]
        return self.step.body

    @property
    def name(self) -> str:
        return "periodic"

    @property
    def needs(self) -> tuple[str, ...]:
        return (*self.step.needs, "period", "amplitude")

    def complete(self, values: Values) -> dict[str, float]:
        return self.step.complete(values)

    def temperature(
        self, values: Values, position: Position, time: Array, ambient: History | None = None
    ) -> Array:
        damping, delay = self.response(values, position)
        phase = 2 * np.pi * (time - delay) / values["period"]
        return values["ambient"] + values["amplitude"] * damping * np.cos(phase)

    def response(self, values: Values, position: Position) -> tuple[float, float]:
        """Return the share of the swing that is left at this position, and its lag in seconds."""
        frequency = 2 * math.pi / values["period"]
        if not isinstance(self.step, Finite | SemiInfinite):
            gain = 1 / complex(1, frequency * values["tau"])
            return abs(gain), -cmath.phase(gain) / frequency
        axis, wave = self.body.axes[0], (1 + 1j) / damping_depth(values["alpha"], values["period"])
        depth = 0.0 if position[0].kind == "mean" else axis.depth(position[0], values)
        if isinstance(self.step, Finite):
            biot, q = self.step.scales(axis, values)[0], np.array([wave * axis.half_size(values)])
            gain = complex(transfer(axis.shape, biot, q, axis.fraction(position[0], values))[0])
        else:
            film = wave / values["h_over_k"] if self.step.boundary == "convection" else 0.0
            gain = cmath.exp(-wave * depth) / (1 + film)
        # Deep down the lag is many turns, which the phase alone does not count.
        travel = wave.imag * depth
        return abs(gain), (travel - cmath.phase(gain * cmath.exp(1j * travel))) / frequency

    def guesses(self, values: Values, time_scale: float, change: float) -> Sequence[Values]:
        swing = {"period": 2 * math.pi * time_scale, "amplitude": abs(change) / 2}
        return [{**guess, **swing} for guess in self.step.guesses(values, time_scale, change)]

    def check(self, values: Values, time: float) -> list[Notice]:
        # A wave dies out within the depth that a step reaches in half a period.
        return self.step.check(values, values["period"] / 2)

    def summary(self, values: Values, time: float) -> dict[str, float]:
        if not isinstance(self.step, Finite | SemiInfinite):
            return {"tau": values["tau"]}
        return {"damping_depth": damping_depth(values["alpha"], values["period"])}
