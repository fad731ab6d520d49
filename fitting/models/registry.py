"""The transient model that suits a case."""

from daq.case.describe import Case
from fitting.models.finite import Finite
from fitting.models.lumped import Lumped
from fitting.models.model import Transient
from fitting.models.periodic import Periodic
from fitting.models.semi_infinite import SemiInfinite
from fitting.models.stages import ConductionStages, LumpedStages
from fitting.models.two_fluids import TwoFluids
from fitting.notices import InputError

_LUMPED_EFFECTS = ("power", "emissivity", "h_exponent")
_SECOND_FLUID = ("back_ambient", "back_h", "back_area")


def model_for(case: Case, name: str = "auto") -> Transient:
    """Return the named model, or raise InputError if it cannot describe the case.

    "series" is the exact model of any shape. "auto" is that where k or α is known, and otherwise lumped.
    """
    if name == "periodic" or "amplitude" in case.given or "period" in case.given:
        return _periodic(case, "auto" if name == "periodic" else name)
    return _stepwise(case, name)


def _periodic(case: Case, name: str) -> Periodic:
    step = _stepwise(case, name)
    several_axes = len(case.body.axes) > 1 and step.name != "lumped"
    if several_axes or not step.linear or name == "one-term" or case.boundary == "contact":
        raise InputError(
            "A periodic swing needs a wall, long cylinder, sphere, semi-infinite solid or plain lumped body, "
            "under convection or a held surface: leave out the rest, or --period and --amplitude."
        )
    return Periodic(step)


def _stepwise(case: Case, name: str) -> Transient:
    if name == "auto":
        conducts = {"k", "alpha"} & {*case.given, *case.material} and not _lumped_only(case)
        name = "series" if _conduction_only(case) or (case.body.axes and conducts) else "lumped"
    if name == "lumped":
        lumped = _lumped(case)
        return LumpedStages(lumped, case.stages) if case.stages else lumped
    conduction = _conduction(case, name)
    if not case.stages:
        return conduction
    if name == "one-term" or case.boundary not in ("convection", "temperature"):
        raise InputError(
            "Stages follow convection or a held surface, in the series or lumped model: use those."
        )
    return ConductionStages(conduction, case.stages)


def _lumped_only(case: Case) -> list[str]:
    """Return the flags given that only a lumped body can use."""
    names = [name for name in ("tau", *_LUMPED_EFFECTS, *_SECOND_FLUID) if name in case.given]
    heated = any("power" in stage.changes for stage in case.stages)
    return ["--" + name.replace("_", "-") for name in names] + ["a stage's power"] * heated


def _conduction_only(case: Case) -> str:
    """Return what rules the lumped model out, if anything does."""
    if not case.body.bounded:
        return f"a {case.body.name}"
    if case.boundary != "convection":
        return f"a {case.boundary} boundary"
    return "faces with an h of their own" if any(axis.h for axis in case.body.axes) else ""


def _lumped(case: Case) -> Lumped:
    if reason := _conduction_only(case):
        raise InputError(
            f"The lumped model cannot describe {reason}: use --model series, with the body's shape."
        )
    effects = tuple(effect for effect in _LUMPED_EFFECTS if effect in case.given)
    if case.stages and "h_exponent" in effects:
        raise InputError("--h-exponent does not carry over into stages: give each stage its own h.")
    if "power" not in effects and any("power" in stage.changes for stage in case.stages):
        raise InputError("A stage changes the power, and the first has none: add --power, which may be 0.")
    if not case.given.keys() & _SECOND_FLUID:
        return Lumped(case.body, effects)
    if case.stages or set(effects) - {"power"} or "tau" in case.given:
        raise InputError(
            "A second fluid cannot go with stages, --tau, --emissivity or --h-exponent: leave them out."
        )
    shares_known = {"area", "back_area"} <= case.given.keys()
    if not shares_known and ("back_area" in case.given or case.body.name not in ("wall", "body")):
        raise InputError(
            "It is not known how much of the body each fluid touches: give --area and --back-area."
        )
    return TwoFluids(case.body, effects)


def _conduction(case: Case, name: str) -> Finite | SemiInfinite:
    axes = case.body.axes
    if not axes:
        raise InputError(f"The {name} model needs the body's shape: give --shape and its size.")
    if flags := _lumped_only(case):
        hint = ", or add --fluid air to count radiation as part of h" if flags == ["--emissivity"] else ""
        raise InputError(f"Only the lumped model takes {' and '.join(flags)}: use --model lumped{hint}.")
    is_half_space = len(axes) == 1 and (name == "semi-infinite" or not axes[0].bounded)
    if case.boundary in ("flux", "pulse", "contact") and not is_half_space:
        raise InputError(
            f"A {case.boundary} boundary needs --shape semi-infinite: use that, or --power for a lumped body."
        )
    if name == "semi-infinite" and axes[0].bounded and case.body.name != "wall":
        raise InputError(f"A {case.body.name} is not flat enough to be semi-infinite: use --model series.")
    if not axes[0].bounded and name == "one-term":
        raise InputError(f"A {case.body.name} has no series to take one term of: leave --model out.")
    if is_half_space or not axes[0].bounded:
        return SemiInfinite(case.body, case.boundary)
    return Finite(case.body, one_term=name == "one-term", held=case.boundary == "temperature")
