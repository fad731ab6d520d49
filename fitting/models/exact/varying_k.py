"""What a k that changes with temperature adds to θ in a wall, long cylinder or sphere.

With k = k̄ (1 + ε (½ − θ)), θ = θ₀ + ε θ₁ + ε² θ₂. Each term obeys the linear equation, with a source made of
the terms before it. They are small, so coarse finite volumes and a table over Bi will do.
"""

import math
from functools import cache, lru_cache

import numpy as np

from fitting.arrays import Array
from fitting.models.exact.modes import eigenvalues, geometry_of

LARGEST_CHANGE = 0.8  # of ε; the series is poor beyond it

_BIOT_STEP = 0.2  # between tables, in the logarithm
_BIOT_RANGE = (1e-3, 1e4)
# Time is in units of the slowest mode's, so that neighbouring tables line up.
_LOG_TIMES = np.linspace(math.log(1e-6), math.log(25), 200)
_NODES = np.sin(np.linspace(0, np.pi / 2, 41)) * 0.85 + np.linspace(0, 0.15, 41)


def correction(shape: str, biot: float, fourier: Array, position: float | str, change: float) -> Array:
    """Return θ − θ₀, where k rises by the share `change` from the initial to the ambient temperature."""
    tabled = min(max(biot, _BIOT_RANGE[0]), _BIOT_RANGE[1])
    lower, share = divmod(math.log(tabled) / _BIOT_STEP, 1)
    orders = (1 - share) * _at(shape, int(lower), position) + share * _at(shape, int(lower) + 1, position)
    time = np.log(np.maximum(fourier * eigenvalues(shape, biot, 1)[0] ** 2, 1e-300))
    return np.interp(time, _LOG_TIMES, change * orders[0] + change**2 * orders[1], 0.0, 0.0) * min(
        biot / tabled, 1
    )


@lru_cache(maxsize=64)
def _at(shape: str, step: int, position: float | str) -> Array:
    table = _table(shape, step)
    if isinstance(position, str):
        volumes = _cells(shape)[0]
        return table @ volumes / volumes.sum()
    # θ is a parabola about the centre, so it is interpolated in the square.
    node, share = divmod(float(np.interp(position**2, _NODES**2, np.arange(_NODES.size))), 1)
    return (1 - share) * table[..., int(node)] + share * table[..., min(int(node) + 1, _NODES.size - 1)]


@cache
def _cells(shape: str) -> tuple[Array, Array]:
    """Return each node's volume, and the matrix of conduction between the nodes."""
    dimensions = geometry_of(shape).dimensions
    faces = np.concatenate([[0.0], (_NODES[1:] + _NODES[:-1]) / 2, [1.0]])
    exchange = np.diag(faces[1:-1] ** (dimensions - 1) / np.diff(_NODES), 1)
    exchange += exchange.T
    return np.diff(faces**dimensions) / dimensions, exchange - np.diag(exchange.sum(axis=1))


@lru_cache(maxsize=128)
def _table(shape: str, step: int) -> Array:
    """Return θ₁ and θ₂, by time and node."""
    volumes, conduction = _cells(shape)
    losses, root = -conduction, np.sqrt(volumes)
    losses[-1, -1] += math.exp(step * _BIOT_STEP)
    rates, vectors = np.linalg.eigh(losses / np.outer(root, root))
    modes, time = vectors / root[:, None], np.append(0.0, np.exp(_LOG_TIMES)) / rates[0]
    # Each mode is integrated exactly, for a source that is linear over each step.
    spans = np.outer(np.diff(time), rates)
    kept, whole = np.exp(-spans), -np.expm1(-spans) / spans

    def driven(potential: Array) -> Array:
        levels = -potential @ conduction @ modes / rates
        gains = (whole - kept) * levels[:-1] + (1 - whole) * levels[1:]
        sizes = np.zeros_like(levels)
        for index, gain in enumerate(gains):
            sizes[index + 1] = kept[index] * sizes[index] + gain
        return sizes @ modes.T

    plain = (np.exp(-np.outer(time, rates)) * (volumes @ modes)) @ modes.T - 0.5
    first = driven(plain**2 / 2)
    return np.array([first, driven(plain * first)])[:, 1:]
