"""`sensor`: a probe's dynamics from steps, from a second probe or as given, and what follows from them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from daq.case.describe import parse_material
from daq.case.probes import Signal, changes_most, plunge_marks, signal
from daq.case.request import read_request
from daq.commands.sensor.options import RECORD, SENSOR, STEPS
from daq.commands.sensor.result import SensorEstimate
from daq.files.run import Run, Source, whole
from daq.keywords import takes
from daq.options import is_ideal, refuse
from daq.results import left_out
from drivers.messages import is_cold_junction
from fitting.engine.intervals import with_overall
from fitting.methods.finding import Finding
from fitting.methods.sensor.bead import Bead
from fitting.methods.sensor.compensation import compensate
from fitting.methods.sensor.pair import compare_probes
from fitting.methods.sensor.plunges import Plunges, measure
from fitting.methods.sensor.response import Response, known
from fitting.models.bodies import SHAPELESS
from fitting.models.case import MATERIAL_PROPERTIES, Case, properties_of
from fitting.notices import InputError, Notice
from fitting.parameter import Parameter, as_quantity
from fitting.quantity import Quantity
from fitting.signals.outline import moves
from fitting.signals.steps import edges


@takes(SENSOR)
def sensor(source: Source | None = None, /, **options: object) -> SensorEstimate:
    """Describe a probe from a file, a `Run` or a pandas table, or from the options alone.

    >>> round(sensor(diameter="1mm", material="thermocouple", h=210).parameters["t99"].value, 2)
    9.94
    """
    request = read_request(source, options, SENSOR)
    given, bead = request.options, _bead(request.options)
    if "tau2" in given and "tau" not in given:
        raise InputError("--tau2 is the second of two time constants: give --tau too.")
    run = probe = fluid = None
    assumed: list[str] = []
    signals: list[Signal] = []
    if request.data is not None:
        run = request.read()
        signals, assumed = _choose(run, given.get("probes", ()), given.get("trigger"))
        finding, probe = _from_record(run, signals, given)
        if finding.dynamics and (given.get("compensate") or not isinstance(finding, Plunges)):
            noise = given.get("noise", Quantity(0.0)).value
            fluid = compensate(probe.clean, finding.dynamics, finding.doubt.uncertainty, noise)
            assumed.append(
                "Compensation takes the lag as constant and the noise as white, and rounds sudden changes."
            )
    else:
        finding = _from_options(given, bead)
    sized, parameters = _following(finding, bead, given)
    if not is_ideal(given):
        real = _bead(given, doubted=True)
        wider = _following(finding.overall if run else _from_options(given, real), real, given)[1]
        measured = finding.parameters if run else {}
        parameters = {
            name: each if name in measured else with_overall(each, wider[name])
            for name, each in parameters.items()
        }
    return SensorEstimate(
        model=finding.model,
        parameters=parameters,
        undetermined={**finding.undetermined, **sized.undetermined},
        rms=finding.rms,
        warnings=(
            *(run.warnings if run else ()),
            *left_out.pinned(signals, request.system),
            *left_out.held(signals),
            *_nonlinear(probe),
            *finding.warnings,
            *sized.warnings,
        ),
        assumptions=(*assumed, *finding.assumptions, *sized.assumptions),
        finding=finding,
        fluid=fluid,
        run=run,
        signal=probe,
        period=given["period"].value if "period" in given else None,
        flags=request.flags,
        system=request.system,
    )


def _following(
    finding: Response, bead: Bead, given: Mapping[str, Any]
) -> tuple[Finding, dict[str, Parameter]]:
    """Return what the bead's size adds to a response, and every parameter."""
    tau = finding.parameters.get("tau")
    sized = bead.findings(as_quantity(tau) if tau else None)
    return sized, {**finding.parameters, **sized.parameters, **finding.at_period(given.get("period"))}


def _nonlinear(probe: Signal | None) -> list[Notice]:
    if not (probe and re.fullmatch(r"[kKM]? ?([oO]hms?|OHMS?|Ω|Ω)", probe.unit)):
        return []
    message = (
        f"{probe.name} is a resistance, and a thermistor's is far from linear in temperature, which makes these "
        "times wrong. Convert it, as with --sensor ntc:10k:3950 or --sensor pt100."
    )
    return [Notice("not-linear", message)]


