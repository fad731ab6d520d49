"""Ångström's method on bodies that start cold and are driven by a square wave, with correlated noise.

The truth comes from finite volumes, which share no code and no constant with thermodaq.
"""

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np
from scipy.linalg import eigh_tridiagonal
from scipy.signal import lfilter

import daq
from benchmarks.finite_volumes import Array
from benchmarks.rigs.simulator import correlated, lagging
from benchmarks.rigs.study import Trial

_CELLS = 160
_FINER = 4  # steps to each reading
_LAG = 1.5


def _response(
    nodes: Array, power: int, alpha: float, loss: float, film: float, drive: Array, step: float, places: Array
) -> Array:
    """Return the rise at each place, where the last node is heated by `drive` and cooled through `film`.

    Both are per unit of heat capacity, and `loss` is the rate at which every node cools through the sides.
    """
    faces = np.concatenate([nodes[:1], (nodes[1:] + nodes[:-1]) / 2, nodes[-1:]])
    root, areas = np.sqrt(np.diff(faces**power) / power), faces ** (power - 1)
    links = alpha * areas[1:-1] / np.diff(nodes)
    leaving = np.append(links, film * areas[-1]) + np.append(0.0, links)
    rates, modes = eigh_tridiagonal(leaving / root**2 + loss, -links / root[1:] / root[:-1])
    shapes = modes / root[:, None]
    kept = np.exp(-rates * step)
    sizes = [
        lfilter([0, (1 - each) / rate], [1, -each], drive) for each, rate in zip(kept, rates, strict=True)
    ]
    seen = np.array([np.interp(places, nodes, shape) for shape in shapes.T]) * shapes[-1, :, None]
    return areas[-1] * seen.T @ np.array(sizes)


def _square(period: float, cycles: float, interval: float) -> tuple[Array, Array]:
    """Return fine times, and the share of each step for which the drive is on."""
    edges = np.arange(round(cycles * period / interval) * _FINER + 1) * interval / _FINER
    whole, part = np.divmod(edges, period)
    return edges[:-1], np.diff(whole * period / 2 + np.minimum(part, period / 2)) / edges[1]


def _read(
    time: Array, true: Mapping[str, Array], random: np.random.Generator, scale: float, correlation: float
) -> daq.Run:
    readings = {}
    for name, values in true.items():
        lag, offset, gain = scale * random.normal(0, [0.4, 0.5, 0.005])
        felt = lagging(values, _LAG * np.exp(lag) / time[1])[::_FINER]
        readings[name] = felt + offset + gain * (felt - 20) + correlated(random, felt.size, 0.1, correlation)
    return daq.Run(time[::_FINER], readings)


def bar(
    random: np.random.Generator, scale: float, cycles: float, period: float, correlation: float
) -> tuple[daq.Run, dict[str, float]]:
    """Return a run on a brass bar, with probes 3 cm apart and a heater at one end."""
    density, specific_heat = [8500, 380] * np.exp(scale * random.normal(0, [0.02, 0.035]))
    alpha, length = 110 / density / specific_heat, 0.4
    from_heater = np.array([0.01, 0.04]) + scale * random.normal(0, [0.3e-3, 0.6e-3])
    time, on = _square(period, cycles, 1.0)
    nodes = length * (1 - np.linspace(1, 0, _CELLS + 1) ** 2)
    near, far = 20 + _response(nodes, 1, alpha, 2e-3, 0.0, 0.015 * on, time[1], length - from_heater)
    return _read(time, dict(near=near, far=far), random, scale, correlation), dict(alpha=alpha, k=110)


def cylinder(
    random: np.random.Generator, scale: float, cycles: float, period: float, correlation: float
) -> tuple[daq.Run, dict[str, float]]:
    """Return a run on a plastic rod of 25 mm, which is moved between ice and hot water."""
    alpha, film = 1.7e-7, 1500 / 1.5e6
    size, off_centre, depth = scale * random.normal(0, [0.015, 1.5e-3, 0.3e-3])
    radius = 0.0125 * np.exp(size)
    time, on = _square(period, cycles, 1.0)
    places = np.array([abs(off_centre), radius - abs(depth)])
    nodes = np.linspace(0, radius, _CELLS + 1)
    centre, skin = 20 + _response(nodes, 2, alpha, 0.0, film, film * (80 * on - 20), time[1], places)
    return _read(time, dict(centre=centre, skin=skin), random, scale, correlation), dict(alpha=alpha)


Simulator = Callable[[np.random.Generator, float, float, float, float], tuple[daq.Run, dict[str, float]]]
_TYPED: dict[Simulator, tuple[float, dict[str, object]]] = {
    bar: (160.0, dict(probes=["near@0cm", "far@3cm"], density=8500, specific_heat=380)),
    cylinder: (180.0, dict(probes=["centre@center", "skin@surface"], shape="cylinder", diameter=0.025)),
}


def _trial(
    simulate: Simulator,
    cycles: tuple[float, float],
    rig: str,
    white: bool,
    random: np.random.Generator,
    scale: float,
) -> Trial:
    """Half of the runs are given their period, which on a real rig is then a little off."""
    (period, typed), scale = _TYPED[simulate], scale * (rig != "ideal")
    true_period = period * np.exp(scale * random.normal(0, 0.005))
    correlation = 0.0 if white else random.uniform(0.8, 0.95)
    run, truth = simulate(random, scale, random.uniform(*cycles), true_period, correlation)
    given = {"period": period} if random.random() < 0.5 else {}
    return Trial.of(daq.fit(run, model="periodic", rig=rig, **typed, **given), truth)


EXPERIMENTS = {
    "wave-bar": partial(_trial, bar, (3, 10), "typical", False),
    "wave-cylinder": partial(_trial, cylinder, (4, 10), "typical", False),
    "wave-ideal": partial(_trial, bar, (3, 6), "ideal", False),
    "wave-ideal-white": partial(_trial, bar, (3, 6), "ideal", True),
    "wave-ideal-long": partial(_trial, bar, (12, 60), "ideal", False),
}
