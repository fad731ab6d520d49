"""A smooth history from readings whose noise may be correlated in time, and whose level may be unknown.

Taken for white, slow noise passes for signal, and the result is rough and sure of itself. So each colour of
noise whitens the readings into a `LinearProblem` of its own, and their evidence is compared.
"""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.linalg import lapack

from fitting.arrays import Array
from fitting.engine.noise import Memory
from fitting.engine.regularisation import DRAWS, LinearProblem, Smoothed
from fitting.signals.binning import Bins
from fitting.signals.readings import FEW_READINGS

_SHARES = (0.3, 0.6, 0.85, 0.97, 0.999)  # of the variance that is correlated
_MEMORIES_PER_DECADE = 3
_LONGEST_MEMORY = 0.2  # of the record; anything slower is the history's business
# Differences in -2 log evidence: what is clear, and what carries no weight.
_CLEAR, _NEGLIGIBLE = 10.0, 6.0
# A penalty that adapts takes up some slow noise, so the evidence alone finds too short a memory. The prior
# rises with the memory to make up for that. Set by simulation.
_PRIOR_POWER = 0.7
_HIDDEN = 1 / 3  # of the least noise, which then allows for it however it is correlated

_Colour = tuple[int, int]  # indices of a memory and a share


@dataclass(frozen=True, eq=False)
class _Whitened:
    """The problem under one colour of noise. Its unknowns are the history and, last, the level."""

    record: "Record"
    memory: Memory | None = None
    share: float = 0.0

    def whiten(self, columns: Array) -> Array:
        weighted = columns * self.record.weights[:, None]
        if not self.memory:
            return weighted
        return lapack.dtbtrs(self._factor, self.memory.innovations(weighted), uplo="L")[0]

    def problem(self, least_noise: float) -> LinearProblem:
        return LinearProblem(*self._levelled[:2], least_noise / self._gain)

    def evidence(self, like: Smoothed | None, stencils: list[Array]) -> Smoothed:
        """Return the solution under a penalty like this one, or the best, with a surprise to compare.

        The floor is left out, since noise below it would look likelier the more it was correlated.
        """
        problem = self.problem(1e-3 * self.record.least_noise)
        found = (
            problem.smoothed(like.stencil, like.shares, like.stiffness)
            if like
            else problem.adapted(problem.best(stencils), hasty=True)
        )
        volume = 2 * np.log(self._factor[0] * self.memory.size).sum() if self.memory else 0.0
        volume += math.log(self._flat @ self._flat) if self.record.level is None else 0.0
        return replace(found, surprise=found.surprise + volume)

    def noise(self, found: Smoothed) -> float:
        return found.noise * self._gain

    def solution(self, found: Smoothed) -> Array:
        offsets, level = self._levelled[2:]
        return np.append(found.solution, level - offsets @ found.solution)

    def draws(self, found: Smoothed, count: int, seed: int) -> Array:
        errors = np.array(list(found.deviations(count, seed)))
        levels = np.zeros(count)
        if self.memory:
            bias, level = np.random.default_rng([seed, 1]).standard_normal((2, count))
            # Slow noise calls for firmer smoothing, which then errs at corners by more than its prior expects.
            errors += np.outer(bias, found.taken_off())
            # White noise averages out of the level, and slow noise does not.
            levels += level * found.noise / np.linalg.norm(self._flat) * (self.record.level is None)
        return self.solution(found) + np.column_stack([errors, levels - errors @ self._levelled[2]])

    def response(self, found: Smoothed, changes: Array) -> Array:
        design, _, offsets, _ = self._levelled
        whitened = self.whiten(changes)
        moved = found.response(design.T @ whitened)
        return np.vstack([moved, self._level_of(whitened) - offsets @ moved])

    @cached_property
    def _factor(self) -> Array:
        """The lower Cholesky factor, in LAPACK's bands, of the innovations' tridiagonal covariance."""
        assert self.memory
        share, decay = self.share, self.memory.decay
        white = (1 - share + share * self.memory.nugget) / self.memory.size**2
        diagonal = share * (1 - decay**2) + white + decay**2 * np.roll(white, 1)
        return lapack.dpbtrf([diagonal, np.append(-decay[1:] * white[:-1], 0.0)], lower=True)[0]

    @cached_property
    def _gain(self) -> float:
        """The noise of a weighted bin over that of a reading."""
        if not self.memory:
            return 1.0
        return math.sqrt(1 - self.share + self.share * np.mean(self.memory.size**2 + self.memory.nugget))

    @cached_property
    def _flat(self) -> Array:
        return self.whiten(np.ones((self.record.weights.size, 1)))[:, 0]

    def _level_of(self, whitened: Array) -> Array:
        return self._flat @ whitened / (self._flat @ self._flat) * (self.record.level is None)

    @cached_property
    def _levelled(self) -> tuple[Array, Array, Array, float]:
        """The design, readings, offsets and level. The best level is `level - offsets @ history`."""
        known = self.record.level or 0.0
        measured = np.concatenate([each.values for each in self.record.bins]) - known
        columns = self.whiten(np.column_stack([self.record.design, measured]))
        offsets = self._level_of(columns)
        columns = columns - np.outer(self._flat, offsets)
        return np.ascontiguousarray(columns[:, :-1]), columns[:, -1], offsets[:-1], known + offsets[-1]


