"""What is known of a probe's dynamics, however it was found."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from fitting.arrays import Values
from fitting.engine.propagation import propagate_each
from fitting.glossary import term
from fitting.methods.sensor.steps import RISE_TIMES
from fitting.models.probe import Dynamics
from fitting.notices import Notice
from fitting.parameter import Parameter
from fitting.quantity import Quantity


@dataclass(frozen=True, kw_only=True, eq=False)
class Finding:
    model: str = "first-order"
    dynamics: Dynamics | None = None
    parameters: Mapping[str, Parameter] = field(default_factory=dict)
    undetermined: Mapping[str, str] = field(default_factory=dict)
    rms: float | None = None
    warnings: tuple[Notice, ...] = ()
    assumptions: tuple[str, ...] = ()

    @property
    def doubt(self) -> float:
        """The relative standard error of the probe's time scale."""
        scale = self.parameters.get("t63")
        return (scale.stderr or 0.0) / scale.value if scale else 0.0


def as_quantity(parameter: Parameter) -> Quantity:
    return Quantity(parameter.value, parameter.stderr or 0.0)


def known(tau: Quantity, second: Quantity | None = None) -> Finding:
    """Return what follows from one time constant, or from two in series."""
    given = {"tau1": tau, "tau2": second} if second else {"tau": tau}

    def figures(values: Values) -> Values:
        dynamics = Dynamics(*sorted(values.values(), reverse=True))
        times = {name: dynamics.time_to(share) for name, share in RISE_TIMES.items()}
        return {"tau": sum(values.values()), **values, **times, "bandwidth": dynamics.bandwidth}

    return Finding(
        model="second-order" if second else "first-order",
        dynamics=Dynamics(*sorted((each.value for each in given.values()), reverse=True)),
        parameters=propagate_each(figures, given, lambda name: term(name).unit),
    )
