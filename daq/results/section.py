"""A section through a body, as sizes and words: its layers, what acts on each face, and its probes' depths."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from daq.report.scales import amount
from fitting.arrays import Values
from fitting.glossary import term
from fitting.models.bodies import Position
from fitting.models.case import Case

INSULATED, GOES_ON = "insulated", "goes on"
_THINNEST = 0.08  # of the section, so that every layer can be seen
_OF_FRONT = ("h", "emissivity", "flux", "pulse", "power", "heater_capacity", "amplitude")
_OF_BACK = ("back_temperature", "back_ambient", "back_h", "back_emissivity", "back_flux")
_SHORT = {
    "emissivity": "ε",
    "flux": "flux",
    "pulse": "pulse",
    "heater_capacity": "heater",
    "amplitude": "swing",
}
_SHORT |= {
    "power": "power",
    "temperature": "held at",
    "surface_temperature": "held at",
    "ambient": "fluid at",
}


@dataclass(frozen=True)
class Part:
    """A layer, or with the number 0 the body, between two shares of the way in."""

    layer: int
    outer: float
    inner: float
    label: str


@dataclass(frozen=True)
class BodySection:
    case: Case
    values: Values
    probes: Mapping[str, Position]
    system: str
    least_reach: float = 0.0  # how much is shown of a body that goes on

    def scale(self, along: int = 0) -> tuple[list[float], list[float]]:
        """Return the depths of the contacts and the innermost point, and how far in each is drawn, from 0 to 1."""
        axis = self.case.body.axes[along]
        sizes = [self.values[name] for name in reversed(axis.layers)]
        deepest = max([sum(sizes), *(self.depth(each, along) for each in self.probes.values())])
        reach = max(1.4 * deepest - sum(sizes), self.least_reach) or 0.01
        sizes.append(axis.half_size(self.values) if axis.bounded else reach)
        drawn = np.maximum(np.array(sizes) / sum(sizes), _THINNEST)
        return np.cumsum([0.0, *sizes]).tolist(), np.cumsum([0.0, *drawn / drawn.sum()]).tolist()

    def is_mirrored(self, along: int = 0) -> bool:
        """Whether the way in ends at the middle, with the same again beyond it."""
        axis = self.case.body.axes[along]
        return axis.bounded and axis.faces != 1

    def depth(self, position: Position, along: int = 0) -> float:
        coordinate = self.case.body.coordinates(position)[along]
        return 0.0 if coordinate.kind == "mean" else self.case.body.axes[along].depth(coordinate, self.values)

    def parts(self) -> Iterator[Part]:
        """Yield the layers from the outside in, and then the body."""
        shares, axis = self.scale()[1], self.case.body.axes[0]
        for index, layer in enumerate(reversed(self.case.layers)):
            number = len(self.case.layers) - index
            label = f"layer {number}: " + ", ".join(
                self.said(layer.key(each)) for each in ("thickness", "k") if layer.key(each) in self.values
            )
            if (key := layer.key("contact_resistance")) in self.values:
                label += f"\n{self.said(key, 'contact ')}"
            yield Part(number, shares[index], shares[index + 1], label)
        size = [("Ø " * (axis.dimensions > 1)) + self.said(axis.size)] if axis.bounded else []
        made = [self.said("generation", "\nmakes ")] if "generation" in self.values else []
        label = (
            f"{self.case.body.name}{':' * bool(size)} "
            + "".join([*size, *made])
            + ", freezes" * ("latent_heat" in self.values)
        )
        yield Part(0, shares[-2], 1.0, label)

    @property
    def back(self) -> str:
        if self.is_mirrored():
            return self.front
        unstated = {"temperature": "held", "convection": "fluid", "flux": "flux"}.get(self.case.back)
        return self._listed(_OF_BACK) or unstated or (INSULATED if self.case.body.bounded else GOES_ON)

    @property
    def sides(self) -> str:
        if not self.case.body.is_rod:
            return GOES_ON
        exposed = "side_h" in self.values or "emissivity" in self.values
        return self._listed(("ambient", "side_h", "emissivity")) if exposed else INSULATED

    @property
    def front(self) -> str:
        case = self.case
        if case.boundary == "temperature":
            name = "surface_temperature" if case.body.is_rod else "ambient"
            return self._listed((name, "amplitude")).replace("fluid at", "held at") or "held"
        if case.boundary == "contact":
            return "touches a solid"
        in_fluid = (
            case.boundary == "convection"
            or "h" in self.values
            or ("emissivity" in self.values and not case.body.is_rod)
        )
        names = [each for each in _OF_FRONT if in_fluid or each != "emissivity"]
        return self._listed(("ambient",) * in_fluid + tuple(names)) or {
            "insulated": "insulated",
            "convection": "fluid",
        }.get(case.boundary, case.boundary)

    def _listed(self, names: tuple[str, ...]) -> str:
        lines = []
        for name in names:
            word = _SHORT.get(name.removeprefix("back_"), "h")
            if name in self.case.logs:
                lines.append(f"{word} its log" if word.endswith(" at") else f"logged {word}")
            elif name in self.values:
                lines.append(self.said(name, word + " "))
        return "\n".join(lines)

    def said(self, name: str, word: str = "") -> str:
        word = word or "k " * name.startswith("k:")
        return word + amount(self.values[name], term(name).unit, self.system, 3)


def where(name: str, position: Position, values: Values, system: str) -> str:
    """Return a position in words to follow a name, unless the name says it already."""
    named = {"center": "centre", "back": "back face", "mean": "mean of the body", "surface": "surface"}
    measured = {"depth": "{} deep", "distance": "at {}"}
    words = [
        named.get(each.kind) or measured[each.kind].format(amount(values[each.key], "m", system, 3))
        for each in position
    ]
    text = "corner" if words[1:] and set(words) == {"surface"} else ", ".join(words)
    said = name.casefold() in (text, position[0].kind) or re.fullmatch(r"(depth:)?[\d.]+ ?[a-z]+", name)
    return "" if said else f": {text}"
