"""The rig fitted with the body: its imperfections are unknowns with priors, beside those of the ideal fit.

That is tighter than propagating them afterwards, since the ideal fit's misfit says how large they are.
"""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

import numpy as np
from scipy import special

from fitting.arrays import Array
from fitting.engine.correlation import correlated
from fitting.engine.intervals import NOISE
from fitting.engine.misfit import smooth_misfit
from fitting.engine.optimum import Optimum, find_optimum
from fitting.engine.problem import Problem, Unknown
from fitting.engine.solution import Rig, Solution, conclude
from fitting.glossary import term
from fitting.parameter import Z95, Interval, Parameter
from fitting.quantity import Quantity
from fitting.signals.readings import FEW_READINGS

_FALSE_ALARMS = 1e-3  # how often an ideal rig is taken to show an imperfection
_UNBELIEVABLE = 5.0  # standard uncertainties
_MUCH_BETTER = 0.5  # the ratio of RMS residuals
_NEARLY_LINEAR = 0.12  # the half-width of a logarithm, up to which the curvature gives the interval
_MUCH_WIDER = 3.0  # than the ideal fit's interval, by noise alone


def imperfect(ideal: Optimum, given: Mapping[str, Quantity], flaws: Sequence[Unknown]) -> Problem:
    """Return a fit's problem with these less certain values, and with the flaws that `predict` understands.

    A flaw's guess is its value on an ideal rig. One that is named like an unknown replaces it, and one with no
    prior frees what the ideal fit took for granted.
    """
    problem, own = ideal.restarted(), {each.name for each in flaws}
    kept = [each for each in problem.unknowns if each.name not in own]
    doubted = {
        name for name, each in given.items() if each.uncertainty and name not in ideal.objective.priors
    }
    fitted = {each.name for each in problem.unknowns}
    added = {each.name for each in flaws if each.prior} - fitted
    noise = ideal.spread.noise
    # The flaws could explain all the scatter of a few readings, which would then look exact.
    few = max(each.time.size for each in problem.series) < FEW_READINGS
    scatter = max(ideal.objective.sigmas) * math.sqrt(noise.candidates[0].variance) if few else 0.0
    return replace(
        problem,
        unknowns=(*kept, *flaws),
        given={name: each for name, each in {**problem.given, **given}.items() if name not in own},
        unstated=frozenset(doubted | added),
        outputs=tuple(dict.fromkeys([*problem.outputs, *(each.name for each in flaws if not each.prior)])),
        least_noise=max(problem.least_noise, scatter),
    )


def with_rig(ideal: Solution, problem: Problem, credible: bool = True) -> Solution:
    """Return the solution with `overall` intervals and their budgets, from its `imperfect` problem.

    The values stay the ideal fit's, unless the readings clearly show imperfections that explain them. They
    stay too if the imperfections are not `credible`, because they could as well stand for a wrong model.
    """
    if not problem.unstated and problem.given == ideal.optimum.problem.given:
        return ideal
    freed = set(problem.outputs) - set(ideal.optimum.problem.outputs)
    names = [name for name in problem.outputs if name in {*ideal.parameters, *ideal.limits, *freed}]
    nominal = ideal.optimum.values
    joint = find_optimum(replace(problem, starts=(nominal, *problem.starts)))
    shown = credible and _shows_flaws(joint, joint.objective.point(nominal))
    wanted = [name for name in names if shown or name in ideal.parameters]
    wide = [name for name in wanted if _needs_profile(joint, name, ideal.parameters.get(name))]
    profiled = conclude(joint, wide) if wide else Solution(joint, {}, {})
    joint, found = profiled.optimum, {}
    for name in wanted:
        if (reach := joint.reach(name)).budget:
            found[name] = (_stretched(joint, name, _ends(profiled, name)), reach.budget)
    rig = Rig(joint, shown and _believable(joint, ideal.optimum))
    if not rig.adopted:
        parameters = {
            name: each._with(overall=found[name][0], budget=found[name][1]) if name in found else each
            for name, each in ideal.parameters.items()
        }
        return replace(ideal, parameters=parameters, rig=rig)
    known = [name for name in found if name not in ideal.limits or _determined(profiled, name)]
    parameters = {name: _narrow(joint, name, *found[name]) for name in known}
    if parameters:
        gradients = np.array([joint.objective.derivative(joint.output(name), joint.point) for name in known])
        parameters = correlated(parameters, joint.spread.covariance(gradients, problem.unstated))
    limits = {
        name: profiled.limits.get(name, ends) for name, ends in ideal.limits.items() if name not in parameters
    }
    return Solution(joint, parameters, limits, rig)


