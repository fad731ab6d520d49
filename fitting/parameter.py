"""An estimated value."""

from dataclasses import dataclass

from fitting.quantity import Quantity, Uncertain


@dataclass(frozen=True)
class Parameter(Uncertain):
    """A value with its standard error and 95 % interval, which are None where nothing supports them."""

    value: float
    stderr: float | None
    interval: tuple[float, float] | None
    unit: str


def as_quantity(parameter: Parameter) -> Quantity:
    """Return an estimate as the input of something else."""
    return Quantity(parameter.value, parameter.stderr or 0.0)._with_sources(parameter._sources)


def converted(parameter: Parameter, factor: float = 1.0, offset: float = 0.0) -> Parameter:
    """Return factor × parameter + offset."""
    ends = sorted(factor * end + offset for end in parameter.interval or ())
    stderr = parameter.stderr and abs(factor) * parameter.stderr
    found = Parameter(
        factor * parameter.value + offset, stderr, (ends[0], ends[1]) if ends else None, parameter.unit
    )
    return found._with_sources({name: factor * size for name, size in parameter._sources.items()})
