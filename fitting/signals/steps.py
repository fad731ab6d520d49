"""Where the steps are in a record, whatever their direction, speed and number.

The record is reduced to a few straight lines. A step is a run of them that is steep at first and then
flattens, so a new one begins where the slope turns round or picks up again.
"""

import itertools
import math
from dataclasses import dataclass

import numpy as np
import scipy

from fitting.arrays import Array
from fitting.quantity import Quantity
from fitting.signals import readings
from fitting.signals.binning import block_means
from fitting.signals.readings import FEW_READINGS
from fitting.signals.series import Series

_SMALL_STEP, _SMALLEST_STEP = 0.1, 0.03  # of the largest
_BLOCKS = (30, 200_000)
_COARSER = 2.0
_MOST_CORNERS = 4000
_PICK_UP = 3.0  # the ratio of slopes that counts as a change of pace


@dataclass(frozen=True)
class Step:
    """A rough description, from which a fit can start."""

    onset: float
    duration: float  # to 63 % of the change
    before: float
    after: float

    @property
    def size(self) -> float:
        return self.after - self.before


def find_steps(series: Series) -> list[Step]:
    """Return the steps in order of time.

    >>> time = np.arange(200.0)
    >>> [step.size for step in find_steps(Series("switch", time, 5.0 * ((time > 50) & (time < 120))))]
    [5.0, -5.0]
    """
    if series.time.size < 4 or not np.ptp(series.values) or not np.ptp(series.time):
        return []
    # Noise makes false steps that come and go as the readings are averaged. Real ones stay.
    blocks, views = min(series.time.size, _BLOCKS[1]), list[list[Step]]()
    while not views or blocks >= _BLOCKS[0]:
        views.append(_steps_in(block_means(series.time, blocks), block_means(series.values, blocks)))
        if views[-1] and [len(view) for view in views[-3:]] == [len(views[-1])] * 3:
            return views[-3]
        blocks = int(blocks / _COARSER)
    seen = [view for view in views if view]
    return max(seen, key=lambda view: sum(len(other) == len(view) for other in seen), default=[])


def _steps_in(time: Array, level: Array) -> list[Step]:
    # With few readings, the curve's own bends would pass for noise.
    noise = readings.scatter(level) if time.size >= 20 else 0.0
    # A line may join two extremes of the noise, and pass a third on the other side.
    tolerance = max(1.7 * math.sqrt(2 * math.log(time.size)) * noise, 0.01 * float(np.ptp(level)))
    corners = _corners(time, level, tolerance)
    if corners.size > _MOST_CORNERS:
        return []
    onsets = _onsets(time[corners], level[corners], 2 * tolerance)
    steps = [
        _describe(time[first : last + 1], level[first : last + 1])
        for first, last in itertools.pairwise([*corners[onsets], time.size - 1])
    ]
    steps = [step for step in steps if abs(step.size) > 2 * tolerance]
    return _peers(steps, time, level) if steps else []


def _peers(steps: list[Step], time: Array, level: Array) -> list[Step]:
    """Drop drift and wobbles: a small step must keep the largest one's pace, and exceed the wander."""
    largest, coarse = max(steps, key=lambda step: abs(step.size)), block_means(level, 2000)
    # A median follows any steady rise or fall, so what it leaves is the wander.
    reach = int(np.clip(2 * largest.duration / np.ptp(time) * coarse.size, 2, coarse.size / 4 + 2))
    wander = float(np.std(coarse - scipy.ndimage.median_filter(coarse, 2 * reach + 1, mode="nearest")))
    sure, least = _SMALL_STEP * abs(largest.size), max(_SMALLEST_STEP * abs(largest.size), 12 * wander)
    return [
        step
        for step in steps
        if abs(step.size) > sure
        or (abs(step.size) > least and 1 / _PICK_UP < step.duration / largest.duration < _PICK_UP)
    ]


def edges(time: Array, level: Array) -> list[Quantity]:
    """Return when a switch's signal crosses the middle of its range, which is somewhere between two readings.

    >>> [edge.value for edge in edges(np.arange(5.0), np.array([0.0, 0, 5, 5, 0]))]
    [1.5, 3.5]
    """
    if not level.size:
        return []
    before = np.flatnonzero(np.diff(level > (level.min() + level.max()) / 2))
    gaps = np.diff(time)[before]
    return [
        Quantity(float(at + gap / 2), float(gap) / math.sqrt(12))
        for at, gap in zip(time[before], gaps, strict=True)
    ]


def _corners(time: Array, level: Array, tolerance: float) -> np.ndarray:
    """Return the indices that straight lines must join to stay within tolerance (Douglas and Peucker)."""
    corners, waiting = {0, time.size - 1}, [(0, time.size - 1)]
    while waiting and len(corners) <= _MOST_CORNERS:
        first, last = waiting.pop()
        chord = np.interp(time[first:last], time[[first, last]], level[[first, last]])
        distance = np.abs(level[first:last] - chord)
        farthest = first + int(distance.argmax())
        if distance.max() > tolerance and farthest > first:
            corners.add(farthest)
            waiting += [(first, farthest), (farthest, last)]
    return np.array(sorted(corners))


def _onsets(time: Array, level: Array, least: float) -> list[int]:
    """Return the corners at which a brisk move of at least this size begins."""
    change = np.diff(level)
    slope = change / np.maximum(np.diff(time), 1e-9 * np.ptp(time))
    onsets, taken = [], np.zeros(slope.size, dtype=bool)
    # Steepest first, each move claims its own tail, so that a wobble there is not a step.
    for peak in np.argsort(-np.abs(slope), kind="stable"):
        if taken[peak] or not slope[peak]:
            continue
        pace = slope / slope[peak]
        first = last = peak
        while first > 0 and pace[first - 1] > 1 / _PICK_UP:
            first -= 1
        while last + 1 < slope.size and pace[last + 1] > 1 / _PICK_UP:
            last += 1
        joins_steeper = bool(taken[first : last + 1].any())
        if abs(change[first : last + 1].sum()) > least and not joins_steeper:
            onsets.append(int(first))
            joins_steeper = True
        taken[first : last + 1] |= joins_steeper
    return sorted(onsets)


def _describe(time: Array, level: Array) -> Step:
    moved = np.abs(level - level[0])
    farthest = int(moved.argmax())
    reached = max(int(np.argmax(moved >= 0.63 * moved[farthest])), 1)
    duration = max(time[reached] - time[0], 1e-3 * np.ptp(time))
    return Step(float(time[0]), float(duration), float(level[0]), float(level[farthest]))


def jumps_in(residuals: Series, least: float) -> list[tuple[float, float]]:
    """Return the time and size of each lasting step, the largest first."""
    if residuals.time.size < 2 * FEW_READINGS:
        return []
    raw = block_means(residuals.values, 300)
    time = residuals.time[block_means(np.arange(residuals.time.size, dtype=float), 300).astype(np.intp)]
    level, reach = scipy.ndimage.median_filter(raw, 5, mode="nearest"), 3
    change = level[reach:] - level[:-reach]
    trend = scipy.ndimage.median_filter(change, 31, mode="reflect")
    change -= trend
    limit = max(least, 6 * readings.robust_sigma(raw[reach:] - raw[:-reach] - trend))
    steps = []
    while np.abs(change).max() > limit:
        peak = int(np.argmax(np.abs(change)))
        steps.append(
            (
                float(time[peak + 1 + np.abs(np.diff(level[peak : peak + reach + 1])).argmax()]),
                float(change[peak]),
            )
        )
        change[max(peak - 4 * reach, 0) : peak + 4 * reach] = 0.0
    return steps
