"""Rows laid out in the columns of a run file: new or resumed, corrected, and widened for a late channel."""

import math
from collections.abc import Mapping, Sequence
from datetime import datetime
from pathlib import Path

import numpy as np

from daq.files.corrections import Corrections, Plan
from daq.files.entries import Channel, Event
from daq.files.runfile.format import RESUMED
from daq.files.runfile.outline import Outline, read_outline
from daq.files.runfile.writer import RunWriter, Values, check_target
from daq.recording.timeline import Row
from drivers.messages import quoted
from fitting.notices import InputError

_CORRECTION_KEYS = ("sensor of ", "calibration of ")


class OutputFile:
    """The file is not touched until `open`, so a recording that never starts costs nothing."""

    def __init__(self, path: Path, corrections: Corrections, force: bool, append: bool) -> None:
        if force and append:
            raise InputError("--force replaces the file and --append continues it: choose one.")
        check_target(path, replace=force or append)
        self.path, self._corrections = path, corrections
        self._earlier = read_outline(path) if append and path.exists() and path.stat().st_size else None
        self._replace = force or (append and path.exists())
        self._writer: RunWriter | None = None
        self._names: list[str] = []  # of the readings in a row
        self._plan: Plan | None = None
        self._places: list[int] = []  # in a corrected row, of each of the file's columns
        self.columns: list[tuple[str, str]] = []

    @property
    def earlier_metadata(self) -> Mapping[str, str]:
        return self._earlier.metadata if self._earlier else {}

    @property
    def channels(self) -> list[Channel]:
        empty = np.empty(0)
        return [
            Channel(name, empty, unit, column) for column, (name, unit) in enumerate(self.columns, start=2)
        ]

    def lay_out(self, units: Mapping[str, str]) -> None:
        """Choose the columns for these channels. Those already in the file keep their places."""
        self._plan = plan = self._corrections.plan(units.items())
        self._names = list(units)
        before = self._writer or self._earlier
        kept = list(before.channels) if before else []
        wanted = [(" ".join(name.split()), unit) for name, unit in plan.channels]
        self.columns = kept + [column for column in wanted if column not in kept]
        self._places = [wanted.index(column) if column in wanted else -1 for column in self.columns]

    def open(self, metadata: Mapping[str, str], started: datetime) -> float:
        """Create or resume the file, and return the time in it of the moment `started`."""
        assert self._plan
        metadata = {"started": started.isoformat(timespec="milliseconds"), **metadata, **self._plan.metadata}
        if not (earlier := self._earlier):
            self._writer = RunWriter.create(self.path, metadata, self.columns, self._replace)
            return 0.0
        self._check_same_experiment(earlier, metadata)
        self._writer = RunWriter.resume(self.path, earlier)
        self.update({})
        time = max((started - earlier.started).total_seconds(), earlier.last_time + 1e-3)
        events = [Event(earlier.last_time, "gap", f"{time - earlier.last_time:.3f} s: {RESUMED}")]
        if earlier.cut_off:
            events.append(
                Event(earlier.last_time, "rejected", f"cut off by a crash: {quoted(earlier.cut_off)}")
            )
        changed = [key for key in metadata if key != "started" and metadata[key] != earlier.metadata.get(key)]
        self.write([*events, *(Event(time, "note", f"{key}: {metadata[key]}") for key in changed)])
        return time

    def update(self, metadata: Mapping[str, str]) -> None:
        """Bring the file's head up to date with the layout, and with this metadata."""
        assert self._writer
        assert self._plan
        new = {k: v for k, v in {**metadata, **self._plan.metadata}.items() if k not in self._writer.metadata}
        columns = self.columns[len(self._writer.channels) :]
        if new or columns:
            self._writer.extend(new, columns)

    def by_column(self, rows: Sequence[Row]) -> list[list[float]]:
        """Return the values of these rows in each column."""
        assert self._plan
        nan = math.nan
        columns = [[row.readings.get(name, nan) for row in rows] for name in self._names]
        if self._corrections:
            columns = self._plan.apply(np.transpose(columns)).T.tolist()
        return [[nan] * len(rows) if place < 0 else columns[place] for place in self._places]

    def write(self, entries: Sequence[Values | Event]) -> None:
        assert self._writer
        self._writer.write(entries)

    def close(self) -> None:
        if self._writer:
            self._writer.close()

    def _check_same_experiment(self, earlier: Outline, metadata: Mapping[str, str]) -> None:
        assert self._plan
        remedy = "record to another file"
        if ("simulated" in metadata) != ("simulated" in earlier.metadata):
            raise InputError(f"Simulated and measured data cannot share {self.path}: {remedy}.")
        if _corrections_in(metadata) != _corrections_in(earlier.metadata):
            raise InputError(
                f"{self.path} was corrected differently: give the same --sensor and --calibration."
            )
        names = [name for name, _ in self.columns]
        if max(self._places[: len(earlier.channels)]) < 0 or len(set(names)) < len(names):
            had, has = (
                ", ".join(f"{n} ({u})" for n, u in c) for c in (earlier.channels, self._plan.channels)
            )
            raise InputError(f"{self.path} holds {had}, but the device sends {has}: {remedy}.")


def _corrections_in(metadata: Mapping[str, str]) -> dict[str, str]:
    return {key: value for key, value in metadata.items() if key.startswith(_CORRECTION_KEYS)}
