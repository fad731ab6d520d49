"""The intervals that need no search: from a standard error, from draws, or widened."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from fitting.arrays import Array
from fitting.engine.correlation import correlated, new_causes
from fitting.glossary import term
from fitting.parameter import COVERAGE, Z95, Interval, Parameter, variance_of
from fitting.quantity import Quantity

# Sources in a budget, besides the inputs.
NOISE, ROUNDING, SCATTER, MODEL = "noise", "rounding", "scatter", "model"


def student(freedom: float, tails: float = 1 - COVERAGE) -> float:
    return float(special.stdtrit(freedom, 1 - tails / 2))


def reach_of(*errors: Array) -> Array:
    """Return the 95 % half-width that these independent standard errors give."""
    return Z95 * np.linalg.norm(errors, axis=0)


@dataclass(frozen=True, eq=False)
class Band:
    """A curve and its 95 % bands, which are to it what `interval` and `overall` are to a `Parameter`.

    They are NaN where it is not determined, and an open end is infinite.
    """

    values: Array
    low: Array
    high: Array
    overall_low: Array
    overall_high: Array

    @classmethod
    def around(cls, values: Array, *errors: Array) -> "Band":
        reach = reach_of(*errors)
        return cls(values, values - reach, values + reach, values - reach, values + reach)

    @classmethod
    def of_draws(cls, values: Array, draws: Array) -> "Band":
        return cls.around(values, draws.std(axis=0))

    @property
    def reach(self) -> Array:
        return self.high - self.values

    def with_doubt(self, below: Array, above: Array) -> "Band":
        """Return a band whose overall ends alone have one more independent error, of these 95 % reaches."""
        return replace(
            self,
            overall_low=self.values - np.hypot(self.values - self.overall_low, below),
            overall_high=self.values + np.hypot(self.overall_high - self.values, above),
        )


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
    stderr = float(np.std(values, ddof=1)) / count**0.5
    return replace(from_stderr(float(np.mean(values)), stderr, unit, count - 1), budget={SCATTER: 1.0})


def overall_stderr(found: Parameter) -> float:
    """Return the standard uncertainty that `overall` stands for."""
    return math.sqrt(variance_of(found.value, found.overall))


def with_overall(found: Parameter, wider: Parameter) -> Parameter:
    """Return a parameter whose `overall` and budget are those of the same value from less certain inputs."""
    if not wider.overall:
        return found
    return found._with(overall=wider.overall, budget=wider.budget)


def with_doubt(found: Parameter, source: str, below: float, above: float | None = None) -> Parameter:
    """Return a parameter whose `overall` alone has one more independent error, of these 95 % reaches."""
    above = below if above is None else above
    if not (below or above):
        return found
    old = found.overall or (found.value, found.value)
    known = variance_of(found.value, old)
    budget = {name: share * known for name, share in (found.budget or {NOISE: 1.0}).items()}
    budget[source] = budget.get(source, 0.0) + variance_of(0.0, (-below, above))
    overall = _widened(found.value, old, below, above)
    return found._with(overall=overall, budget=budget)


def with_doubts(found: Parameter, other: Parameter) -> Parameter:
    """Return a parameter whose `overall` has also the error that other inputs give the same value."""
    low, high = other.overall or (other.value, other.value)
    for source, share in other.budget.items():
        found = with_doubt(found, source, *(math.sqrt(share) * abs(end - other.value) for end in (low, high)))
    return found


def with_error(found: Parameter, source: str, stderr: float = 0.0, half_width: float = 0.0) -> Parameter:
    """Return a parameter with one more independent error: a standard one, or a 95 % half-width."""
    stderr, own = stderr or half_width / Z95, found.stderr or 0.0
    interval = _widened(found.value, found.interval or (found.value, found.value), Z95 * stderr, Z95 * stderr)
    wider = replace(
        with_doubt(found, source, Z95 * stderr), stderr=math.hypot(stderr, own), interval=interval
    )
    return wider._with_sources(
        {name: own * size for name, size in found._sources.items()} | {new_causes(1)[0]: stderr}
    )


def with_bias(found: Parameter, source: str, bias: float) -> Parameter:
    """Return a parameter whose truth may also lie up to `bias` away, on that one side."""
    low, high = found.interval or (found.value, found.value)
    interval = (low + min(bias, 0.0), high + max(bias, 0.0))
    return _with_interval(found, source, interval, math.hypot(found.stderr or 0.0, bias / Z95))


def enclosing(found: Parameter, other: Parameter) -> Parameter:
    """Return a parameter widened to hold the intervals that another model gives it."""
    if not (found.stderr and found.interval and other.interval and other.overall):
        return found
    low, high = min(found.interval[0], other.interval[0]), max(found.interval[1], other.interval[1])
    stderr = found.stderr * (high - low) / (found.interval[1] - found.interval[0])
    wider = _with_interval(found, MODEL, (low, high), stderr)
    ends = (*other.overall, *(wider.overall or ()))
    return wider._with(overall=(min(ends), max(ends)))


def not_below_zero(found: Parameter) -> Parameter:
    """Return a parameter that may be zero, but not less."""
    return _with_low_ends(found, lambda low: max(low, 0.0))


def kept_positive(found: Parameter) -> Parameter:
    """Return a positive parameter whose intervals were found as if it could have either sign.

    Below half of the value, a lower end goes on as a ratio, so it draws near to zero and never passes it.

    >>> [round(end, 2) for end in kept_positive(from_stderr(10.0, 10.0, "s")).interval]
    [0.27, 29.6]
    """
    half = found.value / 2
    if not half > 0:
        return found
    return _with_low_ends(
        found, lambda low: half * math.exp(low / half - 1) if -math.inf < low < half else low
    )


def _with_low_ends(found: Parameter, moved: Callable[[float], float]) -> Parameter:
    interval, overall = (ends and (moved(ends[0]), ends[1]) for ends in (found.interval, found.overall))
    return found._with(interval=interval, overall=overall)


def _with_interval(found: Parameter, source: str, interval: Interval, stderr: float) -> Parameter:
    """Return a parameter with a wider interval, and an `overall` that has gained as much."""
    below, above = (
        math.sqrt(max((new - found.value) ** 2 - (old - found.value) ** 2, 0.0)) if new != old else 0.0
        for new, old in zip(interval, found.interval or (found.value, found.value), strict=True)
    )
    wider = with_doubt(found, source, below, above)
    overall = interval if found.overall == found.interval else wider.overall
    return replace(wider, stderr=stderr, interval=interval, overall=overall)._with_sources(found._sources)


def _widened(value: float, ends: Interval, below: float, above: float) -> Interval:
    return value - math.hypot(below, value - ends[0]), value + math.hypot(above, ends[1] - value)
