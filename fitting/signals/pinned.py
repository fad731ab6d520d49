"""Readings at the end of a probe's range, which stay there whatever the temperature does.

A level at the top or the bottom of a record is a limit on either of two signs. The noise stops there; or the
readings run into it at full speed, where a body would slow down. Leaving a level abruptly is no sign, since every
plunge does that.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fitting.arrays import Array, Mask
from fitting.signals.readings import Indices, rms, step_size, thinned
from fitting.signals.series import Series

Span = tuple[float, float]
NOWHERE: Span = (math.inf, -math.inf)
ANYWHERE: Span = (-math.inf, math.inf)

_SHORTEST, _WAVERING = 3, 8  # readings at a limit that is exact, and at one that is not
_APPROACH = 5  # readings that show how it was reached
_BANDS = (1e-4, 3e-4, 1e-3, 2e-3, 5e-3)  # of the range: how far readings at a limit may waver
_FINEST = 2e-5  # of the range; less than this is arithmetic, not noise
_UNLIKELY = 1e-6
_NOISE_SHOWN = 15  # readings
_WATER = ((-1.5, 1.5), (94.0, 101.5))  # °C; where it freezes, and where it boils up to 1800 m


@dataclass(frozen=True)
class Limit:
    level: float
    waver: float  # how far the readings there stray from it
    upper: bool
    spans: tuple[Span, ...]  # the first and last time of each stay there
    silent: bool  # whether the noise stops there, which leaves no doubt

    def covers(self, time: Array) -> Mask:
        first, last = np.array(self.spans).T
        stay = np.searchsorted(first, time, "right") - 1
        return (stay >= 0) & (time <= last[stay])


@dataclass(frozen=True)
class _Grain:
    """How finely the readings away from a limit are known."""

    noise: float  # with the rounding in it
    step: float
    repeats: int = 0  # the most in a row
    sure: bool = False  # whether enough readings show the noise

    def would_leave(self, band: float, count: int) -> bool:
        """Whether noise would surely take so many readings of a steady temperature out of this band."""
        dither = math.sqrt(max(self.noise**2 - self.step**2 / 12, 0.0))
        if not (dither and self.sure):
            return False
        stays, repeats = (
            math.erf((width + max(self.step, dither / 4)) / (math.sqrt(8) * dither)) for width in (band, 0.0)
        )
        # Where the probe is as still elsewhere, its noise is not what it seemed.
        believed = self.repeats < count / 2 and repeats**self.repeats > _UNLIKELY
        return believed and stays < 0.75 and max(stays, 0.17) ** count < (_UNLIKELY**2 if band else _UNLIKELY)


def limits(series: Series, rests: Span = NOWHERE) -> tuple[Limit, ...]:
    """Return the limits that the readings are pinned at. Within `rests`, the body itself may stop abruptly.

    >>> time = np.arange(60.0)
    >>> (limit,) = limits(Series("simulated", time, np.minimum(500 - 480 * np.exp(-time / 20), 400)))
    >>> limit.level, limit.spans
    (400.0, ((32.0, 59.0),))
    """
    if not _is_enough(series):
        return ()
    found = [limit for sign in (1, -1) for limit in _limit(series, sign, rests)]
    # The stillness at one limit may have hidden that at the other.
    if len(found) == 1 and _is_enough(rest := series.where(~found[0].covers(series.time))):
        found += _limit(rest, -1 if found[0].upper else 1, rests)
    # Rows that share a time go together, which could leave nothing.
    left = ~np.logical_or.reduce([each.covers(series.time) for each in found], initial=False)
    return tuple(found) if np.sum(left) >= _APPROACH else ()


def _is_enough(series: Series) -> bool:
    return series.time.size >= _APPROACH + _SHORTEST and bool(np.ptp(series.values))


def _limit(series: Series, sign: int, rests: Span) -> Iterator[Limit]:
    time, height = series.time, sign * series.values
    depth = height.max() - height
    extent, extreme = float(depth.max()), sign * float(height.max())
    grain = _grain(depth, _BANDS[-1] * extent)
    flicker = [each for each in (1.2 * grain.step, 2.3 * grain.step) if 0 < each < 0.02 * extent]
    is_water = any(low <= extreme <= high for low, high in _WATER)
    for band in sorted([0.0, *flicker, *(share * extent for share in _BANDS)]):
        touches = np.flatnonzero(depth <= band)
        first, end = _stays(touches, np.diff(touches) > 1)
        longest = np.argmax(end - first)
        if (core := depth[first[longest] : end[longest]]).size < _SHORTEST:
            continue
        silent = grain.would_leave(band, core.size)
        # A plateau that is as noisy as the rest is a real one, as in melting or under a thermostat.
        waver = float(np.std(core[1:-1]))
        slight = band in flicker or (not grain.noise and waver < _BANDS[1] * extent)
        still = not band or (
            core.size >= _WAVERING and (waver < grain.noise / 2 or (slight and not is_water))
        )
        if not silent and (not still or rests[0] <= extreme <= rests[1]):
            continue
        fine = max(grain.noise, grain.step, band, _FINEST * extent)
        # A stay runs from its first touch to its last: what noise brings into range between them is biased.
        fringe = band + 5 * max(grain.noise, waver) + 1.2 * grain.step
        first, end = _stays(touches, np.diff(np.cumsum(depth > fringe)[touches]) > 0)
        if not silent and not any(
            _is_cut_off(time, depth, first[i], end[i], band, fine)
            for i in np.argsort(first - end)[:3]
            if first[i] >= _APPROACH and np.mean(depth[first[i] : end[i]] <= band) > 0.8
        ):
            continue
        spans = tuple(zip(time[first].tolist(), time[end - 1].tolist(), strict=True))
        middle = float(np.median(core))
        yield Limit(extreme - sign * middle, min(middle, band - middle), sign > 0, spans, bool(silent))
        return


def _stays(rows: Indices, parted: Mask) -> tuple[Indices, Indices]:
    """Return where each group of rows begins and ends, given which rows are parted from the next."""
    breaks = np.flatnonzero(parted)
    return rows[np.append(0, breaks + 1)], rows[np.append(breaks, -1)] + 1


def _grain(depth: Array, band: float) -> _Grain:
    away = depth > band
    # The other end of the record may be pinned as well.
    free = away & (depth < depth.max())
    blocked = np.append(0, np.cumsum(~free))
    starts = np.flatnonzero(blocked[6:] == blocked[:-6])
    if starts.size < _APPROACH:
        return _Grain(0.0, step_size(depth))
    windows = depth[starts[:: starts.size // 3000 + 1, None] + np.arange(6)]
    noise = _noise(windows)
    noise *= noise > _FINEST * depth.max()
    step = max(step_size(depth[free]), _ladder(thinned(np.diff(windows, 2)[:, 0], 300), noise))
    # On an uneven ladder, the step that counts is the one next to the level.
    levels, visits = np.unique(thinned(depth[depth < 0.2 * depth.max()]), return_counts=True)
    if levels.size > 3 and visits[1:4].sum() > 4:
        step = max(step, float(np.diff(levels[:4]).min()))
    moved = np.flatnonzero(np.diff(depth, prepend=np.nan, append=np.nan) != 0)
    repeats = int(np.diff(moved)[away[moved[:-1]]].max()) - 1
    return _Grain(noise, step, repeats, starts.size >= _NOISE_SHOWN)


def _noise(windows: Array) -> float:
    """Return the noise in the quieter parts of a record, since a probe is often noisier while it moves."""
    fourth = np.diff(windows, 4)
    # High differences remove the curve. What noise leaves changes sign four times in five, and a curve's rest seldom.
    if np.mean(fourth[:, 0] * fourth[:, 1] < 0) < 0.5:
        return 0.0
    parts = np.array_split(fourth[:, 0], int(np.clip(len(fourth) // 25, 1, 8)))
    sizes = [rms(part[np.abs(part) <= 4 * np.quantile(np.abs(part), 0.7)]) for part in parts]
    return float(np.quantile(sizes, 0.25)) / math.sqrt(70)


def _ladder(bends: Array, noise: float) -> float:
    """Return the step whose rounding would pass for this noise, in readings too quick to repeat a level."""
    sizes = np.abs(bends)
    if not noise:
        return float(sizes[sizes > 1e-9].min()) if (sizes > 1e-9).any() else 0.0
    steps = noise * np.geomspace(0.25, 5, 300)
    fits = np.cos(2 * np.pi * bends[:, None] / steps).mean(axis=0)
    # Printing adds a finer ladder to the converter's own.
    near = steps > 0.8 * steps[fits > 0.5].max(initial=0.0)
    step = float(steps[near][fits[near].argmax()]) if fits.max() > 0.5 else 0.0
    # A thermistor's steps are uneven, and show only in how often the readings keep their pace. Noise has 16 %.
    return math.sqrt(12) * noise if step < noise and np.mean(sizes < noise / 2) > 0.28 else step


def _is_cut_off(time: Array, depth: Array, first: int, end: int, band: float, fine: float) -> bool:
    """Whether the curve on either side of a stay would have gone well beyond it."""
    # A parabola that meets the level at this speed rises above it by a quarter of speed times duration.
    reach = (time[end - 1] - time[first]) / 4
    if _speed(time[first] - time[first - 1 :: -1], depth[first - 1 :: -1], fine) * reach < 2.5 * fine:
        return False
    # A heater that is switched off leaves a corner too, but the fall from it begins slowly.
    gone = depth[end:] > band + 4 * fine
    if gone.size < max(_SHORTEST, 0.1 * (end - first)):
        return True
    row = end + int(gone.argmax()) if gone.any() else depth.size - 1
    return bool(depth[row] * reach > 1.5 * fine * (time[row] - time[end - 1]))


def _speed(before: Array, depth: Array, fine: float) -> float:
    """Return how fast readings, given backwards from a level, arrive there. If they slow down first, it is 0."""
    for deep in (12 * fine, 40 * fine):
        count = max(int((depth > deep).argmax()) + 1, _APPROACH)
        if depth[:count].max() <= deep or not (length := before[count - 1]):
            break
        share, below = thinned(before[:count], 1000) / length, thinned(depth[:count], 1000)
        powers = np.vander(share, 3)
        inverse = np.linalg.pinv(powers)
        bend, slope, gap = inverse @ below
        miss = float(np.sqrt(np.sum((below - powers @ (bend, slope, gap)) ** 2) / (share.size - 3)))
        rise, doubt = bend + slope, max(miss, fine / 2) * np.linalg.norm(inverse[1])
        smooth = miss < max(1.5 * fine, 0.02 * rise) and gap < 3 * fine + 0.02 * rise
        # One that comes from rest in a reading or two is a jump.
        if smooth and rise > deep / 2 and slope - 2.5 * doubt > 0.4 * rise and bend > -1.2 * rise:
            # A parabola through a long stretch of a wave misses how it rounds off at the crest.
            row = max(int((depth > depth[0] + 4 * fine).argmax()), 1)
            return float(min(slope / length, (depth[row] - depth[0]) / (before[row] - before[0] or length)))
    return 0.0
