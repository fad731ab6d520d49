"""Whether a run that is still being recorded has said enough."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from fitting.engine.solution import Solution

_CLOSE_ENOUGH = 0.05  # half of the 95 % interval, as a share of the value
_MOSTLY_RIG = 0.5  # the noise's share of the variance, below which more readings do little
_HALFWAY, _SETTLED = math.log(2), 4.0  # in time constants


@dataclass(frozen=True)
class Progress:
    worst: str  # the answer that is least well known
    width: float  # its relative 95 % half-width, as far as more readings could narrow it
    settled: bool
    to_halfway: float  # seconds until half of the change has been seen
    rig_limits: bool  # whether the rig costs more than the noise, in each answer that is still wide

    @property
    def narrow(self) -> bool:
        return self.width <= _CLOSE_ENOUGH or self.rig_limits

    @property
    def enough(self) -> bool:
        # A short stretch fits almost any model closely, so a narrow interval is not yet proof.
        return self.settled or (self.narrow and not self.to_halfway > 0)


def knows_where_it_ends(solution: Solution) -> bool:
    return not {"tau", "ambient"} & solution.limits.keys()


def progress(solution: Solution, names: Iterable[str], now: float, one_step: bool) -> Progress | None:
    """Return how well the readings up to now fix these answers, or None if it is too early to tell."""
    found, values = solution.parameters, solution.optimum.values
    widths = {
        name: solution.reducible_width(name) for name in names if name in found and found[name].interval
    }
    if not (widths and knows_where_it_ends(solution)):
        return None
    tau = values.get("tau", math.nan) if one_step else math.nan
    elapsed, worst = now - values.get("start", now), max(widths, key=widths.__getitem__)
    wide = [name for name, width in widths.items() if width > _CLOSE_ENOUGH]
    return Progress(
        worst,
        float(widths[worst]),
        bool(elapsed >= _SETTLED * tau),
        float(_HALFWAY * tau - elapsed),
        bool(wide) and all(solution.reducible_share(name) < _MOSTLY_RIG for name in wide),
    )
