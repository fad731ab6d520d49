"""The part of rounding error that does not average away.

With too little noise to dither it, rounding error is a sawtooth in the true temperature: it stays
the same for as long as the temperature does. Each harmonic of the sawtooth, of unknown phase, is one
pair of columns whose products with independent unit normals have the error's covariance.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr

from fitting.arrays import Array
from fitting.signals.binning import Bins
from fitting.signals.readings import step_size, thinned
from fitting.signals.series import Series

_HARMONICS = np.arange(1, 7)
_DITHERS = np.geomspace(0.02, 0.6, 16)  # in steps; at the last the sawtooth has gone
_FEWEST_READINGS = 60


def sawtooth(series: Sequence[Series], bins: Sequence[Bins], residuals: Sequence[Array]) -> Array:
    """Return the columns in kelvin, with the probes' bins in turn as rows.

    Probes with the same step round alike at the same temperature, so they share their columns.
    """
    ladders: dict[float, Array] = {}
    edges = np.cumsum([0, *(each.time.size for each in bins)])
    for i, probe in enumerate(series):
        if bins[i].time.size >= _FEWEST_READINGS and (step := step_size(probe.values)):
            step = next((known for known in ladders if math.isclose(known, step, rel_tol=0.05)), step)
            columns = ladders.setdefault(step, np.zeros((edges[-1], _HARMONICS.size), complex))
            for k, mean in enumerate(_harmonics(bins[i], step, probe.values, residuals[i])):
                columns[edges[i] : edges[i + 1], k] = mean
    columns = np.hstack([np.empty((edges[-1], 0)), *(each.view(float) for each in ladders.values())])
    return columns[:, columns.any(axis=0)]


def _harmonics(
    bins: Bins, step: float, readings: Array, residuals: Array
) -> Iterator[NDArray[np.complex128]]:
    sizes = step / (np.pi * _HARMONICS) * np.exp(-2 * (np.pi * _HARMONICS * _dither(residuals, step)) ** 2)
    if felt := sizes[sizes > 0.02 * step / np.pi].tolist():
        wave = turn = np.exp(
            (2 * np.pi * ((readings - residuals) / step % 1)).astype(np.float32) * np.complex64(1j)
        )
        for size in felt:
            yield size / np.sqrt(2) * bins.averaged(wave)
            wave = wave * turn


def _dither(residuals: Array, step: float) -> float:
    """Return the likeliest standard deviation of the noise before rounding, in steps."""
    distance = np.abs(thinned(residuals, 2000) / step)[:, None]
    chance = ndtr((0.5 - distance) / _DITHERS) - ndtr((-0.5 - distance) / _DITHERS)
    return float(_DITHERS[np.log(chance + 1e-6).sum(axis=0).argmax()])
