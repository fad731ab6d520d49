"""What a run holds besides its times: channels and events."""

from dataclasses import dataclass

import numpy as np

from fitting.arrays import Array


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


@dataclass(frozen=True, eq=False)
class Exclusion:
    """The spans of time that were left out of a run, and its rows with those still in."""

    spans: tuple[tuple[float, float], ...]  # an open end is infinite
    time: Array
    channels: tuple[Channel, ...]


@dataclass(frozen=True)
class Event:
    """Something that happened during a run, such as a mark, note, fault or gap."""

    time: float
    kind: str
    text: str = ""
    channel: str = ""
