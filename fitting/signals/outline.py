"""The rough shape of a record, read off without a model: where it begins, when it moves and how fast."""

from dataclasses import dataclass

import numpy as np
import scipy

from fitting.arrays import Array
from fitting.signals import readings
from fitting.signals.binning import block_means
from fitting.signals.readings import FEW_READINGS
from fitting.signals.series import Series

_TURN = 0.25  # of the whole range: a smaller reversal is a disturbance, not a new leg
_LEAD_IN = 5  # readings


@dataclass(frozen=True)
class Outline:
    first: float
    last: float
    onset: float  # about when the readings begin to move
    halfway: float  # when they have made half of their change
    time_scale: float  # from the onset to 63 % of the change
    has_lead_in: bool

    @property
    def change(self) -> float:
        return self.last - self.first


def outline(series: Series) -> Outline:
    time, smooth = series.time, _smoothed(series.values)
    first, last = float(smooth[0]), float(smooth[-1])
    progress = (smooth - first) / ((last - first) or 1.0)
    early, later, halfway, most = (_reaches(time, progress, level) for level in (0.1, 0.3, 0.5, 0.632))
    onset = max(early - (later - early) / 2, float(time[0]))
    before = int(np.searchsorted(time, onset))
    time_scale = most - onset or float(np.ptp(time)) / time.size or 1.0
    if has_lead_in := before >= _LEAD_IN and onset - time[0] > 0.1 * time_scale:
        first = float(np.median(readings.thinned(series.values[:before])))
    return Outline(first, last, onset, halfway, time_scale, bool(has_lead_in))


def is_flat(values: Array) -> bool:
    """Whether the readings move by no more than their noise, or one step of their converter, explains."""
    if values.size < FEW_READINGS:
        return values.size > 1 and not np.ptp(values)
    step, extent = readings.step_size(values), float(np.ptp(values))
    noise = readings.scatter(values)
    means = block_means(values, 10)
    if extent <= min(1.01 * step, 1.0):
        return True
    return bool(extent < 12 * noise and np.ptp(means) < 6 * noise / np.sqrt(values.size / means.size))


def longest_leg(series: Series, start: float | None = None) -> tuple[float, float] | None:
    """Return the ends of the longest rise or fall, or of the one after `start`, if there are several."""
    if series.time.size < FEW_READINGS:
        return None
    blocks = min(series.time.size, 2000)
    time, values = block_means(series.time, blocks), block_means(_smoothed(series.values), blocks)
    turns = _turns(values, max(_TURN * float(np.ptp(values)), 10 * readings.scatter(values)))
    if not turns:
        return None
    edges = np.array([series.time[0], *time[turns], series.time[-1]])
    longest = int(np.argmax(np.diff(edges)))
    if start is not None:
        # A probe turns a little after the plunge, so the leg is the one that is under way soon after it.
        longest = min(int(np.searchsorted(time[turns], start + 0.25 * np.diff(edges).min())), len(turns))
    return float(edges[longest]), float(edges[longest + 1])


def _turns(values: Array, least: float) -> list[int]:
    """Return the peaks and troughs that stand out by at least so much on both sides."""
    turns, direction, lowest, highest = [], 0, 0, 0
    levels = values.tolist()
    for index, level in enumerate(levels):
        lowest = index if level <= levels[lowest] else lowest
        highest = index if level >= levels[highest] else highest
        if direction >= 0 and levels[highest] - level > least:
            turns += [highest] if direction else []
            direction, lowest = -1, index
        elif direction <= 0 and level - levels[lowest] > least:
            turns += [lowest] if direction else []
            direction, highest = 1, index
    return turns


def _smoothed(values: Array) -> Array:
    """Average just enough to bring the noise under 1 % of the range."""
    if values.size < FEW_READINGS or not np.ptp(values):
        return values
    width = int(min((100 * readings.scatter(values) / np.ptp(values)) ** 2, values.size / 10))
    return scipy.ndimage.uniform_filter1d(values, width, mode="reflect") if width > 1 else values


def _reaches(time: Array, progress: Array, level: float) -> float:
    """Return when progress passes a level. Counting the readings below it is not fooled by noise."""
    index = min(int(np.count_nonzero(progress < level)), time.size - 1)
    before = max(index - 1, 0)
    rise = progress[index] - progress[before]
    share = np.clip((level - progress[before]) / rise, 0, 1) if rise > 0 else 1.0
    return float(time[before] + share * (time[index] - time[before]))


def moves(values: Array) -> bool:
    """Whether a signal in any unit changes. It is scaled, since a whole step may be a millivolt."""
    return values.size > 2 and bool(np.ptp(values)) and not is_flat(100 * values / np.ptp(values))
