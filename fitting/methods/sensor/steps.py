"""Each step of a record fitted as a first- or second-order response, the order chosen by evidence."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from fitting import typical
from fitting.arrays import Array, Values
from fitting.engine.intervals import overall_stderr, with_doubt
from fitting.engine.optimum import Optimum, find_optimum
from fitting.engine.overall import imperfect, with_rig
from fitting.engine.problem import Problem, Unknown
from fitting.engine.solution import Solution, conclude
from fitting.methods.flaws import flaw
from fitting.models.probe import Dynamics
from fitting.parameter import Z95, Parameter
from fitting.signals import readings
from fitting.signals.series import Series
from fitting.signals.steps import Step

RISE_TIMES = {"t50": 0.5, "t63": 1 - math.exp(-1), "t90": 0.9, "t99": 0.99}
FEWEST_READINGS = 5
SETTLED, MISFIT = 0.95, 0.01  # of the step

_BASELINE, _TAIL = 3.0, 30.0  # how much is fitted before and after a step, in its rough duration
_NEGLIGIBLE = 0.002  # of the step: a second order that moves the curve less than this is not worth having
_DRIFT = 0.04  # of the step, since the signal may be in any unit: 1.5 K in a step of about 40
_AS_CLOSE = 1.02  # the ratio of RMS residuals
_MOMENTS = (np.arange(200) + 0.5) / 200
_TRIED = 6  # of the largest moves, to tell steps from waves


@dataclass(frozen=True)
class Form:
    """A kind of response: its unknowns beside the size of `tau`, and the dynamics that they give."""

    order: int
    extras: tuple[Unknown, ...]
    dynamics: Callable[[Values], Dynamics]


def _in_series(values: Values) -> Dynamics:
    # `tau` is τ₁ + τ₂ and `balance` is 4τ₁τ₂ / (τ₁ + τ₂)², which stay well behaved where τ₁ = τ₂.
    split = math.sqrt(max(1 - values["balance"], 0.0))
    return Dynamics(values["tau"] * (1 + split) / 2, values["tau"] * (1 - split) / 2)


def _side_by_side(values: Values) -> Dynamics:
    slow, fast, share = values["tau"] * values["spread"], values["tau"], values["slow_share"]
    return Dynamics(slow, fast, share * fast + (1 - share) * slow)


def _alone(values: Values) -> Dynamics:
    return Dynamics(values["tau"])


FIRST_ORDER = Form(1, (), _alone)
IN_SERIES = Form(2, (Unknown("balance", 0.5, 1e-6, 1.0, closed=(True, True)),), _in_series)
SIDE_BY_SIDE = Form(
    2,
    (Unknown("slow_share", 0.4, 0.0, 1.0, closed=(True, True)), Unknown("spread", 3.0, 1.5, 50.0, log=True)),
    _side_by_side,
)


@dataclass(frozen=True, eq=False)
class StepFit:
    form: Form
    chosen: Solution
    first_order: Solution

    @property
    def series(self) -> Series:
        return self.chosen.optimum.problem.series[0]

    @property
    def values(self) -> Values:
        return self.chosen.optimum.values

    @property
    def dynamics(self) -> Dynamics:
        return self.form.dynamics(self.values)

    @property
    def size(self) -> float:
        return self.values["final"] - self.values["initial"]

    @property
    def settled(self) -> float:
        """Return the share of the step that the probe had followed at the last reading fitted."""
        return _settled(self.form, self.chosen.optimum)

    @property
    def interval(self) -> float:
        """Return the usual time between readings."""
        return float(np.median(np.diff(np.unique(self.series.time))))

    @property
    def misfit(self) -> float:
        """Return the part of the RMS residual that is not noise, as a share of the readings' range."""
        return _misfit(self.chosen.optimum)

    @property
    def parameters(self) -> dict[str, Parameter]:
        """Return what is determined. `tau` is the first-order value, whatever the form."""
        tau, own = self.first_order.parameters.get("tau"), dict(self.chosen.parameters)
        if tau and self.form.order == 2 and (like := own.get("t63")):
            # A first-order fit would take the second order for a drift, so it borrows that doubt.
            drift = like.budget.get("bath_drift", 0.0) + like.budget.get("bath_bend", 0.0)
            tau = with_doubt(tau, "bath_drift", Z95 * overall_stderr(like) * math.sqrt(drift))
        return ({"tau": tau} if tau else {}) | own


