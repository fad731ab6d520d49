"""What is known of a probe's dynamics, however it was found."""

import math
from dataclasses import dataclass, replace

from fitting.arrays import Values
from fitting.engine.intervals import overall_stderr
from fitting.engine.propagation import propagate_each
from fitting.methods.finding import Finding
from fitting.methods.sensor.steps import RISE_TIMES
from fitting.models.probe import Dynamics
from fitting.parameter import Parameter, as_quantity, converted
from fitting.quantity import Quantity


@dataclass(frozen=True, kw_only=True, eq=False)
class Response(Finding):
    model: str = "first-order"
    dynamics: Dynamics | None = None

    @property
    def doubt(self) -> Quantity:
        """The probe's time scale as a ratio to its estimate: 1, with the relative standard error."""
        scale = self.parameters.get("t63")
        return as_quantity(converted(scale, 1 / scale.value)) if scale else Quantity(1.0)

    @property
    def overall(self) -> "Response":
        """The response with each overall uncertainty as its standard error, for what is worked out from it."""
        wider = {name: replace(each, stderr=overall_stderr(each)) for name, each in self.parameters.items()}
        return Response(model=self.model, dynamics=self.dynamics, parameters=wider)

    def at_period(self, period: Quantity | None) -> dict[str, Parameter]:
        """Return how wrong the probe is about a wave."""
        if period is None or (dynamics := self.dynamics) is None:
            return {}

        def errors(values: Values) -> Values:
            # A probe slower by some factor sees a wave as quicker by that factor.
            frequency = values["lag"] / values["period"]
            phase = float(dynamics.phase_lag(frequency))
            delay = phase / (2 * math.pi) * values["period"]
            return {"amplitude_ratio": float(dynamics.gain(frequency)), "phase_lag": phase, "delay": delay}

        return propagate_each(errors, {"period": period, "lag": self.doubt})


def known(tau: Quantity, second: Quantity | None = None) -> Response:
    """Return what follows from one time constant, or from two in series."""
    given = {"tau1": tau, "tau2": second} if second else {"tau": tau}

    def figures(values: Values) -> Values:
        dynamics = Dynamics(*sorted(values.values(), reverse=True))
        times = {name: dynamics.time_to(share) for name, share in RISE_TIMES.items()}
        return {"tau": sum(values.values()), **values, **times, "bandwidth": dynamics.bandwidth}

    return Response(
        model="second-order" if second else "first-order",
        dynamics=Dynamics(*sorted((each.value for each in given.values()), reverse=True)),
        parameters=propagate_each(figures, given),
    )
