"""The period that the readings show."""

from collections.abc import Sequence

import numpy as np
from scipy import fft, optimize

from fitting.methods.wave.split import FEWEST_CYCLES, Record, Split
from fitting.notices import InputError
from fitting.signals.binning import block_means
from fitting.signals.series import Series

LEAST_SHARE = 0.3  # of the detrended variance, in the wave at the nearest probe
_FEWEST = 0.95 * FEWEST_CYCLES  # that the search may go down to
_NEAR = 1.3  # as a ratio
_MOST_POINTS = 60_000
_PADDING = 8


def find_period(series: Sequence[Series], typed: float | None = None) -> float:
    """Return the period of a steady wave near the one that was typed, or else of the strongest one."""
    refusals = []
    for near in (typed, None) if typed else (None,):
        try:
            found = _refined(*_peak(series, near))
        except InputError as error:
            refusals.append(error)
            continue
        if found.share >= LEAST_SHARE:
            return found.period
        refusals.append(no_wave(typed or found.period))
    raise refusals[0]


def no_wave(period: float) -> InputError:
    return InputError(
        f"The readings show no steady wave with a period of {period:.4g} s: "
        "check `period=`, or use `from=` and `to=` to keep the part that oscillates."
    )


def _peak(series: Sequence[Series], near: float | None = None) -> tuple[Series, float]:
    """Return the probe with the strongest peak in its spectrum, and how many periods of it that holds."""
    peaks = []
    for each in series:
        times, values = (block_means(column, _MOST_POINTS) for column in (each.time, each.values))
        time = np.linspace(times[0], times[-1], max(times.size, 16))
        level = np.interp(time, times, values)
        level = level - np.polynomial.Polynomial.fit(np.arange(time.size), level, 3)(np.arange(time.size))
        padded = fft.next_fast_len(_PADDING * time.size, real=True)
        cycles = fft.rfftfreq(padded) * np.ptp(each.time) / (time[1] - time[0] or 1.0)
        # Drift and weather crowd the low frequencies, so the spectrum is tilted against them.
        heights = np.abs(fft.rfft(level * np.hanning(time.size), padded)) * np.sqrt(cycles) / time.size
        expected = float(np.ptp(each.time)) / near if near else FEWEST_CYCLES
        heights[(cycles < FEWEST_CYCLES) | (cycles > time.size / (4.0 if near else 4.5))] = 0.0
        if near:
            heights[(cycles < expected / _NEAR) | (cycles > expected * _NEAR)] = 0.0
        peaks.append((heights.max(), each, cycles[heights.argmax()] if heights.any() else expected))
    return max(peaks, key=lambda peak: peak[0])[1:]


def _refined(series: Series, count: float) -> Split:
    """Return the split that fits best, within a third of a period of this many in the record."""
    span, origin = float(np.ptp(series.time)), float(series.time.mean())
    record = Record(series, span / count if span else 1.0)

    def best(count: float, reach: float, harmonics: int) -> float:
        def misfit(more: float) -> float:
            residuals = record.split(span / (count + more), origin, harmonics).residuals
            return float(residuals @ residuals)

        bounds = (max(-reach, _FEWEST - count), reach)
        return count + optimize.minimize_scalar(misfit, bounds=bounds, options={"xatol": 1e-3 * reach}).x

    count = best(count, 0.3, record.usual_harmonics)
    if count < _FEWEST + 0.005:
        raise InputError(
            f"{series.name} shows no wave that repeats within its {span:.4g} s: record at least two whole "
            "periods, or leave out `model=` and `period=` to fit a single step."
        )
    # Sharp edges tell the period more closely, and leave large residuals unless it is that close.
    if (harmonics := record.needed_harmonics(span / count)) > record.usual_harmonics:
        count = best(count, 0.3 / harmonics, harmonics)
    return record.split(span / count, origin, harmonics)
