"""Lumped or conduction? Physics decides, since a lumped body with a slow probe can mimic conduction."""

import math
from dataclasses import dataclass, replace

from fitting.arrays import Values
from fitting.engine.optimum import Optimum
from fitting.engine.solution import Solution, conclude
from fitting.methods.transient.fit import Fit, fit_model
from fitting.methods.transient.setup import Setup
from fitting.methods.transient.timing import SPARE_READINGS
from fitting.models.lumped import LUMPED_BIOT_LIMIT
from fitting.models.model import Model
from fitting.notices import Notice

_NEGLIGIBLE = 1e-3  # relative difference in h
_WORTH_A_WARNING = 1.2  # how much higher h may be than the lumped model says
_LATE = 0.02  # of the record
_FAR_WORSE = 3.0  # the ratio of RMS residuals
_CONDUCTION = ("h", "k", "alpha", "biot")


@dataclass(frozen=True, eq=False)
class Choice:
    fit: Fit
    reason: str
    compared: tuple[Fit, ...] = ()


def choose(setup: Setup, lumped_model: Model) -> Choice:
    """Fit the setup's conduction model and a lumped one, and keep the lumped only where nothing is lost."""
    exact, lumped = fit_model(setup), fit_model(replace(setup, model=lumped_model))
    both = (exact, lumped)
    if _looks_mixed(exact, lumped):
        if lumped_model.mixes:
            reason = "A liquid mixes as it warms or cools, and the readings show none of conduction's delay."
            return Choice(lumped, reason, both)
        message = (
            "The readings show none of conduction's delay, as if the record began late. If it did not, the "
            "probe is nearer the surface, k is higher, or the body is a liquid that mixes and needs "
            "`model=lumped`."
        )
        # A late start is common in a log, and rare in a table kept by hand.
        exact = (
            replace(exact, notes=(message,))
            if setup.dense
            else replace(exact, notices=(Notice("no-delay", message),))
        )
    free = {each.name for each in exact.first_optimum.problem.unknowns}
    if len(set(setup.positions)) == 1 and {"alpha", "biot"} <= free:
        conduction = conclude(exact.first_optimum, _CONDUCTION)
        may_be_small = "biot" in conduction.limits and _lumped_biot(setup, conduction)[0] <= LUMPED_BIOT_LIMIT
        if may_be_small and _fits_as_well(lumped.first_optimum, conduction):
            reason = "With one probe and no k, nothing in the readings shows conduction, and lumped is the simplest."
            return Choice(_despite(lumped, conduction), reason, both)
    low, high = _lumped_biot(setup, exact.solution)
    if low > LUMPED_BIOT_LIMIT:
        reason = (
            f"The Biot number on V/A is at least {low:.2g}, above {LUMPED_BIOT_LIMIT}, so the body is not at one "
            "temperature, however well a lumped curve may fit."
        )
        return Choice(exact, reason, both)
    h, simple = exact.solution.parameters.get("h"), lumped.first_optimum.values.get("h")
    if not (h and simple) or "alpha" in free or high > LUMPED_BIOT_LIMIT:
        return Choice(
            exact, "The exact solution holds whatever the Biot number is, and the lumped does not.", both
        )
    small = f"The Biot number on V/A is only {high:.2g}"
    if abs(simple - h.value) < max(0.3 * (h.stderr or 0.0), _NEGLIGIBLE * h.value):
        return Choice(lumped, f"{small}, and the exact solution gives the same h.", both)
    return Choice(
        exact, f"{small}, yet the lumped model would move h by {100 * (simple / h.value - 1):+.2g} %.", both
    )


def began_early(setup: Setup, values: Values) -> bool:
    """Return whether a fitted start is well before both the first reading and the clock's zero."""
    first, last = setup.span
    return "start" not in setup.given and values["start"] < min(first, 0.0) - _LATE * (last - first)


def _looks_mixed(exact: Fit, lumped: Fit) -> bool:
    """Return whether conduction explains the readings only by having begun before them, if at all."""
    conducting, mixed = exact.first_optimum, lumped.first_optimum
    if exact.setup.find_start or began_early(lumped.setup, mixed.values):
        return False
    if began_early(exact.setup, conducting.values):
        return mixed.rms < _FAR_WORSE * conducting.rms
    return conducting.rms > max(_FAR_WORSE * mixed.rms, 0.01 * mixed.swing)


def _fits_as_well(lumped: Optimum, conduction: Solution) -> bool:
    exact = conduction.optimum
    if (freedom := exact.spread.noise.freedom) < SPARE_READINGS:
        return True
    allowance = exact.problem.tolerance if "h" in conduction.parameters else 0.0
    return lumped.rms**2 <= exact.rms**2 * (1.2 + 10 / freedom) + allowance**2


def _despite(lumped: Fit, conduction: Solution) -> Fit:
    """Return the lumped fit, with h's interval allowing for conduction that the readings cannot rule out."""
    values, h = lumped.first_optimum.values, conduction.parameters.get("h")
    # With next to no readings there is nothing to do but assume the simplest case, and say so.
    spare = conduction.optimum.spread.noise.freedom >= SPARE_READINGS
    open_ends = {
        name: ends for name, ends in conduction.limits.items() if name != "biot" and (spare or name != "h")
    }
    if "h" in open_ends and "tau" in conclude(lumped.first_optimum, ["tau"]).parameters:
        # Conduction can only slow a body down, so the lumped h is the least that will do.
        open_ends["h"] = (values["h"], open_ends["h"][1])
    found = {"h": h} if h and h.interval else {}
    lumped = replace(lumped, exact=replace(conduction, parameters=found, limits=open_ends))
    if "h" not in values or "h" in lumped.setup.given or "h" in open_ends:
        return lumped
    least_k = values["h"] * values["volume_per_area"] / LUMPED_BIOT_LIMIT
    said = (
        f"h is that of a body at one temperature, which needs k above {least_k:.3g} W/(m K). "
        "With a lower k it is higher"
    )
    if h and h.interval and h.interval[1] < _WORTH_A_WARNING * values["h"]:
        return replace(lumped, notes=(f"{said}, which its interval allows for.",))
    message = (
        f"{said}, and the readings cannot tell. Give `k=` or `material=`, or add a probe near the surface."
    )
    return replace(lumped, notices=(Notice("biot-unknown", message),))


def _lumped_biot(setup: Setup, solution: Solution) -> tuple[float, float]:
    """Return the limits on the Biot number on V/A, from those on the half-thickness or radius."""
    found, values = solution.parameters.get("biot"), solution.optimum.values
    low, high = solution.limits.get("biot") or (found and found.interval) or (values["biot"],) * 2
    ratio = values["volume_per_area"] / setup.model.body.axes[0].half_size(values)
    return (low or 0.0) * ratio, (high or math.inf) * ratio
