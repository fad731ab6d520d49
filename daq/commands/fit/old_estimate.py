"""What every fit gives, whichever model it used."""

from collections.abc import Mapping
from dataclasses import dataclass

from daq.case.inputs import Inputs
from daq.commands.fit.overlay import Overlay
from daq.results.estimate import Estimate
from daq.results.plausibility import Plausibility
from fitting.engine.solution import Solution


@dataclass(frozen=True, kw_only=True, eq=False)
class FitEstimate(Estimate, Overlay):
    inputs: Inputs
    solution: Solution
    plausibility: Plausibility

    def _json(self) -> Mapping[str, object]:
        return {
            **super()._json(),
            "limits": self.solution.limits,
            "budget": {
                name: budget for name, budget in self.solution.budgets.items() if name in self.parameters
            },
            "probes": self.probes_json(),
            "plausibility": self.plausibility.as_json,
            "simulated": self.inputs.run.simulated,
        }
