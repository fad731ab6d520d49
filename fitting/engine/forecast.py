"""When a fitted curve meets a target, with the interval that its band gives."""

import math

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


def arrival(optimum: Optimum, index: int, target: float, times: Array, last: bool = False) -> Parameter:
    """Return when a probe first, or last, reads the target; infinity if it never does."""

    def crossing(edge: float, times: Array, again: bool = True) -> float:
        band = optimum.band(index, times) if edge else None
        miss = optimum.curve(index, times) - target + (0.0 if band is None else edge * band)
        if not (before := np.flatnonzero(np.diff(miss > 0))).size:
            return math.inf
        at = before[-1 if last else 0]
        rough = float(times[at] + (times[at + 1] - times[at]) * miss[at] / (miss[at] - miss[at + 1]))
        finer = crossing(edge, np.linspace(times[at], times[at + 1], _FINER), False) if again else rough
        return finer if math.isfinite(finer) else rough

    value = crossing(0.0, times)
    if (band := optimum.band(index, times[:1])) is None:
        return without_interval(value, "s")
    low, high = sorted(crossing(edge, times) for edge in (-1.0, 1.0))
    if not last and abs(optimum.curve(index, times[:1])[0] - target) < band[0]:
        # The band holds the target from the very beginning.
        low, high = float(times[0]), low
    return from_ends(value, low, high, "s")
