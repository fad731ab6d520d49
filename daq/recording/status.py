"""How a recording stands while it runs."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from daq.files.entries import Event
from drivers.messages import Reading
from fitting.notices import Notice


@dataclass(frozen=True)
class Status:
    """A snapshot, safe to read from any thread."""

    state: str = "connecting"  # then recording, silent, reconnecting or finished
    time: float = 0.0  # of the last row
    samples: int = 0
    rejected: int = 0
    readings: Mapping[str, Reading] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    warnings: tuple[Notice, ...] = ()
    progress: float | None = None  # from 0 to 1, if the duration or number of samples is set
    rates: Mapping[str, float] = field(default_factory=dict)  # each probe's smoothed rate of rise, in K/s
    alarms: tuple[Event, ...] = ()  # those that are raised now
    alarm_events: tuple[Event, ...] = ()  # the latest raisings and clearings, oldest first

    @property
    def connected(self) -> bool:
        return self.state != "reconnecting"
