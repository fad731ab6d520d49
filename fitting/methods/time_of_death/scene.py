"""The inputs of all three methods, with typical values filled in and the impossible refused."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from daq.commands.time_of_death.evidence import Evidence
from daq.commands.time_of_death.options import CYLINDER as CYLINDER_OPTIONS
from daq.commands.time_of_death.options import SKIN
from daq.units import parse_quantity
from fitting.methods.time_of_death import henssge
from fitting.methods.time_of_death.cylinder import CYLINDER, fill_in
from fitting.methods.time_of_death.factors import FACTORS, weight_adjusted
from fitting.notices import InputError
from fitting.quantity import Quantity

_LIGHTEST = 0.3  # kg
_LARGEST = {"diameter": 1.5, "length": 3.0}  # m
_AT_DEATH = (20.0, 46.0)  # °C
_AT_AMBIENT = 0.05  # K


@dataclass(frozen=True, eq=False)
class Scene:
    evidence: Evidence
    # `body`, `initial`, the cylinder's sizes and properties, and `ambient` unless it has a history.
    inputs: Mapping[str, Quantity]
    assumed: Mapping[str, Quantity]  # those of them that were not given
    mass: Quantity
    factor: Quantity
    factor_note: str
    skin: bool

    @property
    def values(self) -> dict[str, float]:
        return {name: each.value for name, each in self.inputs.items()}


def set_scene(evidence: Evidence, options: Mapping[str, Any]) -> Scene:
    names = ("body", "ambient", "initial", "mass", *(option.name for option in CYLINDER_OPTIONS))
    given = {name: options[name] for name in names if name in options}
    given.setdefault("body", Quantity(float(evidence.readings.values[0])))
    if "mass" not in given and "diameter" not in given:
        raise InputError("The body's size is not known: give --mass, like 70kg or 154lb.")
    for name, most in _LARGEST.items():
        if name in given and given[name].value > most:
            raise InputError(
                f"--{name} is {given[name].value:g} m, which no body is: add its unit, as in 30cm."
            )
    sizes = {name: each.value for name, each in (fill_in(given, 1.0) | given).items()}
    mass = given.get("mass") or Quantity(CYLINDER.complete(sizes)["mass"])
    if not _LIGHTEST <= mass.value < henssge.HEAVIEST:
        raise InputError(
            f"A mass of {mass.value:.4g} kg is outside {_LIGHTEST} to {henssge.HEAVIEST:.1f} kg, the "
            "range in which Henssge's formula describes cooling: check --mass or the sizes, with their units."
        )
    factor, note = _factor(options.get("factor", "naked"), mass.value)
    assumed = fill_in(given, factor.value)
    inputs = {name: each for name, each in (given | assumed).items() if name != "mass"}
    scene = Scene(evidence, inputs, assumed, mass, factor, note, options.get("at") in SKIN)
    _check_temperatures(scene)
    return scene


def _factor(text: str, mass: float) -> tuple[Quantity, str]:
    name = "-".join(text.casefold().replace("_", " ").split())
    if name in FACTORS:
        tabled, conditions = FACTORS[name]
        adjusted = weight_adjusted(tabled, mass)
        change = "" if adjusted == tabled else f", adjusted from {tabled:g} at 70 kg"
        return Quantity(adjusted), f"The corrective factor is {adjusted:.3g} ({conditions}){change}."
    if not any(character.isdigit() for character in text):
        raise InputError(f"--factor {text!r} is not known: give a number, or one of {', '.join(FACTORS)}.")
    factor = parse_quantity(text, "number", "--factor")
    if factor.value <= 0:
        raise InputError(f"--factor cannot be {text}: give a value above zero, which is 1 for a naked body.")
    return factor, f"The corrective factor is {factor.value:g}, as given, with no adjustment for weight."


def _check_temperatures(scene: Scene) -> None:
    values, history, readings = scene.values, scene.evidence.history, scene.evidence.readings
    body, initial = values["body"], values["initial"]
    if not _AT_DEATH[0] <= initial <= _AT_DEATH[1]:
        raise InputError(f"Nobody is alive at --initial {initial:.4g} °C: check its unit, as in 98.6F.")
    if body > initial:
        raise InputError(
            f"The body, at {body:.4g} °C, is warmer than the {initial:.4g} °C taken at death, so it has not "
            "cooled: check the unit, as in 86F, or give --initial for a fever."
        )
    ambient = values["ambient"] if history is None else float(np.min(history.values))
    where = f"the {'lowest ' * (history is not None)}ambient, {ambient:.4g} °C"
    if ambient >= initial:
        raise InputError(f"A body at {initial:.4g} °C does not cool at {where}: check the unit, as in 68F.")
    if body < ambient - _AT_AMBIENT:
        raise InputError(
            f"The body, at {body:.4g} °C, is colder than {where}, so it cannot have cooled there: check "
            "both, or give the ambient's past with --ambient-file."
        )
    if body < ambient + _AT_AMBIENT:
        raise InputError(
            f"The body is at {where}. It has finished cooling, so its temperature no longer tells the time "
            "since death: other signs are needed."
        )
    if history is None and readings.values[-1] > body + 0.5:
        raise InputError(
            "The later readings are warmer than the first: check them, or choose a part with --from."
        )
