"""A run and its options, read and checked, ready for any model."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from daq.case.describe import Case, describe
from daq.case.probes import Probe, find_probes, temperatures
from daq.experiment import Source, gather
from daq.files.options import READING
from daq.files.reader import as_run
from daq.files.run import Run
from daq.files.window import UNIX_TIMES, on_axis, run_with
from daq.options import Option, as_flags, parse_options
from fitting.engine.problem import Series
from fitting.methods.transient.setup import Setup
from fitting.models.history import History
from fitting.models.model import Transient
from fitting.notices import InputError
from fitting.quantity import Quantity
from fitting.signals import readings
from fitting.signals.binning import condense
from fitting.signals.outline import is_flat

_AMBIENT_POINTS = 1500


@dataclass(frozen=True, eq=False)
class Inputs:
    run: Run
    options: Mapping[str, Any]  # parsed
    flags: Sequence[str]  # the same, as words for the command line
    case: Case
    probes: tuple[Probe, ...]
    ambient: Series | None
    assumptions: tuple[str, ...]
    zero: float  # taken off a time axis of Unix times, which are too large to fit with

    def time(self, name: str) -> Quantity:
        """Return an option that is a moment, on the time axis that is fitted."""
        moment = self.options[name]
        shift = self.zero if moment.value > UNIX_TIMES else 0.0
        return Quantity(on_axis(self.run, moment.value - shift), moment.uncertainty)

    @property
    def system(self) -> str:
        """The units that people are shown: "si" or "us"."""
        return self.options.get("units", "si")

    @property
    def lengths(self) -> dict[str, Quantity]:
        return {name: length for probe in self.probes for name, length in probe.lengths.items()}

    def setup(self, model: Transient, given: Mapping[str, Quantity]) -> Setup:
        timing = {name: self.time(name) for name in ("start", "lag") if name in self.options}
        marks = [
            each.time for each in self.run.events if each.kind == "mark" and "plunge" in each.text.casefold()
        ]
        setup = Setup(
            model,
            tuple(probe.clean for probe in self.probes),
            tuple(probe.position for probe in self.probes),
            {**given, **self.lengths, **timing},
            self._history,
            plunge=marks[-1] - self.zero if marks else None,
            find_start="start" in self.options.get("measures", ()),
        )
        if "start" in timing and timing["start"].value >= setup.span[1]:
            raise InputError(
                f"--start is {timing['start'].value:g} s, and the readings end at {setup.span[1]:g} s: "
                "give an earlier time on the run's clock, or leave it out."
            )
        if self._history and "ambient" not in model.needs:
            raise InputError("This surface feels no ambient: leave out --ambient-column.")
        return setup

    def require_change(self) -> None:
        if all(is_flat(probe.clean.values) for probe in self.probes):
            probe = self.probes[0]
            raise InputError(
                f"{probe.name} stays at {np.median(probe.series.values):.4g} °C, so there is nothing to fit: "
                "choose another column with --probe, or record while the temperature changes."
            )

    @cached_property
    def _history(self) -> History | None:
        if self.ambient is None:
            return None
        bins = condense(self.ambient, _AMBIENT_POINTS, None)
        return History(bins.time, bins.values)


def read_inputs(
    source: Source,
    given: Mapping[str, object],
    declared: Sequence[Option],
    also_stored: Sequence[Option] = (),
) -> Inputs:
    data, typed = gather(source, given, declared, also_stored)
    options = parse_options(typed, declared)
    case = describe(options)
    if "ambient_column" in options and "ambient" in case.given:
        raise InputError("--ambient and --ambient-column both give the surroundings: keep one.")
    reading = {option.name: typed[option.name] for option in READING if option.name in typed}
    if isinstance(data, Run) and given.get("experiment"):
        # How the experiment's own file is read does not concern a run that has been read already.
        reading = {name: value for name, value in reading.items() if name in ("from", "to")}
    run = as_run(data, **reading)
    if not run.time.size:
        raise InputError("The run has no readings: record some, or check the file with `thermodaq inspect`.")
    zero = float(run.time[0]) if run.time[0] > UNIX_TIMES else 0.0
    run = run_with(run, time=run.time - zero) if zero else run
    channel = run.channel(options["ambient_column"]) if "ambient_column" in options else None
    ambient = temperatures(run, channel) if channel else None
    ambient = ambient and ambient.where(~readings.spikes(ambient.values))
    probes, assumed = find_probes(run, case, options.get("probes", ()), channel)
    return Inputs(run, options, as_flags(typed, declared), case, probes, ambient, tuple(assumed), zero)
