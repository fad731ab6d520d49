"""What the readings so far say: the fit, where it is heading, and whether to keep recording."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from daq.files.run import Run
from daq.report.digits import number, parameter_answer
from daq.report.document import Answer
from daq.report.plots import time_axis
from fitting.arrays import Array
from fitting.glossary import term
from fitting.notices import InputError

if TYPE_CHECKING:
    from daq.commands.fit.old_estimate import FitEstimate

_FEWEST_READINGS = 10
_CURVE_POINTS = 240
_AHEAD = 0.5  # of the time recorded so far
_CLOSE_ENOUGH = 0.05  # half of the 95 % interval, as a share of the value
_HALFWAY, _SETTLED = math.log(2), 4.0  # in time constants


@dataclass(frozen=True)
class Curve:
    """What a probe should read, and the band that holds 95 readings in 100."""

    name: str
    time: Array
    values: Array
    low: Array
    high: Array


@dataclass(frozen=True)
class Arrival:
    """When a probe reads the target, or infinity. It is on the run's clock, so the page can count down."""

    name: str
    time: float
    interval: tuple[float, float] | None


@dataclass(frozen=True)
class Outlook:
    verdict: str = "Starting the fit."
    enough: bool = False
    model: str = ""
    answers: Sequence[Answer] = ()
    arrivals: Sequence[Arrival] = ()
    caveats: Sequence[str] = ()
    curves: Sequence[Curve] = ()
    target: float | None = None


def look_ahead(run: Run, options: Mapping[str, object], target: float | None = None) -> Outlook:
    """Fit a run that is still growing. One that cannot be fitted yet gives the reason as its verdict."""
    from daq.commands.fit.function import fit

    if run.time.size < _FEWEST_READINGS:
        return Outlook(f"The fit starts at {_FEWEST_READINGS} readings.", target=target)
    try:
        estimate = fit(run, **options)
    except InputError as error:
        if "nothing to fit" in str(error):
            return Outlook("Waiting for the temperature to rise or fall.", target=target)
        return Outlook(f"No fit yet. {error}", target=target)
    probes = range(len(estimate.inputs.probes))
    names = [name for name in ("h", "k", "alpha", "tau", "ambient") if name in estimate.parameters]
    # A wave has no course to carry on, and a curve that nothing pins down would only mislead.
    foresees = estimate.model != "periodic" and not {"tau", "ambient"} & estimate.solution.limits.keys()
    enough, verdict = _verdict(estimate)
    return Outlook(
        verdict,
        enough,
        estimate.model,
        [parameter_answer(name, estimate.parameters[name], estimate.inputs.system) for name in names],
        [_arrival(estimate, index, target) for index in probes if foresees and target is not None],
        [*(each.message for each in estimate.warnings), *dict.fromkeys(estimate.undetermined.values())],
        [_curve(estimate, index, _AHEAD if foresees else 0.0) for index in probes],
        target,
    )


def _verdict(estimate: FitEstimate) -> tuple[bool, str]:
    values = estimate.solution.optimum.values
    steps = "tau" in values and not estimate.inputs.ambient
    covered = (estimate.window[1] - values["start"]) / values["tau"] if steps else math.nan
    doubts = dict(_doubts(estimate))
    if not doubts or {"tau", "ambient"} & estimate.solution.limits.keys():
        return False, "Keep recording: it is too early to tell where the temperature is heading."
    worst = max(doubts, key=doubts.__getitem__)
    known = f"{term(worst).label} to ±{number(100 * doubts[worst], 2)} %"
    if covered >= _SETTLED:
        return True, f"Enough to stop: the temperature has settled, and the readings fix {known}."
    if doubts[worst] > _CLOSE_ENOUGH:
        return False, f"Keep recording: so far the readings fix {known}."
    if covered < _HALFWAY:
        # A short stretch fits almost any model closely, so a narrow interval is not yet proof.
        wait = _duration((_HALFWAY - covered) * values["tau"])
        return False, f"Keep recording for about {wait}, to see half of the change."
    return True, f"Enough to stop: the readings fix {known}."


def _doubts(estimate: FitEstimate) -> Iterator[tuple[str, float]]:
    """Yield each answer's relative 95 % half-width, less what uncertain inputs add: no reading mends that."""
    for name in estimate.parameters.keys() & {"h", "k", "alpha", "tau"}:
        found = estimate.parameters[name]
        if found.interval:
            budget = estimate.solution.budgets[name]
            share = 1 - sum(budget.get(each, 0.0) for each in estimate.solution.optimum.problem.given)
            yield name, math.sqrt(max(share, 0)) * (found.interval[1] - found.interval[0]) / (2 * found.value)


def _curve(estimate: FitEstimate, index: int, ahead: float) -> Curve:
    (first, last), now = estimate.drawn, estimate.inputs.run.time[-1]
    # After a turn, the fitted part is over.
    time = np.linspace(
        first, last + ahead * (last - first) * (now - last < 0.1 * (last - first)), _CURVE_POINTS
    )
    values, band = estimate.curve(index, time), estimate.band(index, time)
    band = np.zeros_like(time) if band is None else band
    name = estimate.inputs.probes[index].name
    return Curve(name, time + estimate.inputs.zero, values, values - band, values + band)


def _arrival(estimate: FitEstimate, index: int, target: float) -> Arrival:
    """Return when a probe's curve, and each edge of its band, first meets the target."""
    first, now = estimate.drawn[0], estimate.inputs.run.time[-1]
    time = first + (now - first) * np.append(
        np.linspace(0, 1, 300, endpoint=False), np.geomspace(1, 1e3, 700)
    )
    curve, band = estimate.curve(index, time), estimate.solution.optimum.band(index, time)
    direction = 1 if target > curve[0] else -1

    def crossing(margin: Array | float) -> float:
        progress = np.maximum.accumulate(direction * (curve - target) + margin)
        return float(np.interp(0, progress, time)) + estimate.inputs.zero if progress[-1] > 0 else math.inf

    interval = None if band is None else (crossing(band), crossing(-band))
    return Arrival(estimate.inputs.probes[index].name, crossing(0.0), interval)


def _duration(seconds: float) -> str:
    axis = time_axis(seconds)
    return f"{number(axis(seconds), 2)} {axis.unit}"
