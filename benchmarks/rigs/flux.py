"""Surface histories on imperfect rigs with correlated noise, by finite volumes that thermodaq has no part in."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy.integrate import odeint, trapezoid

import daq
from benchmarks.finite_volumes import DIMENSIONS, Array
from benchmarks.rigs.simulator import correlated, lagging
from benchmarks.rigs.study import Trial
from daq.commands.flux.result import FluxEstimate
from fitting import Parameter
from fitting.engine.intervals import Band

STEEL = {"k": 15.0, "density": 7600.0, "specific_heat": 500.0}
_CELLS, _FINER = 100, 8
_INTERVAL, _READINGS = 0.2, 400
_BATH = 20.0


@dataclass(frozen=True)
class Heating:
    """An experiment on steel as the student believes it to be. A probe with no depth is aimed at the centre."""

    shape: str
    half_size: float
    depths: Mapping[str, float | None]
    flux: Callable[[Array], Array] = np.zeros_like  # against the time since the start
    h: float = 0.0
    initial: float = 20.0
    lag: float = 0.0
    start_known: bool = False


@dataclass(frozen=True)
class History:
    start: float
    time: Array
    readings: dict[str, Array]  # without noise
    fine: Array
    curves: dict[str, Array]  # at the fine times
    truth: dict[str, float]


_QUENCH = Heating("cylinder", 0.01, {"T": 2e-3}, h=2000, initial=150)
HEATINGS = {
    "quench": _QUENCH,
    "timed-quench": replace(_QUENCH, shape="sphere", half_size=0.015, start_known=True),
    "two-probes": replace(_QUENCH, depths={"T": 2e-3, "core": None}, h=800, lag=0.5, start_known=True),
    "triangle": Heating("wall", 0.02, {"T": 4e-3}, lambda time: np.interp(time, [0, 20, 40], [0, 1e5, 0])),
    "pulse": Heating("sphere", 0.01, {"T": None}, lambda time: 5e4 * np.exp(-(((time - 25) / 9) ** 2))),
    "step": Heating("semi-infinite", 0.1, {"T": 3e-3}, lambda time: np.full_like(time, 5e4)),
}


def simulate(heating: Heating, random: np.random.Generator, scale: float) -> History:
    """Return what happens on a rig whose imperfections are `scale` times the typical ones."""

    def error(size: float) -> float:
        return scale * size * random.standard_normal()

    radius = heating.half_size * np.exp(error(0.015))
    capacity = STEEL["density"] * STEEL["specific_heat"] * np.exp(error(0.04))
    k, slope = STEEL["k"] * np.exp(error(0.05)), error(0.0015)
    bath, drift, start = _BATH + error(0.5), error(1.5), random.uniform(6, 10)
    fine = np.arange((_READINGS - 1) * _FINER + 1) * _INTERVAL / _FINER
    elapsed = np.append(0.0, fine[fine > start] - start)

    nodes = radius * (1 - np.linspace(1, 0, _CELLS + 1) ** 2 * 0.9 - np.linspace(0.1, 0, _CELLS + 1))
    faces = np.concatenate([[0.0], (nodes[1:] + nodes[:-1]) / 2, [radius]])
    power = DIMENSIONS.get(heating.shape, 1)
    masses, areas, gaps = capacity * np.diff(faces**power) / power, faces ** (power - 1), np.diff(nodes)

    def entering(time: Array, surface: Array) -> Array:
        return heating.flux(time) + heating.h * (bath + drift * time / elapsed[-1] - surface)

    def solve(slope: float, middle: float) -> Array:
        def warming(inside: Array, time: float) -> Array:
            flows = k * np.exp(slope * ((inside[1:] + inside[:-1]) / 2 - middle)) * np.diff(inside) / gaps
            return np.diff(areas * np.hstack([0.0, flows, entering(np.array(time), inside[-1])])) / masses

        first = np.full(nodes.size, float(heating.initial))
        return odeint(warming, first, elapsed, ml=1, mu=1, rtol=1e-7, atol=1e-6, hmax=1.0)

    field = solve(0.0, 0.0)
    if slope:  # the k that was typed is that of the middle of the range
        field = solve(slope, (field.max() + field.min()) / 2)
    flux = entering(elapsed, field[:, -1])
    before = fine.size - elapsed.size + 1
    field = np.vstack([np.tile(field[0], (before, 1)), field[1:]])
    readings = {}
    for name, depth in heating.depths.items():
        place = abs(error(1.5e-3)) if depth is None else radius - abs(depth + error(max(3e-4, 0.1 * depth)))
        true = field @ [np.interp(place**2, nodes**2, unit) for unit in np.eye(nodes.size)]
        felt = lagging(true, heating.lag * np.exp(error(0.4)) / fine[1])[::_FINER]
        readings[name] = felt + error(0.5) + error(0.005) * (felt - 20)
    curves = {"flux": np.append(np.zeros(before), flux[1:]), "surface_temperature": field[:, -1]}
    truth = {"peak_flux": flux[np.argmax(np.abs(flux))], "heat_per_area": trapezoid(flux, elapsed)}
    if heating.h:
        curves["h"], truth["h"] = np.full_like(fine, heating.h), heating.h
    return History(start, fine[::_FINER], readings, fine, curves, truth)


def wandering(random: np.random.Generator, clean: Array) -> Array:
    """Add AR(1) noise, in half of the runs white noise too, and round the readings in a third."""
    read = clean + correlated(random, clean.size, 0.15, random.uniform(0.8, 0.95))
    read += random.normal(0, random.choice([0, 0.05]), clean.size)
    return 0.25 * np.round(read / 0.25) if random.random() < 1 / 3 else read


def estimate(heating: Heating, history: History, readings: Mapping[str, Array], rig: str) -> FluxEstimate:
    size = {"wall": "thickness", "cylinder": "diameter", "sphere": "diameter"}.get(heating.shape)
    return daq.flux(
        daq.Run(history.time, readings),
        shape=heating.shape,
        probes=[
            f"{name}@{'center' if depth is None else f'depth:{depth}'}"
            for name, depth in heating.depths.items()
        ],
        ambient=_BATH if heating.h else None,
        lag=heating.lag or None,
        start=history.start if heating.start_known else None,
        rig=rig,
        **({size: 2 * heating.half_size} if size else {}),
        **STEEL,
    )


def _trial(kind: str, rig: str, random: np.random.Generator, scale: float) -> Trial:
    heating = HEATINGS[kind]
    history = simulate(heating, random, scale * (rig != "ideal"))
    readings = {name: wandering(random, each) for name, each in history.readings.items()}
    found = estimate(heating, history, readings, rig)
    truth, parameters = dict(history.truth), dict(found.parameters)
    for name, curve in history.curves.items():
        truth[f"{name} band"] = 1.0
        if band := getattr(found, name):
            parameters[f"{name} band"] = _at_random(band, np.interp(found.time, history.fine, curve), random)
    return Trial(truth, parameters, bool(found.warnings))


def _at_random(band: Band, true: Array, random: np.random.Generator) -> Parameter:
    """Return one point of a band, moved so that the truth is 1, in units of the true curve's range."""
    at = random.choice(np.flatnonzero(np.isfinite(band.values)))
    value, low, high, *overall = (
        1 + (each[at] - true[at]) / (np.ptp(true) or abs(true[at]))
        for each in (band.values, band.low, band.high, band.overall_low, band.overall_high)
    )
    return Parameter(value, None, (low, high), "", (overall[0], overall[1]))


EXPERIMENTS = {
    f"flux-{kind}{suffix}": partial(_trial, kind, rig)
    for suffix, rig in (("", "typical"), ("-ideal", "ideal"))
    for kind in HEATINGS
}
