"""One probe's readings as a wave at the fundamental, and the rest: a trend and the harmonics."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import interpolate, linalg, sparse

from fitting.arrays import Array
from fitting.notices import InputError
from fitting.signals import readings
from fitting.signals.binning import Bins, block_means, condense
from fitting.signals.series import Series

FEWEST_CYCLES = 2.0
_POINTS, _POINTS_A_CYCLE = 2000, 12  # that a long record is averaged into, at least
_PERIODS_PER_KNOT = 1.5
# A body that is still settling at the start does so as exponentials, too quick for the spline to follow.
_SETTLING = 3.0 ** -np.arange(6)  # their time constants, in periods
_SLOW = 3  # so many of them could pass for a part of the wave
_USUAL_HARMONICS, _MOST_HARMONICS, _MOST_TERMS = 5, 100, 400_000
_CLEAR_HARMONIC = 9.0  # times the power that white noise gives one
_HOLE = 0.03  # of a period
# How much harmonics may add to the fundamental's variance. With more, they hide a misfit that should widen intervals.
_MOST_INFLATION = 3.0
_MOST_CYCLES, _STACKS, _PHASES = 24, 12, 36
_BINS, _BINS_A_CYCLE = 240, (12, 32)


class Record:
    """A probe's readings, ready to be split at any period near this one."""

    def __init__(self, series: Series, period: float) -> None:
        self.series, self.period, self.cycles = series, period, float(np.ptp(series.time)) / period
        if self.cycles < 0.95 * FEWEST_CYCLES or series.time.size < max(4 * self.cycles, 12):
            raise InputError(
                f"{series.name} has {series.time.size} readings over {self.cycles:.2g} periods: "
                "record at least two whole periods, with six readings or more in each."
            )
        self.bins: Bins = condense(series, max(_POINTS, int(_POINTS_A_CYCLE * self.cycles)), None)
        size = self.bins.time.size
        self.usual_harmonics = int(np.clip(size / self.cycles / 4, 1, _USUAL_HARMONICS))
        # A harmonic needs more than two readings in each of its periods, and half are left to show the noise.
        most = min((size / self.cycles - 1) / 2, size / 4, _MOST_HARMONICS, _MOST_TERMS / size)
        self.most_harmonics = max(int(most), self.usual_harmonics)
        if (inflations := _inflations(self.bins.time / period, self.most_harmonics)).size:
            self.most_harmonics = max(int(np.sum(inflations < _MOST_INFLATION)), 1)
            self.usual_harmonics = min(self.usual_harmonics, self.most_harmonics)
        self._spline = self.spline(self.bins.time)
        normal = self._spline.T @ self._spline
        bands = np.array([np.pad(normal.diagonal(k), (k, 0)) for k in (3, 2, 1, 0)])
        bands[-1] += 1e-10  # for the knots in a gap
        self._factor = linalg.cholesky_banded(bands)

    def spline(self, time: Array) -> sparse.csr_array:
        first, last = self.series.time[[0, -1]]
        inner = np.linspace(first, last, int(max(self.cycles / _PERIODS_PER_KNOT, 2)))
        return interpolate.BSpline.design_matrix(np.clip(time, first, last), np.pad(inner, 3, mode="edge"), 3)

    def settling(self, time: Array) -> Array:
        """Return as many exponentials as the record can tell from the wave."""
        slow = _SETTLING[: min(int(2 * self.cycles - 2.5), _SLOW)]
        quick = [each for each in _SETTLING[_SLOW:] if each * self.bins.time.size / self.cycles > 0.5]
        seconds = self.period * np.append(slow, quick)[: self.series.time.size // 20]
        return np.exp(np.outer(self.series.time[0] - time, 1 / seconds))

    def split(self, period: float, origin: float, harmonics: int) -> "Split":
        """Fit the trend and the harmonics together. The phase is that at the time `origin`."""
        time, frequency = self.bins.time, 2 * np.pi / period
        waves = _harmonics(frequency * (time - origin), 1, harmonics)
        # Averaging shrinks a wave a little.
        waves[:, :2] *= np.cos(frequency * self.bins.spread)[:, None]
        columns = np.column_stack([waves, self.settling(time), self.bins.values])
        columns -= self._spline @ linalg.cho_solve_banded((self._factor, False), self._spline.T @ columns)
        normal = columns.T @ columns
        parts = np.linalg.lstsq(normal[:-1, :-1], normal[:-1, -1], rcond=1e-11)[0]
        residuals, parts = columns[:, -1] - columns[:, :-1] @ parts, parts[: 2 * harmonics]
        wave, detrended = waves[:, :2] @ parts[:2], waves @ parts + residuals
        share = min(float(wave @ wave / max(detrended @ detrended, 1e-12)), 1.0)
        rest = self.bins.values - wave - residuals
        return Split(self, period, origin, parts[::2] - 1j * parts[1::2], rest, residuals, share)

    def needed_harmonics(self, period: float) -> int:
        """Return the last harmonic that stands out, as many of a square wave's do."""
        if self.most_harmonics == self.usual_harmonics:
            return self.usual_harmonics
        full = self.split(period, float(self.bins.time.mean()), self.most_harmonics)
        size = full.residuals.size
        of_noise = 4 * (full.residuals @ full.residuals) / size / (size - 2 * self.most_harmonics)
        clear = np.flatnonzero(np.abs(full.phasors) ** 2 > _CLEAR_HARMONIC * of_noise)
        return max(int(clear.max(initial=0)) + 1, self.usual_harmonics)


@dataclass(frozen=True, eq=False)
class Split:
    record: Record
    period: float
    origin: float
    phasors: np.ndarray  # of the fundamental, and then of each harmonic
    rest: Array  # the trend and the harmonics, at the record's bins
    residuals: Array
    share: float  # of the detrended variance, in the fundamental

    @property
    def phasor(self) -> complex:
        return complex(self.phasors[0])

    @property
    def stacked(self) -> bool:
        """Whether there are so many periods that neighbouring ones are averaged together."""
        return self.record.cycles > _MOST_CYCLES

    @cached_property
    def wave(self) -> Series:
        """The fundamental and its noise, as they are fitted."""
        time, noise = self._stacks() if self.stacked else (self.record.bins.time, self.residuals)
        wave = (self.phasor * np.exp(2j * np.pi * (time - self.origin) / self.period)).real
        return Series(self.record.series.name, time, wave + noise)

    @property
    def bins(self) -> int:
        """How many bins keep the shape of the wave."""
        if self.stacked:
            return self.wave.time.size
        return int(self.record.cycles * np.clip(_BINS / self.record.cycles, *_BINS_A_CYCLE))

    @property
    def sigma(self) -> float:
        """The white noise that would be as large as these residuals are over a twelfth of a period."""
        noise = self._stacks()[1] if self.stacked else self.residuals
        means = block_means(noise, 12 * (_STACKS if self.stacked else round(self.record.cycles)))
        return readings.rms(means) * math.sqrt(noise.size / means.size)

    @property
    def least_noise(self) -> float:
        """The noise that stands for rounding which repeats with the wave, and so leaves no residual."""
        rounding = readings.step_size(self.record.bins.values) ** 2 / 12
        unseen = rounding - readings.rms(self.residuals) ** 2
        cycles = _STACKS if self.stacked else self.record.cycles
        return math.sqrt(unseen * cycles) if unseen > rounding / 2 else 0.0

    def taken_out(self, time: Array) -> Array:
        """Return the columns of the trend and harmonics, as far as these times can tell them apart."""
        if self.stacked:
            trend = np.eye(_STACKS)[self._stack_of(time)]
            cycles = float(_STACKS)
        else:
            trend = np.column_stack([self.record.spline(time).toarray(), self.record.settling(time)])
            cycles = self.record.cycles
        last = min(self.phasors.size, int(time.size / cycles / 2 + 0.01))
        return np.column_stack([trend, _harmonics(2 * np.pi * (time - self.origin) / self.period, 2, last)])

    def _cycle_of(self, time: Array) -> Array:
        return (time - self.record.series.time[0]) / self.period

    def _stack_of(self, time: Array) -> np.ndarray:
        whole = math.floor(self._cycle_of(self.record.series.time[-1:])[0]) + 1
        return np.floor(self._cycle_of(time)).astype(np.intp) * _STACKS // whole

    def _stacks(self) -> tuple[Array, Array]:
        """Return the mean residual at each phase of each stack of periods, placed in its middle period."""
        time = self.record.bins.time
        phase, cycle = np.modf(self._cycle_of(time))
        stack, phases = self._stack_of(time), min(round(time.size / self.record.cycles), _PHASES)
        middle = np.round(np.bincount(stack, cycle) / np.maximum(np.bincount(stack), 1))
        # Readings that keep time with the period then fall inside the bins, and not on their edges.
        _, owner = np.unique(stack * phases + (phase * phases + 1e-3).astype(np.intp), return_inverse=True)
        moved, noise = (
            np.bincount(owner, each) / np.bincount(owner) for each in (middle[stack] + phase, self.residuals)
        )
        order = np.argsort(moved)
        return self.record.series.time[0] + self.period * moved[order], noise[order]


def split_all(series: tuple[Series, ...], period: float) -> tuple[Split, ...]:
    origin, records = float(np.mean(series[0].time[[0, -1]])), [Record(each, period) for each in series]
    return tuple(each.split(period, origin, each.needed_harmonics(period)) for each in records)


def _inflations(cycles: Array, most: int) -> Array:
    """Return how much each count of harmonics blurs the wave, if one part of every period has no readings.

    That happens when a probe is pinned at each crest. Enough harmonics could then take any shape at all.
    """
    phases = np.sort(cycles % 1)
    if np.diff(phases, append=phases[0] + 1).max() < max(_HOLE, 1.7 * np.median(np.diff(cycles))):
        return np.empty(0)
    angle = 2 * np.pi * readings.thinned(phases, _POINTS)
    columns = np.column_stack([np.ones_like(angle), _harmonics(angle, 1, most)])
    normal = columns.T @ columns * 2 / angle.size + 1e-10 * np.eye(2 * most + 1)
    sizes = range(3, 2 * most + 2, 2)
    return np.array([np.linalg.inv(normal[:size, :size]).diagonal()[1:3].max() for size in sizes])


def _harmonics(angle: Array, first: int, last: int) -> Array:
    """Return the cosine and the sine of each multiple of an angle, in turn."""
    return np.exp(1j * np.outer(angle, np.arange(first, last + 1))).view(float)
