"""Ångström's method: α from how a temperature wave shrinks and falls behind as it travels.

A wave A exp(-a x) cos(ωt - b x) gives α = ω / (2ab). Heat lost from the sides of a bar raises a and
lowers b by the same factor, so it cancels; either one alone gives ω / (2a²) or ω / (2b²).
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import interpolate, optimize

from fitting.arrays import Array, Values
from fitting.engine.problem import Problem, Unknown
from fitting.engine.solution import Solution, estimate
from fitting.glossary import term
from fitting.methods.finding import Finding
from fitting.models.bodies import Axis, Body, Coordinate, Position
from fitting.models.periodic import Periodic, damping_depth
from fitting.notices import InputError, Notice
from fitting.quantity import Quantity, values_of
from fitting.signals.binning import block_means
from fitting.signals.series import Series

_FEWEST_CYCLES = 2.0
_MOST_POINTS = 6000
_HARMONICS = 5
_PERIODS_PER_KNOT = 1.5
_LEAST_SHARE = 0.3  # of the detrended variance, in the wave at the nearest probe
# α from phase over α from amplitude. Side losses commonly raise it a little, and cannot lower it.
_AGREEMENT = (0.85, 1.4)
_ASSUMED = (
    "The wave travels one way, through a uniform body too long to reflect it.",
    "The probes have the same lag, which then cancels.",
    "A smooth trend and the harmonics were taken out of each probe's readings, leaving the fundamental.",
)


@dataclass(frozen=True, eq=False)
class Split:
    """One probe's readings as a wave at the fundamental, and the rest that was taken away: trend and harmonics."""

    series: Series
    rest: Array
    phasor: complex
    share: float

    @property
    def wave(self) -> Series:
        return Series(self.series.name, self.series.time, self.series.values - self.rest)


@dataclass(frozen=True, kw_only=True, eq=False)
class WaveFit(Finding):
    solution: Solution
    splits: tuple[Split, ...]
    equation = "T = A exp(−ax) cos(ωt − bx), with α = ω/(2ab)"

    def curve(self, index: int, time: Array) -> Array:
        split, optimum = self.splits[index], self.solution.optimum
        return optimum.problem.predict(optimum.values, index, time) + np.interp(
            time, split.series.time, split.rest
        )


@dataclass(frozen=True)
class _Distances:
    axis: Axis | None
    coordinates: Sequence[Coordinate]

    def __call__(self, values: Values) -> list[float]:
        if self.axis:
            return [self.axis.depth(each, values) for each in self.coordinates]
        return [values.get(each.key, 0.0) for each in self.coordinates]


def fit_waves(
    series: Sequence[Series], body: Body, positions: Sequence[Position], given: Mapping[str, Quantity]
) -> WaveFit:
    """Fit probes at known distances along the wave's way. `period` is found if it is not given."""
    if body.dimensions > 1:
        raise InputError(
            f"Ångström's method follows a flat wave, which a {body.name} bends. "
            "For a bar, leave out `shape=` and give each probe's distance along it."
        )
    known, distances = (
        values_of(given),
        _Distances(next(iter(body.axes), None), [each[0] for each in positions]),
    )
    places = np.array(distances(known))
    if np.unique(places).size < 2:
        raise InputError(
            "Ångström's method needs probes at two or more distances: give them like `probe=2@0cm` `probe=3@3cm`."
        )
    series = [_averaged(each) for each in series]
    period = known.get("period") or _find_period(series)
    middle = float(np.mean(series[0].time[[0, -1]]))
    splits = tuple(_split(each, period, middle) for each in series)
    strongest = max(range(len(splits)), key=lambda i: abs(splits[i].phasor))
    if splits[strongest].share < _LEAST_SHARE:
        raise InputError(
            f"The readings show no steady wave with a period of {period:.4g} s: "
            "check `period=`, or use `from=` and `to=` to keep the part that oscillates."
        )
    wave = _Wave(distances, strongest, middle)
    unknowns = _unknowns(splits, np.abs(places - places[strongest]), period, "period" in given)
    outputs = ("alpha", "k", "alpha_amplitude", "alpha_phase", "period", "damping_depth")
    derived = wave.derive(known | {each.name: each.guess for each in unknowns})
    solution = estimate(
        Problem(
            series=tuple(each.wave for each in splits),
            predict=wave.predict,
            unknowns=unknowns,
            outputs=tuple(name for name in outputs if name in derived and name not in given),
            given=given,
            derive=wave.derive,
            bins=_MOST_POINTS,
        )
    )
    undetermined = {
        name: f"{term(name).label} is not determined: the wave changes too little between the probes, or is lost "
        "in the noise. Change their spacing or the period, or record more periods."
        for name in solution.limits
    }
    if "k" not in solution.optimum.values:
        undetermined["k"] = "k is not determined: a wave gives α alone. Give `density=` and `specific_heat=`."
    return WaveFit(
        model=Periodic.name,
        parameters=solution.parameters,
        undetermined=undetermined,
        rms=solution.optimum.rms,
        warnings=tuple(_disagreement(solution.optimum.values)),
        assumptions=_ASSUMED,
        solution=solution,
        splits=splits,
    )


@dataclass(frozen=True)
class _Wave:
    distances: _Distances
    nearest: int
    middle: float

    def derive(self, values: Values) -> Values:
        alpha = math.sqrt(values["alpha_amplitude"] * values["alpha_phase"])
        known = {**values, "alpha": alpha, "damping_depth": damping_depth(alpha, values["period"])}
        if "density" in known and "specific_heat" in known:
            known["k"] = alpha * known["density"] * known["specific_heat"]
        return known

    def predict(self, values: Values, index: int, time: Array) -> Array:
        places, frequency = self.distances(values), 2 * math.pi / values["period"]
        travel = abs(places[index] - places[self.nearest])
        decay, turn = (
            travel * math.sqrt(frequency / 2 / values[name]) for name in ("alpha_amplitude", "alpha_phase")
        )
        return (
            values["amplitude"]
            * math.exp(-decay)
            * np.cos(frequency * (time - self.middle) + values["phase"] - turn)
        )


