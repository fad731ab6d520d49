"""A table's columns divided into time and the readings that it times."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from difflib import SequenceMatcher
from typing import Any

import numpy as np

from daq.files.findings import Findings, listed
from daq.files.table import Column, find_column
from daq.files.timing.clock import Clock, TimeSource
from daq.files.timing.packed_stamps import with_plain_stamps
from daq.files.timing.sources import (
    given_source,
    guessed_source,
    is_constant,
    time_sources,
)
from daq.files.timing.trends import head, is_counter, keeps_pace, share_rising
from drivers.conventions.units import known_unit
from drivers.conventions.words import fold
from fitting.notices import InputError

# The key among the options of the numbers of columns that are readings, however they rise.
NOT_SPARE = "not spare"


@dataclass(frozen=True)
class Timing:
    groups: Sequence[tuple[Clock, Sequence[Column]]]  # each time axis with the columns that it times
    started: datetime | None = None  # where a date stands beside elapsed time
    timers: Sequence[Column] = ()  # the columns that the time is read from
    spare: Sequence[Column] = ()  # counters and further times


def find_timing(columns: Sequence[Column], options: Mapping[str, Any], findings: Findings) -> Timing:
    """Divide the columns into time and readings."""
    columns = with_plain_stamps(columns, findings)
    sources = time_sources(columns, options)
    if "interval" in options:
        chosen = [_spaced_rows(columns, sources, options)]
    elif "time_column" in options:
        chosen = [
            given_source(find_column(columns, options["time_column"], "--time-column"), sources, options)
        ]
    elif sources and not (is_constant(sources[0]) and columns[0].cells.size > 2):
        chosen = _side_by_side(sources, columns)
    else:
        chosen = [guessed_source(columns, options, findings)]
    used = [column for source in chosen for column in source.columns]
    # `Data`, `Temps` and `min` name readings too, and then do not rise as time does.
    mistaken = [
        s.columns[0]
        for s in sources
        if s.rank == 4 and s not in chosen and share_rising(head(s.columns[0])) < 0.75
    ]
    spare = [column for source in sources for column in source.columns if column not in used + mistaken]
    spare += [c for c in columns if c not in used + spare and (c.holds_stamps or is_counter(c))]
    clocks = [source.read(findings) for source in chosen]
    spare += [c for c in columns if c not in used + spare and used and keeps_pace(c, clocks[0])]
    spare = [c for c in spare if c.number not in options.get(NOT_SPARE, ())]
    readings = [_as_reading(c) if c in mistaken else c for c in columns if c not in used + spare]
    groups = [
        (clock, _timed_by(source, chosen, readings)) for clock, source in zip(clocks, chosen, strict=True)
    ]
    if spare:
        findings.note(f"Left out as counters or further times: {listed(map(str, spare))}.")
    return Timing(groups, _start_beside(groups[0][0], [s for s in sources if s not in chosen]), used, spare)


def recorded_timing(columns: Sequence[Column], options: Mapping[str, Any], findings: Findings) -> Timing:
    """Return the time of a run file, which needs no guessing unless the file was edited."""
    edited = columns[0].heading.text != "time (s)" or set(columns[0].cells.fields) != {"number"}
    if edited or options.keys() & {"interval", "time_column", "time_unit"}:
        return find_timing(columns, options, findings)
    return Timing([(Clock(columns[0].cells["number"]), columns[1:])], timers=columns[:1])


def _as_reading(column: Column) -> Column:
    named_by_unit = column.heading.text == column.name and known_unit(column.name)
    return replace(column, heading=replace(column.heading, unit="")) if named_by_unit else column


def _spaced_rows(
    columns: Sequence[Column], sources: list[TimeSource], options: Mapping[str, Any]
) -> TimeSource:
    if "time_column" in options:
        raise InputError("--interval and --time-column both set the time: give only one.")
    interval = options["interval"].value

    def read(findings: Findings) -> Clock:
        findings.note(f"Rows are {interval:g} s apart, as --interval says.")
        if sources and sources[0].rank < 4:
            findings.warn(
                "time-ignored", f"--interval was used in place of the time in {sources[0].columns[0]}."
            )
        return Clock(np.arange(columns[0].cells.size) * interval)

    return TimeSource([], read)


def _side_by_side(sources: list[TimeSource], columns: Sequence[Column]) -> list[TimeSource]:
    """Return the best source, and those like it that start further runs in the same rows."""
    chosen, timers = [sources[0]], {column.number for source in sources for column in source.columns}
    for source in sorted(sources[1:], key=lambda source: source.columns[0].number):
        first, other = sources[0].columns[0], source.columns[0]
        between = set(range(chosen[-1].columns[0].number, other.number)) - timers
        alike = SequenceMatcher(None, fold(first.name), fold(other.name)).ratio() >= 0.5
        if (
            between
            and alike
            and source.rank <= max(3, sources[0].rank)
            and first.holds_stamps == other.holds_stamps
        ):
            chosen.append(source)
    return chosen


def _timed_by(source: TimeSource, chosen: list[TimeSource], readings: list[Column]) -> list[Column]:
    if len(chosen) == 1:
        return readings
    starts = [other.columns[0].number for other in chosen]
    numeric = [column.number for column in readings if column.cells.count("number")]
    # Time comes before its readings, unless the last column is a time.
    follows = max(numeric, default=0) < starts[-1]
    owners = np.searchsorted(starts, [column.number for column in readings]) - (not follows)
    owners = np.clip(owners, 0, len(starts) - 1)
    return [column for column, owner in zip(readings, owners, strict=True) if chosen[owner] is source]


def _start_beside(clock: Clock, others: list[TimeSource]) -> datetime | None:
    """Return the wall clock at zero of elapsed time, from a date in another column."""
    for source in others if clock.origin == "start" else ():
        with suppress(InputError, OverflowError):
            dated = source.read(Findings())
            zero = dated.seconds[0] - clock.seconds[0]
            if not is_constant(source) and (moment := dated.moment(zero)):
                return moment
    return None