def _settled(form: Form, fit: Optimum) -> float:
    return float(form.dynamics(fit.values).rise(fit.problem.series[0].time[-1] - fit.values["start"]))


def _misfit(fit: Optimum, allowance: float = 1.5) -> float:
    noise = allowance * readings.scatter(fit.residuals[0])
    return math.sqrt(max(fit.rms**2 - noise**2, 0.0)) / float(np.ptp(fit.problem.series[0].values))


def windows(series: Series, steps: Sequence[Step]) -> list[tuple[Series, Step]]:
    """Return each step with its readings: a baseline, and all that follows until the next step."""
    found = []
    for index, step in enumerate(steps):
        first, last = step.onset - _BASELINE * step.duration, step.onset + _TAIL * step.duration
        if index:
            first = max(first, (steps[index - 1].onset + 2 * step.onset) / 3)
        if later := steps[index + 1 : index + 2]:
            # An S-shaped step has begun before it shows.
            last = min(last, later[0].onset - min(later[0].duration / 3, (later[0].onset - step.onset) / 5))
        kept = slice(np.searchsorted(series.time, first), np.searchsorted(series.time, last, side="right"))
        window = Series(series.name, series.time[kept], series.values[kept])
        if window.time.size >= FEWEST_READINGS and window.time[-1] > step.onset:
            found.append((window, step))
    return found


def is_wavy(windows: Sequence[tuple[Series, Step]]) -> bool:
    """Return whether the largest moves are the flanks of waves: neither settled, nor shaped like steps."""
    sizes = np.abs([step.size for _, step in windows])
    large = np.flatnonzero(sizes > sizes.max() / 2)
    if len(windows) < 4 or large.size < 3:
        return False
    tried = large[np.argsort(-sizes[large], kind="stable")][:_TRIED]
    like_steps: set[int] = set()
    for form in (FIRST_ORDER, IN_SERIES):
        for index in set(tried.tolist()) - like_steps:
            # The move before is fitted too, since its tail is this one's baseline.
            fit = _fit_all(form, windows[max(index - 1, 0) : index + 1])[-1]
            settled = _settled(form, fit)
            # In noise any short flank fits, so it must be seen to bend over as well.
            shaped = _misfit(fit, 1.15) <= MISFIT and settled > RISE_TIMES["t63"]
            if shaped or (form is FIRST_ORDER and settled >= SETTLED):
                like_steps.add(index)
            if 2 * len(like_steps) >= tried.size:
                return False
    return True


def fit_steps(
    windows: Sequence[tuple[Series, Step]], order: int | None = None, ideal: bool = False
) -> list[StepFit]:
    """Fit every step with one form, since they all come from one probe."""
    first = _fit_all(FIRST_ORDER, windows)
    fits, scores = {FIRST_ORDER: first}, {FIRST_ORDER: -math.inf if order == 2 else 0.0}
    for form in (IN_SERIES, SIDE_BY_SIDE) if order != 1 else ():
        if all(series.time.size > FEWEST_READINGS + len(form.extras) for series, _ in windows):
            fits[form] = _fit_all(form, windows)
            scores[form] = _score(first, fits[form], form)
    form = max(scores, key=lambda each: scores[each])
    if form is not FIRST_ORDER and order is None and not ideal and _drift_explains(first, fits[form], form):
        form = FIRST_ORDER
    plain = [conclude(each) for each in first]
    chosen = plain if form is FIRST_ORDER else [conclude(each) for each in fits[form]]
    if order is None and 2 * sum("t63" in each.parameters for each in chosen) < len(chosen):
        # A second order that leaves the response time open describes nothing.
        form, chosen = FIRST_ORDER, plain
    if not ideal:
        chosen = [with_rig(each, _drifting(each.optimum)) for each in chosen]
    return [
        StepFit(form, *pair) for pair in zip(chosen, chosen if form is FIRST_ORDER else plain, strict=True)
    ]


def _drifting(fit: Optimum) -> Problem:
    """Let the bath drift. A probe's offset and gain leave its times as they are."""
    drift = _DRIFT * abs(fit.values["final"] - fit.values["initial"])
    sizes = {"bath_drift": drift, "bath_bend": drift * typical.BEND / typical.DRIFT}
    flaws = [flaw(name, size) for name, size in sizes.items() if size]
    return imperfect(fit, {}, flaws)


