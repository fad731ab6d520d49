"""A cooling law's own error, in a time that lies beyond the readings that it was fitted to.

Natural convection, radiation and evaporation all make h grow with the difference in temperature, about as
ΔTⁿ. A body therefore changes faster than the fitted law before the record, and more slowly after it, by a
factor e^(n x) at a distance of x time constants. A second, slow mass shifts the time either way at any distance.
"""

import math

from fitting.engine.intervals import MODEL, with_doubt
from fitting.parameter import Parameter

# 95 % limits, as logarithms of a ratio of times: at no distance, and for each time constant. The first pair is
# in the direction that a varying h explains. They were set on real logs: see docs/rig.md.
_LIKELY, _UNLIKELY = (0.23, 0.42), (0.12, 0.03)
# The fitted rate is that of the readings at most this many time constants inside the record.
_REMEMBERED = 0.3
_AHEAD = 1.5  # nearer the ambient, the same disturbance costs more time
_LEAST_SHARE = 0.3

SHORTER, LONGER, EITHER = (True, False), (False, True), (True, True)


def extrapolated(
    found: Parameter,
    beyond: float,
    seen: float,
    tau: float,
    biot: float = 0.0,
    likely: tuple[bool, bool] = LONGER,
    ahead: bool = False,
) -> Parameter:
    """Return a time whose `overall` allows for the law's error over the `beyond` seconds that no reading shows.

    The record lasts `seen` seconds. `likely` says on which sides the truth is apt to lie, and `ahead` that
    the time is still to come.
    """
    if not 0 < beyond < math.inf:
        return found
    distance = min(seen / tau / 2, _REMEMBERED) + beyond / tau / 2
    # Where conduction sets the pace, h matters less.
    share = max(1 / (1 + 0.4 * biot), _LEAST_SHARE) * (_AHEAD if ahead else 1.0)
    below, above = (
        share * (near + far * distance) for near, far in (_LIKELY if each else _UNLIKELY for each in likely)
    )
    return with_doubt(found, MODEL, -beyond * math.expm1(-below), beyond * math.expm1(min(above, 5.0)))
