"""Values that a slow meter holds between its refreshes, when it is read more often than that.

A slow signal on a coarse converter repeats itself too, and those repeats are measurements. It moves one step at a
time, though, and at any moment. A held one stands still and then leaps, or changes only on a beat.
"""

from dataclasses import dataclass

import numpy as np

from fitting.arrays import Array, Mask
from fitting.signals.readings import Indices, rms, step_size, thinned
from fitting.signals.series import Series

_FEWEST = 8  # changes that show a refresh
_LEAP, _GREAT_LEAP = 1.7, 5.0  # converter steps
_SURE = 4.5  # standard deviations beyond chance
_LONGEST_COUNT = 8  # refreshes in one stay, beyond which an error in the period hides the beat
_BLOCK = 200  # refreshes, over which the meter's clock is taken as steady


@dataclass(frozen=True, eq=False)
class Refresh:
    period: float  # s
    fresh: Mask
    time: Array  # of each fresh reading


@dataclass(frozen=True, eq=False)
class _Stays:
    """The stretches at one value, each from one change to the next."""

    seconds: Array
    rows: Indices
    leaps: Array  # the smaller of the changes into and out of each
    levels: Array  # the same, counted in the levels that the record shows
    onward: Mask  # whether both changes go the same way


def refresh(series: Series) -> Refresh | None:
    """Return which readings are fresh, if the others only repeat them.

    >>> made = np.repeat(80 * 0.9 ** np.arange(40), 3)
    >>> refresh(Series("simulated", np.arange(120.0), made)).period
    3.0
    """
    time, values = series.time, series.values
    changes = 1 + np.flatnonzero(np.diff(values))
    if not _FEWEST < changes.size < 0.95 * values.size:
        return None
    # Over several rows, since those may come in bursts.
    if not (poll := float(np.median(thinned(time[4:]) - thinned(time[:-4]))) / 4):
        return None
    stays = _stays(series, changes)
    period = (
        _between_leaps(stays, poll, _LEAP)
        or _between_leaps(stays, poll, 2 * _GREAT_LEAP)
        or _whatever_the_pace(stays, poll)
        or _of_the_beat(stays.seconds, poll)
    )
    # A few long, tall stairs are a programme of set temperatures.
    if not period or (period > 10 * poll and np.median(stays.leaps) > 0.1 * np.ptp(values)):
        return None
    counts = np.clip(np.round(stays.seconds / period), 1, stays.rows).astype(np.intp)
    counts[stays.seconds < period + 0.9 * poll] = 1
    counts[(stays.levels > _GREAT_LEAP) & (stays.seconds < 2 * period - poll / 2)] = 1
    rows = _fresh_rows(time, changes, counts, period, poll)
    fresh = np.zeros(time.size, dtype=bool)
    fresh[rows] = True
    changed = values[rows] != values[np.maximum(rows - 1, 0)]
    return Refresh(period, fresh, _on_the_beat(series.where(fresh), changed, poll))


def _stays(series: Series, changes: Indices) -> _Stays:
    visited = series.values[np.append(0, changes)]
    moves = np.diff(visited)
    # A thermistor's levels are unevenly spaced, so a leap is measured by how many of them it passes.
    passed = np.abs(np.diff(np.searchsorted(np.unique(thinned(visited)), visited))).astype(float)
    leaps, levels = (np.minimum(each[:-1], each[1:]) for each in (np.abs(moves), passed))
    if step := step_size(series.values):
        levels = leaps / step
    return _Stays(np.diff(series.time[changes]), np.diff(changes), leaps, levels, moves[:-1] * moves[1:] > 0)


def _between_leaps(stays: _Stays, poll: float, least: float) -> float:
    """Return how long readings stand still between leaps, if they do so too often and too evenly for chance."""
    # The two readings on either side of a crest may well be equal.
    clear = (stays.levels > least) & stays.onward
    if clear.sum() < _FEWEST:
        return 0.0
    repeats = int(np.clip(np.quantile(stays.rows[clear], 0.25) - 1, 1, 3))
    chance = np.minimum(1.2 / stays.levels[clear], 0.6) ** repeats
    beyond = np.sum(stays.rows[clear] > repeats) - chance.sum()
    if beyond < max(_SURE * np.sqrt(np.sum(chance * (1 - chance))), _FEWEST / 2):
        return 0.0
    return _usual(stays, clear, poll, 0.7)


def _whatever_the_pace(stays: _Stays, poll: float) -> float:
    """Return how long a rise or fall stands still each time, if that is the same where it is quick and slow."""
    for least in np.quantile(stays.leaps, (0, 0.4, 0.7)):
        chosen = stays.leaps >= least
        if chosen.sum() < 1.5 * _FEWEST or stays.onward[chosen].mean() < 0.85:
            continue
        leaps, seconds = stays.leaps[chosen], stays.seconds[chosen]
        parts = np.array_split(np.argsort(leaps, kind="stable"), 3)
        paces, lengths = (np.array([each[part].mean() for part in parts]) for each in (leaps, seconds))
        alike = np.ptp(lengths) < 0.03 * lengths.mean() + 3 * min(seconds.std(), poll) / np.sqrt(
            parts[0].size
        )
        varied = paces[-1] > 1.15 * paces[0] and np.unique(np.round(leaps / paces[0], 2)).size > 4
        unmoved = np.ptp(lengths) < 0.3 * min(
            lengths.mean() * (paces[-1] / paces[0] - 1), lengths.mean() - poll
        )
        if alike and varied and unmoved and (period := _usual(stays, chosen & stays.onward, poll, 0.93)):
            # On a ladder, the stays lengthen gradually as the curve flattens. They do not double.
            between = np.abs(stays.seconds - 1.5 * period) < period / 2 - 0.9 * poll
            jittered = stays.seconds < period - 0.9 * poll
            return period if between.mean() < 0.08 + 1.5 * jittered.mean() else 0.0
    return 0.0