def _drift_explains(first: Sequence[Optimum], second: Sequence[Optimum], form: Form) -> bool:
    """Whether a first-order probe in a bath that drifts accounts as well for what looks like a second order."""
    drifting = [find_optimum(_drifting(each)) for each in first]
    close = sum(each.rms for each in drifting) < _AS_CLOSE * sum(each.rms for each in second)
    return close and _score(drifting, second, form) <= 0


def _score(first: Sequence[Optimum], second: Sequence[Optimum], form: Form) -> float:
    """Return the evidence for a second order. Chance alone gains about 1 for each extra unknown."""
    gains = [_gain(*pair, form) for pair in zip(first, second, strict=True)]
    # Ask for three standard errors in all.
    return sum(gains) - len(form.extras) * (6 + 3 * len(first))


def _gain(first: Optimum, second: Optimum, form: Form) -> float:
    """Return how much better the second fit is, as a chi-squared that allows for correlated noise."""
    change = np.abs(first.residuals[0] - second.residuals[0]).max()
    if change < _NEGLIGIBLE * abs(first.values["final"] - first.values["initial"]):
        return 0.0
    watched, dynamics = (
        first.problem.series[0].time[-1] - second.values["start"],
        form.dynamics(second.values),
    )
    if dynamics.lead and dynamics.slow > watched:
        # A tail that is not seen to level off may as well be the bath drifting.
        return 0.0
    return second.chi_squared_over(first, form.extras[0].name)


def _fit_all(form: Form, windows: Sequence[tuple[Series, Step]]) -> list[Optimum]:
    fits: list[Optimum] = []
    for series, step in windows:
        fits.append(find_optimum(_problem(form, series, step, fits[-1].values if fits else None)))
    return fits


def _reading(
    form: Form, previous: Values | None, end: float, values: Values, index: int, time: Array
) -> Array:
    def moved(values: Values, time: Array | float) -> Array:
        return (values["final"] - values["initial"]) * form.dynamics(values).rise(time - values["start"])

    reading = values["initial"] + moved(values, time)
    if "bath_drift" in values and (span := end - values["start"]) > 0:
        # The bath's slope at each moment starts a small step of its own.
        slopes = values["bath_drift"] + 4 * values["bath_bend"] * (1 - 2 * _MOMENTS)
        felt = (
            np.convolve(slopes, form.dynamics(values).rise(span * _MOMENTS))[: _MOMENTS.size] / _MOMENTS.size
        )
        reading = reading + np.interp(time, values["start"] + span * (_MOMENTS + _MOMENTS[0]), felt, 0.0)
    if previous is None:
        return reading
    # The baseline is the tail of the step before, which may not have settled.
    return reading + moved(previous, np.minimum(time, values["start"])) - moved(previous, values["start"])


def _problem(form: Form, series: Series, step: Step, previous: Values | None) -> Problem:
    size, earliest = abs(step.size), float(series.time[0])
    unknowns = (
        Unknown("tau", step.duration, step.duration / 200, step.duration * 200, log=True),
        Unknown("start", step.onset, earliest, step.onset + step.duration, closed=(True, True)),
        Unknown("initial", step.before, step.before - size, step.before + size),
        Unknown("final", step.after, step.after - 20 * size, step.after + 20 * size),
        *form.extras,
    )
    constants = ("tau",) if form is FIRST_ORDER else ("tau1", "tau2")
    shares = ("slow_share",) if form is SIDE_BY_SIDE else ()
    outputs = (*constants, *shares, *RISE_TIMES, "bandwidth", "start")
    starts = ({"tau": step.duration / 2, "start": step.onset + step.duration / 4},)
    return Problem(
        (series,),
        partial(_reading, form, previous, float(series.time[-1])),
        unknowns,
        outputs,
        derive=partial(_Response, form),
        starts=starts,
        onset=step.onset,
    )


class _Response(dict[str, float]):
    """Fitted values, and on request what follows from them: root finding would slow every evaluation."""

    def __init__(self, form: Form, values: Values) -> None:
        dynamics = form.dynamics(values)
        super().__init__(values, tau1=dynamics.slow, tau2=dynamics.fast, bandwidth=dynamics.bandwidth)
        self._dynamics = dynamics

    def __missing__(self, name: str) -> float:
        return self._dynamics.time_to(RISE_TIMES[name])
