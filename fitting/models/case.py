"""A body and its conditions, as far as they are known."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from fitting.food import VALID_RANGE
from fitting.materials import Material
from fitting.models.bodies import Body
from fitting.models.relations import AT_SURFACE
from fitting.notices import Notice
from fitting.quantity import Quantity, values_of
from fitting.typical import doubted, of_sample

MATERIAL_PROPERTIES = ("density", "specific_heat", "k")
_MISMATCH = 0.05


@dataclass(frozen=True)
class Stage:
    """A stage after the first. It begins at the value `switch:NAME`, and what it does not change stays.

    A new ambient is the value `ambient:NAME`, and so on. A `wrapped` body exchanges no heat.
    """

    name: str
    changes: tuple[str, ...] = ()  # of ambient, h and power
    wrapped: bool = False

    def key(self, name: str) -> str:
        return f"{name}:{self.name}"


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
    ideal: bool = False  # whether the rig has no imperfection but those that are stated

    @property
    def values(self) -> dict[str, float]:
        return values_of(self.given)

    @property
    def liquid(self) -> bool:
        return bool(self.substance and self.substance.liquid)

    @property
    def stated(self) -> list[str]:
        """The parameters that are given, at first or in a stage."""
        later = [name for stage in self.stages for name in stage.changes]
        return [name for name in dict.fromkeys([*self.given, *later]) if ":" not in name]

    @property
    def from_material(self) -> list[str]:
        """The given values that were taken from the material."""
        return [name for name, each in self.material.items() if self.given.get(name) is each]

    @property
    def doubted(self) -> dict[str, Quantity]:
        """The given values with the uncertainties that they have overall: stated, or else typical."""
        if self.ideal:
            return dict(self.given)
        group = self.substance.group if self.substance else ""
        tabled = {name: of_sample(name, self.values[name], group) for name in self.from_material}
        return doubted({**self.given, **tabled})

    @property
    def not_uniform(self) -> str:
        """What keeps the body from being at one temperature, if anything does."""
        if not self.body.bounded:
            return f"a {self.body.name}"
        if self.boundary != "convection":
            return f"a {self.boundary} boundary"
        return "faces with an h of their own" if any(axis.h for axis in self.body.axes) else ""

    def with_material(self, names: Iterable[str] = MATERIAL_PROPERTIES) -> "Case":
        """Return the case with these of the material's properties as given, where they are still open."""
        case = self
        for name in names:
            if name in self.material and name not in self.body.complete(case.values, AT_SURFACE):
                case = replace(case, given={**case.given, name: self.material[name]})
        return case

    def sizes(self) -> dict[str, float]:
        """Return the values with the body's sizes, which may follow from its mass."""
        return self.body.complete(self.with_material(["density"]).values)

    def mismatches(self) -> Iterable[Notice]:
        """Warn of a value that is given, and also follows differently from the others."""
        for name, origin in (("alpha", "k, density and specific heat"), ("mass", "density and size")):
            if name in self.given:
                others = self.body.complete({key: value for key, value in self.values.items() if key != name})
                if name in others and abs(others[name] / self.values[name] - 1) > _MISMATCH:
                    yield Notice(
                        "inputs-disagree",
                        f"`{name}=` is {self.values[name]:.4g}, but the {origin} make it {others[name]:.4g} (SI). "
                        "Check them, or leave out the one that you know least well.",
                    )


def properties_of(material: Material | None) -> dict[str, Quantity]:
    return {name: Quantity(getattr(material, name)) for name in MATERIAL_PROPERTIES if material}


def food_temperature(given: Mapping[str, Quantity]) -> float:
    """Return the temperature at which to take a food's properties: halfway, and unfrozen."""
    ends = [
        min(max(given[name].value, 0.0), VALID_RANGE[1]) for name in ("initial", "ambient") if name in given
    ]
    return min(sum(ends) / len(ends), 100.0) if ends else 20.0
