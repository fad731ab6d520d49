"""How fast a probe's temperature is changing now, from its latest readings."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from fitting.arrays import Array

WINDOW = 30.0  # seconds
LONGEST_WINDOW = 8 * WINDOW
_SPACING = 0.2  # readings closer than this are thinned
_FEWEST = 9  # readings in a window, which is stretched to hold them
_SPIKE = 2  # readings in a row that are passed over, or as many as come in a second
_LEVELS = 5  # different values, with fewer of which a window shows the converter's steps and not the slope
_GAP = 10.0  # seconds, and also five usual steps


class RecentReadings:
    """As much of a probe's past as `rate_of_rise` uses: at most 1,201 readings, however fast they come."""

    def __init__(self) -> None:
        self.time: Array = np.empty(0)
        self.values: Array = np.empty(0)

    def add(self, time: Sequence[float], values: Sequence[float]) -> None:
        self.time, self.values = _recent(
            np.append(self.time, np.fromiter(time, float)), np.append(self.values, np.fromiter(values, float))
        )


def rate_of_rise(time: Array, values: Array, shortest: float = WINDOW / 3) -> float:
    """Return the slope of the latest readings in K/s, or NaN until they cover `shortest` seconds unbroken.

    A running median takes out spikes, and leaves a rise or a fall as it is. The slope is then that of
    the least-squares line over 30 s. Coarse readings that hardly change in that time are followed further
    back, for as long as that agrees with the shorter windows.

    >>> time = np.arange(60.0)
    >>> round(60 * rate_of_rise(time, np.where(time == 50, 999, 20 + time / 30)), 1)
    2.0
    """
    time, values = _since_gap(*_recent(time, values))
    if time.size < _FEWEST - _SPIKE or time[-1] - time[0] < shortest:
        return math.nan
    half = max(_SPIKE, int(np.count_nonzero(time > time[-1] - 1.0)))
    half = min(half, (time.size - 3) // 2)
    values = np.sort(sliding_window_view(values, 2 * half + 1))[:, half]
    time = time[half:-half]
    steps = np.diff(np.unique(values))
    resolution = float(steps.min()) if steps.size else 0.0
    low, high, window = -math.inf, math.inf, WINDOW
    while True:
        first = max(min(int(np.searchsorted(time, time[-1] - window)), time.size - _FEWEST + 2 * _SPIKE), 0)
        slope = min(max(_slope(time[first:], values[first:]), low), high)
        if not first or window >= LONGEST_WINDOW or np.unique(values[first:]).size >= _LEVELS:
            return slope
        # One step of the converter, in the middle of a window, tilts the line by this much.
        doubt = 1.5 * resolution / float(time[-1] - time[first])
        low, high, window = max(low, slope - doubt), min(high, slope + doubt), 2 * window


def _recent(time: Array, values: Array) -> tuple[Array, Array]:
    valid = np.isfinite(values)
    time, values = time[valid], values[valid]
    if not time.size:
        return time, values
    slots = np.floor(time / _SPACING)
    kept = np.flatnonzero(np.append(True, slots[1:] != slots[:-1]))
    kept = kept[
        max(min(int(np.searchsorted(time[kept], time[-1] - LONGEST_WINDOW)), kept.size - _FEWEST), 0) :
    ]
    return time[kept], values[kept]


def _since_gap(time: Array, values: Array) -> tuple[Array, Array]:
    if time.size < 3:
        return time, values
    steps = np.diff(time)
    gaps = np.flatnonzero(steps > max(_GAP, 5 * np.sort(steps)[steps.size // 2]))
    first = gaps[-1] + 1 if gaps.size else 0
    return time[first:], values[first:]


def _slope(time: Array, values: Array) -> float:
    centred = time - time.mean()
    return float(centred @ (values - values[0]) / (centred @ centred))
