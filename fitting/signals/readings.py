"""What raw readings say about themselves: their scatter, their resolution and their spikes."""

import itertools
from collections.abc import Sequence

import numpy as np
import scipy
from numpy.typing import NDArray

from fitting.arrays import Array, Mask

Indices = NDArray[np.intp]

FEW_READINGS = 20  # fewer than this per probe cannot show correlation
_SAMPLE = 20_000
_MAD_TO_SIGMA = 1.4826
_SPIKE_SIGMAS = 6.0
_SPIKE_WINDOW = 7  # its median ignores up to three bad readings in a row
_LONGEST_DROPOUT = 10
_SHORTEST_TABLE = 7
_CALM = 8  # good readings in a row, which end a burst and show the course beside it


def robust_sigma(values: Array) -> float:
    """Return the standard deviation about zero that most of the values suggest."""
    return _MAD_TO_SIGMA * float(np.median(np.abs(thinned(values)))) if values.size else 0.0


def scatter(values: Array) -> float:
    """Return the noise from one reading to the next, which a smooth trend does not inflate."""
    bends = thinned(values[:-2]) - 2 * thinned(values[1:-1]) + thinned(values[2:])
    sigma, step = robust_sigma(bends), step_size(values)
    if step and bends.size:
        # A median of whole steps leaps from none to one, which would give like probes unlike weights.
        sigma = float(np.sqrt(np.mean(bends[np.abs(bends) <= max(4 * sigma, 2.5 * step)] ** 2)))
    return max(sigma / np.sqrt(6), step / np.sqrt(12))


