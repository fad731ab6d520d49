"""The search for the values that meet a target, and the reason when there are none."""

import math
from dataclasses import dataclass

from daq.case.forward import Setup
from daq.commands.predict.wording import duration, subject
from daq.commands.solve.unknowns import Unknowns, grid
from daq.report.digits import quantity
from fitting.arrays import Values
from fitting.engine.roots import Scan, root_near, scan
from fitting.glossary import term
from fitting.methods.predict import swing
from fitting.models.bodies import SURFACE
from fitting.models.periodic import Periodic
from fitting.notices import InputError


@dataclass(frozen=True)
class Search:
    """Inputs hold `reach`, `surface_reach` and `time` beside the case's values."""

    setup: Setup
    unknowns: Unknowns

    def scan(self, inputs: Values) -> Scan:
        """Search all of the first unknown's range, or raise InputError with the reason there is no root."""
        name = self.unknowns.names[0]
        self.setup.require({**inputs, **dict.fromkeys(self.unknowns.names, 1.0)})
        points = grid(name, self.setup, inputs)
        if name == "time" and inputs["reach"] == inputs.get("initial") and "period" not in inputs:
            return Scan(points, points * 0, (0.0,))
        if self.unknowns.outer and "surface_reach" in inputs and self.setup.position == SURFACE:
            raise InputError("--surface-reach is already at the surface: put --at inside the body.")
        found = scan(lambda value: self._miss({**inputs, name: value}), points)
        if not found.roots:
            raise InputError(self._explain(inputs, found))
        return found

    def near(self, inputs: Values, scanned: Scan) -> dict[str, float]:
        """Return the inputs with the unknowns, followed from the first root of a scan at other inputs."""
        name = self.unknowns.names[0]
        value = root_near(lambda each: self._miss({**inputs, name: each}), scanned.points, scanned.roots[0])
        if math.isnan(value):
            raise InputError("The target cannot be reached with these inputs: check them.")
        return self._with_inner({**inputs, name: value})

    def _miss(self, inputs: Values) -> float:
        if not self.unknowns.outer:
            return self._miss_of_reach(inputs)
        inputs = self._with_inner(inputs)
        if math.isnan(inputs[self.unknowns.inner]):
            return math.nan
        surface = self.setup.temperature(self.setup.complete(inputs), SURFACE, inputs["time"])
        return surface - inputs["surface_reach"]

    def _miss_of_reach(self, inputs: Values) -> float:
        setup, values = self.setup, self.setup.complete(inputs)
        if isinstance(setup.model, Periodic) and "time" not in inputs:
            extreme = "lowest" if inputs["reach"] < values["ambient"] else "highest"
            return swing(setup.model, values, setup.position)[extreme] - inputs["reach"]
        return setup.temperature(values, setup.position, inputs["time"]) - inputs["reach"]

    def _with_inner(self, inputs: Values) -> dict[str, float]:
        if not self.unknowns.outer:
            return dict(inputs)
        name = self.unknowns.inner
        # The inner unknown only stretches time, so there is one root and a coarse grid finds it.
        points = grid(name, self.setup, inputs)[::6]
        start = float(points[points.size // 2])
        return {**inputs, name: root_near(lambda x: self._miss_of_reach({**inputs, name: x}), points, start)}

    def _explain(self, inputs: Values, found: Scan) -> str:
        def degrees(value: float) -> str:
            return quantity(round(value, 6), "C", self.setup.system)

        name, target = self.unknowns.names[0], inputs["reach"]
        who = subject(self.setup, next(iter(self.setup.positions)))
        if not found.values.size:
            return f"{who.capitalize()} never reaches {degrees(target)}: check it against --ambient."
        goal = inputs.get("surface_reach", target)
        low, high = found.values.min() + goal, found.values.max() + goal
        span = f"between {degrees(low)} and {degrees(high)}" if high - low > 1e-6 else f"at {degrees(low)}"
        if self.unknowns.outer:
            return (
                f"The surface cannot be at {degrees(goal)} when {who} is at {degrees(target)}: it is then "
                f"{span}, whatever {term('h' if name == 'biot' else name).label} is. "
                "Give a --surface-reach in that range."
            )
        if name == "time":
            if abs(found.values[-1]) < 1e-3 * (high - low) and "period" not in inputs:
                span += f", and only draws ever nearer to {degrees(found.values[-1] + goal)}"
            return (
                f"{who.capitalize()} never reaches {degrees(target)}: it stays {span}. "
                "Give a --reach strictly within that, or change the surroundings."
            )
        label = term(name).label + " temperature" * (name in ("initial", "ambient"))
        when = f" after {duration(inputs['time'])}" if "time" in inputs else ""
        if high - low < 1e-6:
            return (
                f"{who.capitalize()} is at {degrees(low)}{when} whatever {label} is, so this target cannot "
                "settle it: check --time, --at and the model."
            )
        who = "the body" if name.startswith("depth") else who
        return (
            f"No {label} brings {who} to {degrees(target)}{when}: over every possible {label} it is {span}. "
            "Give a --reach strictly within that, or change --time or the surroundings."
        )
