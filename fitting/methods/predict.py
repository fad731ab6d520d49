"""All that a model says of a body at one time: temperature, heat and dimensionless numbers."""

from daq.case.forward import Setup
from fitting.arrays import Values
from fitting.glossary import term
from fitting.models.bodies import MEAN, Position
from fitting.models.lumped import Lumped
from fitting.models.periodic import Periodic
from fitting.models.semi_infinite import SemiInfinite
from fitting.notices import InputError
from fitting.quantity import ABSOLUTE_ZERO


def state(setup: Setup, values: Values, position: Position, time: float) -> dict[str, float]:
    """Return what can be said, by name. `heat` is what the body has gained, so cooling makes it negative."""
    model = setup.model
    found = {"temperature": setup.temperature(values, position, time)}
    if isinstance(model, Periodic):
        found |= swing(model, values, position)
    elif _has_mean(setup):
        found |= _heat(setup, values, time)
    if (
        min(found["temperature"], found.get("lowest", 0.0)) < ABSOLUTE_ZERO - 1e-6
        and model.name != "one-term"
    ):
        raise InputError(
            "These inputs take the body below absolute zero: check --power, --flux, --pulse or --amplitude."
        )
    return found | model.summary(values, time)


def swing(model: Periodic, values: Values, position: Position) -> dict[str, float]:
    damping, delay = model.response(values, position)
    size, mean = damping * values["amplitude"], values["ambient"]
    return dict(lowest=mean - size, highest=mean + size, swing=size, damping=damping, delay=delay)


def unit_of(name: str, setup: Setup, values: Values) -> str:
    """Return the unit of something in a state. Heat is per metre or square metre of an unbounded body."""
    if name != "heat":
        return term(name).unit
    capacity = _capacity(setup, values) if _has_mean(setup) else None
    return capacity[1] if capacity else "J/m2"


def _has_mean(setup: Setup) -> bool:
    return setup.case.body.bounded and setup.model.name != SemiInfinite().name


def _heat(setup: Setup, values: Values, time: float) -> dict[str, float]:
    mean = setup.temperature(values, MEAN, time)
    rise, found = mean - values["initial"], {"mean": mean}
    if setup.model.linear:
        found["heat_fraction"] = setup.temperature({**values, "initial": 0.0, "ambient": 1.0}, MEAN, time)
    elif type(setup.model) is Lumped and "power" not in values and values["ambient"] != values["initial"]:
        found["heat_fraction"] = rise / (values["ambient"] - values["initial"])
    if capacity := _capacity(setup, values):
        found["heat"] = capacity[0] * rise
    return found


def _capacity(setup: Setup, values: Values) -> tuple[float, str] | None:
    """Return the heat that warms the body by one kelvin, and the unit of that heat."""
    body = setup.case.body
    if "thermal_mass" in values:
        return values["thermal_mass"], "J"
    if body.axes and "heat_capacity" in values:
        return values["heat_capacity"] * body.extent(values), ("J/m2", "J/m", "J")[body.dimensions - 1]
    return (values["capacity_per_area"], "J/m2") if "capacity_per_area" in values else None
