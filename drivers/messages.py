"""What a driver hands on: samples, notes, and input that it could not use."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum


class Fault(StrEnum):
    """Why a reading is missing. Each value is the word that firmware prints and run files store."""

    OPEN = "open"
    SHORT_TO_GROUND = "short-gnd"
    SHORT_TO_SUPPLY = "short-vcc"
    OUT_OF_RANGE = "range"
    VOLTAGE = "voltage"  # over or under voltage at the converter's input
    NO_SENSOR = "absent"
    POWER_ON = "power-on"
    FROZEN = "frozen"
    NOT_LIVE = "not-live"  # the meter shows a held, stored or derived value
    INVALID = "invalid"  # no number, and no reason given


Reading = float | Fault


@dataclass(slots=True)
class Sample:
    """Readings taken together, by channel name: in °C unless `units` names another unit."""

    readings: dict[str, Reading]
    units: Mapping[str, str] = field(default_factory=dict)
    ticks: float | None = None  # the device's clock, as it sent it
    tick: float = 1e-3  # seconds per tick
    sequence: int | None = None
    arrived: float = 0.0  # the host's clock in seconds; polled drivers leave it to the caller
    written_time: str = ""  # a date or time of day in the line, which only a saved log is timed by


@dataclass(frozen=True, slots=True)
class Note:
    """Text to keep with the run. Its kind is note, warning (shown to the user), held, simulated or end."""

    text: str
    kind: str = "note"
    channel: str = ""


@dataclass(frozen=True, slots=True)
class Rejected:
    """Input that was dropped, and why."""

    data: bytes
    reason: str


Message = Sample | Note | Rejected

_COLD_JUNCTION = re.compile(r"cold.?junction|internal|(?<![a-z])cj(?![a-z])", re.IGNORECASE)


def is_cold_junction(channel: str) -> bool:
    """Return whether a channel's name says that it is the converter's own temperature."""
    return bool(_COLD_JUNCTION.search(channel))


def quoted(data: bytes, longest: int = 80) -> str:
    r"""Return the start of some input in quotes, with what cannot be seen spelled out.

    >>> print(quoted(b"23.5\0\xff"))
    '23.5\x00\xff'
    """
    return repr(data[:longest])[1:] + ("..." if len(data) > longest else "")


def to_celsius(value: float, scale: str) -> float:
    """Convert from the scale C, F or K, without leaving digits that no device measured.

    >>> to_celsius(74.3, "F")
    23.5
    """
    if scale == "C":
        return value
    return round((value - 32) / 1.8 if scale == "F" else value - 273.15, 6)
