"""A fit of a transient model, with what follows from it: a prediction of the rest, and h by interval."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from daq.case.describe import Case
from daq.case.inputs import Inputs
from daq.commands.fit.old_estimate import FitEstimate
from daq.commands.fit.overlay import TRIVIAL_MISS, Agreement
from daq.report.document import Document
from daq.results.plausibility import plausibility
from fitting.arrays import Array
from fitting.methods.transient import heat_balance as intervals
from fitting.methods.transient.choice import fit_case, material_note, model_warnings
from fitting.methods.transient.fit import Fit
from fitting.methods.transient.selection import Choice
from fitting.notices import InputError, Notice
from fitting.parameter import Parameter
from fitting.signals.outline import longest_leg

_MOST_OUTSIDE = 0.25  # of the predicted readings; nominally 5 %, but they err together


@dataclass(frozen=True)
class Holdout:
    """How the readings after `--fit-until` bear out the prediction."""

    agreement: Agreement
    inside_band: float | None
    holds: bool


@dataclass(frozen=True, kw_only=True, eq=False)
class TransientEstimate(FitEstimate):
    case: Case
    choice: Choice
    end: float  # of the rise or fall that the model describes
    holdout: Holdout | None = None
    h_intervals: tuple[intervals.Interval, ...] = ()

    def curve(self, index: int, time: Array) -> Array:
        return self.solution.optimum.curve(index, time)

    def band(self, index: int, time: Array) -> Array | None:
        return self.solution.optimum.band(index, time, of_reading=True)

    @property
    def window(self) -> tuple[float, float]:
        return self.choice.fit.setup.span

    @property
    def drawn(self) -> tuple[float, float]:
        first, last = self.window
        from_start = self.model != "one-term" and not {"start", "initial"} & self.undetermined.keys()
        return min(first, self.solution.optimum.values["start"]) if from_start else first, max(last, self.end)

    def document(self) -> Document:
        from daq.commands.fit.sections import transient_document

        return transient_document(self)

    def _json(self) -> Mapping[str, object]:
        compared = [
            {
                "model": each.setup.model.name,
                "rms": each.first_optimum.rms,
                "h": each.first_optimum.values.get("h"),
            }
            for each in self.choice.compared
        ]
        content = {
            **super()._json(),
            "selection": {"reason": self.choice.reason or None, "compared": compared},
        }
        if self.holdout:
            held = self.holdout
            content["holdout"] = {
                **vars(held.agreement),
                "inside_band": held.inside_band,
                "holds": held.holds,
            }
        if self.h_intervals:
            content["h_intervals"] = self.h_intervals
            content["h_mean"] = intervals.mean_h(self.h_intervals)
        return content


def fit_transient(inputs: Inputs) -> TransientEstimate:
    (first, end), turned = _one_leg(inputs)
    until = inputs.time("fit_until").value if "fit_until" in inputs.options else math.inf
    case, choice = fit_case(inputs, (first, min(end, until)))
    fit, solution = choice.fit, choice.fit.solution
    _require_signal(fit)
    found = {name: value for name, value in solution.optimum.values.items() if name not in fit.undetermined}
    plausible = plausibility(case, found, inputs.system)
    estimate = TransientEstimate(
        model=fit.setup.model.name,
        parameters={
            name: _moved(each, inputs.zero) if name == "start" else each
            for name, each in solution.parameters.items()
        },
        undetermined=fit.undetermined,
        rms=solution.optimum.rms,
        warnings=(
            *inputs.run.warnings,
            *case.warnings,
            *turned,
            *model_warnings(case, fit.warnings),
            *plausible.warnings,
        ),
        assumptions=(*inputs.assumptions, *material_note(inputs, case), *fit.assumptions),
        inputs=inputs,
        solution=solution,
        plausibility=plausible,
        case=case,
        choice=choice,
        end=end,
        h_intervals=_h_intervals(inputs, fit),
    )
    return _with_holdout(estimate, until) if until < math.inf else estimate


def _one_leg(inputs: Inputs) -> tuple[tuple[float, float], list[Notice]]:
    """Return the part of the run to fit: all of it, unless it turns back in a way that the model cannot."""
    cleaned = [probe.clean for probe in inputs.probes]
    whole = (-math.inf, max(float(each.time[-1]) for each in cleaned))
    if inputs.ambient or inputs.case.stages or inputs.case.boundary == "pulse":
        return whole, []
    lead = max(cleaned, key=lambda each: np.ptp(each.values))
    start = inputs.time("start").value if "start" in inputs.options else None
    if (leg := longest_leg(lead, start)) is None:
        return whole, []
    message = (
        f"{lead.name} both rises and falls, and one step in the surroundings cannot do that. Only the part from "
        f"{leg[0]:.5g} s to {leg[1]:.5g} s was fitted. Choose a part with --from and --to, or give --ambient-column."
    )
    return leg, [Notice("several-steps", message)]


def _require_signal(fit: Fit) -> None:
    optimum = fit.optimum
    if fit.setup.dense and not fit.setup.ambient and optimum.swing < 1.5 * optimum.rms:
        raise InputError(
            f"{fit.setup.series[0].name} wanders without rising or falling to a new temperature, so there is "
            "nothing to fit: choose another column with --probe, or one step with --from and --to."
        )


def _moved(parameter: Parameter, by: float) -> Parameter:
    interval = parameter.interval and (parameter.interval[0] + by, parameter.interval[1] + by)
    return replace(parameter, value=parameter.value + by, interval=interval)


def _h_intervals(inputs: Inputs, fit: Fit) -> tuple[intervals.Interval, ...]:
    """Return h by interval where it is asked for, and between the readings of a short table."""
    possible = intervals.has_heat_balance(fit) and "h" in fit.solution.parameters
    start, (first, last) = fit.optimum.values["start"], fit.setup.span
    if "h_every" in inputs.options:
        every, first = inputs.options["h_every"].value, max(start, first)
        count = math.floor((last - first) / every + 1e-6)
        if not 1 <= count <= intervals.MOST_INTERVALS:
            raise InputError(
                f"--h-every cuts these {last - first:.4g} s into {count} intervals: "
                f"give a length that makes from 1 to {intervals.MOST_INTERVALS}."
            )
        edges = first + every * np.arange(count + 1)
    else:
        edges = np.unique(fit.setup.series[0].time)
        edges = edges[edges >= start]
        if fit.setup.dense or edges.size < 4:
            return ()
    return tuple(intervals.h_by_interval(fit, edges)) if possible else ()


def _with_holdout(estimate: TransientEstimate, until: float) -> TransientEstimate:
    residuals, inside = [], []
    for index in range(len(estimate.inputs.probes)):
        time, measured, predicted = estimate.covered(index)
        if (later := time > until).any():
            residuals.append((measured - predicted)[later])
            if (band := estimate.band(index, time[later])) is not None:
                inside.append(np.abs(residuals[-1]) <= band)
    if not residuals:
        raise InputError(
            f"No reading comes after {until:g} s, so there is none to predict: give an earlier --fit-until."
        )
    agreement = Agreement.of(np.concatenate(residuals))
    share = float(np.concatenate(inside).mean()) if inside else None
    change = max(float(np.ptp(probe.clean.values)) for probe in estimate.inputs.probes)
    holds = agreement.rms < TRIVIAL_MISS * change or (share is not None and share >= 1 - _MOST_OUTSIDE)
    message = (
        f"The fit up to {until:.4g} s misses the later readings by up to {agreement.max_error:.2g} K. Either the "
        f"{estimate.model} model does not hold throughout, or the early readings are too few: fit the whole run to see."
    )
    warnings = estimate.warnings + (() if holds else (Notice("prediction-misses", message),))
    return replace(estimate, holdout=Holdout(agreement, share, holds), warnings=warnings)
