"""Which of a probe's readings are measurements: not held, not pinned at a limit, and not spikes."""

from dataclasses import dataclass

import numpy as np

from fitting.arrays import Mask
from fitting.signals import readings
from fitting.signals.held import refresh
from fitting.signals.pinned import NOWHERE, Limit, Span, limits
from fitting.signals.series import Series


@dataclass(frozen=True, eq=False)
class Screened:
    """The masks are over `series`, and no reading is in two of them."""

    series: Series  # every valid reading
    clean: Series  # the measurements
    spikes: Mask
    pinned: Mask
    held: Mask
    limits: tuple[Limit, ...]
    refresh: float | None  # s between a slow meter's fresh readings


def screen(series: Series, rests: Span = NOWHERE) -> Screened:
    """Sort the readings. Within `rests`, the body itself may stop abruptly, as it does when it freezes."""
    slow = refresh(series)
    fresh = slow.fresh if slow else np.ones(series.time.size, dtype=bool)
    read = series.where(fresh)
    wild = readings.spikes(read.values)
    pinned = np.zeros_like(fresh)
    if found := limits(read.where(~wild), rests):
        # A short stay among noiseless ones can pass for a spike.
        tops = [np.abs(read.values - each.level) <= each.waver for each in found]
        if (mistaken := wild & np.logical_or.reduce(tops)).any():
            found = limits(read.where(~wild | mistaken), rests) or found
        pinned = np.logical_or.reduce([each.covers(series.time) for each in found])
        # A stay at a limit has no noise, which made the rest look wilder than it is.
        free = ~pinned[fresh]
        wild = np.zeros_like(free)
        wild[free] = readings.spikes(read.values[free])
    kept = ~wild & ~pinned[fresh]
    if not slow:
        return Screened(series, series.where(kept), wild, pinned, ~fresh, found, None)
    # A repeat shares the fate of the reading that it repeats.
    source = np.maximum(np.cumsum(fresh) - 1, 0)
    pinned = pinned[fresh][source]
    spikes = wild[source]
    clean = Series(series.name, slow.time, read.values).where(kept)
    return Screened(series, clean, spikes, pinned, ~(fresh | pinned | spikes), found, slow.period)