@dataclass(frozen=True, eq=False)
class Deconvolved:
    """Each solution is the history and, last, the level."""

    solution: Array
    draws: Array  # equally likely solutions, one in each row
    closest: Array  # the solution that takes the noise for white, and so follows the readings most closely
    noise: float  # standard deviation of a weighted bin
    memory: float | None  # seconds over which the noise is correlated, if it is
    _whitened: _Whitened
    _smoothed: Smoothed

    def response(self, changes: Array) -> Array:
        """Return how the solution moves, at the same smoothing, with each change of the bins. All are rows."""
        return self._whitened.response(self._smoothed, changes.T).T


@dataclass(frozen=True, eq=False)
class Record:
    """The probes' bins, one after another, are `level + design @ history` plus noise of at least this size."""

    bins: Sequence[Bins]
    design: Array
    level: float | None
    least_noise: float

    @cached_property
    def weights(self) -> Array:
        return np.sqrt(np.concatenate([each.count for each in self.bins]))

    def deconvolved(self, stencils: list[Array], assume_white: bool = False) -> Deconvolved:
        """Return the history under the best of these penalties. The noise is white unless it clearly is not."""
        white = _Whitened(self)
        problem = white.problem(self.least_noise)
        found = problem.adapted(problem.best(stencils))
        closest = white.solution(found)
        if not (likely := [] if assume_white else self._colours(white, stencils)):
            return Deconvolved(
                closest, white.draws(found, DRAWS, 0), closest, found.noise, None, white, found
            )
        # Each colour gives its share of the draws, so doubt about the noise widens the bands.
        chances = np.exp([(likely[0][2].surprise - each.surprise) / 2 for _, _, each in likely])
        counts = np.diff(np.round(DRAWS * chances.cumsum() / chances.sum()), prepend=0).astype(int)
        solved = [
            (each, each.problem(self.least_noise).smoothed(like.stencil, like.shares, like.stiffness), count)
            for (_, each, like), count in zip(likely, counts.tolist(), strict=True)
            if count
        ]
        solution = sum(count / DRAWS * each.solution(found) for each, found, count in solved)
        draws = np.vstack(
            [each.draws(found, count, seed) for seed, (each, found, count) in enumerate(solved)]
        )
        best, found, _ = solved[0]
        return Deconvolved(np.asarray(solution), draws, closest, best.noise(found), likely[0][0], best, found)

    def _colours(self, white: _Whitened, stencils: list[Array]) -> list[tuple[float, _Whitened, Smoothed]]:
        """Return the likely colours with their memories, the likeliest first; or none, if white will do."""
        if max(each.time.size for each in self.bins) < FEW_READINGS:
            return []
        search = _Search(self, stencils)
        first = (search.seconds.size // 2, _SHARES.index(0.97))
        # The penalty that suited white noise has adapted to the noise too, so it is chosen afresh.
        penalty = search.whitened(first).evidence(None, stencils)
        tried = search.around(first, penalty, 0.0)
        if tried[best := _likeliest(tried)].surprise > white.evidence(penalty, stencils).surprise - _CLEAR:
            return []
        if best != first:
            penalty = search.whitened(best).evidence(None, stencils)
        tried = search.around(best, penalty, _NEGLIGIBLE)
        least = tried[best := _likeliest(tried)].surprise
        if search.whitened(best).noise(tried[best]) < _HIDDEN * self.least_noise:
            return []
        return [
            (float(search.seconds[colour[0]]), search.whitened(colour), each)
            for colour, each in sorted(tried.items(), key=lambda item: item[1].surprise)
            if each.surprise < least + _NEGLIGIBLE
        ]


class _Search:
    """The grid of colours. Each costs a whole solution, so only those near the likeliest are tried."""

    def __init__(self, record: Record, stencils: list[Array]) -> None:
        self._record, self._stencils = record, stencils
        self._made: dict[_Colour, _Whitened] = {}
        span = max(np.ptp(each.time) for each in record.bins)
        shortest = span / max(each.time.size for each in record.bins) / 2
        decades = math.log10(_LONGEST_MEMORY * span / shortest)
        self.seconds = shortest * np.logspace(0, decades, 1 + round(_MEMORIES_PER_DECADE * decades))

    def whitened(self, colour: _Colour) -> _Whitened:
        if colour not in self._made:
            memory = Memory.of(self._record.bins, self.seconds[colour[0]])
            self._made[colour] = _Whitened(self._record, memory, _SHARES[colour[1]])
        return self._made[colour]

    def around(self, first: _Colour, penalty: Smoothed, reach: float) -> dict[_Colour, Smoothed]:
        """Spread out from one colour, until all within this reach of the likeliest have been surrounded."""
        grid = list(itertools.product(range(self.seconds.size), range(len(_SHARES))))
        tried = {first: self._tried(first, penalty)}
        while True:
            limit = tried[_likeliest(tried)].surprise + reach
            likely = [colour for colour, each in tried.items() if each.surprise <= limit]
            beside = {
                each: by for each in grid if each not in tried for by in likely if math.dist(each, by) == 1
            }
            if not beside:
                return tried
            tried |= {each: self._tried(each, tried[by]) for each, by in beside.items()}

    def _tried(self, colour: _Colour, like: Smoothed) -> Smoothed:
        found = self.whitened(colour).evidence(like, self._stencils)
        prior = 2 * _PRIOR_POWER * math.log(self.seconds[-1] / self.seconds[colour[0]])
        return replace(found, surprise=found.surprise + prior)


def _likeliest(tried: Mapping[_Colour, Smoothed]) -> _Colour:
    return min(tried, key=lambda colour: tried[colour].surprise)
