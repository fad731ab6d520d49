"""Rows and events put on the run's time axis and written, until the run has what was asked of it."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, filterfalse, groupby
from typing import Any

import numpy as np

from daq.files.entries import Event
from daq.files.runfile.writer import Values
from daq.recording.monitor import Monitor
from daq.recording.output_file import OutputFile
from daq.recording.stopping import conditions
from daq.recording.timeline import Entry, Row
from daq.recording.wall_clock import WallClock
from fitting.notices import InputError, Notice

_NEGLIGIBLE = 0.01  # seconds


class RowWriter:
    def __init__(
        self,
        file: OutputFile,
        options: Mapping[str, Any],
        monitor: Monitor | None = None,
        patient: bool = False,
    ) -> None:
        """If `patient`, a condition may name a probe that has yet to report."""
        self._patient = patient
        self.warnings: tuple[Notice, ...] = ()
        self.file, self._monitor = file, monitor
        self._conditions = conditions(options)
        self._duration = options["duration"].value if "duration" in options else math.inf
        self._most_samples = options.get("samples", math.inf)
        self._units: Mapping[str, str] = {}
        self._began = math.inf  # the first sample's arrival
        self._shift = 0.0  # from the host's clock to the run's
        self.lead = 0.0  # of the device's clock over the host's
        self.first_time = self.time = 0.0
        self.samples = 0
        self.latest: dict[str, float] = {}
        self.verdict = ""  # why no more rows are wanted

    @property
    def begun(self) -> bool:
        return self._began < math.inf

    def begin(
        self, first: Row, units: Mapping[str, str], metadata: Mapping[str, str], wall: WallClock
    ) -> None:
        self._lay_out(units)
        self.first_time = self.time = self.file.open(metadata, wall.at(first.time))
        self._began, self._shift = first.arrived, self.time - first.time

    def update(self, units: Mapping[str, str], metadata: Mapping[str, str]) -> None:
        """Make room for channels that joined late. If the file cannot be changed, carry on as before."""
        before = self._units
        if units != before:
            self._lay_out({**before, **units})
        try:
            self.file.update(metadata)
        except OSError:
            self._lay_out(before)
            raise

    def progress(self, now: float) -> float | None:
        if self._duration == self._most_samples == math.inf or not self.begun:
            return None
        return min(max((now - self._began) / self._duration, self.samples / self._most_samples), 1.0)

    def check_time(self, now: float) -> str:
        """Return a verdict if the duration is over. Rows still on their way are written after it."""
        return f"{self._duration:g} s had passed" if now - self._began > self._duration else ""

    def write(self, entries: Sequence[Entry]) -> None:
        lines: list[Values | Event] = []
        for kind, alike in groupby(entries, type):
            group: list[Any] = list(alike)
            if not self.verdict:
                lines += self._rows(group) if kind is Row else map(self._shifted, group)
        self.file.write(lines)

    def mark(self, marks: Iterable[Event]) -> None:
        """Write marks, even if no more rows are wanted."""
        self.file.write([*map(self._shifted, marks)])

    def time_at(self, moment: float) -> float:
        """Return the run's time at a moment on the host's clock."""
        return max(moment + self.lead + self._shift, self.time)

    def conclude(self, warnings: Sequence[Notice], reason: str) -> None:
        events = [Event(self.time, "warning", warning.message) for warning in warnings]
        self.file.write([*events, Event(self.time, "stop", reason)])

    def _lay_out(self, units: Mapping[str, str]) -> None:
        self._units = units
        self.file.lay_out(units)
        self.warnings = ()
        for condition in self._conditions:
            try:
                condition.watch(self.file.channels)
            except InputError as error:
                if not self._patient:
                    raise
                self.warnings += (Notice("until-unwatched", f"{error} Recording goes on, in case it comes."),)
        if self._monitor:
            self._monitor.watch(self.file.channels)

    def _shifted(self, event: Event) -> Event:
        return replace(event, time=max(event.time + self._shift, self.first_time))

    def _rows(self, rows: Sequence[Row]) -> list[Values | Event]:
        """Return the lines of as many of these rows as are wanted."""
        end = self._began + self._duration
        rows = [row for row in rows if row.arrived <= end][
            : min(len(rows), self._most_samples - self.samples)
        ]
        if not rows:
            return []
        times, late = self._times(rows)
        columns = self.file.by_column(rows)
        table: list[Values] = list(zip(times, *columns, strict=True))
        for count, line in enumerate(table if self._conditions else (), start=1):
            if verdicts := [
                verdict for condition in self._conditions if (verdict := condition.verdict(line))
            ]:
                self.verdict, table = verdicts[0], table[:count]
                break
        self.samples += (count := len(table))
        if self._monitor:
            self._monitor.take(rows[:count], times[:count], [column[:count] for column in columns])
        if self.samples >= self._most_samples:
            self.verdict = self.verdict or f"{self.samples} samples were recorded"
        self.time, self.lead = table[-1][0], rows[-1].time - rows[-1].arrived
        self._remember(table)
        return [*late, *table]

    def _times(self, rows: Sequence[Row]) -> tuple[list[float], list[Event]]:
        """Return the rows' times in the run, which never go back, and a note if that has moved any."""
        shifted = np.array([row.time for row in rows], float) + self._shift
        measured: list[float] = (shifted.round(6) + 0.0).tolist()  # adding zero turns -0.0 into 0.0
        if self.time <= measured[0] and measured == sorted(measured):
            return measured, []
        times = list(accumulate(measured, max, initial=self.time))[1:]
        return times, [
            Event(time, "note", f"a row at this time came late, and was measured at {true} s")
            for time, true in zip(times, measured, strict=True)
            if time - true > _NEGLIGIBLE
        ]

    def _remember(self, table: Sequence[Values]) -> None:
        for place, (name, _) in enumerate(self.file.columns, start=1):
            values = (line[place] for line in reversed(table))
            if (value := next(filterfalse(math.isnan, values), None)) is not None:
                self.latest[name] = value
