"""How a column of numbers behaves: like time, like a counter or like neither."""

import numpy as np

from daq.files.table import Column
from daq.files.timing.clock import Clock
from drivers.conventions.units import known_unit
from drivers.conventions.words import COUNTER, OTHER_QUANTITY, PLACE, PROBE, TEMPERATURE
from fitting.arrays import Array

_SAMPLE = 10_000


def typical_step(values: Array) -> float:
    steps = np.abs(np.diff(values[:10_000][np.isfinite(values[:10_000])]))
    return float(np.median(steps[steps > 0])) if (steps > 0).any() else 0.0


def head(column: Column) -> Array:
    values = column.cells["number"][:_SAMPLE]
    return values[np.isfinite(values)]


def share_rising(values: Array) -> float:
    steps = np.diff(values)
    return int(np.count_nonzero(steps > 0)) / max(int(np.count_nonzero(steps)), 1)


def counts_rows(values: Array) -> bool:
    return values.size > 1 and values[0] % 1 == 0 and float(np.mean(np.diff(values) == 1)) > 0.95


def is_counter(column: Column) -> bool:
    if not column.holds_numbers or known_unit(column.unit) or TEMPERATURE(column.name) or PROBE(column.name):
        return False
    values = head(column)
    if COUNTER(column.name) and values.size and not (values % 1).any():
        return values.size == 1 or (share_rising(values) > 0.9 and float(np.ptp(values)) < 2 * values.size)
    leads = column.number == 1 or not column.name
    return counts_rows(values) and (values.size >= 30 or (leads and values[0] in (0, 1)))


def keeps_pace(column: Column, clock: Clock) -> bool:
    """Tell whether a column with no name is a board's own count of milliseconds."""
    values = column.cells["number"][:_SAMPLE]
    if column.name or column.unit or values.size < 3 or not np.isfinite(values).all():
        return False
    span = clock.seconds[values.size - 1] - clock.seconds[0]
    return share_rising(values) == 1 and 800 * span < values[-1] - values[0] < 1200 * span


def runs_like_time(column: Column, named: bool, has_header: bool) -> bool:
    values, name = head(column), column.name
    if column.unit or (
        not named and any(words(name) for words in (TEMPERATURE, PROBE, PLACE, COUNTER, OTHER_QUANTITY))
    ):
        return False
    if counts_rows(values) and (values[0] != 0 or (has_header and not name)):
        return False
    steps = np.diff(values)
    if not steps.size:
        return column.number == 1
    even = np.mean(np.abs(steps - np.median(steps)) < 0.25 * np.median(steps)) >= 0.8
    from_zero = column.number == 1 and share_rising(values) > 0.9 and 0 <= values[0] <= typical_step(values)
    return bool((even and steps.size > 1) or (from_zero and np.mean(steps > 0) > 0.3))
