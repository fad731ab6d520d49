"""What a model hands to the engine: readings, a prediction, its unknowns and starting values."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from fitting.arrays import Array, Mask, Values
from fitting.quantity import Quantity


@dataclass(frozen=True, eq=False)
class Series:
    """One probe's valid readings, at times that never go back."""

    name: str
    time: Array
    values: Array

    def where(self, kept: Mask) -> "Series":
        return self if kept.all() else Series(self.name, self.time[kept], self.values[kept])


@dataclass(frozen=True)
class Unknown:
    """A value to estimate, between finite limits. One that could be of any size is fitted as its logarithm.

    An interval that reaches a limit is open on that side, unless the limit is a physical one: `closed`.
    """

    name: str
    guess: float
    lower: float
    upper: float
    log: bool = False
    closed: tuple[bool, bool] = (False, False)


@dataclass(frozen=True, eq=False)
class Problem:
    series: tuple[Series, ...]
    # (derived values, index of a series, rising times) -> what that probe should read
    predict: Callable[[Values, int, Array], Array]
    unknowns: tuple[Unknown, ...]
    # Names that get an interval: unknowns, or values that `derive` adds.
    outputs: tuple[str, ...]
    # A given value with an uncertainty is fitted too, held near its stated value.
    given: Mapping[str, Quantity] = field(default_factory=dict)
    derive: Callable[[Values], Values] = dict
    # Other starting points, each replacing some of the guesses.
    starts: tuple[Values, ...] = ()
    # When the readings change most sharply. Long records are binned most finely there.
    onset: float | None = None
    # Roughly how many bins a long record is averaged into. Each must be short beside the model's wiggles.
    bins: int = 150
    # Fits whose curves differ by less than this RMS are not told apart, however small the noise.
    tolerance: float = 0.0
