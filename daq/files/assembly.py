"""A table's columns put together as a Run."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from daq.files import limits
from daq.files.channels import ChannelMaker
from daq.files.column_units import column_units
from daq.files.entries import Channel, Event
from daq.files.findings import Findings, listed
from daq.files.longform import by_sensor
from daq.files.naming import named_apart
from daq.files.remarks import Remarks, stated_time_unit
from daq.files.run import Run
from daq.files.shifts import unshifted
from daq.files.side_columns import absorbed
from daq.files.table import Column, Table, columns_called
from daq.files.timing.choice import NOT_SPARE, Timing, find_timing, recorded_timing
from daq.files.timing.clock import HINTED_UNIT, Clock
from daq.files.timing.dates import DAY
from daq.files.timing.ordering import in_order
from drivers.conventions.faults import fault_in
from drivers.conventions.labels import tolerance_in
from drivers.conventions.words import PROBE, TEMPERATURE
from fitting.arrays import Array
from fitting.notices import InputError

# The metadata key of the time of day at time 0, where a file has a clock but no date.
CLOCK = "clock"
_MOST_FAULTS = 100  # events for one channel


@dataclass(frozen=True)
class Series:
    """Columns that share a time axis which is in order."""

    time: Array
    columns: Sequence[Column]


def assemble(table: Table, remarks: Remarks, options: Mapping[str, Any], findings: Findings) -> Run:
    if "column_units" in options:
        options = {**options, NOT_SPARE: _not_spare(table, remarks, options)}
    timing, series = _timed(table, remarks, options, findings)
    clock = timing.groups[0][0]
    zero = 0.0 if clock.origin == "start" else min(float(part.time[0]) for part in series)
    if clock.origin != "start":
        # Seconds since 1970 carry rounding in their seventh decimal.
        series = [replace(part, time=(part.time - zero).round(6)) for part in series]
    made = _channels(series, timing, table, remarks, options, findings)
    faults = [] if remarks.is_run_file else _faults(series, made)
    time, channels = _merged(series, made)
    if table.is_ragged and len(series) == 1 and not remarks.is_run_file:
        channels = unshifted(channels, findings)
    return Run(
        time,
        named_apart(channels),
        events=[
            *remarks.events,
            *sorted(_written_notes(series, findings) + faults, key=lambda event: event.time),
        ],
        metadata={**remarks.metadata, **_clock_at(zero, clock), **_tolerances(table)},
        started=clock.moment(zero) or timing.started or remarks.started,
    )


def _timed(
    table: Table, remarks: Remarks, options: Mapping[str, Any], findings: Findings
) -> tuple[Timing, list[Series]]:
    if remarks.is_run_file:
        timing = recorded_timing(table.columns, options, findings)
    elif columns := absorbed(table.columns, findings):
        timing = find_timing(columns, {**options, HINTED_UNIT: stated_time_unit(table.remarks)}, findings)
    else:
        raise InputError("The file has no valid reading: check that it is the right file.")
    series = [
        _ordered(time, columns, findings)
        for group_clock, group in timing.groups
        for time, columns in (
            [(group_clock.seconds, list(group))]
            if remarks.is_run_file or table.columns[-1].settled
            else by_sensor(group_clock.seconds, group, findings)
        )
    ]
    series = [part for part in series if part.time.size]
    if not series:
        raise InputError("No row has both a time and a reading: check the file, and --time-column.")
    return timing, series


def _not_spare(table: Table, remarks: Remarks, options: Mapping[str, Any]) -> set[int]:
    """Return the columns that were given a unit, and would be left out for rising like a counter or a clock."""
    timing, series = _timed(table, remarks, options, Findings())
    names = {column.name for part in series for column in part.columns}
    named = {
        column.number
        for each in column_units(options)
        if each.column not in names
        for column in columns_called(table.columns, each.column)
    }
    return named & {column.number for column in timing.spare if column.holds_numbers}


def _ordered(time: Array, columns: Sequence[Column], findings: Findings) -> Series:
    if not np.isfinite(time).all():
        # Rows below the end of a run that stands beside a longer one have lost nothing.
        used = np.isfinite(time)
        for column in columns:
            used |= column.cells.filled("number")
        rows = np.flatnonzero(used)
        time, columns = time[rows], [column.take(rows) for column in columns]
    time, order = in_order(time, findings)
    return Series(time, columns if isinstance(order, slice) else [column.take(order) for column in columns])


def _channels(
    series: Sequence[Series],
    timing: Timing,
    table: Table,
    remarks: Remarks,
    options: Mapping[str, Any],
    findings: Findings,
) -> list[list[Channel]]:
    readings = [[column for column in part.columns if _is_channel(column)] for part in series]
    everything = [column for columns in readings for column in columns]
    if not everything:
        raise InputError("The file has a time but no column of readings: check that it holds numbers.")
    maker = ChannelMaker(
        everything, table.remarks, options.get("unit", ""), findings, options.get("millidegrees")
    )
    make = ChannelMaker.keep if remarks.is_run_file else ChannelMaker.make
    made = maker.make_all(make, column_units(options), timing.timers, table.columns)
    return [[made[column] for column in columns] for columns in readings]


def _is_channel(column: Column) -> bool:
    """A probe that never answered is still a channel; an empty column for comments is not."""
    if column.settled:
        return True
    if column.holds_words:
        answered = column.cells.count("number") > 0 and (TEMPERATURE(column.name) or PROBE(column.name))
        return answered or column.heading.unit != ""
    if column.cells.count("number") or column.unit or TEMPERATURE(column.name) or PROBE(column.name):
        return True
    marked_dead = bool(np.isinf(column.cells["number"]).any())
    return column.heading.text.endswith("()") or (marked_dead and column.name != "")


def _merged(series: Sequence[Series], channels: list[list[Channel]]) -> tuple[Array, list[Channel]]:
    """Put channels on the union of their times. A time that a series repeats keeps as many rows."""
    if len(series) == 1:
        return series[0].time, channels[0]
    distinct = np.unique(np.concatenate([part.time for part in series]))
    limits.check_table(distinct.size, sum(map(len, channels)))
    needed = np.zeros(distinct.size, np.intp)
    for part in series:
        needed = np.maximum(
            needed, np.bincount(np.searchsorted(distinct, part.time), minlength=distinct.size)
        )
    time, merged = np.repeat(distinct, needed), []
    for part, own in zip(series, channels, strict=True):
        repeat = np.arange(part.time.size) - np.searchsorted(part.time, part.time)
        rows = np.searchsorted(time, part.time) + repeat
        for channel in own:
            values = np.full(time.size, np.nan)
            values[rows] = channel.values
            merged.append(replace(channel, values=values))
    return time, merged


def _written_notes(series: Sequence[Series], findings: Findings) -> list[Event]:
    """Return what is written here and there in columns of text; a column full of text is left out."""
    events, unused = [], []
    for part in series:
        for column in part.columns:
            if column.holds_words and not _is_channel(column):
                rows = np.flatnonzero(column.cells.filled("word"))
                if rows.size > part.time.size / 2:
                    unused.append(str(column))
                else:
                    words = column.cells["word"]
                    events += [Event(float(part.time[row]), "note", words[row], column.name) for row in rows]
    if unused:
        findings.note(f"Left out as text: {listed(unused)}.")
    return events


def _faults(series: Sequence[Series], channels: Sequence[Sequence[Channel]]) -> list[Event]:
    """Return an event where each stretch of dead readings begins, as `record` writes one."""
    events = []
    for part, made in zip(series, channels, strict=True):
        for column, channel in zip(filter(_is_channel, part.columns), made, strict=True):
            if not channel.is_temperature or channel.count == channel.values.size:
                continue
            rows = np.flatnonzero(~np.isnan(written := column.cells["number"]))
            begins = np.diff(np.isnan(channel.values[rows]).astype(int), prepend=0) > 0
            said = column.cells.fields.get("fault")
            for row in rows[begins][:_MOST_FAULTS]:
                fault = said[row] if said is not None else fault_in(written[row])
                events.append(Event(float(part.time[row]), "fault", str(fault), channel.name))
    return events


def _tolerances(table: Table) -> dict[str, str]:
    return {f"uncertainty of {c.name}": stated for c in table.columns if (stated := tolerance_in(c.heading))}


def _clock_at(zero: float, clock: Clock) -> dict[str, str]:
    if clock.origin != "midnight":
        return {}
    minutes, seconds = divmod(round(zero % DAY, 3), 60)
    return {CLOCK: f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:06.3f}".removesuffix(".000")}
