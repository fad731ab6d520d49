"""Imperfect rigs drawn at random, by finite volumes. It shares no code and no constant with thermodaq."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.integrate import odeint
from scipy.signal import lfilter

from benchmarks.finite_volumes import DIMENSIONS, Array

_CELLS = 70
_FINER = 8  # steps of the probe's lag to each reading


@dataclass(frozen=True)
class Bench:
    """An experiment as the student believes it to be. A probe with no depth is aimed at the centre."""

    shape: str
    diameter: float
    density: float
    specific_heat: float
    k: float
    h: float
    initial: float
    ambient: float
    depths: Mapping[str, float | None]
    lag: float
    interval: float
    duration: float
    lead_in: float
    noise: float = 0.1
    step: float = 0.25
    k_known: bool = False  # looked up, so that the sample's own differs


@dataclass(frozen=True)
class Drawn:
    time: Array
    readings: dict[str, Array]
    bath: Array
    truth: dict[str, float]


def draw(bench: Bench, random: np.random.Generator, scale: float = 1.0) -> Drawn:
    """Return a run on a rig whose imperfections are `scale` times the typical ones."""

    def error(size: float) -> float:
        return scale * size * random.standard_normal()

    radius = bench.diameter / 2 * np.exp(error(0.015))
    capacity = bench.density * bench.specific_heat * np.exp(error(0.04))
    k, slope = bench.k * np.exp(error(0.05) * bench.k_known), error(0.0015)
    initial, ambient, drift = bench.initial + random.uniform(-1, 1), bench.ambient + error(0.5), error(1.5)
    start = bench.lead_in * random.uniform(0.8, 1.2)
    fine = np.arange(round(bench.duration / bench.interval) * _FINER) * bench.interval / _FINER
    elapsed = np.maximum(fine - start, 0.0)

    # A bath that is left to itself drifts fastest at first, and one that is disturbed in any way at all.
    curl = random.uniform(-0.5, 2.0)

    def bath(time: Array | float) -> Array:
        return ambient + drift * np.expm1(-curl * time / elapsed[-1]) / np.expm1(-curl)

    nodes = radius * (np.sin(np.linspace(0, np.pi / 2, _CELLS + 1)) * 0.7 + np.linspace(0, 0.3, _CELLS + 1))
    faces, power = np.concatenate([[0.0], (nodes[1:] + nodes[:-1]) / 2, [radius]]), DIMENSIONS[bench.shape]
    masses, areas, gaps = capacity * np.diff(faces**power) / power, faces ** (power - 1), np.diff(nodes)

    def warming(inside: Array, time: float) -> Array:
        local = k * np.exp(slope * ((inside[1:] + inside[:-1] - initial - ambient) / 2))
        surface = bench.h * (bath(time) - inside[-1])
        return np.diff(areas * np.concatenate([[0.0], local * np.diff(inside) / gaps, [surface]])) / masses

    field = odeint(warming, np.full(nodes.size, initial), elapsed, ml=1, mu=1, rtol=1e-7, atol=1e-6)
    readings = {}
    for name, depth in bench.depths.items():
        miss = min(1.5e-3, 0.2 * radius)
        place = abs(error(miss)) if depth is None else radius - abs(depth + error(0.3e-3))
        true = field @ [np.interp(place**2, nodes**2, unit) for unit in np.eye(nodes.size)]
        felt = lagging(true, bench.lag * np.exp(error(0.4)) / fine[1])[::_FINER]
        read = felt + error(0.5) + error(0.005) * (felt - 20) + random.normal(0, bench.noise, felt.size)
        readings[name] = bench.step * np.round(read / bench.step)
    truth = {"h": bench.h, "k": k, "alpha": k / capacity, "tau": capacity * radius / power / bench.h}
    return Drawn(fine[::_FINER], readings, bath(elapsed[::_FINER]), truth)


def lagging(signal: Array, steps: float) -> Array:
    """Return what a first-order probe reads, exactly where the signal is linear between its samples."""
    if not steps:
        return signal
    kept = np.exp(-1 / steps)
    mean = steps * (1 - kept)
    return signal[0] + lfilter([1 - mean, mean - kept], [1, -kept], signal - signal[0])


def correlated(random: np.random.Generator, size: int, sigma: float, correlation: float) -> Array:
    """Return first-order autoregressive noise."""
    draws = sigma * random.standard_normal(size)
    draws[1:] *= np.sqrt(1 - correlation**2)
    return lfilter([1.0], [1.0, -correlation], draws)
