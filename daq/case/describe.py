"""Parsed options as a body and its known values."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from daq.case.options import CASE
from daq.case.shapes import parse_body
from daq.case.stages import parse_stages
from daq.case.substances import parse_material
from fitting.food import VALID_RANGE
from fitting.materials import Material
from fitting.models.bodies import Body
from fitting.models.semi_infinite import RELATIONS
from fitting.models.stages import Stage
from fitting.notices import InputError, Notice
from fitting.quantity import Quantity

_MATERIAL_PROPERTIES = ("density", "specific_heat", "k")
_BOUNDARY_OF_OPTION = {
    "h": "convection",
    "surface_temperature": "temperature",
    "flux": "flux",
    "pulse": "pulse",
    "contact_material": "contact",
    "contact_effusivity": "contact",
}
_MISMATCH = 0.05


@dataclass(frozen=True)
class Exposure:
    """The fluid around the body, from which h can be expected."""

    fluid: str
    speed: float = 0.0
    emissivity: float | None = None


@dataclass(frozen=True)
class Case:
    body: Body
    given: Mapping[str, Quantity]
    # A named material's properties. `predict` takes them as given; `fit` compares with those it measures.
    material: Mapping[str, Quantity] = field(default_factory=dict)
    warnings: tuple[Notice, ...] = ()
    substance: Material | None = None
    exposure: Exposure | None = None
    boundary: str = "convection"
    stages: tuple[Stage, ...] = ()

    @property
    def values(self) -> dict[str, float]:
        return {name: quantity.value for name, quantity in self.given.items()}

    @property
    def liquid(self) -> bool:
        return bool(self.substance and self.substance.liquid)

    def with_material(self, names: Iterable[str] = _MATERIAL_PROPERTIES) -> "Case":
        """Return the case with these of the material's properties as given, where they are still open."""
        case = self
        for name in names:
            if name in self.material and name not in self.body.complete(case.values, RELATIONS):
                case = replace(case, given={**case.given, name: self.material[name]})
        return case

    def sizes(self) -> dict[str, float]:
        """Return the values with the body's sizes, which may follow from its mass."""
        return self.body.complete(self.with_material(["density"]).values)


def describe(options: Mapping[str, Any]) -> Case:
    body, sides = parse_body(options)
    stages, staged = parse_stages(options.get("stages", ()))
    given = _given(options) | sides | staged
    exposure = _exposure(options)
    if exposure and body.axes and options.get("model") != "lumped":
        # h then stands for convection and radiation together, which is what conduction needs.
        given.pop("emissivity", None)
    substance = parse_material(options["material"], _typical(given)) if "material" in options else None
    material = {name: Quantity(getattr(substance, name)) for name in _MATERIAL_PROPERTIES if substance}
    case = Case(body, given, material, (), substance, exposure, _boundary(options), stages)
    known = case.sizes()
    for axis in body.axes:
        if axis.bounded and axis.size not in known:
            raise InputError(
                f"The size of the {body.name} is not known: give --{axis.size.partition(':')[0]}."
            )
    return replace(case, warnings=tuple(_mismatches(case)))


def _given(options: Mapping[str, Any]) -> dict[str, Quantity]:
    given = {
        option.name: options[option.name] for option in CASE if isinstance(options.get(option.name), Quantity)
    }
    if "emissivity" in given and given["emissivity"].value > 1:
        raise InputError("--emissivity cannot be above 1: give a value from 0 to 1.")
    if "surface_temperature" in given:
        if "ambient" in given:
            raise InputError("A surface held at --surface-temperature feels no --ambient: leave one out.")
        given["ambient"] = given.pop("surface_temperature")
    if "contact_material" in options:
        given.setdefault(
            "contact_effusivity", Quantity(parse_material(options["contact_material"]).effusivity)
        )
    given.pop("speed", None)
    return given


def _typical(given: Mapping[str, Quantity]) -> float:
    """Return the temperature at which to take a food's properties: halfway, and unfrozen."""
    ends = [
        min(max(given[name].value, 0.0), VALID_RANGE[1]) for name in ("initial", "ambient") if name in given
    ]
    return min(sum(ends) / len(ends), 100.0) if ends else 20.0


def _exposure(options: Mapping[str, Any]) -> Exposure | None:
    if "fluid" in options:
        found = {name: options[name].value for name in ("speed", "emissivity") if name in options}
        return Exposure(options["fluid"], **found)
    if "speed" in options:
        raise InputError("--speed is the speed of a fluid: add --fluid air or --fluid water.")
    return None


def _boundary(options: Mapping[str, Any]) -> str:
    flags = {
        kind: "--" + name.replace("_", "-") for name, kind in _BOUNDARY_OF_OPTION.items() if name in options
    }
    if "boundary" in options:
        flags.setdefault(options["boundary"], f"--boundary {options['boundary']}")
    if len(flags) > 1:
        raise InputError(f"{' and '.join(flags.values())} describe different surfaces: keep one.")
    return next(iter(flags), "convection")


def _mismatches(case: Case) -> Iterable[Notice]:
    """Warn of a value that is given, and also follows differently from the others."""
    for name, origin in (("alpha", "k, density and specific heat"), ("mass", "density and size")):
        if name in case.given:
            others = case.body.complete({key: value for key, value in case.values.items() if key != name})
            if name in others and abs(others[name] / case.values[name] - 1) > _MISMATCH:
                yield Notice(
                    "inputs-disagree",
                    f"--{name} is {case.values[name]:.4g}, but the {origin} make it {others[name]:.4g} (SI). "
                    "Check them, or leave out the one that you know least well.",
                )