def _needs_profile(joint: Optimum, name: str, ideal: Parameter | None) -> bool:
    """Whether the curvature at the best fit may misjudge an interval, as it does that of a lag near zero."""
    reach = joint.reach(name)
    if joint.is_logarithmic(name):
        return reach.half_width > _NEARLY_LINEAR
    low, high = ideal.interval if ideal and ideal.interval else (-math.inf, math.inf)
    return math.sqrt(reach.budget.get(NOISE, 0.0)) * reach.half_width > _MUCH_WIDER * (high - low) / 2


def _determined(profiled: Solution, name: str) -> bool:
    """Whether the joint fit settles what the ideal one, bent by its misfit, left open."""
    return profiled.optimum.is_logarithmic(name) and name not in profiled.limits


def _tested(joint: Optimum, names: Collection[str]) -> float:
    """Return how many of these priors the readings put to the test, which need not be a whole number."""
    return max(sum(joint.spread.learnt[name] for name in names), 0.0)


def _shows_flaws(joint: Optimum, nominal: Array) -> bool:
    if max(each.time.size for each in joint.problem.series) < FEW_READINGS or not joint.spread.noise.freedom:
        return False
    freedom = 2 + _tested(joint, joint.problem.unstated)
    return (Z95 * joint.height(nominal)) ** 2 > special.chdtri(freedom, _FALSE_ALARMS)


def _believable(joint: Optimum, ideal: Optimum) -> bool:
    """Flaws may be standing in for something else if they are huge, or do little and leave a misfit."""
    if any(abs(joint.pulls[name]) > _UNBELIEVABLE for name in joint.problem.unstated):
        return False
    since = joint.values.get("start", joint.problem.series[0].time[0])
    return joint.rms < _MUCH_BETTER * ideal.rms or not smooth_misfit(joint, since)


def _ends(profiled: Solution, name: str) -> Interval:
    """Return the joint fit's interval: its profile's if that was walked, and otherwise its curvature's."""
    if (found := profiled.parameters.get(name)) and found.interval:
        return found.interval
    if name in profiled.limits:
        low, high = profiled.limits[name]
        return -math.inf if low is None else low, math.inf if high is None else high
    return _around(profiled.optimum, name, profiled.optimum.reach(name).half_width)


def _around(joint: Optimum, name: str, half_width: float) -> Interval:
    value, half_width = float(joint.values[name]), float(half_width)
    if joint.is_logarithmic(name):
        return value * math.exp(-half_width), value * math.exp(min(half_width, 700.0))
    return _within_limits(joint, name, value - half_width, value + half_width)


def _within_limits(joint: Optimum, name: str, low: float, high: float) -> Interval:
    for each in joint.objective.variables:
        if each.name == name:
            low, high = (
                max(low, each.lower) if each.closed[0] else low,
                min(high, each.upper) if each.closed[1] else high,
            )
    return low, high


def _stretched(joint: Optimum, name: str, ends: Interval) -> Interval:
    """Widen an interval where the flaws that the readings test are too large for the priors to be right."""
    names = joint.problem.unstated
    excess = sum(joint.pulls[each] ** 2 for each in names) / special.chdtri(1 + _tested(joint, names), 0.05)
    if excess <= 1:
        return ends
    value, factor = float(joint.values[name]), min(math.sqrt(excess), 3.0)
    if joint.is_logarithmic(name):
        low, high = (value * (end / value) ** factor if end > 0 else end for end in ends)
        return low, high
    return _within_limits(joint, name, *(value + factor * (end - value) for end in ends))


def _narrow(joint: Optimum, name: str, overall: Interval, budget: Mapping[str, float]) -> Parameter:
    """Return the joint fit's value, whose `interval` is the part of its budget that is noise or was stated."""
    reach, value = joint.reach(name), float(joint.values[name])
    share = math.sqrt(sum(part for source, part in budget.items() if source not in joint.problem.unstated))
    if not joint.is_logarithmic(name):
        share *= min(max(abs(end - value) for end in overall) / reach.half_width, 1.0)
    low, high = _around(joint, name, share * reach.half_width)
    stderr = share * reach.stderr * (value if joint.is_logarithmic(name) else 1.0)
    interval = (min(max(low, overall[0]), value), max(min(high, overall[1]), value))
    return Parameter(value, float(stderr), interval, term(name).unit, overall, budget)
