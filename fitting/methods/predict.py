"""A model worked forwards: all that it says of a body, with the uncertainty that its inputs give."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from fitting.arrays import Array, Values
from fitting.engine.propagation import propagate_each
from fitting.methods.expectation import expected_h
from fitting.models.bodies import MEAN, SURFACE, Position
from fitting.models.case import Case
from fitting.models.model import Model
from fitting.models.requirements import require
from fitting.notices import InputError
from fitting.parameter import Parameter
from fitting.quantity import ABSOLUTE_ZERO, Quantity


@dataclass(frozen=True)
class Forward:
    """`case.given` holds every input: the material's properties and the positions' lengths too."""

    case: Case
    model: Model
    positions: Mapping[str, Position]
    freezing_point: float | None = None
    # Whether h is the one to expect in the case's fluid.
    expects_h: bool = False
    # The model's defaults that are among the given values.
    defaults: Mapping[str, Quantity] = field(default_factory=dict)

    @property
    def position(self) -> Position:
        return next(iter(self.positions.values()))

    @property
    def at_contact(self) -> bool:
        """Whether only the face between two touching solids is asked about."""
        return self.case.boundary == "contact" and set(self.positions.values()) == {SURFACE}

    def with_given(self, given: Mapping[str, Quantity]) -> "Forward":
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
        """Raise InputError, naming what to add, unless these inputs are enough for the model."""
        conditions = ["ambient", "amplitude"] if self.model.periodic else ["initial"]
        require(self.model, inputs, conditions + ["ambient"] * self.expects_h)
        needs = dict.fromkeys((*self.model.needs, *self.model.requires))
        require(
            self.model,
            self.complete(inputs),
            [name for name in needs if name != "alpha" or not self.at_contact],
        )

    def curves(self, values: Values, times: Array) -> dict[str, Array]:
        return {place: self.model.temperature(values, at, times) for place, at in self.positions.items()}

    def at(self, time: Quantity) -> dict[str, Parameter]:
        """Return the `state` at a time, with intervals."""

        def evaluate(inputs: Values) -> Values:
            return self.state(self.complete(inputs), inputs["time"])

        return propagate_each(
            evaluate, {**self.case.given, "time": time}, self.units(self.complete(self.case.values))
        )

    def state(self, values: Values, time: float) -> dict[str, float]:
        """Return all that can be said at the first position. `heat` is gained, so cooling makes it negative."""
        model, found = self.model, {"temperature": self.temperature(values, self.position, time)}
        if "mean" in model.gives and not model.periodic:
            found |= self._heat(values, time)
        found |= model.summary(values, self.position, time)
        if (
            min(found["temperature"], found.get("lowest", 0.0)) < ABSOLUTE_ZERO - 1e-6
            and model.exact is model
        ):
            raise InputError(
                "These inputs take the body below absolute zero: check `power=`, `flux=`, `pulse=` or `amplitude=`."
            )
        return found

    def units(self, values: Values) -> dict[str, str]:
        """Return the units that are not the glossary's. Heat is per metre or square metre of an unbounded body."""
        capacity = self._capacity(values) if "mean" in self.model.gives else None
        return {"heat": capacity[1] if capacity else "J/m2"}

    def surface_range(self, values: Values, time: float) -> tuple[float, float]:
        """Return the lowest and highest temperature of the outermost point, up to a time."""
        times = np.union1d(
            np.linspace(0, values.get("period", time), 101), np.minimum(self.model.switches(values), time)
        )
        outermost = SURFACE * max(len(self.case.body.axes), 1) if self.model.shaped else self.position
        course = self.model.temperature(values, outermost, times)
        return float(course.min()), float(course.max())

    def _heat(self, values: Values, time: float) -> dict[str, float]:
        mean = self.temperature(values, MEAN, time)
        rise, found = mean - values["initial"], {"mean": mean}
        heads_for_ambient = "ambient" in values and not (
            self.case.stages or {"power", "back_h"} & values.keys()
        )
        if self.model.linear:
            found["heat_fraction"] = self.temperature({**values, "initial": 0.0, "ambient": 1.0}, MEAN, time)
        elif heads_for_ambient and values["ambient"] != values["initial"]:
            found["heat_fraction"] = rise / (values["ambient"] - values["initial"])
        if capacity := self._capacity(values):
            found["heat"] = capacity[0] * rise
        return found

    def _capacity(self, values: Values) -> tuple[float, str] | None:
        """Return the heat that warms the body by one kelvin, and the unit of that heat."""
        body = self.case.body
        if "thermal_mass" in values:
            return values["thermal_mass"], "J"
        if body.axes and "heat_capacity" in values:
            return values["heat_capacity"] * body.extent(values), ("J/m2", "J/m", "J")[body.dimensions - 1]
        return (values["capacity_per_area"], "J/m2") if "capacity_per_area" in values else None
