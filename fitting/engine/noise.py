"""The noise in the residuals: white, plus a part that is correlated in time, of unknown strength and memory.

No single pair of those is picked. Each candidate on a grid is weighted by its restricted likelihood,
which allows for the noise that the fit has absorbed, so doubt about the noise widens the intervals.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.linalg import lapack

from fitting.arrays import Array
from fitting.signals.binning import Bins
from fitting.signals.readings import FEW_READINGS

_CORRELATED_SHARES = (0.1, 0.3, 0.6, 0.85, 0.97, 0.999)
_MEMORIES_PER_DECADE = 5
_PRIOR_OF_WHITE = 0.8
# A fit absorbs slow noise, so the residuals can seldom rule out a very long memory. Unless the prior
# falls with it, intervals come out half as wide again as the scatter calls for. Set by simulation.
_PRIOR_POWER = 1.25
_LONGEST_MEMORY = 0.2  # of the record; anything slower is the model's business


@dataclass(frozen=True, eq=False)
class Memory:
    """An Ornstein-Uhlenbeck process, which is AR(1) at uneven times, as the weighted bins see it."""

    decay: Array  # correlation of each bin with the one before; 0 where a probe begins
    size: Array  # the covariance of two bins is their sizes times the decays between them
    nugget: Array  # what a bin's own variance adds to its size squared: negative, since averaging smooths

    @classmethod
    def of(cls, bins: Sequence[Bins], seconds: float) -> "Memory":
        """Return the exact covariance of bin means, for readings evenly spaced within each bin."""
        time, spread, count = (
            np.concatenate([getattr(each, name) for each in bins]) for name in ("time", "spread", "count")
        )
        # Steps and extents are in units of the memory.
        step = np.maximum(spread / seconds * np.sqrt(12 / np.maximum(count**2 - 1, 1)), 1e-5 / count)
        half_extent = (count - 1) * step / 2
        gap = np.maximum(np.diff(time) / seconds - half_extent[1:] - half_extent[:-1], 1e-9)
        # Beyond this only neighbours are correlated, and the cap keeps sizes from overflowing.
        felt = np.minimum(half_extent, 3.0)
        decay = np.concatenate([[0.0], np.exp(-gap - felt[1:] - felt[:-1])])
        decay[np.cumsum([each.time.size for each in bins[:-1]], dtype=np.intp)] = 0.0
        size = np.expm1(-count * step) / np.expm1(-step) * np.exp(felt) / np.sqrt(count)
        kept = np.exp(-step)
        variance = (1 + kept + 2 * kept * np.expm1(-count * step) / (count * -np.expm1(-step))) / -np.expm1(
            -step
        )
        return cls(decay, size, np.where(count > 1, variance - size**2, 0.0))

    def innovations(self, columns: Array) -> Array:
        scaled = columns / self.size[:, None]
        scaled[1:] -= self.decay[1:, None] * scaled[:-1]
        return scaled

    def covariance(self, columns: Array) -> Array:
        """Return the covariance of the columns' dot products with the process."""
        bands = np.vstack([np.ones_like(self.decay), np.append(-self.decay[1:], 0.0)])
        carried = lapack.dtbtrs(bands, columns * self.size[:, None], uplo="L", trans="T", diag="U")[0]
        return carried.T @ (carried * (1 - self.decay**2)[:, None]) + columns.T @ (
            columns * self.nugget[:, None]
        )


@dataclass(frozen=True, eq=False)
class Candidate:
    weight: float
    variance: float
    share: float = 0.0  # of the variance that is correlated
    memory: Memory | None = None


@dataclass(frozen=True, eq=False)
class Noise:
    candidates: tuple[Candidate, ...]
    freedom: int  # with none, the readings say nothing of their noise

    @property
    def weights(self) -> Array:
        return np.array([each.weight for each in self.candidates])

    def covariances(self, columns: Array) -> Array:
        """Return, for each candidate, the covariance of the columns' dot products with the noise."""
        white = columns.T @ columns
        if not white.size:  # LAPACK's wrapper corrupts memory when given no columns
            return np.empty((len(self.candidates), 0, 0))
        memories = {each.memory for each in self.candidates}
        correlated = {memory: memory.covariance(columns) if memory else white for memory in memories}
        return np.array(
            [
                each.variance * ((1 - each.share) * white + each.share * correlated[each.memory])
                for each in self.candidates
            ]
        )


