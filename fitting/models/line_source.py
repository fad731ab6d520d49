"""A long, thin heater in a wide solid: a needle probe, or a borehole in a thermal response test."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from types import MappingProxyType

import numpy as np
import scipy

from fitting.arrays import Array, Values
from fitting.glossary import NON_NEGATIVE, Term, terms
from fitting.models.bodies import Position
from fitting.models.case import Case
from fitting.models.history import History
from fitting.models.model import Model
from fitting.models.relations import PROPERTIES, complete
from fitting.notices import Notice

_THIN = 5.0  # the Fo on the heater's radius after which it acts as a line
_TURNING = 0.575  # the Fo at which E₁(1/4Fo) = exp(-1/4Fo). Before it, a larger k would give a warmer heater
# The Fo in which the drop across the resistance builds up. A true jump would trap the search for the start.
_SUDDEN = 1e-3
_SOIL = 2e6  # J/(m³ K); most solids are within a factor of two


@dataclass(frozen=True)
class LineSource(Model):
    """The infinite line source, read at the heater behind a resistance.

    With 4π W on each metre and k = 1, the rise at Fo = 25 is E₁(0.01):

    >>> given = dict(initial=0, power=4 * math.pi, length=1, diameter=2, k=1, alpha=1, resistance=0)
    >>> LineSource().temperature(given, (), np.array([25.0])).round(4)
    array([4.0379])
    """

    anchored: bool = True  # whether something given tells α from the resistance

    name = "line-source"
    equation = "T = Tᵢ + (P/L) [E₁(r²/4αt) / 4πk + R], where E₁ is the exponential integral"
    holds = "The power is steady, the heater is long, and αt/r² is above 5, so that its own heat capacity is spent."
    parameters = terms(
        "power length diameter k alpha density specific_heat initial ambient",
        resistance=Term(
            "resistance", "K m/W", "From a line source's probe to the solid.", NON_NEGATIVE, (1e-7, 1e2)
        ),
    )
    aliases = MappingProxyType({"ambient": "initial"})
    positions = ("heater",)
    requires = ("power", "length", "diameter")
    defaults = MappingProxyType({"resistance": 0.0})
    needs = ("k", "alpha", "resistance")
    headlines = ("k", "resistance")
    likely_faults = (
        "a clock that does not count from switching on (`start=`), a power that drifted, flowing groundwater, or "
        "early readings that show the heater's own heat capacity (`from=`, with `start=` and `initial=`)"
    )
    turns = False

    def for_case(self, case: Case) -> Model:
        super().for_case(case)
        return type(self)(bool({"alpha", "heat_capacity", "resistance"} & self.complete(case.values).keys()))

    def complete(self, values: Values) -> dict[str, float]:
        return complete(values, PROPERTIES)

    def temperature(
        self, values: Values, position: Position, time: Array, ambient: History | None = None
    ) -> Array:
        fourier = _fourier(values) * time
        solid = scipy.special.exp1(1 / np.maximum(4 * fourier, 1e-3)) / (4 * math.pi * values["k"])
        contact = values["resistance"] * -np.expm1(-fourier / _SUDDEN)
        return values["initial"] + values["power"] / values["length"] * (solid + contact)

    def guesses(self, values: Values, time_scale: float, change: float) -> Sequence[Values]:
        # A record spans a few e-folds of time, and the temperature rises by P/(4πkL) in each.
        slope = abs(values["power"] / values["length"] / (4 * math.pi * change)) or 1.0
        return [dict(k=k, alpha=k / _SOIL, resistance=0.1 / k) for k in (slope, 3 * slope, 10 * slope)]

    def valid_from(self, values: Values) -> float:
        return _TURNING / _fourier(values)

    def check(self, values: Values, time: float) -> list[Notice]:
        found = []
        if not self.anchored:
            message = (
                "Only the first bend of the curve tells α from the resistance, and a drift in the power can mimic "
                "it: trust k alone, or give `density=` and `specific_heat=`."
            )
            found.append(Notice("no-heat-capacity", message))
        if (thin := _THIN / _fourier(values)) > time > 0:
            message = (
                f"The heater acts as a line only after {thin:.3g} s, when αt/r² reaches 5: use later times."
            )
            found.append(Notice("not-a-line", message))
        return found

    def summary(self, values: Values, position: Position, time: float) -> dict[str, float]:
        return {"fourier": _fourier(values) * time}


def _fourier(values: Values) -> float:
    """Return the Fourier number per second, on the heater's radius."""
    return 4 * values["alpha"] / values["diameter"] ** 2
