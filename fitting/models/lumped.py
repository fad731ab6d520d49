"""A body at one temperature throughout, with radiation, natural convection and heat input if wanted."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fitting.arrays import Array, Values
from fitting.glossary import terms
from fitting.models.bodies import SHAPELESS, Body, Position
from fitting.models.case import Case
from fitting.models.history import History
from fitting.models.model import OF_A_BODY, Model, Shaped
from fitting.models.relations import Relation
from fitting.models.relaxation import refined, relax
from fitting.models.stages import LumpedStages
from fitting.notices import InputError, Notice
from fitting.quantity import ABSOLUTE_ZERO
from fitting.radiation import STEFAN_BOLTZMANN

LUMPED_BIOT_LIMIT = 0.1
_SECOND_FLUID = ("back_ambient", "back_h", "back_area")
# What must be known to use an optional effect.
_EFFECT_NEEDS = {"power": "thermal_mass", "emissivity": "capacity_per_area"}

# `capacity_per_area` is ρc V/A, or mc/A.
_RELATIONS = (
    Relation({"capacity_per_area": 1, "area": 1, "thermal_mass": -1}),
    Relation({"capacity_per_area": 1, "heat_capacity": -1, "volume_per_area": -1}),
    Relation({"tau": 1, "h": 1, "capacity_per_area": -1}),
    Relation({"biot": 1, "k": 1, "h": -1, "volume_per_area": -1}),
)


# The power of the front's share of hA that turns a one-fluid value into the value for both.
_SCALED = {"tau": 1, "biot": -1}


@dataclass(frozen=True)
class Lumped(Shaped):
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
    mixes: bool = False

    name = "lumped"
    equation = "mc dT/dt = P − hA (T − T∞) − εσA (T⁴ − T∞⁴)"
    holds = "The body is at one temperature, which needs Bi on V/A of at most 0.1."
    parameters = terms(f"{OF_A_BODY} tau power emissivity h_exponent {' '.join(_SECOND_FLUID)}")
    optional = ("power", "emissivity", "h_exponent")
    gives = ("temperature", "mean")
    likely_faults = (
        "evaporation (cover the liquid), h falling as the difference shrinks (`measure=h-exponent`), "
        "surroundings that drifted (`ambient_column=`), or a body that is not at one temperature (`shape=`)"
    )
    uniform = True

    def __post_init__(self) -> None:
        requires = tuple(need for effect, need in _EFFECT_NEEDS.items() if effect in self.effects)
        vars(self).update(requires=requires, linear=not self.effects and "tau" in self.needs)

    def suits(self, case: Case) -> int:
        return 1

    def for_case(self, case: Case) -> Model:
        if case.not_uniform:
            raise InputError(
                f"The lumped model cannot describe {case.not_uniform}: use `model=series`, with the body's shape."
            )
        effects = tuple(effect for effect in self.optional if effect in case.given)
        if case.stages and "h_exponent" in effects:
            raise InputError("`h_exponent=` does not carry over into stages: give each stage its own h.")
        if "power" not in effects and "power" in case.stated:
            raise InputError(
                "A stage changes the power, and the first has none: add `power=`, which may be 0."
            )
        if not case.given.keys() & _SECOND_FLUID:
            model = type(self)(case.body, effects, case.liquid)
            return LumpedStages(model, case.stages) if case.stages else model
        if case.stages or set(effects) - {"power"} or "tau" in case.given:
            raise InputError(
                "A second fluid cannot go with stages, `tau=`, `emissivity=` or `h_exponent=`: leave them out."
            )
        shares_known = {"area", "back_area"} <= case.given.keys()
        if not shares_known and ("back_area" in case.given or case.body.name not in ("wall", "body")):
            raise InputError(
                "It is not known how much of the body each fluid touches: give `area=` and `back_area=`."
            )
        return TwoFluids(case.body, effects, case.liquid)

    @property
    def needs(self) -> tuple[str, ...]:
        return ("tau", "ambient", *self.effects)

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
        remedy = "Use `model=series`, with the body's shape." if self.linear else "Take it as a rough mean."
        message = (
            f"The Biot number on V/A is {values['biot']:.2g}, above {LUMPED_BIOT_LIMIT}: the body is not "
            f"at one temperature, so the lumped result is biased. {remedy}"
        )
        if self.mixes:
            message = (
                f"The Biot number on V/A is above {LUMPED_BIOT_LIMIT}, so the lumped model holds only as far as "
                "the liquid mixes: stir it to be sure."
            )
        return [Notice("biot-too-large", message)]

    def summary(self, values: Values, position: Position, time: float) -> dict[str, float]:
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


@dataclass(frozen=True)
class TwoFluids(Lumped):
    """mc dT/dt = P - hA (T - T∞) - h₂A₂ (T - T₂), where the second fluid is at the back.

    The two act as one fluid at the mean of their temperatures, weighted by hA. `tau` is for both together.
    """

    equation = "mc dT/dt = P − hA (T − T∞) − h₂A₂ (T − T₂)"

    @property
    def needs(self) -> tuple[str, ...]:
        return ("capacity_per_area", "h", "back_h", "ambient", "back_ambient", *self.effects)

    def complete(self, values: Values) -> dict[str, float]:
        known = super().complete({name: value for name, value in values.items() if name not in _SCALED})
        if known.keys() >= {"h", "back_h", *["area"] * ("back_area" in known)}:
            front = _front_share(known)
            known |= {name: known[name] * front**power for name, power in _SCALED.items() if name in known}
        return known

    def temperature(
        self, values: Values, position: Position, time: Array, ambient: History | None = None
    ) -> Array:
        front = _front_share(values)
        back = (1 - front) * values["back_ambient"]
        if ambient is None:
            return super().temperature(
                {**values, "ambient": front * values["ambient"] + back}, position, time
            )
        return super().temperature(
            values, position, time, History(ambient.time, front * ambient.values + back)
        )

    def guesses(self, values: Values, time_scale: float, change: float) -> Sequence[Values]:
        capacity = values.get("capacity_per_area", values.get("h", 10.0) * time_scale)
        both = capacity / time_scale
        return [
            {**lumped, "capacity_per_area": capacity, "h": both * front, "back_h": both * (1 - front)}
            | {"back_ambient": values.get("initial", 20.0)}
            for lumped, front in zip(super().guesses(values, time_scale, change), (0.8, 0.2), strict=True)
        ]


def _front_share(values: Values) -> float:
    back = values["back_h"] * (values["back_area"] / values["area"] if "back_area" in values else 1.0)
    return values["h"] / (values["h"] + back)
