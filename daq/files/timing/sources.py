"""Every set of columns that could give a table its time, the surest first."""

import re
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from daq.files.cells import TEXT_FIELDS
from daq.files.findings import Findings
from daq.files.table import Column
from daq.files.timing.calendar import calendar_sources
from daq.files.timing.clock import TimeSource
from daq.files.timing.numeric import absolute_form, read_numbers
from daq.files.timing.stamped import read_stamps, stamp_content
from daq.files.timing.trends import (
    counts_rows,
    head,
    runs_like_time,
    share_rising,
    typical_step,
)
from drivers.conventions.labels import names_time
from drivers.conventions.units import TIME_UNITS
from drivers.conventions.words import OTHER_QUANTITY, TEMPERATURE, TIME
from fitting.notices import InputError


def time_sources(columns: Sequence[Column], options: Mapping[str, Any]) -> list[TimeSource]:
    sources = calendar_sources(columns, options.get("date_order"))
    free = [c for c in columns if not any(c in source.columns for source in sources)]
    sources += [TimeSource(group, partial(read_stamps, group, options), 2) for group in _stamp_groups(free)]
    for column in free:
        if rank := column.holds_numbers and _rank(column):
            sources.append(TimeSource([column], partial(read_numbers, column, options), rank))
    return sorted(
        sources, key=lambda source: (source.rank + 9 * is_constant(source), source.columns[0].number)
    )


def given_source(column: Column, sources: list[TimeSource], options: Mapping[str, Any]) -> TimeSource:
    if column.holds_words:
        example = next(filter(None, column.cells["word"]))
        raise InputError(
            f"The time in {column} cannot be read: write {example[:40]!r} as a number, "
            "or like 2024-01-31 12:00:00."
        )
    known = [source for source in sources if column in source.columns]
    return known[0] if known else TimeSource([column], partial(read_numbers, column, options))


def guessed_source(columns: Sequence[Column], options: Mapping[str, Any], findings: Findings) -> TimeSource:
    """Return a column that behaves like time though nothing names it so."""
    for column in columns:
        if column.holds_words and names_time(column.heading):
            given_source(column, [], options)
    numeric = [column for column in columns if column.cells.count("number")]
    has_header = any(column.heading.text for column in columns)
    for column in numeric if numeric[1:] else ():
        named = re.fullmatch(r"t|x|x[ _]?(value|axis)", column.name.lower()) and not column.unit
        if (named and column.name != "T" and share_rising(head(column)) > 0.75) or runs_like_time(
            column, bool(named), has_header
        ):
            if not named and (
                column.name or counts_rows(head(column)) or head(column)[0] > typical_step(head(column))
            ):
                findings.warn(
                    "time-column-assumed",
                    f"Nothing in the file is named as time, so {column} was taken for it because it rises "
                    "steadily. Give --time-column to confirm it, or --interval if the file has no time.",
                )
            return TimeSource([column], partial(read_numbers, column, options))
    raise InputError(
        "The file has no time: give the time between rows with --interval (such as --interval 0.5s), or name "
        "the column that holds it with --time-column. A column that only counts rows is not taken for time."
    )


def is_constant(source: TimeSource) -> bool:
    """Tell whether a source never changes, like the date of a short run, and so times nothing."""
    fields = [
        values
        for column in source.columns
        for name, values in column.cells.fields.items()
        if name not in TEXT_FIELDS
    ]
    alone = source.columns[0].cells.size == 1 and set(source.columns[0].cells.fields) != {"date"}
    # The first rows usually settle it, and spare a pass over all of them.
    parts = [*(values[:100] for values in fields), *fields]
    return not alone and not any(np.fmin.reduce(values) < np.fmax.reduce(values) for values in parts)


def _rank(column: Column) -> int:
    """Return how surely a column of numbers is time, from 1 for surest; 0 if it is not."""
    heading, values = column.heading, head(column)
    if not values.size or (column.unit and column.unit not in TIME_UNITS):
        return 0
    rising = share_rising(values)
    if not (names_time(heading) or column.unit):
        return 4 if rising > 0.9 and absolute_form(column) not in ("", "serial") else 0
    # In Spanish and Italian, and in shorthand everywhere, time and temperature are a letter apart.
    if not column.unit and TEMPERATURE(heading.name) and not TIME(heading.name):
        return 0
    if column.unit and rising == 1:
        return 1
    plainly_named = len(re.findall(r"[^\W\d_]{2,}", heading.name)) <= 1 and not OTHER_QUANTITY(heading.name)
    if rising > 0.75:
        return 3
    return 4 if plainly_named and (values.size == 1 or np.ptp(values) > 0) else 0


def _stamp_groups(columns: Sequence[Column]) -> list[list[Column]]:
    """Return the columns of stamps, with a date joined to its time of day, and that to AM or PM."""
    groups: list[list[Column]] = []
    for column in columns:
        last = groups[-1] if groups else []
        if column.holds_stamps:
            if len(last) == 1 and {stamp_content(last[0]), stamp_content(column)} == {"date", "clock"}:
                last.append(column)
                last.sort(key=stamp_content, reverse=True)
            else:
                groups.append([column])
        elif (last and column.holds_words and re.fullmatch(r"(?i)[ap]\.?m\.?", column.cells["word"][0])) or (
            last and last[-1].number == column.number - 1 and _holds_milliseconds(column)
        ):
            last.append(column)
    return groups


def _holds_milliseconds(column: Column) -> bool:
    values = head(column)
    return (
        column.holds_numbers
        and column.unit == "ms"
        and bool((values < 1000).all())
        and share_rising(values) < 1
    )