def infer_noise(bins: Sequence[Bins], residuals: Array, fitted: Array, floor: float) -> Noise:
    """Weigh the candidates, given weighted residuals and the directions in them that were fitted away.

    The variance is taken to be at least `floor`.
    """
    basis = orthonormal(fitted)
    freedom = residuals.size - basis.shape[1]
    rest = residuals - basis @ (basis.T @ residuals)
    squares = float(rest @ rest)
    # Probes that all read `initial` at the start add rows, but no evidence of noise.
    if freedom <= 0 or (freedom <= len(bins) and squares < 1e-6 * floor):
        return Noise((Candidate(1.0, 0.0),), 0)
    if squares / freedom < floor or max(each.time.size for each in bins) < FEW_READINGS:
        return Noise((Candidate(1.0, max(squares / freedom, floor)),), freedom)

    columns = np.column_stack([basis, rest])
    grid = _memory_grid(bins)
    chances = grid**-_PRIOR_POWER
    priors = np.log((1 - _PRIOR_OF_WHITE) / len(_CORRELATED_SHARES) * chances / chances.sum())
    scored = [(np.log(_PRIOR_OF_WHITE) - freedom / 2 * np.log(squares), Candidate(0.0, squares / freedom))]
    for seconds, prior in zip(grid, priors, strict=True):
        memory = Memory.of(bins, seconds)
        innovations = np.asfortranarray(memory.innovations(columns))
        for share in _CORRELATED_SHARES:
            volume, whitened = _restricted(memory, share, innovations)
            score = prior - volume - freedom / 2 * np.log(whitened)
            scored.append((score, Candidate(0.0, whitened / freedom, share, memory)))
    scores = np.array([score for score, _ in scored])
    weights = np.exp(scores - scores.max())
    weights[weights < 1e-3] = 0.0
    candidates = (
        Candidate(weight, each.variance, each.share, each.memory)
        for weight, (_, each) in zip(weights / weights.sum(), scored, strict=True)
        if weight
    )
    return Noise(tuple(candidates), freedom)


def _restricted(memory: Memory, share: float, innovations: Array) -> tuple[float, float]:
    """Return half the log-determinant in the restricted likelihood, and the whitened sum of squares."""
    # The covariance of the innovations is tridiagonal.
    white, decay = (1 - share + share * memory.nugget) / memory.size**2, memory.decay
    diagonal = share * (1 - decay**2) + white
    diagonal[1:] += decay[1:] ** 2 * white[:-1]
    pivots, below, _ = lapack.dpttrf(diagonal, -decay[1:] * white[:-1])
    factor = np.diag(np.linalg.cholesky(innovations.T @ lapack.dpttrs(pivots, below, innovations)[0]))
    volume = np.log(pivots).sum() / 2 + np.log(memory.size).sum() + np.log(factor[:-1]).sum()
    return volume, factor[-1] ** 2


def _memory_grid(bins: Sequence[Bins]) -> Array:
    shortest = min(_sample_interval(each) for each in bins) / 2
    longest = max(_LONGEST_MEMORY * max(np.ptp(each.time) for each in bins), 2 * shortest)
    return np.geomspace(shortest, longest, 1 + int(_MEMORIES_PER_DECADE * np.log10(longest / shortest)))


def _sample_interval(bins: Bins) -> float:
    steps = 2 * np.diff(bins.time) / (bins.count[1:] + bins.count[:-1])
    return float(np.median(steps[steps > 0])) if (steps > 0).any() else 1.0


def orthonormal(columns: Array) -> Array:
    lengths = np.linalg.norm(columns, axis=0)
    basis, sizes, _ = np.linalg.svd(columns[:, lengths > 0] / lengths[lengths > 0], full_matrices=False)
    return basis[:, sizes > 1e-5]
