"""Fit many simulated runs, and count how often each interval holds the truth."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

import daq
from benchmarks import plain_fit
from benchmarks.calibration.experiments import EXPERIMENTS, simulate

# value, low, high; NaN where the fit gave no interval
Found = dict[str, tuple[float, float, float]]


@dataclass(frozen=True)
class Score:
    coverage: float
    # The mean half-width, over the one that would hold 95 % of the errors if they were normal.
    width: float
    bias: float  # relative


def thermodaq_fit(name: str, noise: str, seed: int) -> tuple[Found, bool]:
    """Return the intervals, and whether the fit drew a warning."""
    each, run = EXPERIMENTS[name], simulate(name, noise, seed)
    estimate = daq.fit(daq.Run(run.time, run.readings), rig="ideal", **each.options(run.ambient))
    found = {
        key: (value.value, *value.interval) for key, value in estimate.parameters.items() if value.interval
    }
    return found, bool(estimate.warnings)


def lmfit_fit(name: str, noise: str, seed: int) -> tuple[Found, bool]:
    each, run = EXPERIMENTS[name], simulate(name, noise, seed)
    readings, guess = list(run.readings.values()), {**each.truth, "start": float(np.mean(each.start))}
    if each.lumped:
        fitted = plain_fit.fit_lumped(run.time, readings[0], guess)
    else:
        fractions = [1 - depth / each.radius for depth in each.depths.values()]
        body = (each.shape, each.radius, float(np.prod(each.heat_capacity)))
        fitted = plain_fit.fit_conduction(run.time, readings, fractions, body, run.ambient, guess)
    reach = {key: 1.96 * (value.stderr or np.nan) for key, value in fitted.items()}
    return {
        key: (value.value, value.value - reach[key], value.value + reach[key])
        for key, value in fitted.items()
    }, False


def score(name: str, results: Iterable[tuple[Found, bool]]) -> tuple[dict[str, Score], float]:
    """Return each headline's score, and the share of runs that drew a warning. A missing interval is a miss."""
    results, scores = list(results), {}
    for key, truth in EXPERIMENTS[name].truth.items():
        value, low, high = np.array([found.get(key, (np.nan,) * 3) for found, _ in results]).T
        scatter = np.sqrt(np.nanmean((value - truth) ** 2))
        scores[key] = Score(
            float(np.mean((low <= truth) & (truth <= high))),
            float(np.nanmean(high - low) / 2 / (1.96 * scatter)),
            float(np.nanmean(value) / truth - 1),
        )
    return scores, float(np.mean([warned for _, warned in results]))
