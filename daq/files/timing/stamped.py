"""Dates and times of day read as time."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import timedelta, timezone
from typing import Any

import numpy as np

from daq.files.findings import Findings
from daq.files.table import Column
from daq.files.timing.clock import Clock, filled_down, time_unit, unwrapped
from daq.files.timing.dates import DAY, HOUR, check_summer_time, stamp_seconds
from daq.files.timing.trends import typical_step
from drivers.conventions.units import TIME_UNITS
from drivers.conventions.words import ELAPSED
from fitting.arrays import Array


def read_stamps(columns: Sequence[Column], options: Mapping[str, Any], findings: Findings) -> Clock:
    """Read a date, a time of day or both, from one column or several."""
    findings.note(f"Time is {' with '.join(map(str, columns))}.")
    dated = next((column for column in columns if column.cells.count("date")), None)
    timed = next((c for c in reversed(columns) if "clock" in c.cells or "pair" in c.cells), None)
    halves = next((column for column in columns if column.holds_words), None)
    fraction = sum(np.nan_to_num(c.cells["number"], posinf=0) / 1000 for c in columns if c.holds_numbers)
    if dated is None:
        assert timed is not None
        alone = read_clock_alone(timed, halves, time_unit(options), findings)
        return replace(alone, seconds=alone.seconds + fraction)
    dates, zone = dated.cells["date"], None
    clock = (time_of_day(timed, halves, 60.0) if timed else np.zeros(len(dates))) + fraction
    if timed is dated:
        # Spreadsheets write midnight as the date alone.
        clock = np.nan_to_num(clock)
    elif timed:
        dates = filled_down(dates)
    if timed and "offset" in timed.cells:
        offsets = np.nan_to_num(filled_down(timed.cells["offset"]))
        clock, zone = clock - offsets, timezone(timedelta(seconds=offsets[0] if abs(offsets[0]) < DAY else 0))
    seconds = stamp_seconds(dates, clock, options.get("date_order"), findings)
    if "yearless" in dated.cells:
        findings.note("The dates have no year, so February was taken to have 28 days.")
        new_years = np.diff(filled_down(seconds), prepend=np.nan) < -300 * DAY
        return Clock(seconds + 365 * DAY * np.cumsum(new_years), "midnight")
    if timed and (np.diff(seconds) < -HOUR).any():
        seconds = _with_missing_turns(seconds, clock, findings)
    if zone is None:
        check_summer_time(seconds, findings)
    return Clock(seconds, "1970", zone)


def _with_missing_turns(seconds: Array, clock: Array, findings: Findings) -> Array:
    """Mend a date that stays the same across midnight, and a 12-hour clock with no AM or PM."""
    midnights = (seconds - clock).round()
    if np.nanmin(clock) >= HOUR and np.nanmax(clock) < 13 * HOUR:
        mended, lacking = midnights + clock % (DAY / 2), "AM and PM"
        noons = midnights[1:][np.diff(mended) < 0]
        first_day = midnights == midnights[0]
        passed = np.maximum.accumulate(np.where(np.diff(mended, prepend=np.nan) < 0, midnights, -np.inf))
        afternoon = (passed == midnights) | (first_day & (midnights[0] not in noons) & ~first_day.all())
        mended = mended + afternoon * DAY / 2
    elif np.nanmin(midnights) == np.nanmax(midnights):
        mended, lacking = midnights + unwrapped(clock, DAY, Findings()), "a new date after midnight"
    else:
        return seconds
    if (np.diff(mended) < 0).any() or not (np.diff(mended) < DAY / 4).all():
        return seconds
    findings.warn(
        "time-goes-back", f"The times lack {lacking}, and were counted on in the order of the rows."
    )
    return mended


def read_clock_alone(column: Column, halves: Column | None, given: str, findings: Findings) -> Clock:
    if _is_sixty_times_too_long(column, given):
        findings.warn(
            "time-unit-assumed",
            f"The times in {column} were read as minutes and seconds that a spreadsheet took for hours and "
            "minutes; if they are what they seem, give --time-unit h.",
        )
        return Clock(column.cells["clock"] / 60)
    pair_unit = 60.0 if halves else _pair_unit(column, given or column.unit, findings)
    seconds = time_of_day(column, halves, pair_unit)
    if pair_unit == 1 and "pair" in column.cells:
        return Clock(unwrapped(seconds, HOUR, findings) if np.nanmax(seconds) < HOUR else seconds)
    if np.nanmax(seconds) > DAY or ELAPSED(column.name):
        return Clock(seconds)
    if seconds[0] < 60:
        return Clock(unwrapped(seconds, DAY, findings))
    twelve_hours = np.nanmin(seconds) >= HOUR and np.nanmax(seconds) < 13 * HOUR
    return Clock(unwrapped(seconds, DAY / 2 if twelve_hours else DAY, findings), "midnight")


def _is_sixty_times_too_long(column: Column, given: str) -> bool:
    """A spreadsheet turns 1:30, typed under the heading mm:ss, into 01:30:00."""
    clock = column.cells["clock"]
    said = given == "min" if given else column.unit == "min" and ":" in column.heading.text
    return said and "pair" not in column.cells and typical_step(clock) >= 300 and not np.nansum(clock % 60)


def time_of_day(column: Column, halves: Column | None, pair_unit: float) -> Array:
    seconds = column.cells["clock"]
    if "pair" in column.cells:
        seconds = np.where(np.isnan(seconds), column.cells["pair"] * pair_unit, seconds)
        if column.cells.count("number") and column.cells.count("pair") > column.cells.count("clock"):
            # Among times like 1:30, a plain number is either part: whichever keeps time going forward.
            plain = np.where(column.cells.filled("number"), column.cells["number"], np.nan) * pair_unit
            ways = [np.where(np.isnan(seconds), plain * factor, seconds) for factor in (60, 1)]
            seconds = min(ways, key=lambda way: np.count_nonzero(np.diff(way) < 0))
    if halves:
        afternoon = np.array([word[:1] in ("p", "P") for word in halves.cells["word"]])
        seconds = seconds % (DAY / 2) + afternoon * DAY / 2
    return seconds


def stamp_content(column: Column) -> str:
    if not column.cells.count("date"):
        return "clock"
    return "both" if "clock" in column.cells and np.nanmax(column.cells["clock"]) > 0 else "date"


def _pair_unit(column: Column, unit: str, findings: Findings) -> float:
    """Return the seconds in the b of a:b: 1 for mm:ss, and 60 for hh:mm."""
    pairs = column.cells["pair"][column.cells.filled("pair")]
    if unit in TIME_UNITS or not pairs.size:
        return 60.0 if unit == "h" else 1.0
    if pairs.max() > 24 * 60 or (pairs % 1).any():
        return 1.0
    if "clock" in column.cells:
        # A stopwatch gains its hours at 1:00:00, whereas a clock may be written with or without seconds.
        return 1.0 if pairs[0] < 60 else 60.0
    is_clock = pairs[0] >= 6 * 60 and not ELAPSED(column.name)
    message = f"The times in {column} were read as " + (
        "hours and minutes; for minutes and seconds give --time-unit min."
        if is_clock
        else "minutes and seconds; for hours and minutes give --time-unit h."
    )
    if pairs[0] < 60:
        findings.note(message)
    else:
        findings.warn("time-unit-assumed", message)
    return 60.0 if is_clock else 1.0
