"""What 95 % means, and the intervals that need no search: from a standard error, from draws, or widened."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from fitting.arrays import Array
from fitting.engine.correlation import correlated, new_causes
from fitting.glossary import term
from fitting.parameter import Parameter
from fitting.quantity import Quantity

COVERAGE = 0.95
Z95 = float(special.ndtri((1 + COVERAGE) / 2))


def student(freedom: float, tails: float = 1 - COVERAGE) -> float:
    return float(special.stdtrit(freedom, 1 - tails / 2))


def reach_of(*errors: Array) -> Array:
    """Return the 95 % half-width that these independent standard errors give."""
    return Z95 * np.linalg.norm(errors, axis=0)


@dataclass(frozen=True, eq=False)
class Band:
    """A curve and its 95 % band. NaN where it is not determined."""

    values: Array
    low: Array
    high: Array

    @classmethod
    def around(cls, values: Array, *errors: Array) -> "Band":
        reach = reach_of(*errors)
        return cls(values, values - reach, values + reach)

    @classmethod
    def of_draws(cls, values: Array, draws: Array) -> "Band":
        return cls.around(values, draws.std(axis=0))

    @property
    def reach(self) -> Array:
        return self.high - self.values


def without_interval(value: float, unit: str) -> Parameter:
    return Parameter(value, None, None, unit)


def from_stderr(value: float, stderr: float, unit: str, freedom: float = math.inf) -> Parameter:
    reach = student(freedom) * stderr
    return Parameter(value, stderr, (value - reach, value + reach), unit)


def stated(given: Quantity, unit: str) -> Parameter:
    if not given.uncertainty:
        return without_interval(given.value, unit)
    return from_stderr(given.value, given.uncertainty, unit)._with_sources(given._sources)


def from_ends(value: float, low: float, high: float, unit: str) -> Parameter:
    """Return a value with this interval, whose upper end may be open."""
    low = min(low, value)
    return Parameter(
        value, ((high - low) / 2 if math.isfinite(high) else value - low) / Z95, (low, high), unit
    )


def from_draws(found: Mapping[str, tuple[float, Array]]) -> dict[str, Parameter]:
    """Return each value with the spread of its draws, which were made together and are about normal."""
    parameters = {
        name: from_stderr(float(value), float(draws.std()), term(name).unit)
        for name, (value, draws) in found.items()
    }
    return correlated(parameters, np.atleast_2d(np.cov([draws for _, draws in found.values()])))


def from_quantiles(value: float, draws: Array, unit: str) -> Parameter:
    """Return a value with the interval that holds 95 % of skewed draws, of which some may be infinite."""
    low, under, over, high = np.quantile(draws, special.ndtr([-Z95, -1, 1, Z95]), method="nearest").tolist()
    stderr = (over - under) / 2 if math.isfinite(over) else value - under
    return Parameter(value, stderr, (min(low, value), max(high, value)), unit)


def mean_of(values: Sequence[float], unit: str) -> Parameter:
    """Return the plain mean, with the uncertainty that three or more values' own scatter gives it."""
    if (count := len(values)) < 3:
        return without_interval(float(np.mean(values)), unit)
    return from_stderr(float(np.mean(values)), float(np.std(values, ddof=1)) / count**0.5, unit, count - 1)


def with_error(found: Parameter, stderr: float = 0.0, half_width: float = 0.0) -> Parameter:
    """Return a parameter with one more independent error: a standard one, or a 95 % half-width."""
    stderr, own = stderr or half_width / Z95, found.stderr or 0.0
    below, above = (
        math.hypot(Z95 * stderr, end - found.value) for end in found.interval or (found.value,) * 2
    )
    wider = replace(
        found, stderr=math.hypot(stderr, own), interval=(found.value - below, found.value + above)
    )
    return wider._with_sources(
        {name: own * size for name, size in found._sources.items()} | {new_causes(1)[0]: stderr}
    )


def with_bias(found: Parameter, bias: float) -> Parameter:
    """Return a parameter whose truth may also lie up to `bias` away, on that one side."""
    low, high = found.interval or (found.value, found.value)
    interval, stderr = (
        (low + min(bias, 0.0), high + max(bias, 0.0)),
        math.hypot(found.stderr or 0.0, bias / Z95),
    )
    return replace(found, stderr=stderr, interval=interval)._with_sources(found._sources)


def enclosing(found: Parameter, other: Parameter) -> Parameter:
    """Return a parameter widened to hold another's interval."""
    if not (found.stderr and found.interval and other.interval):
        return found
    low, high = min(found.interval[0], other.interval[0]), max(found.interval[1], other.interval[1])
    stderr = found.stderr * (high - low) / (found.interval[1] - found.interval[0])
    return replace(found, stderr=stderr, interval=(low, high))._with_sources(found._sources)


def not_below_zero(found: Parameter) -> Parameter:
    interval = found.interval and (max(found.interval[0], 0.0), found.interval[1])
    return replace(found, interval=interval)._with_sources(found._sources)
