"""An estimated value."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from statistics import NormalDist

from fitting.quantity import Quantity, Uncertain

Interval = tuple[float, float]

COVERAGE = 0.95
Z95 = NormalDist().inv_cdf((1 + COVERAGE) / 2)


@dataclass(frozen=True)
class Parameter(Uncertain):
    """A value with its standard error and two 95 % intervals, which are None where nothing supports them.

    `stderr` and `interval` cover noise, what was fitted and the stated uncertainties. `overall` also covers
    what a typical rig gets wrong, so it holds both the value and `interval`. An open end is infinite.
    `budget` is each source's share of the overall variance, the largest first.

    >>> Parameter(10.0, 1.0, (8.0, 12.0), "s", overall=(9.0, 15.0)).overall
    (8.0, 15.0)
    """

    value: float
    stderr: float | None
    interval: Interval | None
    unit: str
    overall: Interval | None = None
    budget: Mapping[str, float] = field(default_factory=dict, compare=False, repr=False)

    def __post_init__(self) -> None:
        if self.overall:
            ends = (*self.overall, *(self.interval or ()), self.value)
            vars(self)["overall"] = (min(ends), max(ends))
        else:
            vars(self)["overall"] = self.interval
        vars(self)["budget"] = shares(self.budget)


def shares(variances: Mapping[str, float]) -> dict[str, float]:
    """Return each source's share of the whole, the largest first."""
    total, ranked = sum(variances.values()), sorted(variances.items(), key=lambda item: -item[1])
    return {source: part / total for source, part in ranked if part > 0}


def variance_of(value: float, ends: Interval | None) -> float:
    """Return the variance that a 95 % interval stands for. Of one with an open end, the other end tells it."""
    reaches = [end - value for end in ends or () if math.isfinite(end)]
    return sum(each**2 for each in reaches) / max(len(reaches), 1) / Z95**2


def as_quantity(parameter: Parameter) -> Quantity:
    """Return an estimate as the input of something else."""
    wide, narrow = (variance_of(parameter.value, each) for each in (parameter.overall, parameter.interval))
    found = Quantity(parameter.value, parameter.stderr or 0.0, unstated=math.sqrt(max(wide - narrow, 0.0)))
    return found._with_sources(parameter._sources)


def converted(parameter: Parameter, factor: float = 1.0, offset: float = 0.0) -> Parameter:
    """Return factor × parameter + offset."""

    def moved(interval: Interval | None) -> Interval | None:
        ends = sorted(factor * end + offset for end in interval or ())
        return (ends[0], ends[1]) if ends else None

    found = replace(
        parameter,
        value=factor * parameter.value + offset,
        stderr=parameter.stderr and abs(factor) * parameter.stderr,
        interval=moved(parameter.interval),
        overall=moved(parameter.overall),
    )
    return found._with_sources({name: factor * size for name, size in parameter._sources.items()})
