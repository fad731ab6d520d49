"""From the readings of probes along a wave's way to α, with its intervals."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from fitting.arrays import Array
from fitting.engine.optimum import Optimum, find_optimum
from fitting.engine.overall import with_rig
from fitting.engine.problem import Problem, Unknown
from fitting.engine.solution import Solution, conclude
from fitting.glossary import term
from fitting.methods.finding import Finding
from fitting.methods.flaws import Knowledge
from fitting.methods.wave import notices, rig
from fitting.methods.wave.model import ALPHAS, Layout, Wave
from fitting.methods.wave.period import LEAST_SHARE, find_period, no_wave
from fitting.methods.wave.split import Split, split_all
from fitting.models.bodies import SURFACE, Body, Position
from fitting.models.periodic import Periodic
from fitting.notices import InputError, Notice
from fitting.parameter import Z95
from fitting.quantity import Quantity, values_of
from fitting.signals import readings
from fitting.signals.series import Series

_OUTPUTS = ("alpha", "k", *ALPHAS, "period", "damping_depth")
_CLEAR = 3.0  # standard errors
_ALIKE = 1.5  # probes whose noise is within this ratio get the same weight


@dataclass(frozen=True, kw_only=True, eq=False)
class WaveFit(Finding):
    solution: Solution
    splits: tuple[Split, ...]
    given: Mapping[str, Quantity]  # the inputs that were used, with their overall uncertainty
    equation: str

    def curve(self, index: int, time: Array) -> Array:
        split, optimum = self.splits[index], self.solution.optimum
        rest = np.interp(time, split.record.bins.time, split.rest)
        return optimum.problem.predict(optimum.values, index, time) + rest


@dataclass(frozen=True, eq=False)
class _Ideal:
    """The fit on an ideal rig, with the readings split at one period."""

    splits: tuple[Split, ...]
    wave: Wave
    optimum: Optimum


def fit_waves(
    series: Sequence[Series],
    body: Body,
    positions: Sequence[Position],
    given: Mapping[str, Quantity],
    ambient: Series | None = None,
    known: Knowledge | None = None,
) -> WaveFit:
    """Fit probes at known places in a bar, a wall, a long cylinder or a sphere. An ideal rig is None.

    The surroundings stand for the surface, where the probes alone are not enough.
    """
    if body.axes[1:]:
        raise InputError(
            f"Ångström's method follows a wave along one axis, and a {body.name} has more. For a bar, leave out "
            "`shape=` and give each probe's distance along it; for a long cylinder, leave out `length=`."
        )
    layout = Layout(body, tuple(each.name for each in series), tuple(each[0] for each in positions))
    given, probes, unused = _needed(layout, given), tuple(series), []
    if ambient and np.ptp(layout.places(values_of(given))):
        unused = [f"{ambient.name} is not used, since the probes give α without it, whatever h is."]
    elif ambient:
        layout = Layout(body, (*layout.names, ambient.name), layout.coordinates + SURFACE, bath=True)
        probes = (*probes, ambient)
    if not np.ptp(layout.places(values_of(given))):
        like = "`probe=2@center` `probe=3@surface`" if layout.bounded else "`probe=2@0cm` `probe=3@3cm`"
        raise InputError(f"Ångström's method needs probes at two or more distances: give them like {like}.")
    ideal, of_period = _at_best_period(probes, layout, given)
    solution = conclude(ideal.optimum)
    if known:
        solution = with_rig(solution, rig.real_rig(ideal.wave, solution.optimum, given, known))
    priors = solution.widest.objective.priors
    found = WaveFit(
        model=Periodic.name,
        parameters=solution.parameters,
        undetermined=_undetermined(solution),
        warnings=(*of_period, *notices.disagreement(layout, solution), *notices.surprise(solution)),
        assumptions=(*notices.assumptions(layout, known is None), *unused),
        solution=solution,
        splits=ideal.splits,
        given={
            name: replace(each, uncertainty=priors[name].uncertainty) if name in priors else each
            for name, each in given.items()
            if name not in solution.parameters
        },
        equation=_equation(layout),
    )
    residuals = [each.values - found.curve(index, each.time) for index, each in enumerate(series)]
    return replace(found, rms=readings.rms(np.concatenate(residuals)))


def _needed(layout: Layout, given: Mapping[str, Quantity]) -> dict[str, Quantity]:
    names = {"period", "lag", "density", "specific_heat", *(each.key for each in layout.coordinates)}
    if axis := layout.bounded:
        names.add(axis.size if axis.size in given else "mass")
    return {name: each for name, each in given.items() if name in names}


def _at_best_period(
    series: tuple[Series, ...], layout: Layout, given: Mapping[str, Quantity]
) -> tuple[_Ideal, list[Notice]]:
    """Return the fit at the typed period if the readings agree with it, and otherwise at their own."""
    typed, others = given.get("period"), {name: each for name, each in given.items() if name != "period"}
    period = find_period(series, typed.value if typed else None)
    free = _fit(series, layout, others, period)
    if not typed:
        return free, []
    found = free.optimum.values["period"]
    miss, own = abs(math.log(typed.value / found)), typed.uncertainty / typed.value
    # An uneven drive shifts the wave at every probe alike, so more probes need not tell the period better.
    stderr = free.optimum.reach("period").half_width / Z95 * math.sqrt(len(series))
    far = miss > _CLEAR * math.hypot(stderr, own if typed.stated else rig.PERIOD)
    warnings = [notices.wrong_period(typed, found)] * far
    if miss > _CLEAR * math.hypot(stderr, own) and not typed.exact:
        return free, warnings
    return _fit(series, layout, given, period if own else typed.value), warnings


def _fit(series: tuple[Series, ...], layout: Layout, given: Mapping[str, Quantity], period: float) -> _Ideal:
    splits = split_all(series, period)
    phasors, values = [each.phasor for each in splits], layout.sized({**values_of(given), "period": period})
    if max(each.share for each in splits) < LEAST_SHARE:
        raise no_wave(period)
    wave = Wave.through(layout, values, phasors, splits[0].origin)
    # Further than this, the wave would slip out of step with the readings.
    slip = 1 + min(0.2, 0.5 / splits[0].record.cycles)
    prior = given.get("period")
    held = [Unknown("period", period, period / slip, period * slip, True, prior=prior)]
    held *= not prior or prior.uncertainty > 0
    if not layout.body.axes:
        distances = {each.key: given[each.key] for each in layout.coordinates if each.key}
        held += [rig.along_bar(name, each) for name, each in distances.items() if each.uncertainty]
    unknowns = (*wave.unknowns(values, phasors), *held)
    derived = wave.derive({**values, **{each.name: each.guess for each in unknowns}})
    problem = Problem(
        series=tuple(each.wave for each in splits),
        predict=wave.predict,
        unknowns=unknowns,
        outputs=tuple(name for name in _OUTPUTS if name in derived and name not in given),
        given={name: given[name] for name in given if name not in ("lag", *(each.name for each in held))},
        derive=wave.derive,
        bins=max(each.bins for each in splits),
        least_noise=max(each.least_noise for each in splits),
        nuisance=partial(_taken_out, splits),
        sigmas=_sigmas(splits),
    )
    return _Ideal(splits, wave, find_optimum(problem))


def _taken_out(splits: Sequence[Split], index: int, time: Array) -> Array:
    return splits[index].taken_out(time)


def _sigmas(splits: Sequence[Split]) -> tuple[float, ...]:
    """Weigh the probes by their residuals: an uneven drive disturbs a near one far more than a deep one."""
    sigmas = np.array([each.sigma for each in splits])
    return tuple(np.full_like(sigmas, sigmas.mean()) if sigmas.max() < _ALIKE * sigmas.min() else sigmas)


def _undetermined(solution: Solution) -> dict[str, str]:
    undetermined = {
        name: f"{term(name).label} is not determined: the wave changes too little between the probes, or is lost "
        "in the noise. Change their spacing or the period, or record more periods."
        for name in solution.limits
    }
    if "k" not in solution.optimum.values:
        undetermined["k"] = "k is not determined: a wave gives α alone. Give `density=` and `specific_heat=`."
    return undetermined


def _equation(layout: Layout) -> str:
    if not layout.bounded:
        return "T = A exp(−ax) cos(ωt − bx), with α = ω/(2ab)"
    mode = {"wall": "cosh(qx)", "cylinder": "I₀(qr)", "sphere": "sinh(qr)/(qr)"}[layout.bounded.shape]
    return f"T = Re[A {mode} exp(iωt)], with q = √(iω/α)"
