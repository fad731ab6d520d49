"""A run and its options, read and checked, ready for any model."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from daq.case.describe import can_freeze, describe
from daq.case.logs import COLUMNS, Logs, read_logs
from daq.case.probes import Probe, accuracy_of, find_probes, named_ambients, plunge_marks
from daq.case.request import Request
from daq.files.entries import Channel
from daq.files.run import Run, counted_from, whole
from daq.files.window import UNIX_TIMES, on_axis
from daq.units import unit_label
from fitting.glossary import term
from fitting.methods.flaws import Knowledge
from fitting.methods.transient.setup import Setup
from fitting.models.bodies import Position
from fitting.models.case import Case
from fitting.models.model import Model
from fitting.notices import InputError, Notice, number
from fitting.quantity import Quantity
from fitting.signals.outline import is_flat
from fitting.signals.readings import change
from fitting.signals.series import Series

_UNSTEADY = 0.25  # of the body's change
_NEAR_FREEZING = 1.0  # K, which a probe may be off by


@dataclass(frozen=True, eq=False)
class Inputs:
    run: Run
    options: Mapping[str, Any]  # parsed
    flags: Sequence[str]  # the same, as words for the command line
    system: str  # the units that people are shown
    case: Case
    probes: tuple[Probe, ...]
    logs: Logs
    assumptions: tuple[str, ...]
    zero: float  # taken off a time axis of Unix times, which are too large to fit with

    @property
    def ambient(self) -> Series | None:
        return self.logs.series.get("ambient")

    @property
    def warnings(self) -> tuple[Notice, ...]:
        """Those of the file, the description and the logged inputs."""
        times = [each.time[end] for each in self.series for end in (0, -1)]
        return (*self.run.warnings, *self.case.warnings, *self.logs.warnings(min(times), max(times)))

    def time(self, name: str) -> Quantity:
        """Return an option that is a moment, on the time axis that is fitted."""
        moment = self.options[name]
        shift = self.zero if moment.value > UNIX_TIMES else 0.0
        return moment._with(value=on_axis(self.run, moment.value - shift))

    @property
    def lengths(self) -> dict[str, Quantity]:
        return {name: length for probe in self.probes for name, length in probe.lengths.items()}

    @property
    def timing(self) -> dict[str, Quantity]:
        return {name: self.time(name) for name in ("start", "lag") if name in self.options}

    @property
    def series(self) -> tuple[Series, ...]:
        return tuple(probe.clean for probe in self.probes)

    @property
    def positions(self) -> tuple[Position, ...]:
        return tuple(probe.position for probe in self.probes)

    def material_note(self, fitted: Case) -> list[str]:
        taken = [
            f"{term(name).label} {number(fitted.values[name])} {unit_label(term(name).unit)}"
            for name in fitted.from_material
        ]
        if not (taken and fitted.substance):
            return []
        spread = (
            "On an ideal rig that counts as exact, though samples differ."
            if fitted.ideal
            else "The intervals allow for how samples differ. Your own values, like --density 980+-1%, narrow them."
        )
        return [f"From the table for {fitted.substance.name}: {', '.join(taken)}. {spread}"]

    def knowledge(self, fitted: Case) -> Knowledge | None:
        """Return what is known of the rig, or None if it is said to be ideal."""
        if fitted.ideal:
            return None
        probes = {probe.name: accuracy_of(self.run, probe.name) for probe in self.probes}
        return Knowledge(
            fitted.doubted, probes, accuracy_of(self.run, self.ambient.name if self.ambient else "")
        )

    def setup(self, model: Model, given: Mapping[str, Quantity]) -> Setup:
        timing, marks = self.timing, plunge_marks(self.run)
        if self.logs.series.keys() - {"ambient"}:
            # The log of a drive tells when things happen.
            timing.setdefault("start", Quantity(float(whole(self.run).time[0]), exact=True))
        setup = Setup(
            model,
            self.series,
            self.positions,
            {**given, **self.lengths, **timing},
            self.logs.histories.get("ambient"),
            plunge=marks[-1] - self.zero if marks else None,
            find_start="start" in self.options.get("measures", ()),
        )
        if "start" in timing and timing["start"].value >= setup.span[1]:
            raise InputError(
                f"--start is {timing['start'].value:g} s, and the readings end at {setup.span[1]:g} s: "
                "give an earlier time on the run's clock, or leave it out."
            )
        if self.ambient and not (model.follows_ambient and "ambient" in model.needs):
            cause = (
                "This surface feels no ambient"
                if model.follows_ambient
                else f"The {model.name} model follows no logged ambient"
            )
            raise InputError(f"{cause}: leave out --ambient-column.")
        return setup

    def require_change(self) -> None:
        if all(is_flat(probe.clean.values) for probe in self.probes):
            probe = self.probes[0]
            raise InputError(
                f"{probe.name} stays at {np.median(probe.series.values):.4g} °C, so there is nothing to fit: "
                "choose another column with --probe, or record while the temperature changes."
            )


def read_inputs(request: Request, may_freeze: bool = True) -> Inputs:
    options, case = request.options, describe(request.options)
    run = request.read()
    if not run.time.size:
        raise InputError("The run has no readings: record some, or check the file with `thermodaq inspect`.")
    zero = first if (first := float(whole(run).time[0])) > UNIX_TIMES else 0.0
    run = counted_from(run, zero) if zero else run
    driving = [run.channel(options[name]).name for name in COLUMNS if name in options]
    # A flux plate has its own probe beside it.
    usual = "surface" if "flux_column" in options else "center"
    probes, assumed = find_probes(run, case, options.get("probes", ()), driving, options.get("model"), usual)
    if not driving and (channel := _changing_ambient(whole(run), case, probes, options)):
        options = {**options, "ambient_column": channel.name}
        assumed.append(
            f"{channel.name} is taken as the ambient. Say otherwise with --ambient or --ambient-column."
        )
    logs = read_logs(run, options)
    options = {**options, "logs": logs}
    if may_freeze and _is_frozen(case, probes, options):
        options["freezes"] = True
    notes = (*assumed, *logs.assumptions)
    return Inputs(run, options, request.flags, request.system, describe(options), probes, logs, notes, zero)


def _is_frozen(case: Case, probes: Sequence[Probe], options: Mapping[str, Any]) -> bool:
    """Whether the readings of a food go below its freezing point, or down to it in colder surroundings."""
    if not can_freeze(case, options) or (point := case.freezing_point) is None:
        return False
    lowest = min(float(np.quantile(each.clean.values, 0.02)) for each in probes)
    return (
        lowest < point + _NEAR_FREEZING
        and min(lowest, case.values.get("ambient", lowest)) < point - _NEAR_FREEZING
    )


def _changing_ambient(
    run: Run, case: Case, probes: Sequence[Probe], options: Mapping[str, Any]
) -> Channel | None:
    """Return the one column that is named like the surroundings, if it changes too much to pass for steady."""
    model, used = options.get("model"), {probe.name for probe in probes}
    described = (
        {"probes", "period", "stages"} & options.keys()
        or "ambient" in case.given
        or case.boundary != "convection"
    )
    found = [each for each in named_ambients(run) if each.name not in used]
    if described or (model and not (model.follows_ambient and model.shaped)) or len(found) != 1:
        return None
    return (
        found[0]
        if change(found[0].values) > _UNSTEADY * max(change(each.clean.values) for each in probes)
        else None
    )
