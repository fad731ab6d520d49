"""Rows that lose or gain a cell part of the way down, which puts one probe's readings in another's column."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from daq.files.entries import Channel
from daq.files.findings import Findings
from drivers.conventions.turns import COLUMNS_MOVED, have_moved

_LASTING = 3  # rows
_MOST_SHIFTS = 8


def unshifted(channels: Sequence[Channel], findings: Findings) -> list[Channel]:
    """Give the rows after each such change channels of their own."""
    probes = [channel for channel in channels if channel.is_temperature]
    if len(probes) < 2 or not (missing := np.isnan(probes[-1].values)).any():
        return list(channels)
    edges = [0, *np.flatnonzero(np.diff(missing)) + 1, missing.size]
    cuts = [0]
    for start, row, end in list(zip(edges, edges[1:], edges[2:], strict=False))[:1000]:
        before, after = ([v for probe in probes if np.isfinite(v := probe.values[n])] for n in (row - 1, row))
        is_short = np.isfinite(
            [probe.values[row - 1 : row + 1] for probe in probes[: min(len(before), len(after))]]
        ).all()
        if min(row - start, end - row) >= _LASTING and is_short and have_moved(before, after):
            findings.warn("short-rows", COLUMNS_MOVED.format(len(before), len(after)))
            cuts.append(row)
    if not 1 < len(cuts) <= _MOST_SHIFTS:
        return list(channels)
    part = np.searchsorted(cuts, np.arange(missing.size), "right")
    pieces = [
        replace(probe, values=values, column=probe.column if number == 1 else None)
        for number in range(1, len(cuts) + 1)
        for probe in probes
        if np.isfinite(values := np.where(part == number, probe.values, np.nan)).any()
    ]
    return [*pieces, *(channel for channel in channels if not channel.is_temperature)]
