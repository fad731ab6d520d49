"""Dates and times of day that by their shape are something else."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from daq.files.cells import Cells
from daq.files.findings import Findings
from daq.files.table import Column
from daq.files.timing.dates import DAY, unpack_date
from daq.files.timing.numeric import absolute_form, split_compact
from daq.files.timing.trends import head, typical_step
from daq.files.vocabulary import CALENDAR_PARTS
from drivers.conventions.words import DATE, ELAPSED, TIME, fold
from fitting.arrays import Array

_PACKED_NAME = re.compile(r"h+_?mm(_?ss)?|h(ou)?r[_ /]?min(ute)?")


def with_plain_stamps(columns: Sequence[Column], findings: Findings) -> list[Column]:
    """Return the columns, with 10.15.00, 101500 and 20240131 retyped where they are stamps."""
    result: list[Column] = []
    for column in columns:
        before = result[-1] if result else None
        after_date = before is not None and set(before.cells.fields) == {"date"}
        fields = {}
        if set(column.cells.fields) == {"date"}:
            fields = _dotted_clock(column, after_date)
        elif set(column.cells.fields) == {"number"} and not column.unit:
            if DATE(column.name) and absolute_form(column) == "compact 8":
                fields = {"date": split_compact(column.cells["number"], 8)[0]}
            elif fields := _packed_clock(column, after_date or _names_day(before)):
                findings.note(f"The numbers in {column} were read as times of day without their colons.")
        result.append(replace(column, cells=Cells(column.cells.size, fields)) if fields else column)
    return result


def _names_day(column: Column | None) -> bool:
    return column is not None and any(CALENDAR_PARTS[part](column.name) for part in ("day", "yearday"))


def _dotted_clock(column: Column, after_date: bool) -> dict[str, Array]:
    """Finns and Italians write a time of day as 10.15.00."""
    hours, minutes, seconds = unpack_date(column.cells["date"])
    no_date = TIME(column.name) and ((minutes == 0) | (minutes > 31)).any()
    if not ((after_date and not DATE(column.name)) or no_date):
        return {}
    impossible = ((hours > 24) | (minutes > 59) | (seconds > 59)).any()
    return {} if impossible else {"clock": (hours * 60 + minutes) * 60 + seconds}


def _packed_clock(column: Column, after_date: bool) -> dict[str, Array]:
    """Read 1430 or 143000 as a time of day, if its name, a date beside it or its spacing says so."""
    named = bool(_PACKED_NAME.fullmatch(fold(column.name)))
    if not (named or (TIME(column.name) and not ELAPSED(column.name))):
        return {}
    values = head(column)
    if values.size < 3 or (values % 1).any() or values.min() < 0 or not 100 <= values.max() <= 240000:
        return {}
    scale = 100 if values.max() <= 2400 and "ss" not in fold(column.name) else 1
    if (values * scale % 100 >= 60).any() or (values * scale % 10000 >= 6000).any():
        return {}
    as_clock = _evenness(np.diff(_seconds(values * scale)) % DAY)
    crosses_hour = as_clock > max(0.8, _evenness(np.diff(values)))
    if not (named or crosses_hour or (after_date and _is_late(values))):
        return {}
    numbers = column.cells["number"]
    return {"clock": _seconds(np.where(np.isfinite(numbers), numbers, np.nan) * scale)}


def _is_late(values: Array) -> bool:
    """Elapsed time starts near zero and keeps rising."""
    return bool(values[0] > 5 * typical_step(values) or (np.diff(values) < 0).any())


def _seconds(packed: Array) -> Array:
    return packed // 10000 * 3600 + packed // 100 % 100 * 60 + packed % 100


def _evenness(steps: Array) -> float:
    return float(np.mean(steps == np.median(steps)))
