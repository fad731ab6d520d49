"""Columns that drive the body: an ambient, a surface's temperature, a flux or a heater."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from daq.case.faces import back_boundary, logged_at_back
from daq.case.probes import temperatures
from daq.files.entries import Channel
from daq.files.reader import read
from daq.files.run import Run, whole
from daq.options import flag_of
from daq.units import from_si, to_si
from fitting.glossary import term
from fitting.models.history import History
from fitting.notices import InputError, Notice, number
from fitting.signals.binning import as_history
from fitting.signals.gaps import Steps
from fitting.signals.series import Series

COLUMNS = ("ambient_column", "surface_column", "flux_column", "power_column", "back_column")


@dataclass(frozen=True, eq=False)
class Logs:
    """`series` are by the name of the value that each stands for. A `power` is in its column's own unit."""

    series: Mapping[str, Series] = field(default_factory=dict)
    rows: np.ndarray = field(default_factory=lambda: np.empty(0))
    watts: float | None = None
    bare_power: bool = False  # whether the power's column names no unit
    assumptions: tuple[str, ...] = ()
    histories: Mapping[str, History] = field(default_factory=dict)

    def warnings(self, first: float, last: float) -> Iterator[Notice]:
        """Report where, between these times, a log has no readings."""
        for series in self.series.values():
            steps, time = Steps(series.time, self.rows), series.time
            slack = 1.5 * float(np.median(np.diff(time))) if steps.regular else 0.0
            gaps = [
                (time[at], time[at + 1], "a straight line is taken across it")
                for at in np.flatnonzero(steps.gaps)
            ]
            gaps += [(first, time[0], "its first value is taken")] * bool(time[0] > first + slack)
            gaps += [(time[-1], last, "its last value is taken")] * bool(
                time[-1] < last - slack - 1e-9 * last
            )
            if gaps := [each for each in gaps if each[0] < last and each[1] > first]:
                begins, ends, filled = max(gaps, key=lambda each: each[1] - each[0])
                more = f" It has {len(gaps) - 1} shorter gap{'s' * (len(gaps) > 2)} too." * (len(gaps) > 1)
                yield Notice(
                    "input-gap",
                    f"The input {series.name} has a gap from {number(begins, 6)} to {number(ends, 6)} s, "
                    f"where {filled}.{more} If it did something else then, the results are wrong from there on: "
                    "fill the gap, or keep to the times that were logged.",
                )


def read_logs(run: Run, options: Mapping[str, Any]) -> Logs:
    """Return the inputs that the options name, on the run's clock. They go on through what is excluded."""
    run = whole(run)
    series: dict[str, Series] = {}
    watts, bare, notes = None, False, []
    for option in (each for each in COLUMNS if each in options):
        channel = run.channel(options[option])
        if channel.is_temperature and "unit" in options and option in ("flux_column", "power_column"):
            channel = replace(channel, assumed_unit=options["unit"])
        if channel.name in (each.name for each in series.values()):
            raise InputError(
                f"The column {channel.name!r} is used twice: give each input a column of its own."
            )
        name = _stands_for(option, channel, options)
        if term(name).unit == "C":
            series[name] = temperatures(run, channel).clean
            continue
        factor = _factor(channel, "power" if name == "power" else "heat flux")
        if name == "power":
            watts, bare, factor = factor, not _unit(channel), 1.0
        elif factor is None and not _unit(channel):
            factor = 1.0
            notes.append(f"{channel.name} has no unit, and is taken to be in W/m².")
        elif factor is None:
            raise InputError(
                f"{channel.name!r} is in {_unit(channel)}, not a heat flux: choose another column for "
                f"{flag_of(option)}, or give it as --power-column, which takes any unit."
            )
        series[name] = _as_written(run, channel, factor)
    histories = {name: as_history(each) for name, each in series.items()}
    return Logs(series, run.time, watts, bare, tuple(notes), histories)


def with_inputs(options: Mapping[str, Any]) -> dict[str, Any]:
    """Return a prediction's options with the `logs` of its file of inputs."""
    named = [flag_of(each) for each in COLUMNS if each in options]
    if "inputs" not in options:
        if named:
            raise InputError(f"{named[0]} names a column of a file: give that file as --inputs.")
        return dict(options)
    if not named:
        raise InputError(
            "--inputs needs to know what its columns are: name one with --ambient-column, --surface-column, "
            "--flux-column, --power-column or --back-column."
        )
    return {**options, "logs": read_logs(read(options["inputs"]), options)}


def _stands_for(option: str, channel: Channel, options: Mapping[str, Any]) -> str:
    if option == "back_column":
        return logged_at_back(back_boundary(options, _factor(channel, "heat flux") is not None))
    if option == "surface_column":
        # Only a rod can have both a held end and a fluid around it.
        return "surface_temperature" if options.get("shape") == "rod" else "ambient"
    return option.removesuffix("_column")


def _unit(channel: Channel) -> str:
    """Return a column's unit. The file reader knows only common ones, and leaves any other in the name."""
    in_name = re.search(r"[(\[](.+)[)\]]$", channel.name.strip())
    return channel.unit if channel.unit and not channel.assumed_unit else in_name[1] if in_name else ""


def _factor(channel: Channel, kind: str) -> float | None:
    """Return the SI size of a column's unit, if it is one of this kind."""
    with suppress(InputError):
        return to_si(1.0, kind, _unit(channel)) if _unit(channel) else None
    return None


def _as_written(run: Run, channel: Channel, factor: float) -> Series:
    """Return a drive's readings. A lone jump is no fault in one, and bare numbers were not temperatures."""
    values = (
        from_si(channel.values, "temperature", channel.assumed_unit)
        if channel.assumed_unit
        else channel.values
    )
    if not channel.count:
        raise InputError(f"{channel.name!r} has no valid reading: choose another column.")
    return Series(channel.name, run.time, values * factor).where(np.isfinite(values))
