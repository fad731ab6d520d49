"""Layers as people type them: thickness=3mm,k=0.05,density=100,specific-heat=2000."""

from collections.abc import Sequence

from daq.case.fields import OPEN, Curves, parse_curve, parse_fields, parse_value
from fitting.glossary import NON_NEGATIVE
from fitting.materials import material
from fitting.models.case import Part, properties_of
from fitting.notices import InputError
from fitting.quantity import Quantity

LAYER_FIELDS = ("thickness", "material", "k", "density", "specific_heat", "alpha", "resistance", "generation")
_EXAMPLE = "thickness=3mm,k=0.05,density=100,specific-heat=2000"


def parse_layers(texts: Sequence[str]) -> tuple[tuple[Part, ...], dict[str, Quantity], Curves]:
    """Return the layers, their values, and those of their properties that change with temperature."""
    layers: list[Part] = []
    given: dict[str, Quantity] = {}
    curves: Curves = {}
    for number, text in enumerate(texts, start=1):
        fields = parse_fields(text, "--layer", LAYER_FIELDS, _EXAMPLE)
        if fields.get("thickness", OPEN) == OPEN:
            raise InputError(
                f"--layer {text} has no thickness: add one like thickness=3mm, or 3mm? to have it fitted."
            )
        if "resistance" in fields:
            fields["contact_resistance"] = fields.pop("resistance")
        layer = Part(
            f"layer{number}", tuple(each for each in ("contact_resistance", "generation") if each in fields)
        )
        tabled = properties_of(material(fields.pop("material"))) if "material" in fields else {}
        given |= {layer.key(name): each for name, each in tabled.items() if name not in fields}
        if "alpha" in fields and {*fields, *tabled} >= {"k", "density", "specific_heat"}:
            raise InputError(
                f"--layer {text} gives alpha, and also the k, density and specific heat that make it: drop one."
            )
        for name, value in fields.items():
            label = "--layer " + name.removeprefix("contact_").replace("_", "-")
            if "@" in value and name in ("k", "specific_heat"):
                points, curve = parse_curve(value, layer.key(name), label)
                given, curves = given | points, curves | curve
            elif value != OPEN:
                limits = NON_NEGATIVE if name == "contact_resistance" else None
                given[layer.key(name)] = parse_value(value, name, label, limits)
        layers.append(layer)
    return tuple(layers), given, curves
