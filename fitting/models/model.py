"""What a transient model gives to `predict`, `solve`, `compare` and `fit`."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence

from fitting.arrays import Array, Values
from fitting.models.bodies import Body, Position
from fitting.models.history import History, superpose
from fitting.notices import Notice


class Transient(ABC):
    """A body at a uniform `initial` temperature whose surroundings change at time 0."""

    body: Body

    @property
    @abstractmethod
    def name(self) -> str: ...

    @property
    @abstractmethod
    def needs(self) -> tuple[str, ...]:
        """The values that `temperature` reads, besides sizes, positions and `initial`.

        A fit estimates, in this order, each one that does not follow from what it already has.
        """

    @property
    def linear(self) -> bool:
        """Whether T = initial + (ambient - initial) f(t), with f free of both."""
        return False

    @abstractmethod
    def complete(self, values: Values) -> dict[str, float]:
        """Return the values with all that follows from them, such as α from k, ρ and c."""

    @abstractmethod
    def temperature(
        self, values: Values, position: Position, time: Array, ambient: History | None = None
    ) -> Array:
        """Return °C at these times, from completed values. A history replaces the constant `ambient`."""

    @abstractmethod
    def guesses(self, values: Values, time_scale: float, change: float) -> Sequence[Values]:
        """Return sets of starting values for `needs`, other than temperatures.

        The record moves by `change` kelvin in all, and by 63 % of that in `time_scale` seconds.
        """

    def check(self, values: Values, time: float) -> list[Notice]:
        """Return warnings about using the model with these completed values at this time."""
        return []

    def summary(self, values: Values, time: float) -> dict[str, float]:
        """Return what else the model can say of the body at this time, such as its Fourier number."""
        return {}


def after_step(
    theta: Callable[[Array], Array], values: Values, time: Array, ambient: History | None
) -> Array:
    """Return °C in a linear body whose θ falls from 1 like this after a step in the ambient."""
    if ambient is not None:
        return superpose(lambda t: 1 - theta(t), ambient, values["initial"], time)
    return values["ambient"] + (values["initial"] - values["ambient"]) * theta(time)
