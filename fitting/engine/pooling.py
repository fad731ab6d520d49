"""One value from many runs, by the random-effects model: each run's truth differs a little from the rest.

The run-to-run variance is Paule and Mandel's, which makes the weighted scatter equal its expectation.
The interval is Student's, since that variance is itself estimated from the runs.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import optimize

from fitting.arrays import Array
from fitting.engine.intervals import SCATTER, kept_positive, overall_stderr, student
from fitting.parameter import Z95, Parameter
from fitting.quantity import Uncertain
from fitting.signals import readings

FALSE_ALARMS = 0.03  # about how often a batch of sound runs is said to have an outlier


@dataclass(frozen=True)
class Measurement(Uncertain):
    """One run's estimate. `own` is the standard error that is its alone, and `shared` those, by source,
    that come from something all runs have in common, such as a stated diameter.

    `overall` is the same pair for the overall uncertainty, where that is larger.
    """

    value: float
    own: float
    shared: Mapping[str, float]
    overall: tuple[float, Mapping[str, float]] | None = None

    @classmethod
    def of(
        cls, found: Parameter, shares: Mapping[str, float] | None = None, common: Collection[str] = ()
    ) -> "Measurement":
        """Return a parameter of which these `shares` of the variance, by source, are common to all runs.

        Of its overall budget, the sources in `common` are.
        """
        overall = None
        if found.overall and found.overall != found.interval:
            of_all = {source: share for source, share in found.budget.items() if source in common}
            overall = _split(overall_stderr(found), of_all)
        return cls(found.value, *_split(found.stderr or 0.0, shares or {}), overall)._with_sources(
            found._sources
        )


def _split(stderr: float, shares: Mapping[str, float]) -> tuple[float, dict[str, float]]:
    own = stderr * math.sqrt(max(1 - sum(shares.values()), 0.0))
    return own, {source: stderr * math.sqrt(share) for source, share in shares.items()}


@dataclass(frozen=True)
class Pool:
    parameter: Parameter
    spread: float  # the standard deviation between runs, beyond their own errors
    count: int


def pool(measurements: Sequence[Measurement], unit: str, positive: bool = False) -> Pool:
    """Return the weighted mean. Averaging shrinks the runs' own errors and spread, but not shared errors.

    >>> pooled = pool([Measurement(value, 0.0, {}) for value in (9, 10, 11)], "s")
    >>> round(pooled.spread, 6), round(pooled.parameter.stderr, 3)
    (1.0, 0.577)
    """
    values, variances = _arrays(measurements)
    between = _variance_between(values, variances)
    mean, variance = _weighted_mean(values, variances + between)
    weights = variance / (variances + between)
    scatter = student(values.size - 1) ** 2 * variance

    def reach(errors: Sequence[tuple[float, Mapping[str, float]]]) -> tuple[float, dict[str, float]]:
        parts = {
            source: float(Z95 * weights @ [shared.get(source, 0.0) for _, shared in errors]) ** 2
            for source in dict.fromkeys(source for _, shared in errors for source in shared)
        }
        # The scatter shows the runs' own errors, but a few runs may agree by luck.
        parts[SCATTER] = max(scatter, float(np.sum((Z95 * weights * [own for own, _ in errors]) ** 2)))
        return math.sqrt(sum(parts.values())), parts

    narrow, parts = reach([(each.own, each.shared) for each in measurements])
    wide, budget = reach([each.overall or (each.own, each.shared) for each in measurements])
    stderr = math.sqrt(variance + max(narrow**2 - parts[SCATTER], 0.0) / Z95**2)
    parameter = Parameter(
        mean, stderr, (mean - narrow, mean + narrow), unit, (mean - wide, mean + wide), budget
    )
    parameter = kept_positive(parameter) if positive else parameter
    return Pool(
        parameter._with_sources(_sources(measurements, weights, mean, between)),
        math.sqrt(between),
        values.size,
    )


def _sources(
    measurements: Sequence[Measurement], weights: Array, mean: float, between: float
) -> dict[str, float]:
    """Two pooled values go together as the runs' own errors do, and as the runs stray from the mean."""
    strays = np.array([each.value - mean for each in measurements])
    strays *= math.sqrt(between) / (readings.rms(strays) or 1.0)
    found: dict[str, float] = defaultdict(float)
    for each, weight, stray in zip(measurements, weights.tolist(), strays.tolist(), strict=True):
        for cause, size in each._sources.items():
            found[cause] += weight * size * math.hypot(each.own, *each.shared.values())
            found[cause.partition(":")[0]] = weight * stray
    return found


def outliers(measurements: Sequence[Measurement]) -> list[int]:
    """Return the indices of the runs that the others' spread cannot account for: at most a third.

    As in Rosner's test, candidates are set aside in turn, so that two alike cannot hide each other.
    """
    values, variances = _arrays(measurements)
    rest, found = list(range(values.size)), 0
    aside: list[int] = []
    while len(aside) < values.size // 3:
        scale = np.sqrt(variances[rest] + _variance_between(values[rest], variances[rest]))
        worst = rest.pop(int(np.argmax(np.abs(values[rest] - np.median(values[rest])) / scale)))
        aside.append(worst)
        between = _variance_between(values[rest], variances[rest])
        mean, variance = _weighted_mean(values[rest], variances[rest] + between)
        score = abs(values[worst] - mean) / math.sqrt(variances[worst] + between + variance)
        # A set trimmed of its extremes looks tighter than it is, so each further step asks for more.
        if score > student(len(rest) - 1, FALSE_ALARMS / (len(rest) + 1) / len(aside) ** 2):
            found = len(aside)
    return sorted(aside[:found])


def _arrays(measurements: Sequence[Measurement]) -> tuple[Array, Array]:
    values, errors = np.array([(each.value, each.own) for each in measurements], dtype=float).T
    # The floor keeps the weights finite for runs too short to have an error of their own.
    return values, np.maximum(errors, 1e-9 * (np.abs(values).max() or 1.0)) ** 2


def _weighted_mean(values: Array, variances: Array) -> tuple[float, float]:
    total = float(np.sum(1 / variances))
    return float(np.sum(values / variances)) / total, 1 / total


def _variance_between(values: Array, variances: Array) -> float:
    def excess(between: float) -> float:
        mean, _ = _weighted_mean(values, variances + between)
        return float(np.sum((values - mean) ** 2 / (variances + between))) - (values.size - 1)

    if excess(0.0) <= 0:
        return 0.0
    most = 2 * float(np.var(values, ddof=1))
    return optimize.brentq(excess, 0.0, most, xtol=1e-12 * most)
