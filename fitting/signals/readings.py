"""What raw readings say about themselves: their scatter, their resolution and their spikes."""

import itertools
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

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
    smooth = ndimage.median_filter(values, _SPIKE_WINDOW, mode="nearest")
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
    slopes = ndimage.median_filter(steps / np.diff(rows), 2 * _CALM + 1, mode="mirror")
    leaps = np.flatnonzero(np.abs(steps - slopes * np.diff(rows)) > 3 * limit)
    groups = np.split(leaps, np.flatnonzero(np.diff(leaps) > _CALM) + 1) if leaps.size else []
    stretches: list[tuple[int, int]] = []
    for index, group in enumerate(groups):
        # A burst at one wrong level has a group of leaps at each end, and none between.
        for closing in groups[index : index + 2]:
            first, end = int(group[0]) + 1, int(closing[-1]) + 1
            if stretches and first <= stretches[-1][1]:
                break
            if (wild := _wild(rows, values, first, end, limit)).any():
                marked[first:end] = wild
                stretches.append((first, end))
                break
    return marked & (not _square_wave(stretches))


def _wild(rows: Indices, values: Array, first: int, end: int, limit: float) -> Mask:
    """Mark those of a stretch that are far from the course on its two sides, unless a probe could read so."""
    inside, none = values[first:end], np.zeros(end - first, dtype=bool)
    if not 0 < inside.size < values.size / 2 or first < 3 or end > values.size - 3:
        return none
    before, after = np.arange(max(first - _CALM, 0), first), np.arange(end, min(end + _CALM, values.size))
    sides, time = np.concatenate([before, after]), lambda at: (rows[at] - rows[first]) / (inside.size + _CALM)
    course = np.polyfit(time(sides), values[sides], 3 if inside.size > _CALM else 2)
    distance = np.abs(inside - np.polyval(course, time(np.arange(first, end))))
    if np.abs(np.polyval(course, time(sides)) - values[sides]).max() > limit or distance.max() < 3 * limit:
        return none
    wild = distance > limit
    height = float(np.median(distance[wild]))
    # A probe that is moved goes one way and comes back. Bad readings jump about, or come and go at once.
    turns = _overshoots(values[first - 1 : end + 1]) > max(limit, height / 10)
    if turns.sum() > max(2, 0.3 * wild.sum()):
        return wild
    joined = abs(values[end] - values[first - 1]) < height
    abrupt = min(distance[0], distance[-1]) > height * (0.2 if inside.size <= _LONGEST_DROPOUT else 0.7)
    # Between level sides, a long stay at another level is a second bath.
    rises = [values[side[-1]] - values[side[0]] for side in (before, after)]
    moving = inside.size < values.size / 8 and min(map(abs, rises)) > limit and rises[0] * rises[1] > 0
    return wild if joined and abrupt and (moving or inside.size <= _LONGEST_DROPOUT) else none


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
