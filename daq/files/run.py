"""A run: channels of readings against one time axis."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from fitting.arrays import Array
from fitting.notices import InputError, Notice


@dataclass(frozen=True, eq=False)
class Channel:
    """Readings of one sensor, NaN where missing. Temperatures have the unit "C"."""

    name: str
    values: Array
    unit: str = "C"
    column: int | None = None  # in the file, counted from 1
    assumed_unit: str = ""  # C, F or K, where the file named none and the reader had to guess

    @property
    def is_temperature(self) -> bool:
        return self.unit == "C"

    @property
    def count(self) -> int:
        """The number of valid readings."""
        return int(np.isfinite(self.values).sum())


@dataclass(frozen=True)
class Event:
    """Something that happened during a run, such as a mark, note, fault or gap."""

    time: float
    kind: str
    text: str = ""
    channel: str = ""


@dataclass(frozen=True, eq=False, init=False)
class Run:
    """Channels against a time axis in seconds that never goes back.

    >>> run = Run([0, 60, 120], {"can": [4.0, 4.6, 5.2]})
    >>> run["can"]
    array([4. , 4.6, 5.2])
    """

    time: Array
    channels: tuple[Channel, ...]
    events: tuple[Event, ...]
    metadata: Mapping[str, str]
    started: datetime | None  # the wall clock at time 0
    source: Path | None
    notes: tuple[str, ...]  # how the file was read: every guess made
    warnings: tuple[Notice, ...]

    def __init__(
        self,
        time: ArrayLike,
        channels: Mapping[str, ArrayLike] | Iterable[Channel],
        *,
        events: Iterable[Event] = (),
        metadata: Mapping[str, str] | None = None,
        started: datetime | None = None,
        source: Path | None = None,
        notes: Iterable[str] = (),
        warnings: Iterable[Notice] = (),
    ) -> None:
        if isinstance(channels, Mapping):
            channels = [
                Channel(str(name), _numbers(values, f"Channel {name!r}"), column=column)
                for column, (name, values) in enumerate(channels.items(), start=2)
            ]
        vars(self).update(
            time=_numbers(time, "Time"),
            channels=tuple(channels),
            events=tuple(events),
            metadata=dict(metadata or {}),
            started=started,
            source=source,
            notes=tuple(notes),
            warnings=tuple(warnings),
        )
        self._check()

    def __getitem__(self, column: str | int) -> Array:
        return self.channel(column).values

    @property
    def duration(self) -> float:
        return float(self.time[-1] - self.time[0]) if self.time.size else 0.0

    @property
    def simulated(self) -> bool:
        return "simulated" in self.metadata

    def channel(self, column: str | int) -> Channel:
        """Find a channel by its name, with or without its unit, or by its column number."""
        wanted = str(column).strip()
        bare = wanted.rpartition("(")[0].strip() if wanted.endswith(")") else wanted
        for found in (
            [c for c in self.channels if c.name == wanted and not isinstance(column, int)],
            [c for c in self.channels if str(c.column) == wanted],
            [c for c in self.channels if c.name.casefold() in (wanted.casefold(), bare.casefold())],
        ):
            if found:
                return found[0]
        listed = ", ".join(f"{c.column} {c.name!r}" if c.column else repr(c.name) for c in self.channels[:30])
        raise InputError(
            f"There is no column {wanted!r} of readings: choose by number or name from {listed}."
        )

    def _check(self) -> None:
        if not np.isfinite(self.time).all() or (self.time[1:] < self.time[:-1]).any():
            raise InputError(
                "Time has missing values or goes backwards: sort the rows and drop those with no time."
            )
        for channel in self.channels:
            if not isinstance(channel, Channel):
                raise InputError("Channels need names: give a mapping, like {'probe': temperatures}.")
            if channel.values.shape != self.time.shape:
                raise InputError(
                    f"Channel {channel.name!r} has {channel.values.size} readings for {self.time.size} times: "
                    "give one reading per time, with NaN where it is missing."
                )


def _numbers(values: ArrayLike, what: str) -> Array:
    try:
        array = np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError):
        array = None
    if array is None or array.ndim != 1:
        raise InputError(f"{what} is not a list of numbers: give a one-dimensional array.")
    return array
