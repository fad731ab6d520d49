"""Seconds for each row of a table, and the columns that they come from."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, tzinfo
from typing import Any

import numpy as np

from daq.files.findings import Findings
from daq.files.table import Column
from daq.files.timing.dates import HOUR
from drivers.conventions.units import TIME_UNITS, known_unit
from fitting.arrays import Array
from fitting.notices import InputError

# Passed along with the options: the unit of time that the lines above the table name.
HINTED_UNIT = "hinted time unit"


@dataclass(frozen=True)
class Clock:
    """Seconds for each row, NaN where it has none. `origin` says from when they count."""

    seconds: Array
    origin: str = "start"  # start, midnight or 1970
    zone: tzinfo | None = None

    def moment(self, seconds: float) -> datetime | None:
        if self.origin != "1970" or not -3e10 < seconds < 2e11:
            return None
        moment = datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=seconds)
        return moment.astimezone(self.zone) if self.zone else moment.replace(tzinfo=None)


@dataclass(frozen=True)
class TimeSource:
    """Columns that together give a time. Of several sources, the lowest rank is the one to use."""

    columns: Sequence[Column]
    read: Callable[[Findings], Clock]
    rank: int = 0


def time_unit(options: Mapping[str, Any]) -> str:
    """Return the unit that --time-unit gives, or ""."""
    given = options.get("time_unit", "")
    if given and known_unit(given) not in TIME_UNITS:
        raise InputError(f"--time-unit {given!r} is not known: choose from us, ms, s, min, h, d.")
    return known_unit(given)


def unwrapped(seconds: Array, period: float, findings: Findings) -> Array:
    """Carry on counting where a clock starts again from zero."""
    steps = np.diff(filled_down(seconds), prepend=np.nan)
    direction = -1 if np.sum(steps < 0) > 2 * np.sum(steps > 0) + 1 else 1
    wraps = direction * steps < -period / 2
    if wraps.any():
        findings.note(
            f"The clock starts again every {period / HOUR:g} h, and time was counted on across that."
        )
    return seconds + direction * period * np.cumsum(wraps)


def filled_down(values: Array) -> Array:
    return values[np.maximum.accumulate(np.where(np.isnan(values), 0, np.arange(len(values))))]
