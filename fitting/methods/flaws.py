"""What is known of a rig, and the unknowns that stand for its flaws in every method."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from fitting import typical
from fitting.engine.problem import Unknown
from fitting.models.bodies import Coordinate
from fitting.quantity import Quantity
from fitting.typical import Accuracy

REACH = 8.0  # standard uncertainties, that a flaw may go from its prior
CLOSED = (True, True)
# The square of a miss of one standard deviation: its mean and spread, for a miss in one or two directions.
_SQUARED_MISS = (1.2, 1.7)


@dataclass(frozen=True)
class Knowledge:
    """What is known of a rig: its given values with their overall uncertainty, and how good its probes are."""

    given: Mapping[str, Quantity]
    probes: Mapping[str, Accuracy] = field(default_factory=dict)
    bath: Accuracy = field(default_factory=Accuracy)  # the probe that logged the ambient
    steady: bool = False  # whether the surroundings cannot drift

    def of_probe(self, name: str) -> Accuracy:
        return self.probes.get(name, Accuracy())

    def drift_share(self, ambient: Quantity | None) -> float:
        """Return how much of the typical drift to expect. Surroundings that are known closely are so throughout."""
        if self.steady:
            return 0.0
        return min(ambient.uncertainty / typical.BATH, 1.0) if ambient and ambient.stated else 1.0


def flaw(name: str, uncertainty: float) -> Unknown:
    """Return an error that is zero on an ideal rig."""
    return Unknown.near(name, Quantity(0.0, uncertainty))


def is_nominal(lag: Quantity) -> bool:
    """Whether a given lag is that of a kind of probe. One with a stated uncertainty speaks for every probe."""
    return lag.value > 0 and not lag.stated


def lag_factor(probe: str) -> Unknown:
    reach, prior = math.exp(REACH * typical.LAG_FACTOR), Quantity(1.0, typical.LAG_FACTOR)
    return Unknown(f"lag_factor:{probe}", 1.0, 1 / reach, reach, True, CLOSED, prior)


def off_centre(probe: str, half_size: float) -> tuple[Coordinate, Unknown]:
    """Return a centre probe's miss. The temperature is level there, so the readings feel its square."""
    name = f"off_centre:{probe}"
    mean, spread = (each * typical.off_centre(half_size) ** 2 for each in _SQUARED_MISS)
    miss = Unknown(name, 0.0, 0.0, half_size**2, False, CLOSED, Quantity(mean, spread))
    return Coordinate("squared", name), miss