def thinned(values: Array, most: int = _SAMPLE) -> Array:
    return values[:: values.size // most + 1]


def step_size(values: Array) -> float:
    """Return the converter's step where the readings sit on one ladder of levels, and otherwise 0."""
    levels = np.unique(thinned(values))
    if levels.size < 2 or levels.size > 0.8 * min(values.size, _SAMPLE):
        return 0.0
    gaps = np.diff(levels)
    # Printing rounds the levels, so that steps of 0.0625 come as 0.06 and 0.07.
    step = float(gaps[gaps < 1.5 * gaps.min()].mean())
    multiples = gaps[gaps < 4.5 * step] / step
    return step if np.abs(multiples - multiples.round()).max() < 0.2 else 0.0


def last_digit(values: Array) -> float:
    """Return the precision to which a few readings were written down.

    >>> last_digit(np.array([4.0, 5.5, 7.0])), last_digit(np.array([4.0, 5.3]))
    (0.5, 0.1)
    """
    steps = (1.0, 0.5, 0.25, 0.1, 0.01)
    return next((step for step in steps if np.allclose(values / step, np.round(values / step), 0, 1e-6)), 0.0)


def spikes(values: Array) -> Mask:
    """Mark bad readings, alone or in bursts. A steady rise or fall, however sharp, has none."""
    if values.size < 2 * _SPIKE_WINDOW:
        return _slip(values)
    smooth = scipy.ndimage.median_filter(values, _SPIKE_WINDOW, mode="nearest")
    limit = _SPIKE_SIGMAS * max(scatter(values), 1e-4 * float(np.ptp(smooth)))
    # Where the curve turns, the median clips it by about as much as it moves nearby.
    suspects = np.flatnonzero(np.abs(values - smooth) > limit)
    last = values.size - 1
    nearby = sum(np.abs(smooth[np.clip(suspects + side, 0, last)] - smooth[suspects]) for side in (-4, 4))
    marked = np.zeros(values.size, dtype=bool)
    # Noise may be larger in one part of a record than in the rest.
    around = values[np.clip(suspects[:, None] + np.arange(-10, 11), 0, last)]
    local = _MAD_TO_SIGMA * np.median(np.abs(np.diff(around, 2)), axis=1) / np.sqrt(6)
    marked[suspects] = np.abs(values - smooth)[suspects] > np.maximum(limit, 3 * local) + nearby / 2
    for end, inward in ((0, 1), (last, -1)):
        # The median cannot judge an end reading, such as a sensor's power-on value.
        inner = np.sort(values[end + inward * np.arange(1, 6)])
        marked[end] = abs(values[end] - inner[2]) > limit + 20 * (inner[3] - inner[1])
    for finder in (_bursts, _dropouts):
        kept = np.flatnonzero(~marked)
        marked[kept] = finder(kept, values[kept], limit)
    return marked


def _slip(values: Array) -> Mask:
    """Mark the one reading of a short table, if any, that alone breaks a steady rise or fall."""
    marked = np.zeros(values.size, dtype=bool)
    if values.size >= _SHORTEST_TABLE:
        worst = 1 + int(np.argmax(_overshoots(values)))
        rest = np.delete(values, worst)
        marked[worst] = _overshoots(values).max() > max(0.15 * np.ptp(rest), 8 * _overshoots(rest).max())
    return marked


def _overshoots(values: Array) -> Array:
    """Return how far each inner reading lies outside the range of its two neighbours."""
    return np.abs(values[1:-1] - np.median([values[:-2], values[1:-1], values[2:]], axis=0))


def _bursts(rows: Indices, values: Array, limit: float) -> Mask:
    """Mark the wild readings in stretches of any length, after which the curve carries on as before."""
    marked, steps = np.zeros(values.size, dtype=bool), np.diff(values)
    if not (np.abs(steps) > 3 * limit).any():
        return marked
    slopes = scipy.ndimage.median_filter(steps / np.diff(rows), 2 * _CALM + 1, mode="mirror")
    leaps = np.flatnonzero(np.abs(steps - slopes * np.diff(rows)) > 3 * limit)
    groups = np.split(leaps, np.flatnonzero(np.diff(leaps) > _CALM) + 1) if leaps.size else []
    level, done = [], -1
    for index, group in enumerate(groups):
        # A burst at one wrong level has a group of leaps at each end, and none between.
        for closing in groups[index : index + 2] if group[0] >= done else ():
            first, end = int(group[0]) + 1, int(closing[-1]) + 1
            distance = _off_course(rows, values, first, end, limit)
            if not distance.max(initial=0.0) > 3 * limit:
                continue
            wild = distance > limit
            height = float(np.median(distance[wild]))
            if _erratic(values[first - 1 : end + 1], max(3 * limit, height / 10)):
                # Where few readings bear a long bridge out, those that are near it may be so by chance.
                wild |= wild.size > 3 * _CALM and wild.mean() > 0.6
            elif _displaced(values, first, distance / height, height, limit):
                level.append((first, end))
            else:
                continue
            marked[first:end], done = wild, end
            break
    for first, end in level if _square_wave(level) else ():
        marked[first:end] = False
    return marked


def _off_course(rows: Indices, values: Array, first: int, end: int, limit: float) -> Array:
    """Return how far a stretch lies from a smooth bridge between its two sides, or nothing if none fits."""
    size = end - first
    if not 0 < size < values.size / 2 or first < 3 or end > values.size - 3:
        return np.empty(0)
    around = np.arange(max(first - _CALM, 0), min(end + _CALM, values.size))
    sides = (around < first) | (around >= end)
    powers = np.vander((rows[around] - rows[first]) / (size + _CALM), 4 if size > _CALM else 3)
    distance = np.abs(
        values[around] - powers @ np.linalg.lstsq(powers[sides], values[around][sides], None)[0]
    )
    return distance[~sides] if distance[sides].max() <= limit else np.empty(0)


def _erratic(stretch: Array, far: float) -> bool:
    """Whether readings jump about. A probe that is moved goes one way for a while, and then comes back."""
    return bool(np.sum(_overshoots(stretch) > far) > max(2, 0.35 * np.sum(np.abs(np.diff(stretch)) > far)))


def _displaced(values: Array, first: int, shares: Array, height: float, limit: float) -> bool:
    """Whether a stretch, at these shares of its height off the course, came and went at once."""
    end = first + shares.size
    if abs(values[end] - values[first - 1]) > height:
        return False
    if shares.size <= _LONGEST_DROPOUT:
        return bool(min(shares[0], shares[-1]) > 0.2)
    # Between level sides, a long stay at another level is a second bath.
    before, after = (side[-1] - side[0] for side in (values[:first][-_CALM:], values[end:][:_CALM]))
    moving = min(abs(before), abs(after)) > limit / 2 and before * after > 0
    return bool(moving and min(shares[0], shares[-1]) > 0.7 and shares.size < values.size / 8)


def _dropouts(rows: Indices, values: Array, limit: float) -> Mask:
    """Mark short stretches that the readings leap into and straight back out of, such as a run of zeros."""
    marked, steps = np.zeros(values.size, dtype=bool), np.diff(values)
    leaps = np.flatnonzero(np.abs(steps) > 3 * limit)
    beside = np.minimum(*(np.abs(steps[np.clip(leaps + side, 0, steps.size - 1)]) for side in (-1, 1)))
    leaps = leaps[np.abs(steps[leaps]) > 10 * beside].tolist()
    stretches = []
    for into, out in itertools.pairwise(leaps):
        inside = values[into + 1 : out + 1]
        # A probe at rest in a second bath is noisy and stays long. A dead one is brief, or reads one number.
        brief = rows[out] - rows[into] <= _LONGEST_DROPOUT
        dead = brief or (inside.size < values.size / 4 and not np.ptp(inside))
        if dead and steps[into] * steps[out] < 0 and not marked[into]:
            marked[into + 1 : out + 1] = True
            stretches.append((into + 1, out + 1))
    return marked & (not _square_wave(stretches))


def _square_wave(stretches: Sequence[tuple[int, int]]) -> bool:
    """Whether stretches come in a steady rhythm, and fill too much of it to be faults."""
    if len(stretches) < 3:
        return False
    first, end = np.array(stretches).T
    period = float(np.median(np.diff(first)))
    steady = np.quantile(np.abs(np.diff(first) - period), 0.75) <= max(0.1 * period, 1)
    return bool(steady and np.median(end - first) >= 0.2 * period)


def rms(values: Array) -> float:
    return float(np.sqrt(np.mean(values**2)))


def change(values: Array) -> float:
    """Return the range of the readings, less what spikes and noise add to it."""
    values = thinned(values[np.isfinite(values)])
    values = values[~spikes(values)]
    return float(np.ptp(values)) - (6 * scatter(values) if values.size >= FEW_READINGS else 0.0)


def midmean(values: Array) -> float:
    """Return the mean of the middle half: it ignores the probe coming out, and resolves less than a step."""
    quarter = values.size // 4
    return float(np.sort(values)[quarter : values.size - quarter].mean())


def drift(values: Array) -> float:
    """Return how far the level of the later half is above that of the earlier."""
    earlier, later = np.array_split(values, 2)
    return midmean(later) - midmean(earlier)
