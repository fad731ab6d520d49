"""Every step of a record measured, and the steps pooled into one description of the probe."""

import math
import statistics
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from fitting.engine.intervals import with_error
from fitting.engine.pooling import Measurement, pool
from fitting.glossary import term
from fitting.methods.sensor.response import Response
from fitting.methods.sensor.steps import (
    FEWEST_READINGS,
    MISFIT,
    SETTLED,
    StepFit,
    fit_steps,
    is_wavy,
    windows,
)
from fitting.notices import InputError, Notice, number
from fitting.parameter import Parameter, converted
from fitting.quantity import Quantity
from fitting.signals import readings
from fitting.signals.series import Series
from fitting.signals.steps import find_steps

_MOST_STEPS = 200
_READINGS_PER_TAU = 5
_MINOR = 0.3  # of the largest step
_UNLIKE = 1.1  # the ratio of heating's τ to cooling's, or its inverse, that is worth a warning
_OTHER_MEDIUM = 2.0
_SCATTERED = 0.1


@dataclass(frozen=True, eq=False)
class Plunge:
    fit: StepFit
    parameters: Mapping[str, Parameter]

    @property
    def direction(self) -> str:
        return "up" if self.fit.size > 0 else "down"

    @property
    def start(self) -> float:
        return self.fit.values["start"]


@dataclass(frozen=True, kw_only=True, eq=False)
class Plunges(Response):
    steps: tuple[Plunge, ...]
    directions: Mapping[str, Parameter]  # τ going up and going down
    spread: float | None  # standard deviation of τ between the pooled steps


def measure(series: Series, order: int | None, applied: Sequence[Quantity], ideal: bool = False) -> Plunges:
    """Fit each step. `applied` holds the times at which steps are known to have been made."""
    found = windows(series, find_steps(series))
    if not 0 < len(found) <= _MOST_STEPS:
        raise InputError(
            f"{series.name} has {'no step' if not found else f'over {_MOST_STEPS} steps'} with "
            f"{FEWEST_READINGS} readings to fit: record a plunge from a steady level, or choose a part with "
            "`from=` and `to=`. A signal with no step needs `tau=`, or a second `probe=` in the same flow."
        )
    if order is None and not applied and is_wavy(found):
        raise InputError(
            f"{series.name} rises and falls in waves, not steps, and one probe cannot tell its own lag from "
            "the fluid's changes. Give `tau=` to undo a known lag, or a second `probe=` in the same flow. If "
            "these are steps, give `order=1` or 2."
        )
    fits = fit_steps(found, order, ideal)
    own = {fit: [each for each in applied if _answering(fits, each.value) is fit] for fit in fits}
    steps = tuple(Plunge(fit, fit.parameters | _dead_time(fit, own[fit])) for fit in fits)
    sound = _sound(steps)
    groups = {way: [step for step in sound if step.direction == way] for way in ("up", "down")}
    directions = {way: tau for way, group in groups.items() if (tau := _pooled(group).get("tau"))}
    used, warnings = sound, list(_checks(steps))
    if ratio := _contrast(directions):
        up, down = (number(directions[way].value, 3) for way in ("up", "down"))
        remedy = "The result pools both; use the one that suits your work."
        if ratio > _OTHER_MEDIUM:
            quicker = min(directions, key=lambda way: directions[way].value)
            used = groups[quicker]
            remedy = (
                f"That suggests two media, such as water and air, so the result is for the steps {quicker}."
            )
        warnings.append(
            Notice("directions-differ", f"τ is {up} s going up and {down} s going down. {remedy}")
        )
    parameters = _pooled(used)
    taus = [step.parameters["tau"] for step in used if "tau" in step.parameters]
    spread = statistics.stdev(each.value for each in taus) if taus[1:] else None
    if spread and not 0 < ratio <= _OTHER_MEDIUM:
        warnings += _disagreement(taus, spread)
    form = steps[0].fit.form
    typical = [step.fit.values for step in used if "tau" in step.parameters]
    shape = ("tau", *(each.name for each in form.extras))
    residuals = np.concatenate([step.fit.chosen.optimum.residuals[0] for step in steps])
    return Plunges(
        model="first-order" if form.order == 1 else "second-order",
        dynamics=form.dynamics({name: statistics.mean(each[name] for each in typical) for name in shape})
        if typical
        else None,
        parameters=parameters,
        undetermined=_undetermined(used[0].fit, parameters, bool(applied)),
        rms=readings.rms(residuals),
        warnings=tuple(warnings),
        assumptions=tuple(_assumptions(steps, len(sound))),
        steps=steps,
        directions=directions,
        spread=spread,
    )


def _sound(steps: Sequence[Plunge]) -> list[Plunge]:
    """Return the steps to pool. A small one that is ragged or cut short is likelier a disturbance."""
    least = _MINOR * max(abs(step.fit.size) * step.fit.settled for step in steps)
    return [
        step
        for step in steps
        if "tau" in step.parameters
        and (
            abs(step.fit.size) * step.fit.settled > least
            or (step.fit.misfit <= MISFIT and step.fit.settled >= SETTLED)
        )
    ] or list(steps)


def _answering(fits: Sequence[StepFit], made: float) -> StepFit | None:
    """Return the one step that belongs to a time: the nearest that was not well under way by then."""

    def distance(fit: StepFit) -> float:
        return abs(fit.values["start"] - made)

    return min(
        (fit for fit in fits if fit.values["start"] + fit.dynamics.slow > made), key=distance, default=None
    )


