"""When a fitted curve meets a target, with the interval that its band gives."""

import math
from dataclasses import replace

import numpy as np

from fitting.arrays import Array
from fitting.engine.intervals import from_ends, without_interval
from fitting.engine.optimum import Optimum
from fitting.parameter import Parameter

# Times to try, in lengths of the record: evenly through it, and then far beyond.
_REACH = np.append(np.linspace(0, 1, 300, endpoint=False), np.geomspace(1, 1e3, 700))
_FINER = 200


def forecast_times(first: float, last: float) -> Array:
    return first + (last - first) * _REACH


def crossing(
    optimum: Optimum, index: int, target: float, times: Array, last: bool = False, edge: float = 0.0
) -> float:
    """Return when a probe's curve, or an `edge` of its band (±1), first or last meets the target, or infinity."""
    found = math.inf
    for _ in range(2):
        band = optimum.band(index, times) if edge else None
        miss = optimum.curve(index, times) - target + (0.0 if band is None else edge * band)
        if not (before := np.flatnonzero(np.diff(miss > 0))).size:
            break
        at = before[-1 if last else 0]
        found = float(times[at] + (times[at + 1] - times[at]) * miss[at] / (miss[at] - miss[at + 1]))
        times = np.linspace(times[at], times[at + 1], _FINER)
    return found


def arrival(optimum: Optimum, index: int, target: float, times: Array, last: bool = False) -> Parameter:
    """Return when a probe first, or last, reads the target; infinity if it never does."""
    value = crossing(optimum, index, target, times, last)
    if (band := optimum.band(index, times[:1])) is None:
        return without_interval(value, "s")
    low, high = sorted(crossing(optimum, index, target, times, last, edge) for edge in (-1.0, 1.0))
    if not last and abs(optimum.curve(index, times[:1])[0] - target) < band[0]:
        # The band holds the target from the very beginning.
        low, high = float(times[0]), low
    if math.isinf(value):
        return from_ends(value, low, high, "s")
    objective, moment = optimum.objective, np.array([value])
    slope = objective.derivative(
        lambda point: optimum.problem.predict(objective.values(point), index, moment), optimum.point
    )
    return replace(from_ends(value, low, high, "s"), budget=optimum.spread.reach(slope[0]).budget)
