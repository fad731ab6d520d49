"""A run's channels as the page draws them: the latest reading, and a line of bounded size."""

from collections.abc import Sequence

import numpy as np

from daq.files.entries import Channel, Event
from daq.files.run import Run
from daq.recording.stopping import probes_among
from daq.report.plots import broken_line, colour
from daq.units import unit_label
from fitting.signals.rate import LONGEST_WINDOW, rate_of_rise

_POINTS = 1600
_MOST_EVENTS = 150
_RECENT_ROWS = 2000
_MISSED_READINGS = 3  # after which a channel's last value is no longer its current one


def traces(run: Run, start: float, end: float) -> list[dict[str, object]]:
    """Return each channel between two times, with a row more on each side so that lines reach the edge."""
    first, last = np.searchsorted(run.time, [start, end])
    rows = slice(max(first - 1, 0), last + 1)
    shown: list[dict[str, object]] = []
    probes = probes_among(run.channels)
    for index, channel in enumerate(sorted(run.channels, key=lambda each: not each.is_temperature)):
        time, values = broken_line(run.time[rows], channel.values[rows], _POINTS)
        latest = _latest(run, channel)
        has_rate = channel in probes and isinstance(latest, float)
        shown.append(
            {
                "name": channel.name,
                "column": channel.column,
                "unit": unit_label(channel.unit),
                "is_temperature": channel.is_temperature,
                "colour": colour(index),
                "latest": latest,
                "rate": _rate(run, channel) if has_rate else None,
                "time": time,
                "values": values,
            }
        )
    return shown


def worth_showing(events: Sequence[Event]) -> list[Event]:
    """Return the latest marks, and the latest troubles: a flood of one does not push out the other."""
    marks = [event for event in events if event.kind == "mark"]
    troubles = [event for event in events if event.kind not in ("mark", "clock", "held")]
    return sorted([*marks[-_MOST_EVENTS:], *troubles[-_MOST_EVENTS:]], key=lambda event: event.time)


def _rate(run: Run, channel: Channel) -> float:
    first = min(int(np.searchsorted(run.time, run.time[-1] - LONGEST_WINDOW)), run.time.size - _RECENT_ROWS)
    return rate_of_rise(run.time[max(first, 0) :], channel.values[max(first, 0) :])


def _latest(run: Run, channel: Channel) -> float | str | None:
    """Return the current reading, or else the name of the fault if one was recorded."""
    values = channel.values[-_RECENT_ROWS:]
    valid = np.isfinite(values)
    if valid[-1:].any():
        return float(values[-1])
    times = run.time[-_RECENT_ROWS:][valid]
    since = times[-1] if times.size else -np.inf
    for event in reversed(run.events):
        if event.kind == "fault" and event.channel == channel.name and event.time >= since:
            return event.text or "fault"
    # A slow device beside a fast one leaves most rows empty.
    if times.size > 1 and run.time[-1] - since < _MISSED_READINGS * np.median(np.diff(times)):
        return float(values[valid][-1])
    return None