def _dead_time(fit: StepFit, applied: Sequence[Quantity]) -> dict[str, Parameter]:
    start = fit.parameters.get("start")
    if not applied or start is None:
        return {}
    made = min(applied, key=lambda each: abs(each.value - start.value))
    delay = start.value - made.value
    # A time that far off belongs to another step, or to none.
    if not -fit.dynamics.slow < delay < 10 * fit.dynamics.slow + 4 * fit.interval:
        return {}
    found = converted(start, offset=-made.value)
    return {"dead_time": with_error(found, "start", made.uncertainty) if found.interval else found}


def _pooled(steps: Sequence[Plunge]) -> dict[str, Parameter]:
    pooled = {}
    for name in dict.fromkeys(name for step in steps for name in step.parameters):
        found = [step.parameters[name] for step in steps if name in step.parameters]
        if name == "start" or not found[1:]:
            pooled[name] = found[0]
        else:
            measured = [Measurement.of(each) for each in found]
            pooled[name] = pool(measured, found[0].unit, not term(name).signed).parameter
    return pooled


def _contrast(directions: Mapping[str, Parameter]) -> float:
    """Return how many times slower one direction is than the other, or 0 if they are alike."""
    if len(directions) < 2:
        return 0.0
    quick, slow = sorted(directions.values(), key=lambda each: each.value)
    clear = slow.value - quick.value > 3 * math.hypot(quick.stderr or 0.0, slow.stderr or 0.0)
    return slow.value / quick.value if clear and slow.value > _UNLIKE * quick.value else 0.0


def _disagreement(taus: Sequence[Parameter], spread: float) -> Iterator[Notice]:
    values, noise = [each.value for each in taus], statistics.median(each.stderr or 0.0 for each in taus)
    if spread > max(_SCATTERED * statistics.mean(values), 2 * noise):
        yield Notice(
            "steps-disagree",
            f"τ runs from {number(min(values), 3)} to {number(max(values), 3)} s between steps: keep the "
            "depth, speed and stirring the same.",
        )


def _undetermined(fit: StepFit, parameters: Mapping[str, Parameter], timed: bool) -> dict[str, str]:
    reason = "the readings do not show enough of the step. Record from before it until the reading is steady."
    if fit.dynamics.slow < 2 * fit.interval:
        reason = f"the step is over within a few readings, {number(fit.interval, 3)} s apart. Sample faster."
    elif "tau" in parameters and fit.settled >= SETTLED:
        reason = "a second order shows too faintly here. Use `order=1`, or record a larger step."
    missing = [name for name in ("tau", *fit.chosen.optimum.problem.outputs) if name not in parameters]
    found = dict.fromkeys(missing, f"Not determined: {', '.join(dict.fromkeys(missing))}, since {reason}")
    if "dead_time" not in parameters:
        cause = (
            "no step begins near the times given"
            if timed
            else "the record does not say when the step was made"
        )
        found["dead_time"] = f"The dead time is not determined: {cause}. Give `start=`, or `trigger=` COLUMN."
    return found


def _checks(steps: Sequence[Plunge]) -> Iterator[Notice]:
    def which(failing: Sequence[Plunge]) -> str:
        numbers = ", ".join(str(steps.index(step) + 1) for step in failing[:10]) + "…" * (len(failing) > 10)
        return f" (step{'s' * (len(failing) > 1)} {numbers})" if steps[1:] else ""

    if slow := [step for step in steps if step.fit.dynamics.slow < _READINGS_PER_TAU * step.fit.interval]:
        yield Notice(
            "sampling-too-slow",
            f"Readings are {number(slow[0].fit.interval, 3)} s apart, fewer than {_READINGS_PER_TAU} to a "
            f"time constant{which(slow)}, so the shape of the response is poorly seen: sample faster.",
        )
    if short := [step for step in steps if step.fit.settled < SETTLED]:
        yield Notice(
            "not-settled",
            f"The reading had covered only {min(step.fit.settled for step in short):.0%} of the step when "
            f"its record ended{which(short)}, so the final level is extrapolated: wait five time constants.",
        )
    if poor := [step for step in steps if step.fit.misfit > MISFIT]:
        yield Notice(
            "poor-fit",
            f"The readings stray from a step response by {max(step.fit.misfit for step in poor):.0%} of the "
            f"step{which(poor)}: check that the bath was steady and the plunge quick. A signal with no steps "
            "needs `tau=`, or a second `probe=` in the same flow.",
        )


def _assumptions(steps: Sequence[Plunge], sound: int) -> Iterator[str]:
    first = steps[0].fit
    yield "Each step is instant. The times belong to this probe in this medium, and follow no test standard."
    if sound < len(steps):
        yield (
            f"Of the {len(steps)} steps, {len(steps) - sound} give no τ or are small and ragged: not pooled."
        )
    if first.form.order == 2:
        how = (
            "side by side (a quick rise, then a slow tail)"
            if first.dynamics.lead
            else "in series (an S shape)"
        )
        yield f"τ₁ and τ₂ act {how}, and give t50 to t99. τ is that of the best first-order fit."
    if steps[0].start - first.series.time[0] < first.interval:
        yield "The record shows no level before the first step, which is taken to begin at the first reading."
