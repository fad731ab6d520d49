"""Parsed options as a body and its known values."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from daq.case.options import PARAMETERS, options_of
from daq.case.shapes import parse_body
from daq.case.stages import parse_stages
from daq.options import flag_of, is_ideal, only
from daq.units import parse_quantity
from fitting.materials import Material, food, material
from fitting.models.case import Case, Exposure, food_temperature, properties_of
from fitting.models.model import Model
from fitting.notices import InputError
from fitting.quantity import Quantity

_SPELLINGS = {"fiber": "fibre", "carbs": "carbohydrate", "carbohydrates": "carbohydrate"}
_BOUNDARY_OF_OPTION = {
    "h": "convection",
    "surface_temperature": "temperature",
    "flux": "flux",
    "pulse": "pulse",
    "contact_material": "contact",
    "contact_effusivity": "contact",
}


def describe(options: Mapping[str, Any]) -> Case:
    body, sides = parse_body(options)
    stages, staged = parse_stages(options.get("stages", ()))
    model = options.get("model")
    given = _given(options, model) | sides | staged
    exposure = _exposure(options)
    if exposure and body.axes and not (model and "emissivity" in model.parameters):
        # h then stands for convection and radiation together, which is what conduction needs.
        given.pop("emissivity", None)
    substance = (
        parse_material(options["material"], food_temperature(given)) if "material" in options else None
    )
    case = Case(
        body,
        given,
        properties_of(substance),
        (),
        substance,
        exposure,
        _boundary(options),
        stages,
        is_ideal(options),
    )
    known = case.sizes()
    for axis in body.axes:
        if axis.bounded and axis.size not in known:
            raise InputError(
                f"The size of the {body.name} is not known: give --{axis.size.partition(':')[0]}."
            )
    return replace(case, warnings=tuple(case.mismatches()))


def _given(options: Mapping[str, Any], model: Model | None) -> dict[str, Quantity]:
    given = only(options, (*PARAMETERS, *options_of(model.parameters if model else {})))
    for alias, name in model.aliases.items() if model else ():
        if alias in given and name in given:
            raise InputError(f"{flag_of(alias)} and {flag_of(name)} mean the same in this model: keep one.")
        if alias in given:
            given[name] = given.pop(alias)
    if "surface_temperature" in given:
        if "ambient" in given:
            raise InputError("A surface held at --surface-temperature feels no --ambient: leave one out.")
        given["ambient"] = given.pop("surface_temperature")
    if "contact_material" in options:
        given.setdefault(
            "contact_effusivity", Quantity(parse_material(options["contact_material"]).effusivity)
        )
    return given


def _exposure(options: Mapping[str, Any]) -> Exposure | None:
    if "fluid" in options:
        found = {name: options[name].value for name in ("speed", "emissivity") if name in options}
        return Exposure(options["fluid"], **found)
    if "speed" in options:
        raise InputError("--speed is the speed of a fluid: add --fluid air or --fluid water.")
    return None


def _boundary(options: Mapping[str, Any]) -> str:
    flags = {kind: flag_of(name) for name, kind in _BOUNDARY_OF_OPTION.items() if name in options}
    if "boundary" in options:
        flags.setdefault(options["boundary"], f"--boundary {options['boundary']}")
    if len(flags) > 1:
        raise InputError(f"{' and '.join(flags.values())} describe different surfaces: keep one.")
    return next(iter(flags), "convection")


def parse_material(text: str, temperature: float = 20.0) -> Material:
    """Return a built-in material, or a food such as water=75,protein=20,fat=5 at this temperature."""
    if "=" not in text:
        return material(text)
    composition = {}
    for part in text.split(","):
        name, _, share = (word.strip().casefold() for word in part.partition("="))
        name = _SPELLINGS.get(name, name)
        if name in composition or not share:
            raise InputError(
                f"{text!r} is not a composition: name each part once, like water=75,protein=20,fat=5."
            )
        composition[name] = parse_quantity(share.removesuffix("%"), "number", f"The share of {name}").value
    return food(composition, temperature)
