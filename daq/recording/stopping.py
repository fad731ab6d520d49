"""When a recording has what was asked of it."""

import math
from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from daq.files.entries import Channel
from daq.files.run import Run
from daq.units import parse_quantity
from drivers.messages import is_cold_junction
from fitting.notices import InputError

_PARTS = 10  # of the steady window, each averaged, so that noise does not count as change
_DEFAULT_BAND = 0.2


class Target:
    """A temperature, reached from either side. It takes two readings in a row, since one may be a spike."""

    def __init__(self, text: str) -> None:
        self._column, _, temperature = text.rpartition("=")
        self._goal = parse_quantity(temperature, "temperature", "--until").value
        self._place, self._name = 0, ""
        self._side: float | None = None
        self._reached = False

    def watch(self, channels: Sequence[Channel]) -> None:
        chosen = Run([], channels).channel(self._column) if self._column else _probes(channels, "--until")[0]
        if not chosen.is_temperature:
            raise InputError(f"{chosen.name!r} is not a temperature: name another channel in --until.")
        self._place, self._name = channels.index(chosen) + 1, chosen.name

    def verdict(self, row: Sequence[float]) -> str:
        if not self._place or math.isnan(excess := row[self._place] - self._goal):
            return ""
        if self._side is None:
            self._side = excess
        before, self._reached = self._reached, excess * self._side <= 0
        return f"{self._name} reached {self._goal:g} °C" if before and self._reached else ""


@dataclass
class _Trend:
    """One probe's recent past, as (end, mean) of each part of the window."""

    parts: deque[tuple[float, float]] = field(default_factory=deque)
    start: float = 0.0
    last: float = -math.inf
    total: float = 0.0
    count: int = 0


class Steadiness:
    """Every probe that gives readings has kept within a band for a whole window."""

    def __init__(self, window: float, band: float) -> None:
        self._window, self._band = window, band
        self._trends: dict[int, _Trend] = {}

    def watch(self, channels: Sequence[Channel]) -> None:
        for probe in _probes(channels, "--steady"):
            self._trends.setdefault(channels.index(probe) + 1, _Trend())

    def verdict(self, row: Sequence[float]) -> str:
        time = row[0]
        news = [self._add(trend, time, row[place]) for place, trend in self._trends.items()]
        alive = (trend for trend in self._trends.values() if time - trend.last <= self._window)
        if any(news) and all(self._is_steady(trend) for trend in alive):
            return f"steady within {self._band:g} K for {self._window:g} s"
        return ""

    def _add(self, trend: _Trend, time: float, value: float) -> bool:
        """Take a reading, and return whether it completes a part."""
        if math.isnan(value):
            return False
        if time - trend.last > self._window:  # nothing is known of a gap
            trend.parts.clear()
            trend.start, trend.total, trend.count = time, 0.0, 0
        trend.last, trend.total, trend.count = time, trend.total + value, trend.count + 1
        if time - trend.start < self._window / _PARTS and trend.parts:
            return False
        trend.parts.append((time, trend.total / trend.count))
        while len(trend.parts) > 2 and time - trend.parts[1][0] >= self._window:
            trend.parts.popleft()
        trend.start, trend.total, trend.count = time, 0.0, 0
        return True

    def _is_steady(self, trend: _Trend) -> bool:
        times, means = zip(*trend.parts, strict=True)
        return times[-1] - times[0] >= self._window and max(means) - min(means) <= self._band


Condition = Target | Steadiness


def conditions(options: Mapping[str, Any]) -> list[Condition]:
    """Return the conditions on temperature that the options ask for."""
    found: list[Condition] = [Target(options["until"])] if "until" in options else []
    if "steady" in options:
        band = options["steady_within"].value if "steady_within" in options else _DEFAULT_BAND
        found.append(Steadiness(options["steady"].value, band))
    elif "steady_within" in options:
        raise InputError("--steady-within needs a time as well: add one, as in --steady 2min.")
    return found


def probes_among(channels: Sequence[Channel]) -> list[Channel]:
    """Return the temperatures, less the cold junctions unless there is nothing else."""
    temperatures = [channel for channel in channels if channel.is_temperature]
    return [channel for channel in temperatures if not is_cold_junction(channel.name)] or temperatures


def _probes(channels: Sequence[Channel], flag: str) -> list[Channel]:
    if not (probes := probes_among(channels)):
        raise InputError(f"{flag} needs a temperature, and the device sends none: convert one with --sensor.")
    return probes
