"""Count how often each interval holds the truth. A value that is not determined holds nothing."""

import math
import zlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from fitting import InputError, Parameter
from fitting.methods.finding import Finding


@dataclass(frozen=True)
class Trial:
    truth: Mapping[str, float]
    found: Mapping[str, Parameter]
    warned: bool

    @classmethod
    def of(cls, finding: Finding, truth: Mapping[str, float]) -> "Trial":
        return cls(truth, finding.parameters, bool(finding.warnings))


# (random numbers, the imperfections as a multiple of the typical ones) -> one run, fitted
Experiment = Callable[[np.random.Generator, float], Trial]


@dataclass(frozen=True)
class Score:
    overall: float  # the share of runs whose `overall` holds the truth
    interval: float
    width: float  # the median half-width of `overall`, over the value
    error: float  # the relative error that 95 % of the values stay within


def attempt(name: str, experiment: Experiment, scale: float, seed: int) -> Trial:
    try:
        return experiment(np.random.default_rng([seed, zlib.crc32(name.encode())]), scale)
    except InputError:
        return Trial({}, {}, True)


def scores(trials: Sequence[Trial]) -> dict[str, Score]:
    names = dict.fromkeys(name for trial in trials for name in trial.truth)
    return {name: _score([(each.found.get(name), each.truth.get(name)) for each in trials]) for name in names}


def _score(pairs: Sequence[tuple[Parameter | None, float | None]]) -> Score:
    rows = []
    for found, truth in pairs:
        if found and truth and found.overall:
            (low, high), narrow = found.overall, found.interval or (math.nan, math.nan)
            width, error = (high - low) / 2 / abs(found.value), abs(found.value / truth - 1)
            rows.append([low <= truth <= high, narrow[0] <= truth <= narrow[1], width, error])
        else:
            rows.append([False, False, math.inf, math.inf])
    overall, interval, widths, errors = np.array(rows, dtype=float).T
    return Score(
        overall.mean(), interval.mean(), np.median(widths), np.quantile(errors, 0.95, method="nearest")
    )
