"""A case with its model and positions, ready to be evaluated at any values of its inputs."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from daq.case.describe import Case, describe
from daq.case.positions import innermost, parse_position
from daq.commands.fit.options import FIT_OPTIONS
from daq.commands.predict.options import SWING
from daq.experiment import gather
from daq.options import Option, parse_options
from daq.results.plausibility import expected_h
from fitting.arrays import Values
from fitting.glossary import term
from fitting.models.bodies import MEAN, SURFACE, Position
from fitting.models.lumped import EFFECT_NEEDS
from fitting.models.model import Transient
from fitting.models.periodic import Periodic
from fitting.models.registry import model_for
from fitting.models.semi_infinite import SemiInfinite
from fitting.notices import InputError
from fitting.quantity import Quantity

_K = "--k or --material"
_H = "--h, or --fluid to estimate it, or --surface-temperature for a surface that is held"
_CAPACITY = "--mass, --specific-heat and --area, or a shape with --material or --density and --specific-heat"
_REMEDIES = {
    "alpha": "--alpha, or --k with --density and --specific-heat, or --material",
    "k": _K,
    "h": _H,
    "tau": "--tau, or --h with " + _CAPACITY,
    "capacity_per_area": _CAPACITY,
    "thermal_mass": "--mass and --specific-heat, or the --area that exchanges heat",
    "effusivity": "--effusivity or --material",
    "contact_effusivity": "--contact-effusivity or --contact-material",
}


@dataclass(frozen=True)
class Setup:
    """`case.given` holds every input: the material's properties and the positions' lengths too."""

    case: Case
    model: Transient
    positions: Mapping[str, Position]
    freezing_point: float | None = None
    system: str = "si"
    # Whether h is the one to expect in the case's fluid.
    expects_h: bool = False

    @property
    def position(self) -> Position:
        return next(iter(self.positions.values()))

    @property
    def stepwise(self) -> Transient:
        """The model, or the one that a periodic model is built on."""
        return self.model.step if isinstance(self.model, Periodic) else self.model

    @property
    def at_contact(self) -> bool:
        """Whether only the face between two touching solids is asked about."""
        return self.case.boundary == "contact" and set(self.positions.values()) == {SURFACE}

    def with_given(self, given: Mapping[str, Quantity]) -> "Setup":
        return replace(self, case=replace(self.case, given=given))

    def complete(self, inputs: Values) -> dict[str, float]:
        if not self.expects_h:
            return self.model.complete(inputs)
        # A swing has no start, so its amplitude stands for the difference that drives the flow.
        start = {"initial": inputs["ambient"] + inputs["amplitude"]} if "amplitude" in inputs else {}
        expected = expected_h(self.case, start | self.model.complete(inputs)).h
        h = expected.convection if "emissivity" in inputs else expected.total
        # The expected h is at half of the first difference, and a varying h is stated at all of it.
        return self.model.complete({**inputs, "h": h * 2 ** inputs.get("h_exponent", 0.0)})

    def temperature(self, values: Values, position: Position, time: float) -> float:
        return float(self.model.temperature(values, position, np.array([time]))[0])

    def require(self, inputs: Values) -> None:
        """Raise InputError, naming the flags to add, unless these inputs are enough for the model."""
        conditions = ["ambient", "amplitude"] if isinstance(self.model, Periodic) else ["initial"]
        _require(inputs, conditions + ["ambient"] * self.expects_h)
        needs = list(self.model.needs)
        needs += [need for effect, need in EFFECT_NEEDS.items() if effect in needs]
        if self.at_contact:
            needs.remove("alpha")
        _require(self.complete(inputs), needs)


def read_options(
    given: Mapping[str, object], declared: Sequence[Option], unknown: str = ""
) -> dict[str, Any]:
    """Return parsed options, over those of any `experiment` file but for its value of the unknown."""
    options = gather("", given, declared, FIT_OPTIONS)[1]
    if given.get(unknown) is None:
        options.pop(unknown, None)
    return parse_options(options, declared)


def set_up(options: Mapping[str, Any], places: Sequence[str] = ()) -> Setup:
    """Return the setup that parsed options describe, at these positions or the body's innermost."""
    case = describe(options).with_material()
    given = {**case.given, **{each.name: options[each.name] for each in SWING if each.name in options}}
    model = model_for(replace(case, given=given), options.get("model", "auto"))
    positions = {}
    for index, place in enumerate(dict.fromkeys(places or [innermost(case.body)])):
        positions[place], lengths = parse_position(place, case, place if index else "")
        given |= lengths
    freezing_point = case.substance.freezing_point if case.substance else None
    setup = Setup(
        replace(case, given=given),
        model,
        positions,
        options["freezing_point"].value if "freezing_point" in options else freezing_point,
        options.get("units", "si"),
        bool(case.exposure) and case.boundary == "convection" and not {"h", "tau"} & given.keys(),
    )
    if isinstance(setup.stepwise, SemiInfinite) and MEAN in positions.values():
        raise InputError("The semi-infinite model has no mean temperature: use --model series.")
    return setup


def _require(values: Values, needs: Iterable[str]) -> None:
    missing = []
    for name in needs:
        base, _, stage = name.partition(":")
        if name in values:
            continue
        if base in ("biot", "h_over_k"):
            missing += [each for each in (f"h:{stage}" if stage else "h", "k") if each not in values]
        elif base == "tau" and stage:
            missing.append("capacity_per_area" if f"h:{stage}" in values else f"h:{stage}")
        elif name == "tau" and "capacity_per_area" in values:
            missing.append("h")
        else:
            missing.append(name)
    if missing:
        raise InputError(" ".join(_remedy(name) for name in dict.fromkeys(missing)))


def _remedy(name: str) -> str:
    if ":" in name:
        return f"The {term(name).label} is a ?: give its value, or find it with `thermodaq solve stage`."
    flags = _REMEDIES.get(name, "--" + name.replace("_", "-"))
    label = f"The {name} temperature" if name in ("initial", "ambient") else term(name).label
    return f"{label if len(label) < 3 else label[0].upper() + label[1:]} is not known: give {flags}."
