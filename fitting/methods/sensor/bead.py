"""A probe as a lumped bead: τ = ρc (V/A) / h, solved for whichever is asked."""

from collections.abc import Mapping
from dataclasses import dataclass

from fitting.arrays import Values
from fitting.engine.propagation import propagate
from fitting.glossary import term
from fitting.methods.finding import Finding
from fitting.models.bodies import Axis, Body
from fitting.models.lumped import LUMPED_BIOT_LIMIT, Lumped
from fitting.notices import InputError, Notice
from fitting.parameter import Parameter, as_quantity
from fitting.quantity import Quantity, values_of

_MATERIAL = "`material=` (or `density=` and `specific_heat=`)"


@dataclass(frozen=True)
class Bead:
    shape: str
    given: Mapping[str, Quantity]
    target: Quantity | None

    def predicted_tau(self) -> Quantity | None:
        tau = self._find("tau", self.given)
        return as_quantity(tau) if tau else None

    def findings(self, tau: Quantity | None) -> Finding:
        """Return h, and the diameter for the target, as far as the inputs go."""
        given = {**self.given, **({"tau": tau} if tau else {})}
        parameters, undetermined, assumptions = {}, {}, []
        if "h" not in given and self.given and tau:
            if h := self._find("h", given):
                parameters["h"] = h
                assumptions.append(
                    f"The probe is a bare {self.shape} at one temperature; its leads carry no heat."
                )
            elif not self.target:
                undetermined["h"] = f"h is not determined: it takes both `diameter=` and {_MATERIAL}."
        elif "h" in given and "diameter" in given and tau and tau != self.predicted_tau():
            assumptions.append("h is given, so it is not worked out from τ. Leave out `h=` to find it.")
        if self.target:
            parameters["diameter"] = self._sized({**given, "time": self.target})
            assumptions.append(
                "The diameter is for the same h. A smaller bead has a higher h, so is quicker still."
            )
        warnings = []
        if (biot := self._complete(values_of(given)).get("biot", 0.0)) > LUMPED_BIOT_LIMIT:
            message = (
                f"The bead's Biot number is {biot:.2g}, above {LUMPED_BIOT_LIMIT}: conduction inside it "
                "slows it too, so the lumped figures are rough. `thermodaq fit` and `solve` allow for that."
            )
            warnings.append(Notice("biot-too-large", message))
        return Finding(
            model=Lumped.name,
            parameters=parameters,
            undetermined=undetermined,
            warnings=tuple(warnings),
            assumptions=tuple(assumptions),
        )

    def _complete(self, values: Values) -> Values:
        return Lumped(Body(self.shape, (Axis(self.shape, "diameter"),))).complete(values)

    def _find(self, name: str, given: Mapping[str, Quantity]) -> Parameter | None:
        if name not in self._complete(values_of(given)):
            return None
        return propagate(lambda values: self._complete(values)[name], given, term(name).unit)

    def _sized(self, given: Mapping[str, Quantity]) -> Parameter:
        """Scale a bead whose τ is known, or can be worked out, to the target: τ goes as the diameter."""
        if "diameter" not in given:
            given = {name: each for name, each in given.items() if name != "tau"} | {
                "diameter": Quantity(1e-3)
            }
        if self._find("tau", given) is None:
            raise InputError(
                f"`target_tau=` needs `h=` and {_MATERIAL}, or the `diameter=` of a probe of known τ."
            )
        return propagate(
            lambda values: values["diameter"] * values["time"] / self._complete(values)["tau"], given, "m"
        )
