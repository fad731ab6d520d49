"""A small plot of a run in plain characters, which any terminal can show."""

from collections.abc import Sequence

import numpy as np

from daq.files.entries import Channel
from daq.files.run import Run
from daq.report.plots import time_axis
from daq.units import unit_label
from fitting.arrays import Array
from fitting.notices import number

_MARKS = "*o+x#@"
_WIDTH, _HEIGHT = 64, 12


def plotted_channels(run: Run) -> list[Channel]:
    """Return channels that can share an axis: the temperatures, or else those in the first unit."""
    alive = [channel for channel in run.channels if channel.count]
    return [c for c in alive if c.is_temperature] or [c for c in alive if c.unit == alive[0].unit]


def sketch(time: Array, channels: Sequence[Channel]) -> str:
    """Return the plot of the first few channels. Every reading is drawn, so a spike shows."""
    shown = list(zip(_MARKS, channels, strict=False))
    low = min(float(np.nanmin(channel.values)) for _, channel in shown)
    high = max(float(np.nanmax(channel.values)) for _, channel in shown)
    across = _places(time, time[0], time[-1], _WIDTH)
    canvas = np.full((_HEIGHT if high > low else 1, _WIDTH), " ")
    for mark, channel in reversed(shown):
        valid = np.isfinite(channel.values)
        canvas[_places(channel.values[valid], low, high, _HEIGHT), across[valid]] = mark
    unit = unit_label(channels[0].unit)
    labels = {row: f"{number(value, 5)} {unit}".strip() for row, value in ((0, low), (len(canvas) - 1, high))}
    margin = max(map(len, labels.values()))
    rows = [f"{labels.get(row, ''):>{margin}} |{''.join(marks)}".rstrip() for row, marks in enumerate(canvas)]
    axis = time_axis(time[-1] - time[0])
    start, end = (f"{number(axis(moment))} {axis.unit}" for moment in time[[0, -1]])
    legend = "   ".join(f"{mark} {channel.name}" for mark, channel in shown)
    more = f"   ({len(channels) - len(shown)} more not drawn)" if channels[len(shown) :] else ""
    below = ["+" + "-" * _WIDTH, f" {start}{end:>{_WIDTH - len(start)}}", f" {legend}{more}"]
    return "\n".join([*reversed(rows), *(" " * (margin + 1) + line for line in below)])


def _places(values: Array, low: float, high: float, count: int) -> np.ndarray:
    return np.rint((values - low) / (high - low or 1) * (count - 1)).astype(np.int16)
