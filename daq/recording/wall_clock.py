"""Moments on the host's steady clock, as dates and times."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Self

from drivers.clock import host_time


def moment_now() -> float:
    """Return the host's clock to the microsecond, which is all that a capture keeps of it."""
    return round(host_time(), 6)


@dataclass(frozen=True)
class WallClock:
    """The local date and time at one moment."""

    moment: float
    date: datetime

    @classmethod
    def now(cls) -> Self:
        return cls(moment_now(), datetime.now().astimezone())

    def at(self, moment: float) -> datetime:
        return self.date + timedelta(seconds=moment - self.moment)
