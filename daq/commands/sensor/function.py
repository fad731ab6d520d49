"""`sensor`: a probe's dynamics from steps, from a second probe or as given, and what follows from them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from daq.commands.sensor.old_fluid import Fluid, reconstruct
from daq.commands.sensor.old_pair import compare_probes
from daq.commands.sensor.old_signals import Signal, choose
from daq.commands.sensor.options import RECORD, SENSOR, STEPS
from daq.experiment import Source, gather
from daq.files.options import READING
from daq.files.reader import as_run
from daq.files.run import Run
from daq.options import as_flags, parse_options
from daq.report.document import Document
from daq.results.estimate import Estimate
from fitting.arrays import Values
from fitting.engine.propagation import propagate_each
from fitting.glossary import term
from fitting.methods.sensor.bead import Bead
from fitting.methods.sensor.plunges import Plunges, measure
from fitting.methods.sensor.response import Finding, as_quantity, known
from fitting.notices import InputError
from fitting.parameter import Parameter
from fitting.quantity import Quantity
from fitting.signals.steps import edges


@dataclass(frozen=True, kw_only=True, eq=False)
class SensorEstimate(Estimate):
    finding: Finding
    fluid: Fluid | None
    run: Run | None
    signal: Signal | None
    period: float | None
    flags: Sequence[str]
    system: str

    @property
    def plunges(self) -> Plunges | None:
        return self.finding if isinstance(self.finding, Plunges) else None

    def _json(self) -> Mapping[str, object]:
        plunges = self.plunges
        steps = [
            {
                "direction": step.direction,
                "initial": step.fit.values["initial"],
                "final": step.fit.values["final"],
                "settled": step.fit.settled,
                "parameters": step.parameters,
            }
            for step in (plunges.steps if plunges else ())
        ]
        return {
            **super()._json(),
            "order": 2 if self.model == "second-order" else 1,
            "probe": self.signal and self.signal.name,
            "steps": steps,
            "spread": plunges and plunges.spread,
            "directions": plunges.directions if plunges else {},
            "fluid": self.fluid,
            "simulated": bool(self.run and self.run.simulated),
        }

    def document(self) -> Document:
        from daq.commands.sensor.result import sensor_document

        return sensor_document(self)


def sensor(source: "Source | None" = None, /, **options: object) -> SensorEstimate:
    """Describe a probe from a data file, an experiment file or a `Run`, or from the options alone.

    >>> round(sensor(diameter="1mm", material="thermocouple", h=210).parameters["t99"].value, 2)
    9.94
    """
    data, typed = gather(source or "", options, SENSOR)
    given = parse_options(typed, SENSOR)
    bead = Bead.of(given)
    if "tau2" in given and "tau" not in given:
        raise InputError("--tau2 is the second of two time constants: give --tau too.")
    run = probe = fluid = None
    assumed: list[str] = []
    if data:
        run = as_run(data, **{option.name: typed[option.name] for option in READING if option.name in typed})
        signals, assumed = choose(run, given.get("probes", ()), given.get("trigger"))
        finding, probe = _from_record(run, signals, given)
        if finding.dynamics and (given.get("compensate") or not isinstance(finding, Plunges)):
            noise = given.get("noise", Quantity(0.0)).value
            fluid = reconstruct(probe.series, finding.dynamics, finding.doubt, noise)
            assumed.append(
                "Compensation takes the lag as constant and the noise as white, and rounds sudden changes."
            )
    else:
        finding = _from_options(given, bead)
    tau = finding.parameters.get("tau")
    sized = bead.findings(as_quantity(tau) if tau else None)
    return SensorEstimate(
        model=finding.model,
        parameters={**finding.parameters, **sized.parameters, **_wave_errors(finding, given.get("period"))},
        undetermined={**finding.undetermined, **sized.undetermined},
        rms=finding.rms,
        warnings=(*(run.warnings if run else ()), *finding.warnings, *sized.warnings),
        assumptions=(*assumed, *finding.assumptions, *sized.assumptions),
        finding=finding,
        fluid=fluid,
        run=run,
        signal=probe,
        period=given["period"].value if "period" in given else None,
        flags=as_flags(typed, SENSOR),
        system=given.get("units", "si"),
    )


def _from_record(run: Run, signals: Sequence[Signal], given: Mapping[str, Any]) -> tuple[Finding, Signal]:
    if "tau" not in given and not signals[1:]:
        order = None if given.get("order", "auto") == "auto" else int(given["order"])
        return measure(signals[0].series, order, _applied(run, given)), signals[0]
    if stray := [option.flag for option in STEPS if option.name in given]:
        raise InputError(
            f"{stray[0]} is for fitting the steps of one probe: leave it out, or --tau or a --probe."
        )
    if "tau" in given and signals[1:]:
        raise InputError("Two probes give their own time constants: leave out --tau, or one --probe.")
    return compare_probes(signals) if signals[1:] else (known(given["tau"], given.get("tau2")), signals[0])


def _from_options(given: Mapping[str, Any], bead: Bead) -> Finding:
    if stray := [option.flag for option in RECORD if option.name in given]:
        raise InputError(f"{stray[0]} is for a recording: name its file after `sensor`.")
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
        channel = run.channel(given["trigger"])
        if not (
            found := edges(run.time[np.isfinite(channel.values)], channel.values[np.isfinite(channel.values)])
        ):
            raise InputError(f"{channel.name} never jumps: choose another --trigger, or give --start.")
        return found
    return [
        Quantity(each.time) for each in run.events if each.kind == "mark" and "plunge" in each.text.casefold()
    ]


def _wave_errors(finding: Finding, period: Quantity | None) -> dict[str, Parameter]:
    if period is None or (dynamics := finding.dynamics) is None:
        return {}

    def errors(values: Values) -> Values:
        # A probe slower by some factor sees a wave as quicker by that factor.
        frequency = values["lag"] / values["period"]
        phase = float(dynamics.phase_lag(frequency))
        delay = phase / (2 * math.pi) * values["period"]
        return {"amplitude_ratio": float(dynamics.gain(frequency)), "phase_lag": phase, "delay": delay}

    return propagate_each(
        errors, {"period": period, "lag": Quantity(1.0, finding.doubt)}, lambda name: term(name).unit
    )