def _unknowns(
    splits: Sequence[Split], travel: Array, period: float, period_given: bool
) -> tuple[Unknown, ...]:
    order = np.argsort(travel)
    phasors, travel = np.array([each.phasor for each in splits])[order], travel[order]
    decays = np.log(abs(phasors[0]) / np.maximum(np.abs(phasors), 1e-300))
    # The phase is known only to a whole turn. Without side losses it equals the decay.
    turns = decays + np.angle(phasors[0] * phasors.conj() * np.exp(-1j * decays))
    weights = travel * np.abs(phasors) ** 2
    slopes = [float(weights @ each / (weights @ travel)) for each in (decays, turns)]
    if min(slopes) <= 0:
        raise InputError(
            "The wave does not both shrink and fall behind from one probe to the next: "
            "check which column is at which distance."
        )
    amplitude, phase = abs(phasors[0]), float(np.angle(phasors[0]))
    alphas = dict(
        zip(("alpha_amplitude", "alpha_phase"), (math.pi / period / each**2 for each in slopes), strict=True)
    )
    return (
        *(Unknown(name, guess, guess / 1e3, guess * 1e3, log=True) for name, guess in alphas.items()),
        Unknown("amplitude", amplitude, amplitude / 100, amplitude * 100, log=True),
        Unknown("phase", phase, phase - math.pi, phase + math.pi),
        *([] if period_given else [Unknown("period", period, period / 1.2, period * 1.2, log=True)]),
    )


def _averaged(series: Series) -> Series:
    return Series(series.name, *(block_means(each, _MOST_POINTS) for each in (series.time, series.values)))


def _split(series: Series, period: float, middle: float) -> Split:
    time, cycles = series.time, float(np.ptp(series.time)) / period
    if cycles < 0.95 * _FEWEST_CYCLES or time.size < max(4 * cycles, 12):
        raise InputError(
            f"{series.name} has {time.size} readings over {cycles:.2g} periods: "
            "record at least two whole periods, with six readings or more in each."
        )
    inner = np.linspace(time[0], time[-1], int(min(max(cycles / _PERIODS_PER_KNOT, 2), 200)))
    trend = interpolate.BSpline.design_matrix(time, np.pad(inner, 3, mode="edge"), 3).toarray()
    harmonics = np.arange(1, int(np.clip(time.size / cycles / 4, 1, _HARMONICS)) + 1)
    angles = np.outer(2 * np.pi * (time - middle) / period, harmonics)
    columns = np.column_stack([np.cos(angles), np.sin(angles), trend])
    parts = np.linalg.lstsq(columns, series.values, rcond=1e-8)[0]
    fundamental = [0, harmonics.size]
    wave, fitted = columns[:, fundamental] @ parts[fundamental], columns @ parts
    detrended = series.values - trend @ parts[2 * harmonics.size :]
    share = float(wave @ wave / max(detrended @ detrended, 1e-12))
    return Split(series, fitted - wave, complex(parts[0], -parts[harmonics.size]), min(share, 1.0))


def _find_period(series: Sequence[Series]) -> float:
    """Return the period of the strongest peak in any probe's spectrum, refined by least squares."""
    peaks = []
    for each in series:
        time = np.linspace(each.time[0], each.time[-1], max(each.time.size, 16))
        level = np.interp(time, each.time, each.values)
        level = level - np.polynomial.Polynomial.fit(time, level, 3)(time)
        cycles = np.fft.rfftfreq(8 * time.size) * time.size
        # Drift and weather crowd the low frequencies, so the spectrum is tilted against them.
        heights = (
            np.abs(np.fft.rfft(level * np.hanning(time.size), 8 * time.size)) * np.sqrt(cycles) / time.size
        )
        heights[(cycles < _FEWEST_CYCLES) | (cycles > time.size / 4.5)] = 0.0
        peaks.append((heights.max(), max(cycles[heights.argmax()], _FEWEST_CYCLES), each))
    _, count, best = max(peaks, key=lambda peak: peak[0])
    span = float(np.ptp(best.time))

    def misfit(cycles: float) -> float:
        split = _split(best, span / cycles, 0.0)
        wave = (split.phasor * np.exp(2j * np.pi * best.time * cycles / span)).real
        return float(np.sum((split.wave.values - wave) ** 2))

    bounds = (max(count - 0.3, 0.96 * _FEWEST_CYCLES), count + 0.3)
    return span / optimize.minimize_scalar(misfit, bounds=bounds, options={"xatol": 1e-3}).x


def _disagreement(values: Values) -> list[Notice]:
    ratio = values["alpha_phase"] / values["alpha_amplitude"]
    if _AGREEMENT[0] <= ratio <= _AGREEMENT[1]:
        return []
    cause = (
        "Heat lost from the sides does that, and cancels in α; a wave reflected from the end of a short bar does not"
        if ratio > 1
        else "Heat lost from the sides cannot do that, so the wave is probably reflected from the far end"
    )
    message = (
        f"The amplitudes give α = {values['alpha_amplitude']:.3g} m²/s and the phases {values['alpha_phase']:.3g}. "
        f"{cause}. Use a shorter period or a longer, insulated bar, and check the distances."
    )
    return [Notice("amplitude-phase-disagree", message)]
