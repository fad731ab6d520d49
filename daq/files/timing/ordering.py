"""Times that are missing, repeat or go back, put in order."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from daq.files.findings import Findings, counted
from daq.files.timing.trends import typical_step
from fitting.arrays import Array

Rows = NDArray[np.intp]

_NEVER = 1e15  # seconds
_LEAP = 300 * 86400.0  # a pause this long comes from a clock that was not set


def in_order(time: Array, findings: Findings) -> tuple[Array, Rows | slice]:
    """Return a time axis that never goes back, and the row that each of its times belongs to."""
    if time.size and (time[1:] > time[:-1]).all() and time[-1] - time[0] < _LEAP:
        return time, slice(None)
    rows = np.flatnonzero(np.abs(time) < _NEVER)
    if rows.size < time.size:
        findings.warn(
            "rows-left-out", f"Left out {counted(time.size - rows.size, 'row')} with no readable time."
        )
    steps = np.diff(time[rows])
    if np.count_nonzero(steps < 0) > 3 * np.count_nonzero(steps > 0) + 1:
        findings.note("The newest row comes first, so the rows were reversed.")
        rows = rows[::-1]
    rows = _without_leaps(time, rows, findings)
    time = time[rows]
    if (np.diff(time) < 0).any():
        time, rows = _going_forward(time, rows, findings)
    return _with_repeats(time, findings), rows


def _without_leaps(time: Array, rows: Rows, findings: Findings) -> Rows:
    steps = np.diff(time[rows])
    leaps = np.abs(steps) > max(_LEAP, 1000 * typical_step(time[rows]))
    if not leaps.any():
        return rows
    if leaps[0] and not leaps[1:2].any():
        kept = rows[1:]
    else:
        kept = rows[:-1] if leaps[-1] and not leaps[-2:-1].any() else rows
    if kept.size < rows.size:
        findings.warn("rows-left-out", "Left out 1 row whose time is far from all the others.")
    elif steps[leaps].sum() > _LEAP:
        findings.warn(
            "time-jumps",
            f"Time jumps by {steps[leaps].max() / 86400:,.0f} days after {leaps.argmax() + 1:,} rows, "
            "as when a clock is set: choose one side with --from or --to.",
        )
    return kept


def _going_forward(time: Array, rows: Rows, findings: Findings) -> tuple[Array, Rows]:
    shuffled = np.count_nonzero(np.diff(time) < 0) > max(2, time.size / 5)
    if not shuffled:
        sound = ~_strays(time)
        if not sound.all():
            findings.warn(
                "time-goes-back",
                f"Left out {counted(np.count_nonzero(~sound), 'row')} whose time is far out of order.",
            )
        time, rows = _continued(time[sound], findings), rows[sound]
    if backward := np.count_nonzero(np.diff(time) < 0):
        findings.warn(
            "time-goes-back", f"Time goes back at {counted(backward, 'row')}: the rows were sorted by time."
        )
    order = np.argsort(time, kind="stable")
    return time[order], rows[order]


def _strays(time: Array) -> NDArray[np.bool_]:
    """Mark single times that lie far outside two neighbours which agree with each other."""
    before, middle, after = time[:-2], time[1:-1], time[2:]
    margin = 5 * np.maximum(after - before, typical_step(time))
    stray = np.zeros(time.size, bool)
    stray[1:-1] = (before <= after) & ((middle < before - margin) | (middle > after + margin))
    return stray


def _continued(time: Array, findings: Findings) -> Array:
    """Where a clock was reset and runs through the same times again, count on from before the reset."""
    edges = [0, *np.flatnonzero(np.diff(time) < 0) + 1, time.size]
    shifts, step = np.zeros(time.size), typical_step(time)
    for (first, start), (_, end) in pairwise(pairwise(edges)):
        earlier, later = time[first:start], time[start:end]
        # Rows that are only misplaced fill a gap, whereas these lie among rows that are already there.
        among = np.searchsorted(earlier, later[-1], "right") - np.searchsorted(earlier, later[0])
        again = np.searchsorted(later, earlier[-1], "right")
        if min(among, again) >= 2 or (again > 5 and later[-1] < earlier[0] and later[0] <= 2 * step):
            shifts[start] = earlier[-1] + step - later[0]
    if resets := np.count_nonzero(shifts):
        findings.warn(
            "time-goes-back",
            f"Time goes back and starts again at {counted(resets, 'row')}, first after "
            f"{np.flatnonzero(shifts)[0]:,} rows, as when a clock is reset or runs are joined. It was "
            "counted on from the row before; the true gap is unknown, so choose one part with --from "
            "and --to.",
        )
    return time + np.cumsum(shifts)


def _with_repeats(time: Array, findings: Findings) -> Array:
    firsts = np.flatnonzero(np.diff(time, prepend=-np.inf))
    repeats = time.size - firsts.size
    if repeats > time.size / 2 and firsts.size > 2:
        tick, counts = typical_step(time[firsts]), np.diff(firsts, append=time.size)
        findings.warn(
            "time-repeats",
            f"Time is written only to {tick:g} s, so {counted(repeats, 'row')} repeat the time before: they "
            "were spread evenly. Export finer times, or give --interval.",
        )
        return _spread(time, firsts, counts, tick)
    if repeats:
        findings.warn("time-repeats", f"Time repeats at {counted(repeats, 'row')}; every row was kept.")
    return time


def _spread(time: Array, firsts: Rows, counts: Rows, tick: float) -> Array:
    """Space the rows of each tick evenly. The first tick was joined late, and the last left early."""
    shares = counts.astype(float)
    shares[[0, -1]] = np.maximum(shares[[0, -1]], np.median(counts[1:-1]))
    places = np.arange(time.size) - np.repeat(firsts, counts).astype(float)
    places[: counts[0]] += shares[0] - counts[0]
    widths = np.minimum(np.diff(time[firsts], append=np.inf), tick)
    return time + places * np.repeat(widths / shares, counts)
