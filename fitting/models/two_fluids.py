"""A lumped body between two fluids, such as a thin wall or a window pane."""

from collections.abc import Sequence
from dataclasses import dataclass

from fitting.arrays import Array, Values
from fitting.models.bodies import Position
from fitting.models.history import History
from fitting.models.lumped import Lumped

# The power of the front's share of hA that turns a one-fluid value into the value for both.
_SCALED = {"tau": 1, "biot": -1}


@dataclass(frozen=True)
class TwoFluids(Lumped):
    """mc dT/dt = P - hA (T - T∞) - h₂A₂ (T - T₂), where the second fluid is at the back.

    The two act as one fluid at the mean of their temperatures, weighted by hA. `tau` is for both together.
    """

    @property
    def needs(self) -> tuple[str, ...]:
        return ("capacity_per_area", "h", "back_h", "ambient", "back_ambient", *self.effects)

    @property
    def linear(self) -> bool:
        return False

    def complete(self, values: Values) -> dict[str, float]:
        known = super().complete({name: value for name, value in values.items() if name not in _SCALED})
        if "h" in known and "back_h" in known:
            front = _front_share(known)
            known |= {name: known[name] * front**power for name, power in _SCALED.items() if name in known}
        return known

    def temperature(
        self, values: Values, position: Position, time: Array, ambient: History | None = None
    ) -> Array:
        front = _front_share(values)
        back = (1 - front) * values["back_ambient"]
        if ambient is None:
            return super().temperature(
                {**values, "ambient": front * values["ambient"] + back}, position, time
            )
        return super().temperature(
            values, position, time, History(ambient.time, front * ambient.values + back)
        )

    def guesses(self, values: Values, time_scale: float, change: float) -> Sequence[Values]:
        capacity = values.get("capacity_per_area", values.get("h", 10.0) * time_scale)
        both = capacity / time_scale
        return [
            {**lumped, "capacity_per_area": capacity, "h": both * front, "back_h": both * (1 - front)}
            | {"back_ambient": values.get("initial", 20.0)}
            for lumped, front in zip(super().guesses(values, time_scale, change), (0.8, 0.2), strict=True)
        ]


def _front_share(values: Values) -> float:
    back = values["back_h"] * (values["back_area"] / values["area"] if "back_area" in values else 1.0)
    return values["h"] / (values["h"] + back)
