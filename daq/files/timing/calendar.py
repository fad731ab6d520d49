"""Time spread over columns for the year, month, day, hour and so on."""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import pairwise

import numpy as np

from daq.files.findings import Findings
from daq.files.table import Column
from daq.files.timing.clock import Clock, TimeSource, unwrapped
from daq.files.timing.dates import DAY, HOUR, pack_date, stamp_seconds
from daq.files.timing.stamped import stamp_content, time_of_day
from daq.files.timing.trends import head
from daq.files.vocabulary import CALENDAR_PARTS
from drivers.conventions.words import TEMPERATURE, fold

_PART_SECONDS = {"hour": HOUR, "minute": 60.0, "second": 1.0, "millisecond": 1e-3}


def calendar_sources(columns: Sequence[Column], order: str | None) -> list[TimeSource]:
    parts = _calendar_parts(columns)
    clock = [part for part in _PART_SECONDS if part in parts]
    # Elapsed time given twice, in minutes and in seconds, is not two parts of one time.
    if any(_stand_apart(parts[larger], parts[smaller], smaller) for larger, smaller in pairwise(clock)):
        clock = []
    if "year" in parts and "day" in parts and "month" not in parts:
        parts["yearday"] = parts.pop("day")
    of_day = ["clock"] if "clock" in parts else clock
    days = [part for part in ("yearday", "day") if part in parts and not (head(parts[part]) % 1).any()][:1]
    if {"year", "month", "day"} <= parts.keys():
        wanted = ["year", "month", "day", *of_day]
    elif "date" in parts and "hour" in of_day:
        wanted = ["date", *of_day]
    elif (
        days
        and "date" not in parts
        and "month" not in parts
        and ("clock" in parts or _within_day(parts.get("hour")))
    ):
        wanted = ["year"] * ("year" in parts and days == ["yearday"]) + days + of_day
    elif "minute" in clock and len(clock) > 1:
        wanted = clock
    else:
        return []
    found = {part: parts[part] for part in wanted}
    return [TimeSource(list(found.values()), partial(read_parts, found, order), 0)]


def read_parts(parts: Mapping[str, Column], order: str | None, findings: Findings) -> Clock:
    """Read time from separate columns for the year, month, day, hour and so on."""
    findings.note(f"Time is put together from columns {', '.join(str(c.number) for c in parts.values())}.")
    numbers = {
        part: np.where(np.abs(c.cells["number"]) < 1e9, c.cells["number"], np.nan)
        for part, c in parts.items()
    }
    clock = np.zeros(next(iter(parts.values())).cells.size)
    for part in _PART_SECONDS.keys() & numbers.keys():
        clock += numbers[part] * _PART_SECONDS[part]
    if "clock" in parts:
        clock = time_of_day(parts["clock"], None, 60.0)
    if "date" in parts:
        return Clock(stamp_seconds(parts["date"].cells["date"], clock, order, findings), "1970")
    if "yearday" in parts:
        clock += (numbers["yearday"] - 1) * DAY
    if "year" in parts:
        dates = pack_date(numbers["year"], numbers.get("month", 1.0), numbers.get("day", 1.0))
        return Clock(stamp_seconds(dates, clock, "ymd", findings), "1970")
    if "day" in parts or "yearday" in parts:
        return Clock(clock + numbers.get("day", 0.0) * DAY, "midnight")
    return Clock(unwrapped(clock, DAY, findings), "midnight") if "hour" in parts else Clock(clock)


def _calendar_parts(columns: Sequence[Column]) -> dict[str, Column]:
    parts: dict[str, Column] = {}
    for column in columns:
        if column.holds_stamps:
            parts.setdefault(stamp_content(column), column)
        elif column.cells.count("number") and len(column.name.split()) == 1 and not TEMPERATURE(column.name):
            part = next((part for part, words in CALENDAR_PARTS.items() if words(column.name)), "")
            if fold(column.name) in ("mm", "m"):
                part = "minute" if "hour" in parts else "month"
            parts.setdefault(part, column)
    return parts


def _within_day(hours: Column | None) -> bool:
    return hours is not None and bool((head(hours) <= 24).all())


def _stand_apart(larger: Column, smaller: Column, part: str) -> bool:
    if abs(smaller.number - larger.number) > 1:
        return True
    return bool((head(larger) % 1).any() or (head(smaller) >= (1000 if part == "millisecond" else 61)).any())
