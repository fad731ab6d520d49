"""Plain numbers read as time: elapsed, since an epoch, or dates without punctuation."""

import re
from collections.abc import Mapping
from dataclasses import replace
from datetime import UTC
from typing import Any

import numpy as np

from daq.files.cells import Cells
from daq.files.findings import Findings
from daq.files.table import Column
from daq.files.timing.clock import HINTED_UNIT, Clock, filled_down, time_unit
from daq.files.timing.dates import DAY, HOUR, pack_date, stamp_seconds
from daq.files.timing.stamped import read_clock_alone
from daq.files.timing.trends import typical_step
from drivers.conventions.units import FIRST_EPOCH, TIME_UNITS
from drivers.conventions.words import DATE
from fitting.arrays import Array
from fitting.notices import InputError

_SPREADSHEET_EPOCH = -25569 * DAY  # 30 December 1899
_LABVIEW_EPOCH = -24107 * DAY  # 1 January 1904
_COUNTER_SPAN = 2.0**32


def absolute_form(column: Column) -> str:
    """Return which kind of absolute time a column of numbers could be, or ""."""
    values = column.cells["number"][:1000]
    if not (values := values[np.isfinite(values)]).size:
        return ""
    low, high = values.min(), values.max()
    for digits in (8, 10, 12, 14):
        scale = 10.0 ** (digits - 8)
        dates = values // scale
        is_date = low / scale >= 19700101 and high / scale < 21000101 and (digits > 8 or DATE(column.name))
        if is_date and not column.unit and _are_compact_dates(dates, values % scale * 10.0 ** (14 - digits)):
            return f"compact {digits}"
    for unit in ("s", "ms", "us", "ns"):
        if (
            low * TIME_UNITS[unit] > FIRST_EPOCH
            and high * TIME_UNITS[unit] < 4.5e9
            and column.unit in ("", unit)
        ):
            return unit
    fine = 0 < typical_step(values) < 0.05 and not np.array_equal(values, values.round(3))
    return (
        "serial" if low > 25_000 and high < 60_000 and not column.unit and (DATE(column.name) or fine) else ""
    )


