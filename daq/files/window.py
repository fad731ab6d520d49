"""The part of a run between --from and --to."""

import math
from collections.abc import Mapping
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from typing import Any

import numpy as np

from daq.files.assembly import CLOCK
from daq.files.cells import Cells, Kind, kind_of, parse_cells
from daq.files.run import Run, run_with
from daq.files.timing.dates import DAY, ORDERS, date_seconds
from daq.units import parse_quantity
from fitting.notices import InputError

UNIX_TIMES = 1e8  # seconds; a later time is a date


def within(run: Run, options: Mapping[str, Any]) -> Run:
    """Return the readings and events between the options `from` and `to`, on the same time axis."""
    if ("from" not in options and "to" not in options) or not run.time.size:
        return run
    start = moment_of(run, options, "from") if "from" in options else -math.inf
    end = moment_of(run, options, "to") if "to" in options else math.inf
    # The margin keeps a row whose time differs from the limit only by rounding.
    rows = slice(np.searchsorted(run.time, start - 1e-9), np.searchsorted(run.time, end + 1e-9, "right"))
    if not run.time[rows].size:
        asked = " ".join(f"--{name} {options[name]}" for name in ("from", "to") if name in options)
        raise InputError(
            f"{asked} leaves no readings: the run lasts from {run.time[0]:g} s to {run.time[-1]:g} s."
        )
    return run_with(
        run,
        time=run.time[rows],
        channels=[replace(channel, values=channel.values[rows]) for channel in run.channels],
        events=[event for event in run.events if start <= event.time <= end],
    )


def on_axis(run: Run, moment: float) -> float:
    """Return a moment on the run's time axis. A Unix time is moved onto one that counts from the first row."""
    if moment > UNIX_TIMES and run.started and run.time[0] < UNIX_TIMES:
        return moment - run.started.replace(tzinfo=run.started.tzinfo or UTC).timestamp()
    return moment


def moment_of(run: Run, options: Mapping[str, Any], name: str, label: str = "") -> float:
    """Return an option that is a time, a time of day or a date, on the run's time axis."""
    text, label = " ".join(str(options[name]).split()), label or f"--{name}"
    if kind_of(text) is not Kind.STAMP:
        return on_axis(run, parse_quantity(text, "time", label).value)
    stamp = parse_cells([text])
    if "date" in stamp:
        if run.started is None:
            raise InputError(f"{label} {text} is a date, and the file has none: give a time such as 90s.")
        return _since_start(stamp, run, run.started, options.get("date_order"), f"{label} {text}")
    zero = run.started.time().isoformat() if run.started else run.metadata.get(CLOCK, "")
    if math.isnan(midnight := -parse_cells([zero])["clock"][0]):
        return float(stamp["pair" if "pair" in stamp else "clock"][0])
    # A time of day means its first occurrence in the run, or else the nearer one outside it.
    moment = midnight + float(stamp["pair"][0] * 60 if "pair" in stamp else stamp["clock"][0])
    moment = _elapsed(run.started, moment + DAY * math.ceil((run.time[0] - moment) / DAY))
    if name == "to" and "from" in options and moment < moment_of(run, options, "from") <= run.time[-1]:
        return (
            moment + DAY * math.ceil((moment_of(run, options, "from") - moment) / DAY)
            if run.duration > DAY
            else moment
        )
    return moment - DAY if moment - run.time[-1] > run.time[0] - (moment - DAY) else moment


def _since_start(stamp: Cells, run: Run, started: datetime, order: str | None, asked: str) -> float:
    zero = started.replace(tzinfo=UTC).timestamp()
    if "offset" in stamp and started.tzinfo:
        zero = started.timestamp() + stamp["offset"][0]
    clock = np.nan_to_num(stamp["clock"][0])
    moments = {
        float(date_seconds(stamp["date"], name)[0] + clock - zero) for name in ([order] if order else ORDERS)
    }
    if "offset" not in stamp:
        moments = {_elapsed(started, moment) for moment in moments}
    if not (possible := [moment for moment in moments if not math.isnan(moment)]):
        raise InputError(f"{asked} is not a date: write it like 2024-01-31 12:00.")
    distances = sorted((max(run.time[0] - moment, moment - run.time[-1], 0), moment) for moment in possible)
    if distances[1:] and distances[1][0] == 0:
        raise InputError(f"{asked} could be day first or month first: write it like 2024-01-31 12:00.")
    return distances[0][1]


def _elapsed(started: datetime | None, by_the_clock: float) -> float:
    """Return the seconds that pass while the wall clock moves by so many: an hour fewer into summer time."""
    if not (started and started.tzinfo and abs(by_the_clock) < UNIX_TIMES):
        return by_the_clock
    return (started + timedelta(seconds=by_the_clock)).timestamp() - started.timestamp()