def _from_record(run: Run, signals: Sequence[Signal], given: Mapping[str, Any]) -> tuple[Response, Signal]:
    if "tau" not in given and not signals[1:]:
        order = None if given.get("order", "auto") == "auto" else int(given["order"])
        return measure(signals[0].clean, order, _applied(run, given), is_ideal(given)), signals[0]
    refuse(given, STEPS, "{} is for fitting the steps of one probe: leave it out, or --tau or a --probe.")
    if "tau" in given and signals[1:]:
        raise InputError("Two probes give their own time constants: leave out --tau, or one --probe.")
    if not signals[1:]:
        return known(given["tau"], given.get("tau2")), signals[0]
    first, second = signals
    if first.unit != second.unit:
        raise InputError(
            f"{first.name} and {second.name} differ in unit: convert them with `thermodaq convert`."
        )
    stretch = _unbroken(run)
    response, quicker = compare_probes(first.clean.between(*stretch), second.clean.between(*stretch))
    if stretch != (run.time[0], run.time[-1]):
        said = (
            "Two probes are compared over an unbroken stretch, so the longest that --exclude leaves is used: "
            f"from {stretch[0]:.13g} s to {stretch[1]:.13g} s."
        )
        response = replace(response, assumptions=(*response.assumptions, said))
    return response, signals[quicker]


def _unbroken(run: Run) -> tuple[float, float]:
    """Return the longest stretch with nothing excluded. What the fluid did in a gap lingers in both probes."""
    cuts = np.searchsorted(run.time, np.setdiff1d(whole(run).time, run.time))
    longest = max(np.split(run.time, np.unique(cuts)), key=len)
    return float(longest[0]), float(longest[-1])


def _bead(options: Mapping[str, Any], doubted: bool = False) -> Bead:
    substance = parse_material(options["material"]) if "material" in options else None
    tabled = properties_of(substance)
    typed = {name: options[name] for name in (*MATERIAL_PROPERTIES, "diameter", "h") if name in options}
    case = Case(SHAPELESS, tabled | typed, tabled, substance=substance)
    return Bead(
        options.get("shape", "sphere"), case.doubted if doubted else case.given, options.get("target_tau")
    )


def _from_options(given: Mapping[str, Any], bead: Bead) -> Response:
    refuse(given, RECORD, "{} is for a recording: name its file after `sensor`.")
    tau = given.get("tau") or bead.predicted_tau() or bead.target
    if tau is None:
        raise InputError(
            "There is nothing to go on: name a recording, or give --tau, or --diameter with --material and "
            "--h."
        )
    return known(tau, given.get("tau2"))


def _applied(run: Run, given: Mapping[str, Any]) -> list[Quantity]:
    """Return when steps were made: as typed, as a trigger column shows, or as marked while recording."""
    if "starts" in given:
        return list(given["starts"])
    if "trigger" in given:
        run = whole(run)
        switch = signal(run, run.channel(given["trigger"])).series
        if not (found := edges(switch.time, switch.values)):
            raise InputError(f"{switch.name} never jumps: choose another --trigger, or give --start.")
        return found
    return [Quantity(time) for time in plunge_marks(run)]


def _choose(run: Run, columns: Sequence[str], trigger: str | None) -> tuple[list[Signal], list[str]]:
    """Return the probes named, or else the channel that changes most, and what was assumed."""
    channels = [run.channel(column) for column in columns]
    if len(channels) > 2 or len(set(channels)) < len(channels):
        raise InputError("--probe takes one column, or two different ones for two probes in one flow.")
    chosen = [signal(run, channel) for channel in channels]
    for each in chosen:
        if not moves(each.clean.values):
            raise InputError(
                f"{each.name} does not change beyond its noise in {each.clean.time.size} valid readings: "
                "choose another column with --probe, or record while the probe is plunged."
            )
    if chosen:
        return chosen, []
    switch = run.channel(trigger) if trigger else None
    usable = [each for each in run.channels if each is not switch and not is_cold_junction(each.name)]
    for group in ([each for each in usable if each.is_temperature], usable):
        moving = {each: found for each in group if moves((found := signal(run, each)).clean.values)}
        if moving:
            best = changes_most(list(moving))
            said = f"{best.name} changes most and is used. Choose with --probe."
            return [moving[best]], [said] if len(moving) > 1 else []
    raise InputError(
        "No column changes beyond its noise: record while the probe is plunged, or check the file with "
        "`thermodaq inspect`."
    )
