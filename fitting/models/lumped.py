"""A body at one temperature throughout, with radiation, natural convection and heat input if wanted."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fitting.arrays import Array, Values
from fitting.models.bodies import SHAPELESS, Body, Position
from fitting.models.history import History
from fitting.models.model import Transient
from fitting.models.relations import Relation
from fitting.models.relaxation import refined, relax
from fitting.notices import Notice
from fitting.quantity import ABSOLUTE_ZERO
from fitting.radiation import STEFAN_BOLTZMANN

LUMPED_BIOT_LIMIT = 0.1
# What a lumped body must know to use each optional effect.
EFFECT_NEEDS = {"power": "thermal_mass", "emissivity": "capacity_per_area"}

# `capacity_per_area` is ρc V/A, or mc/A.
_RELATIONS = (
    Relation({"capacity_per_area": 1, "area": 1, "thermal_mass": -1}),
    Relation({"capacity_per_area": 1, "heat_capacity": -1, "volume_per_area": -1}),
    Relation({"tau": 1, "h": 1, "capacity_per_area": -1}),
    Relation({"biot": 1, "k": 1, "h": -1, "volume_per_area": -1}),
)


@dataclass(frozen=True)
class Lumped(Transient):
    """mc dT/dt = P - hA (T - T∞) - εσA (T⁴ - T∞⁴), good while Bi = h (V/A) / k ≤ 0.1.

    `effects` names the optional values in use: `power` (P), `emissivity` (ε) and `h_exponent` (n).
    With n, the coefficient is h (ΔT/ΔT₀)ⁿ, so `h` and `tau` are those at the initial difference ΔT₀,
    or at 1 K if that is smaller.

    A 1 mm bead (ρ 8500, c 320) in a gas with h 210:

    >>> bead = {"volume_per_area": 1e-3 / 6, "density": 8500, "specific_heat": 320, "h": 210}
    >>> round(Lumped().complete(bead)["tau"], 4)
    2.1587
    """

    body: Body = SHAPELESS
    effects: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return "lumped"

    @property
    def needs(self) -> tuple[str, ...]:
        return ("tau", "ambient", *self.effects)

    @property
    def linear(self) -> bool:
        return not self.effects

    def complete(self, values: Values) -> dict[str, float]:
        return self.body.complete(values, _RELATIONS)

    def temperature(
        self, values: Values, position: Position, time: Array, ambient: History | None = None
    ) -> Array:
        if ambient is None and not {"emissivity", "h_exponent"} & set(self.effects):
            final = values["ambient"] + self._heating(values) * values["tau"]
            return values["initial"] - (final - values["initial"]) * np.expm1(
                -np.maximum(time, 0) / values["tau"]
            )
        surroundings = ambient or History(np.zeros(1), np.array([values["ambient"]]))
        knots = surroundings.time[surroundings.time < time.max(initial=0.0)]
        grid, index = refined(np.concatenate([time, knots]), points=800)
        return self._integrate(values, grid, surroundings.at(grid))[index[: time.size]]

    def guesses(self, values: Values, time_scale: float, change: float) -> Sequence[Values]:
        power = values.get("thermal_mass", 1.0) * change / time_scale
        return [
            {"tau": tau, "h_exponent": 0.25, "emissivity": 0.5, "power": power}
            for tau in (time_scale, 3 * time_scale)
        ]

    def check(self, values: Values, time: float) -> list[Notice]:
        if values.get("biot", 0.0) <= LUMPED_BIOT_LIMIT:
            return []
        # The series has no heat input, radiation or second fluid to offer.
        remedy = "Use --model series, with the body's shape." if self.linear else "Take it as a rough mean."
        message = (
            f"The Biot number on V/A is {values['biot']:.2g}, above {LUMPED_BIOT_LIMIT}: the body is not "
            f"at one temperature, so the lumped result is biased. {remedy}"
        )
        return [Notice("biot-too-large", message)]

    def summary(self, values: Values, time: float) -> dict[str, float]:
        found = {name: values[name] for name in ("tau", "biot") if name in values}
        if "alpha" in values and "volume_per_area" in values:
            found["fourier"] = values["alpha"] * time / values["volume_per_area"] ** 2
        return found

    def _heating(self, values: Values) -> float:
        return values["power"] / values["thermal_mass"] if "power" in self.effects else 0.0

    def _integrate(self, values: Values, grid: Array, ambient: Array) -> Array:
        """Linearise about the last estimate of the whole curve and solve again, until it stops moving."""
        temperature = np.full_like(grid, values["initial"])
        for _ in range(60):
            slope, stiffness = self._slope(values, temperature, ambient)
            rate = (stiffness[1:] + stiffness[:-1]) / 2
            opening, closing = slope[:-1] + rate * temperature[:-1], slope[1:] + rate * temperature[1:]
            previous, temperature = temperature, relax(grid, rate, opening, closing, values["initial"])
            if self.linear or np.abs(temperature - previous).max() < 1e-9:
                break
        return temperature

    def _slope(self, values: Values, temperature: Array, ambient: Array) -> tuple[Array, Array]:
        """Return dT/dt, and minus its derivative with respect to T."""
        excess = temperature - ambient
        exponent = values["h_exponent"] if "h_exponent" in self.effects else 0.0
        convection = (np.abs(excess) / max(abs(excess[0]), 1.0)) ** exponent / values["tau"]
        slope, stiffness = self._heating(values) - convection * excess, (1 + exponent) * convection
        if "emissivity" in self.effects:
            radiation = values["emissivity"] * STEFAN_BOLTZMANN / values["capacity_per_area"]
            kelvin = np.maximum(temperature - ABSOLUTE_ZERO, 0.0)
            slope -= radiation * (kelvin**4 - (ambient - ABSOLUTE_ZERO) ** 4)
            stiffness += 4 * radiation * kelvin**3
        return slope, stiffness