def read_numbers(column: Column, options: Mapping[str, Any], findings: Findings) -> Clock:
    """Read a column of plain numbers as time."""
    values, given = column.cells["number"], time_unit(options)
    form = absolute_form(column)
    if form.startswith("compact") and not given:
        findings.note(f"Time is {column}, read as dates written like 202401311200.")
        dates, clock = split_compact(values, int(form.split()[1]))
        return Clock(stamp_seconds(dates, clock, "ymd", findings), "1970")
    if form == "serial" and given in ("", "d"):
        findings.note(f"Time is {column}, read as a spreadsheet's count of days.")
        return Clock((values * DAY).round(3) + _SPREADSHEET_EPOCH, "1970")
    if form in TIME_UNITS and given in ("", form):
        seconds = values / round(1 / TIME_UNITS[form])
        labview = np.nanmin(seconds) > 3e9
        findings.note(f"Time is {column}, read as {form} since {1904 if labview else 1970}.")
        return Clock(seconds + _LABVIEW_EPOCH * labview, "1970", UTC)
    if (unit := given or column.unit) in ("", "min", "h") and _is_sexagesimal(values):
        findings.warn(
            "time-unit-assumed",
            f"The times in {column} are evenly spaced only if the point stands for a colon, so 1.30 was read "
            "as 1:30. Write them with a colon to confirm it.",
        )
        pairs = Cells(values.size, {"pair": values // 1 * 60 + (values % 1 * 100).round()})
        return read_clock_alone(replace(column, cells=pairs), None, unit, findings)
    if not unit and (given := options.get(HINTED_UNIT, "")):
        findings.note(f"The lines above the table give the unit of time as {given}.")
    if not (unit or given) and _are_parts_of_a_day(values):
        findings.warn(
            "time-unit-assumed",
            f"The times in {column} were read as parts of a day, which is how a spreadsheet keeps a time; "
            "if they are not, give --time-unit.",
        )
        return Clock((values * DAY).round(2))
    return _read_elapsed(column, given, findings)


def _read_elapsed(column: Column, given: str, findings: Findings) -> Clock:
    values, stated = column.cells["number"], column.unit if column.unit in TIME_UNITS else ""
    if column.unit and not (stated or given):
        raise InputError(
            f"The time in {column} has the unit {column.unit!r}: give --time-unit ms, s, min or h."
        )
    unit = given or stated or "s"
    findings.note(f"Time is {column}, {'in' if given or stated else 'assumed to be in'} {unit}.")
    if not (given or stated) and (unknown := re.search(r"[(\[] ?([^\W\d_]+)\.? ?[)\]]$", column.name)):
        findings.warn(
            "time-unit-assumed",
            f"{unknown[1]!r} in {column} is no unit of time that is known here. The times were read as "
            "seconds; if they are not, give --time-unit.",
        )
    if not (given or stated) and _may_be_milliseconds(values, step := typical_step(values)):
        findings.warn(
            "time-unit-assumed",
            f"The time in {column} has no unit and rises by about {step:g} a row. It was read as seconds; "
            "if it is milliseconds, give --time-unit ms.",
        )
    if np.fmax.reduce(values, initial=0) > 0.9 * _COUNTER_SPAN:
        overflows = np.abs(np.diff(filled_down(values), prepend=np.nan) / _COUNTER_SPAN + 1) < 0.1
        if overflows.any():
            findings.note("The board's 32-bit clock ran over, and time was counted on across that.")
            values = values + _COUNTER_SPAN * np.cumsum(overflows)
    seconds = _in_seconds(values, unit)
    if "unit" in column.cells and not given:
        for other in set(column.cells["unit"]) & TIME_UNITS.keys():
            seconds = np.where(column.cells["unit"] == other, _in_seconds(values, other), seconds)
    return Clock(seconds)


def _may_be_milliseconds(values: Array, step: float) -> bool:
    """People space a few readings by round minutes; a sketch spaces many by round or uneven milliseconds."""
    if step >= 90 and step % 30:
        return True
    head = values[:1000][np.isfinite(values[:1000])]
    if head.size < 12 or step < 10 or (head % 1).any():
        return False
    steps = np.diff(head)
    return step % 25 == 0 or bool(step % 5) or bool((np.abs(steps - step) == 1).any())


def _is_sexagesimal(values: Array) -> bool:
    """Tell 0.30, 1.00, 1.30 from decimal fractions."""
    hundredths = (values[:1000] * 100).round(6)
    if (
        values.size < 4
        or not np.isfinite(hundredths).all()
        or (hundredths % 1).any()
        or (hundredths % 100 >= 60).any()
    ):
        return False
    decimal, sexagesimal = np.diff(hundredths), np.diff(hundredths - hundredths // 100 * 40)
    return bool(
        np.mean(sexagesimal == np.median(sexagesimal)) > max(0.8, np.mean(decimal == np.median(decimal)))
    )


def _are_parts_of_a_day(values: Array) -> bool:
    step = typical_step(values[:1000]) * DAY
    is_round = any(abs(step / usual - 1) < 1e-3 for usual in (1, 2, 5, 10, 15, 20, 30, 60, 120, 300, 600))
    return is_round and values.size > 2


def _in_seconds(values: Array, unit: str) -> Array:
    factor = TIME_UNITS[unit]
    # Dividing by 1000 is exact where multiplying by 0.001 is not.
    return values if factor == 1 else values * factor if factor > 1 else values / round(1 / factor)


def _are_compact_dates(dates: Array, clocks: Array) -> bool:
    month, day = dates // 100 % 100, dates % 100
    valid = (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)
    return bool((valid & (clocks <= 240000) & (clocks % 10000 < 6000) & (clocks % 100 < 60)).all())


def split_compact(values: Array, digits: int) -> tuple[Array, Array]:
    date, clock = np.divmod(values * 10.0 ** (14 - digits), 1e6)
    seconds = clock // 1e4 * HOUR + clock // 100 % 100 * 60 + clock % 100
    return pack_date(date // 1e4, date // 100 % 100, date % 100), seconds
