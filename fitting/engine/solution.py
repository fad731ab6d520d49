"""From a problem to parameters with intervals, or to the finding that the readings cannot give them."""

import math
import sys
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

import numpy as np

from fitting.arrays import Array
from fitting.engine.correlation import correlated
from fitting.engine.intervals import MODEL, enclosing
from fitting.engine.optimum import Optimum, find_optimum
from fitting.engine.pooling import Measurement
from fitting.engine.problem import Problem
from fitting.engine.profile import End, Profile
from fitting.engine.search import minimise
from fitting.glossary import term
from fitting.parameter import Parameter

WIDEST_RATIO = 5.0  # between the ends of an interval that still determines something
_POLISHED_BELOW = 60  # readings; so few are cheap to fit to every digit, as a worked example is

Ends = tuple[float | None, float | None]


@dataclass(frozen=True, eq=False)
class Rig:
    """A fit of the rig's imperfections with the body, and whether its values are the ones reported."""

    joint: Optimum
    adopted: bool


@dataclass(frozen=True, eq=False)
class Solution:
    optimum: Optimum  # the fit that gave the values
    parameters: Mapping[str, Parameter]
    # For each output that is not determined, what can still be said: None is an open end.
    limits: Mapping[str, Ends]
    rig: Rig | None = None

    @property
    def widest(self) -> Optimum:
        """The fit whose spread allows for the most."""
        return self.rig.joint if self.rig else self.optimum

    def band(self, index: int, time: Array) -> Array | None:
        """Return the overall 95 % half-width of a new reading, if anything supports one."""
        bands = [fit.band(index, time, of_reading=True) for fit in {self.optimum, self.widest}]
        found = [each for each in bands if each is not None]
        return np.max(found, axis=0) if found else None

    def reducible_share(self, name: str) -> float:
        """Return the share of the overall variance that is not the priors': more readings cannot mend theirs."""
        priors = self.widest.objective.priors
        return sum(part for source, part in self.parameters[name].budget.items() if source not in priors)

    def reducible_width(self, name: str) -> float:
        """Return the relative 95 % half-width that this share gives."""
        found = self.parameters[name]
        low, high = found.overall or (-math.inf, math.inf)
        return math.sqrt(self.reducible_share(name)) * (high - low) / (2 * abs(found.value))

    def measurement(self, name: str, own: Collection[str] = ()) -> Measurement:
        """Return a parameter for pooling. Every run has the same given values, and shares their error.

        So it may any other prior, apart from those in `own`.
        """
        found = self.parameters[name]
        budget = self.optimum.reach(name).budget if found.stderr and name in self.optimum.values else {}
        narrow = {
            source: part for source, part in budget.items() if source not in self.optimum.problem.unstated
        }
        total = sum(narrow.values())
        shares = {source: narrow[source] / total for source in self.optimum.problem.given if source in narrow}
        common = [source for source in self.widest.objective.priors if source.partition(":")[0] not in own]
        return Measurement.of(found, shares, [*common, MODEL])


def estimate(problem: Problem) -> Solution:
    return conclude(find_optimum(problem))


def conclude(optimum: Optimum, outputs: Collection[str] | None = None, retries: int = 2) -> Solution:
    """Work out the interval of each output, or of those named, that depends on what was fitted."""
    if optimum.objective.measured.size < _POLISHED_BELOW:
        optimum = Optimum(
            optimum.objective, minimise(optimum.objective, optimum.point, 1e-12), optimum.rivals
        )
    wanted = [name for name in optimum.problem.outputs if outputs is None or name in outputs]
    parameters, limits, gradients = {}, {}, {}
    known_ends: dict[bytes, list[End]] = {}
    rivals = list(optimum.rivals)
    # The least certain go first, since their walks show the others where to look.
    for name in sorted(
        wanted, key=lambda name: -optimum.is_logarithmic(name) * optimum.reach(name).half_width
    ):
        gradient = gradients[name] = optimum.objective.derivative(optimum.output(name), optimum.point)
        if not gradient.any():
            continue
        profile, level = Profile(optimum, name, rivals), optimum.output(name)(optimum.point)
        # Outputs in a fixed ratio, such as k and α, share one profile.
        key = (gradient.round(5) + 0.0).tobytes() if optimum.is_logarithmic(name) else name.encode()
        if key not in known_ends:
            known_ends[key] = [replace(end, level=end.level - level) for end in map(profile.end, (-1, 1))]
        if retries and (better := profile.better_point) is not None:
            rivals.append(optimum.point)
            return conclude(
                Optimum(optimum.objective, minimise(optimum.objective, better), rivals), wanted, retries - 1
            )
        rivals = rivals + profile.visited
        below, above = known_ends[key]
        ends = _as_values(optimum, name, (level + min(below.level, 0.0), level + max(above.level, 0.0)))
        if above.level - below.level > _widest(optimum, name):
            limits[name] = (None if below.at_limit else ends[0], None if above.at_limit else ends[1])
        else:
            parameters[name] = _parameter(optimum, name, profile, ends, above.level - below.level)
    ordered = {name: parameters[name] for name in wanted if name in parameters}
    if ordered:
        ordered = correlated(
            ordered, optimum.spread.covariance(np.array([gradients[name] for name in ordered]))
        )
    return Solution(optimum, ordered, {name: limits[name] for name in wanted if name in limits})


def _widest(optimum: Optimum, name: str) -> float:
    if optimum.is_logarithmic(name):
        return math.log(WIDEST_RATIO)
    # A temperature that may be off by the readings' whole range is not known at all.
    extent = float(np.ptp(optimum.objective.measured))
    return 2 * extent if extent and term(name).unit == "C" else sys.float_info.max


def _as_values(optimum: Optimum, name: str, levels: tuple[float, float]) -> Ends:
    convert = math.exp if optimum.is_logarithmic(name) else float
    low, high = (convert(level) if math.isfinite(level) else None for level in levels)
    return low, high


def _parameter(optimum: Optimum, name: str, profile: Profile, ends: Ends, width: float) -> Parameter:
    value, unit, reach = float(optimum.values[name]), term(name).unit, profile.reach
    low, high = ends
    if not (optimum.supported and reach.stderr and width) or low is None or high is None:
        return Parameter(value, None, None, unit)
    # The curvature at the best fit is the usual standard error, unless the interval belies it.
    narrowing = width / (2 * reach.half_width)
    stderr = reach.stderr * (1.0 if 2 / 3 < narrowing < 1.5 else narrowing)
    stderr *= value if optimum.is_logarithmic(name) else 1.0
    return Parameter(value, stderr, (low, high), unit, budget=reach.budget)


def allowing_for(own: Solution, exact: Solution) -> Solution:
    """Return a solution whose intervals also hold an exact model's, and which leaves open what that does."""
    parameters = {name: each for name, each in own.parameters.items() if name not in exact.limits}
    for name, other in exact.parameters.items():
        if name not in own.limits:
            parameters[name] = enclosing(parameters.get(name, other), other)
    return replace(own, parameters=parameters, limits={**own.limits, **exact.limits})
