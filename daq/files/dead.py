"""Numbers that loggers write in place of a reading."""

import numpy as np

from daq.units import from_si
from drivers.conventions.faults import COLDEST, HOTTEST, NEAR, OVERLOAD, When, codes
from drivers.conventions.roles import FULL_SCALES
from fitting.arrays import Array, Mask

_CODES, _LONE_CODES, _SPIKE_CODES = map(codes, (When.ALWAYS, When.ALONE, When.SPIKE))
_BRIEF = 3  # rows; the longest spike
# A heater's drive: the most levels that count as few, and the least step between those.
_FEW_LEVELS, _LEAST_STEP = 12, 5.0
_WARMER_THAN_A_ROOM = 30.0


def dead_readings(values: Array, scale: str = "", bare: bool = False) -> Mask:
    """Mark the dead readings of a channel; `scale` is C, F or K for a temperature.

    A `bare` column is only assumed to be one, so it may be a heater's drive, whose 0 and 85 are real.

    >>> dead_readings(np.array([20.5, -127, 20.6, -9999, np.nan]), "C").tolist()
    [False, True, False, True, False]
    """
    low, high = np.fmin.reduce(values, initial=np.inf), np.fmax.reduce(values, initial=-np.inf)
    coldest, hottest = (from_si(t, "temperature", scale) for t in (COLDEST, HOTTEST))
    if not scale:
        coldest, hottest = -OVERLOAD, OVERLOAD
    dead = (
        np.zeros(values.size, bool)
        if coldest <= low and high <= hottest
        else (values < coldest) | (values > hottest)
    )

    def present(wanted: tuple[float, ...]) -> list[tuple[float, Mask]]:
        return [(code, found) for code in wanted if low <= code <= high and (found := values == code).any()]

    for _, found in present(_CODES):
        dead |= found
    lone, spikes = (present(_LONE_CODES), present(_SPIKE_CODES)) if scale else ([], [])
    if bare and (lone or spikes) and is_drive(values[np.isfinite(values) & ~dead]):
        # Only a drive that also cools goes below zero, and then as far as it goes above.
        lone, spikes = [(code, found) for code, found in lone if code < 0 and -code > high], []
    for code, found in lone:
        if not (np.abs(values[~found] - code) < NEAR).any():
            dead |= found
    for _, found in spikes:
        rows = np.flatnonzero(np.isfinite(values) & ~dead)
        dead[rows] |= _spikes(values[rows], np.flatnonzero(found[rows]))
    return dead


def is_drive(values: Array) -> bool:
    """Tell a heater's drive, which is set, from a probe, which passes through the values in between."""
    top = values.max()
    saturates = top in FULL_SCALES and not (values % 1).any() and _rests_at(values, top)
    if saturates and (top > 100 or _rests_at(values, 0.0)):  # boiling water rests at 100 too
        return True
    levels, counts = np.unique(values[~np.isin(values, _LONE_CODES + _SPIKE_CODES)], return_counts=True)
    if levels.size > 1:
        few = levels.size <= min(_FEW_LEVELS, counts.sum() / _BRIEF)
        return bool(few and np.diff(levels).min() >= _LEAST_STEP)
    # On and off. A steady probe with a lost reading looks the same, but seldom sits at such a round number.
    on = levels[0] if levels.size else top
    is_round = on in FULL_SCALES or (on >= _WARMER_THAN_A_ROOM and on % _LEAST_STEP == 0)
    return bool(is_round and (values == 0).any())


def _rests_at(values: Array, level: float) -> bool:
    rows = np.flatnonzero(values == level)
    return bool((rows[_BRIEF:] - rows[:-_BRIEF] == _BRIEF).any())


def floats_free(values: Array) -> bool:
    """Tell whether a thermocouple input is open: overloaded again and again, and erratic in between."""
    if np.fmin.reduce(values, initial=0) > -OVERLOAD and np.fmax.reduce(values, initial=0) < OVERLOAD:
        return False
    values = values[np.isfinite(values)]
    overloaded = np.abs(values) > OVERLOAD
    others = values[~overloaded]
    often = np.count_nonzero(np.diff(overloaded)) >= 10 and overloaded.mean() > 0.2
    return bool(often and np.median(np.abs(np.diff(others))) > NEAR)


def _spikes(values: Array, suspects: np.ndarray) -> Mask:
    """Mark the suspects that stand far from the readings on either side, given how those change."""
    spikes = np.zeros(values.size, bool)
    others = np.delete(np.arange(values.size), suspects)
    if others.size < 3:
        return spikes
    place = np.searchsorted(others, suspects)
    far2, before, after, far = (
        others[np.clip(place + shift, 0, others.size - 1)] for shift in (-2, -1, 0, 1)
    )
    change = np.maximum(np.abs(values[before] - values[far2]), np.abs(values[far] - values[after]))
    distance = np.minimum(*(np.abs(values[side] - values[suspects]) for side in (before, after)))
    brief = np.where(
        before == after, np.minimum(after, values.size - 1 - before) <= 1, after - before <= _BRIEF + 1
    )
    spikes[suspects] = brief & (distance > NEAR + 20 * change)
    return spikes
