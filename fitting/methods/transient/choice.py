"""From a case to a fitted model: which readings, what is given, what is measured, and which model applies."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace

import numpy as np

from fitting.methods.transient.fit import Fit, fit_model
from fitting.methods.transient.selection import Choice, choose
from fitting.methods.transient.setup import Setup
from fitting.models.case import Case
from fitting.models.model import Model
from fitting.models.registry import candidates, model_for, models
from fitting.models.requirements import require
from fitting.notices import InputError, Notice
from fitting.quantity import Quantity
from fitting.signals.outline import longest_leg, moves
from fitting.signals.series import Series


def fit_case(
    case: Case, wanted: Model | None, measured: Collection[str], setup_for: Callable[[Model, Case], Setup]
) -> tuple[Case, Choice]:
    """Return the case as it was fitted, and the fit. A material gives ρ and c, and k only where the readings cannot."""

    def fit(case: Case) -> Choice:
        effects = {
            name: Quantity(0.0) for each in models().values() for name in each.optional if name in measured
        }
        described = replace(case, given={**case.given, **effects})
        first, *simpler = [model_for(described, wanted)] if wanted else candidates(described)
        require(first, first.complete(case.values), first.requires)
        setup = setup_for(first, case)
        if first.modal and (uniform := [each for each in simpler if each.uniform]):
            return choose(setup, uniform[0])
        why = (
            "No other model fits the description." if case.body.axes else "With no `shape=`, only it applies."
        )
        return Choice(fit_model(setup), "" if wanted else why)

    case = case.with_material(["density", "specific_heat"])
    with_k = case.with_material()
    if with_k.given.keys() == case.given.keys() or {"k", "alpha"} & {*measured}:
        return case, fit(case)
    shows_k = (
        "k" in wanted.needs
        if wanted and not wanted.shaped
        else case.body.axes and not (wanted and wanted.uniform)
    )
    if shows_k and "h" not in measured and "k" in (choice := fit(case)).fit.solution.parameters:
        return case, choice
    return with_k, fit(with_k)


def one_leg(series: Sequence[Series], start: float | None) -> tuple[tuple[float, float] | None, list[Notice]]:
    """Return the part of a run to fit, if it turns back in a way that one step cannot."""
    lead = max(series, key=lambda each: np.ptp(each.values))
    if (leg := longest_leg(lead, start)) is None:
        return None, []
    message = (
        f"{lead.name} both rises and falls, and one step in the surroundings cannot do that. Only the part from "
        f"{leg[0]:.5g} s to {leg[1]:.5g} s was fitted. Choose a part with `from=` and `to=`, or give `ambient_column=`."
    )
    return leg, [Notice("several-steps", message)]


def require_signal(fit: Fit) -> None:
    optimum = fit.optimum
    if fit.setup.dense and not fit.setup.ambient and optimum.swing < 1.5 * optimum.rms:
        if not fit.setup.model.shaped and moves(fit.setup.series[0].values):
            raise InputError(
                f"The {fit.setup.model.name} model cannot follow {fit.setup.series[0].name} at all: check the "
                "signs and units of the given values, and the column."
            )
        raise InputError(
            f"{fit.setup.series[0].name} wanders without rising or falling to a new temperature, so there is "
            "nothing to fit: choose another column with `probe=`, or one step with `from=` and `to=`."
        )
