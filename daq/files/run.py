"""A run: channels of readings against one time axis."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from daq.files.entries import Channel, Event, Exclusion
from daq.files.naming import channels_called
from fitting.arrays import Array, first_date, in_seconds
from fitting.notices import InputError, Notice

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Run:
    """Channels against a time axis in seconds that never goes back.

    Give the times and a mapping of channels, or one pandas DataFrame or Series. Times may be seconds,
    durations or dates.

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
    exclusion: Exclusion | None  # what `exclude` left out

    def __init__(
        self,
        time: "ArrayLike | PandasTable",
        channels: Mapping[str, ArrayLike] | Iterable[Channel] | None = None,
        *,
        events: Iterable[Event] = (),
        metadata: Mapping[str, str] | None = None,
        started: datetime | None = None,
        source: Path | None = None,
        notes: Iterable[str] = (),
        warnings: Iterable[Notice] = (),
        exclusion: Exclusion | None = None,
    ) -> None:
        if channels is None:
            from daq.files.frames import read_frame

            read = read_frame(time, {})
            time, channels, started = read["time"], read["channels"], started or read["started"]
            events, metadata = (*read["events"], *events), {**read["metadata"], **(metadata or {})}
            notes, warnings = (*read["notes"], *notes), (*read["warnings"], *warnings)
        elif hasattr(channels, "items"):
            named: Any = channels.to_frame() if hasattr(channels, "to_frame") else channels
            channels = [
                Channel(str(name), _numbers(values, f"Channel {name!r}"), column=column)
                for column, (name, values) in enumerate(named.items(), start=2)
            ]
        vars(self).update(
            time=_numbers(time, "Time", in_seconds),
            channels=tuple(channels),
            events=tuple(events),
            metadata=dict(metadata or {}),
            started=started or first_date(time),
            source=source,
            notes=tuple(notes),
            warnings=tuple(warnings),
            exclusion=exclusion,
        )
        self._check()

    def __repr__(self) -> str:
        names = ", ".join(repr(each.name[:40]) for each in self.channels[:12]) + ", …" * (
            len(self.channels) > 12
        )
        return f"<Run of {self.time.size:,} rows over {self.duration:g} s: {names}{' (simulated)' * self.simulated}>"

    def __getitem__(self, column: str | int) -> Array:
        return self.channel(column).values

    @property
    def duration(self) -> float:
        return float(self.time[-1] - self.time[0]) if self.time.size else 0.0

    @property
    def simulated(self) -> bool:
        return "simulated" in self.metadata

    def to_pandas(self) -> "pandas.DataFrame":
        """Return the channels against seconds. A column is in °C unless its name gives another unit."""
        from daq.files.frames import as_frame

        return as_frame(**vars(self))

    def channel(self, column: str | int) -> Channel:
        """Find a channel by its name, with or without its unit, or by its column number."""
        if found := channels_called(self.channels, column):
            return found[0]
        wanted = str(column).strip()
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


def run_with(run: Run, **changes: Any) -> Run:
    return Run(**(vars(run) | changes))


def whole(run: Run) -> Run:
    """Return a run with its excluded rows put back. What drives a body goes on while a probe is disturbed."""
    if not (left_out := run.exclusion):
        return run
    return run_with(run, time=left_out.time, channels=left_out.channels, exclusion=None)


def counted_from(run: Run, zero: float) -> Run:
    """Return a run with `zero` taken off the times of its rows."""
    if left_out := run.exclusion:
        spans = tuple((start - zero, end - zero) for start, end in left_out.spans)
        left_out = replace(left_out, spans=spans, time=left_out.time - zero)
    return run_with(run, time=run.time - zero, exclusion=left_out)


def date_at(started: datetime, seconds: float) -> datetime:
    """Return the wall clock so long after another time, even across a change to summer time."""
    if started.tzinfo is None:
        return started + timedelta(seconds=seconds)
    return (started.astimezone(UTC) + timedelta(seconds=seconds)).astimezone(started.tzinfo)


def _numbers(values: Any, what: str, convert: Callable[[Any], Any] = lambda values: values) -> Array:
    try:
        values = convert(values)
        # pandas has a missing value of its own, which numpy does not know.
        array = np.asarray(
            values.to_numpy(float, na_value=np.nan) if hasattr(values, "isna") else values, dtype=np.float64
        )
    except (TypeError, ValueError):
        array = None
    if array is None or array.ndim != 1:
        raise InputError(f"{what} is not a list of numbers: give a one-dimensional array.")
    return array


class PandasTable(Protocol):
    """A DataFrame or Series, named without importing pandas."""

    @property
    def iloc(self) -> Any: ...


Source: TypeAlias = str | PathLike[str] | Run | PandasTable