def _usual(stays: _Stays, chosen: Mask, poll: float, share: float) -> float:
    """Return the length of the chosen stays, if this share of them agree, and hardly any other is shorter."""
    middle = float(np.median(stays.seconds[chosen]))
    # Two refreshes may happen to give the same value, which doubles a stay.
    single = np.abs(stays.seconds - middle) < max(1.4 * poll, 0.4 * middle)
    if single[chosen].mean() < share:
        return 0.0
    period = float(stays.seconds[chosen & single].mean())
    if period < 1.9 * poll:
        return period if period > 1.05 * poll and _evenly_spread(stays.rows, chosen) else 0.0
    too_soon = stays.seconds < min(period - 1.4 * poll, 0.55 * period)
    return period if too_soon.mean() < 0.05 and np.mean(stays.rows == 1) < 0.22 else 0.0


def _evenly_spread(rows: Indices, chosen: Mask) -> bool:
    """Whether single repeats come at a steady rate. Those of noise come at random."""
    size = rows.size // _FEWEST * _FEWEST
    groups, lively = rows[:size].reshape(-1, _FEWEST), chosen[:size].reshape(-1, _FEWEST)
    groups = groups[(groups.max(axis=1) < 3) & (lively.sum(axis=1) > 1)]
    return len(groups) > 4 and bool(groups.sum(axis=1).var() < 0.4 * _FEWEST * groups.var())


def _of_the_beat(stays: Array, poll: float) -> float:
    """Return the time that the stays are all multiples of, if there is one."""
    period = float(stays[stays < np.quantile(stays, 0.03) + 1.4 * poll].mean())
    if period < 1.9 * poll:
        return 0.0
    for most in (2, 4):
        counts = np.maximum(np.round(stays / period), 1)
        period = float(stays[counts <= most].sum() / counts[counts <= most].sum())
    # A steady ramp keeps a beat of its own, so only a stay unlike the one before it is evidence.
    telling = (
        (np.abs(np.diff(stays, prepend=stays[0])) > 1.5 * poll) & (counts > 1) & (counts <= _LONGEST_COUNT)
    )
    if period < 1.9 * poll or np.unique(counts[telling]).size < 2:
        return 0.0
    in_time = np.cos(2 * np.pi * stays / period)
    needed = max(0.45, _SURE * np.sqrt(0.5 / telling.sum()))
    on_beat = in_time[telling].mean() > needed and in_time[counts <= _LONGEST_COUNT].mean() > 0.3
    # A wave repeats its few stays, which may be multiples of one another by chance.
    return period if on_beat and np.unique(np.round(stays / poll)).size > 3 else 0.0


def _fresh_rows(time: Array, changes: Indices, counts: Indices, period: float, poll: float) -> Indices:
    """Return the first row after each refresh. One that gave the same value again is a measurement too."""
    edges = time[changes]
    within = np.interp(np.arange(counts.sum() + 1), np.append(0, np.cumsum(counts)), edges)
    # The first row is left out if its value is older than the log.
    earlier = min(int((edges[0] - time[0] + poll / 2) / period), changes[0])
    later = min(int((time[-1] - edges[-1]) / period), time.size - changes[-1])
    others = np.concatenate(
        [edges[0] - period * np.arange(earlier, 0, -1), within, edges[-1] + period * np.arange(1, later + 1)]
    )
    rows = np.searchsorted(time, others[~np.isin(others, edges)] - poll / 2)
    return np.union1d(changes, rows[rows < time.size])


def _on_the_beat(fresh: Series, changed: Mask, poll: float) -> Array:
    """Return the times on the meter's own steady clock, unless that makes the curve rougher.

    Where the two clocks are out of step, a fresh reading's age runs up to one poll and back, which looks like jumps.
    """
    time = fresh.time.copy()
    for rows in np.array_split(np.arange(time.size), max(time.size // _BLOCK, 1)):
        if (known := rows[changed[rows]]).size < _FEWEST:
            continue
        steady = _steady(known, time[known], rows, poll)
        if 1e-6 * poll < np.abs(steady - time[rows]).max() < 1.2 * poll:
            values = fresh.values[rows]
            if _roughness(steady, values) < 1.03 * _roughness(time[rows], values):
                time[rows] = steady
    return np.maximum.accumulate(np.clip(time, fresh.time[0] - poll, fresh.time[-1] + poll))


def _steady(counts: Indices, times: Array, wanted: Indices, poll: float) -> Array:
    """Return the times of the wanted refreshes, on a straight line through those that were seen."""
    since = counts - counts[0]
    period = fitted = float(np.polyfit(since, times, 1)[0])
    # Ages fill a band one poll wide. The narrowest band finds the period far better than least squares does.
    for reach in (1.0, 0.05):
        trials = period + np.linspace(-reach, reach, 41) * poll / since[-1]
        widths = np.ptp(times - np.outer(trials, since), axis=1)
        period = float(trials[widths.argmin()])
    period = period if widths.min() < 1.05 * poll else fitted
    return np.mean(times - period * since) + period * (wanted - counts[0])


def _roughness(time: Array, values: Array) -> float:
    """Return how far the readings lie from the lines between their neighbours."""
    share = np.diff(time)[:-1] / np.maximum(time[2:] - time[:-2], 1e-12)
    misses = values[1:-1] - values[:-2] - share * (values[2:] - values[:-2])
    return rms(misses)
