"""From the options to a fitted model: what is given, what is measured, and which model applies."""

from collections.abc import Iterable
from dataclasses import replace

from daq.case.describe import Case
from daq.case.inputs import Inputs
from daq.report.digits import quantity
from fitting.glossary import term
from fitting.methods.transient.fit import fit_model
from fitting.methods.transient.selection import Choice, choose
from fitting.models.finite import Finite
from fitting.models.lumped import EFFECT_NEEDS
from fitting.models.model import Transient
from fitting.models.registry import model_for
from fitting.notices import InputError, Notice
from fitting.quantity import Quantity

_EFFECTS = ("h_exponent", "power", "emissivity")
_REMEDIES = {
    "thermal_mass": "--mass and --specific-heat",
    "capacity_per_area": "--mass, --area and --specific-heat, or a shape with its material",
}


def fit_case(inputs: Inputs, window: tuple[float, float]) -> tuple[Case, Choice]:
    """Fit the readings in a window. A material gives ρ and c, and k only where the readings cannot."""
    measured = {name.replace("-", "_") for name in inputs.options.get("measures", ())}
    if clash := measured & inputs.options.keys():
        flag = min(clash).replace("_", "-")
        raise InputError(
            f"--{flag} is given, so it cannot be measured: leave out --{flag} or --measure {flag}."
        )
    case = inputs.case.with_material(["density", "specific_heat"])
    with_k = case.with_material()
    if with_k.given.keys() == case.given.keys() or measured & {"k", "alpha"}:
        return case, _fit(inputs, case, measured, window)
    if "h" not in measured and case.body.axes and inputs.options.get("model") != "lumped":
        choice = _fit(inputs, case, measured, window)
        if "k" in choice.fit.solution.parameters:
            return case, choice
    return with_k, _fit(inputs, with_k, measured, window)


def model_warnings(case: Case, notices: Iterable[Notice]) -> list[Notice]:
    """Return a model's warnings as they apply to this material: a liquid gains nothing from the series."""
    message = (
        "The Biot number on V/A is above 0.1, so the lumped model holds only as far as the liquid mixes: "
        "stir it to be sure."
    )
    return [
        Notice(each.code, message) if case.liquid and each.code == "biot-too-large" else each
        for each in notices
    ]


def material_note(inputs: Inputs, case: Case) -> list[str]:
    taken = [
        f"{term(name).label} {quantity(each.value, term(name).unit)}"
        for name, each in case.given.items()
        if name not in inputs.case.given
    ]
    if not (taken and case.substance):
        return []
    return [
        f"From the table for {case.substance.name}: {', '.join(taken)}. The intervals take that as exact, "
        "though samples differ. To allow for it, give your own values with an uncertainty, like +-5%."
    ]


def _fit(inputs: Inputs, case: Case, measured: set[str], window: tuple[float, float]) -> Choice:
    effects = {name: Quantity(0.0) for name in _EFFECTS if name in measured}
    described, name = replace(case, given={**case.given, **effects}), inputs.options.get("model", "auto")
    models = [model_for(described, name)] if name != "auto" else _applicable(described)
    for effect, needed in EFFECT_NEEDS.items():
        if effect in models[0].needs and needed not in models[0].complete(case.values):
            raise InputError(
                f"The {term(effect).label} acts through the body's heat capacity: give {_REMEDIES[needed]}."
            )
    setup = inputs.setup(models[0], case.given).between(*window)
    if len(setup.series) < len(inputs.probes):
        raise InputError(f"A probe has no reading up to {window[1]:g} s: give a later --fit-until.")
    if models[1:]:
        return choose(setup, models[1], liquid=case.liquid)
    if name != "auto":
        return Choice(fit_model(setup), "")
    why = "No other model fits the description." if case.body.axes else "With no --shape, only it applies."
    return Choice(fit_model(setup), why)


def _applicable(case: Case) -> list[Transient]:
    """Return the exact model and the lumped one, where each can describe the case."""
    models = []
    for name in ("series", "lumped"):
        try:
            models.append(model_for(case, name))
        except InputError:
            continue
    if not models:
        return [model_for(case)]
    return models if isinstance(models[0], Finite) else models[:1]
