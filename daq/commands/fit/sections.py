"""A fit or a comparison laid out for people: the answer first, then the evidence, then how to repeat it."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING

from daq.commands.fit import tables
from daq.commands.fit.figures import overlay_figure
from daq.commands.fit.overlay import Overlay
from daq.commands.fit.sketch import sketch_figure
from daq.report.closing import closing, run_title
from daq.report.digits import number, parameter_answer, quantity
from daq.report.document import Answer, Document, Section, Table
from daq.report.plots import time_axis
from daq.report.scales import Scale
from daq.results.profile import profile_figure
from fitting.arrays import Values
from fitting.engine.spread import NOISE, ROUNDING
from fitting.glossary import term
from fitting.methods.transient.heat_balance import mean_h
from fitting.quantity import Quantity

if TYPE_CHECKING:
    from daq.commands.compare.function import Comparison
    from daq.commands.fit.old_estimate import FitEstimate
    from daq.commands.fit.old_periodic import PeriodicEstimate
    from daq.commands.fit.result import TransientEstimate
    from fitting.methods.transient.setup import Setup

HEADLINES = ("h", "k", "alpha", "tau")
_MODEL_TITLES = {"series": "exact conduction", "periodic": "Ångström's method"}
_REMEDIES = {NOISE: "take more readings, or quieter ones", ROUNDING: "use a finer converter"}


def headlines(determined: Collection[str], lumped: bool) -> list[str]:
    """Return what to lead with. A conducting body's τ is only its slowest mode's, and seldom the question."""
    names = [name for name in HEADLINES if name in determined]
    return names if lumped else [name for name in names if name != "tau"] or names


def transient_document(estimate: TransientEstimate) -> Document:
    setup, values = estimate.choice.fit.setup, estimate.solution.optimum.values
    unsettled = {"alpha", "biot", "ambient"} & estimate.solution.limits.keys()
    caveat = "The readings do not settle this profile: others fit as well." if unsettled else ""
    particular = [
        *_holdout(estimate),
        *_intervals(estimate),
        _body(estimate, values, setup, caveat),
        *_selection(estimate),
    ]
    return _fit_document(estimate, setup.given, particular)


def periodic_document(estimate: PeriodicEstimate) -> Document:
    optimum = estimate.solution.optimum
    return _fit_document(estimate, optimum.problem.given, [_body(estimate, optimum.values)])


def comparison_document(comparison: Comparison) -> Document:
    agreement, system = comparison.agreement, comparison.inputs.system
    bias = "+" * (agreement.bias > 0) + _difference(agreement.bias, system)
    answers = [
        Answer("RMS difference", _difference(agreement.rms, system)),
        Answer("Mean difference", bias, "measured − predicted"),
        Answer("Largest difference", _difference(agreement.max_error, system)),
    ]
    caption = "The prediction comes from the given values alone; any band, from their stated uncertainties."
    sections = [
        Section("Measurement and prediction", [overlay_figure(comparison, "comparison", caption, system)]),
        Section("Predicted against measured", [tables.points_table(comparison, system)], in_terminal=True),
        _body(comparison, comparison.values, comparison.setup),
        *_closing(comparison, "compare", comparison.setup.given, comparison.assumptions),
    ]
    return Document(
        f"Prediction against {run_title(comparison.inputs.run)}",
        _subtitle(comparison, comparison.model, None),
        answers,
        comparison.warnings,
        sections,
        partial(tables.curves, comparison, system),
    )


def _fit_document(
    estimate: FitEstimate, given: Mapping[str, Quantity], particular: list[Section]
) -> Document:
    parameters, system = estimate.parameters, estimate.inputs.system
    leading = headlines(parameters, estimate.model == "lumped")
    caption = "The fitted model over the readings, and what it leaves unexplained."
    sections = [
        *estimate._undetermined_sections(),
        Section("Measurement and prediction", [overlay_figure(estimate, "fit", caption, system)]),
        *_others(estimate, leading),
        *([estimate.plausibility.section] if estimate.plausibility.section else []),
        *particular,
        *_budget(estimate, leading),
        Section("Predicted against measured", [tables.points_table(estimate, system)]),
        *_closing(estimate, "fit", given, estimate.assumptions),
    ]
    return Document(
        f"Fit of {run_title(estimate.inputs.run)}",
        _subtitle(estimate, estimate.model, estimate.rms),
        [parameter_answer(name, parameters[name], system) for name in leading],
        estimate.warnings,
        sections,
        partial(tables.curves, estimate, system),
    )


def _difference(kelvin: float, system: str) -> str:
    return quantity(round(kelvin, 6), "K", system, digits=2)


def _others(estimate: FitEstimate, leading: Sequence[str]) -> Iterator[Section]:
    if others := {name: each for name, each in estimate.parameters.items() if name not in leading}:
        axes = estimate.inputs.case.body.axes
        length = "V/A"
        if estimate.model != "lumped" and axes:
            length = (
                "the radius"
                if axes[0].dimensions > 1
                else "the " + "half-" * (axes[0].faces != 1) + "thickness"
            )
        notes = {"biot": f"Bi is on {length}.", "tau": "τ is that of the slowest mode."}
        caption = " ".join(note for name, note in notes.items() if name in others)
        yield Section(
            "Also estimated", [tables.parameters_table(others, estimate.inputs.system, caption)], True
        )


def _subtitle(overlay: Overlay, model: str, rms: float | None) -> str:
    count = sum(int(overlay.used(index).sum()) for index in range(len(overlay.inputs.probes)))
    spikes = sum(int(probe.spikes.sum()) for probe in overlay.inputs.probes)
    body = overlay.inputs.case.body
    parts = [
        f"Model: {_MODEL_TITLES.get(model, model)}" + (f", {body.name}" if body.axes else ""),
        f"{count:,} reading{'s' * (count > 1)} of {', '.join(probe.name for probe in overlay.inputs.probes)}",
        *([f"{spikes:,} left out as spikes"] if spikes else []),
        *([] if rms is None else [f"RMS residual {_difference(rms, overlay.inputs.system)}"]),
    ]
    return " · ".join(parts)


def _body(overlay: Overlay, values: Values, setup: Setup | None = None, caveat: str = "") -> Section:
    inputs, system = overlay.inputs, overlay.inputs.system
    lengths = {name: each.value for name, each in inputs.lengths.items()}
    sketch = sketch_figure(inputs, {**values, **inputs.case.sizes(), **lengths}, system)
    if setup and setup.conducts and overlay.drawn[1] > values["start"]:
        return Section("Inside the body", [sketch, profile_figure(overlay, setup, values, system, caveat)])
    return Section("The body", [sketch])


def _holdout(estimate: TransientEstimate) -> Iterator[Section]:
    if held := estimate.holdout:
        until, system = estimate.window[1], estimate.inputs.system
        inside = (
            "" if held.inside_band is None else f", and {100 * held.inside_band:.0f} % lie inside the band"
        )
        verdict = (
            f"The fit up to {number(until)} s predicts the {held.agreement.count:,} later readings to "
            f"{_difference(held.agreement.rms, system)} RMS{inside}: they "
            f"{'bear' if held.holds else 'do not bear'} out the {estimate.model} model."
        )
        yield Section("The rest, predicted", [verdict, tables.points_table(estimate, system, until)], True)


def _intervals(estimate: TransientEstimate) -> Iterator[Section]:
    if found := estimate.h_intervals:
        clock, h = time_axis(found[-1].end - found[0].start), Scale(term("h").unit, estimate.inputs.system)
        rows = [[number(clock(each.start)), number(clock(each.end)), number(h(each.h), 3)] for each in found]
        table = Table([f"From ({clock.unit})", f"To ({clock.unit})", h.heading("h")], rows)
        mean = parameter_answer("h", mean_h(found), h.system).value
        blocks = (table, f"Their mean is {mean}, convection and radiation together.")
        yield Section("h in each interval", blocks, in_terminal=True)


def _selection(estimate: TransientEstimate) -> Iterator[Section]:
    if compared := estimate.choice.compared:
        scales = {name: Scale(term(name).unit, estimate.inputs.system) for name in ("h", "tau")}
        difference, rows = Scale("K", estimate.inputs.system), []
        for each in compared:
            model, values = each.setup.model.name, each.first_optimum.values
            found = [number(scale(values[name])) if name in values else "–" for name, scale in scales.items()]
            rms = number(difference(round(each.first_optimum.rms, 6)), 3)
            rows.append([model + " (chosen)" * (model == estimate.model), rms, *found])
        header = [
            "Model",
            difference.heading("RMS"),
            *(scales[name].heading(term(name).label) for name in scales),
        ]
        yield Section(f"Why the {estimate.model} model", [estimate.choice.reason], in_terminal=True)
        yield Section("", [Table(header, rows)])


def _budget(estimate: FitEstimate, leading: Sequence[str]) -> Iterator[Section]:
    budgets = estimate.solution.budgets
    if names := [name for name in leading if estimate.parameters[name].stderr and budgets[name]]:
        worst = max(budgets[names[0]], key=budgets[names[0]].__getitem__)
        advice = (
            f"Most of the doubt in {term(names[0]).label} comes from the {tables.source_label(worst)}: "
            f"{_REMEDIES.get(worst, 'measure that more closely')}. Values given with no uncertainty count "
            "as exact; add one, like 22mm+-0.5mm, to see what it costs."
        )
        yield Section("What to improve first", [tables.budget_table(budgets, names), advice])


def _closing(
    overlay: Overlay, command: str, given: Mapping[str, Quantity], assumptions: Sequence[str]
) -> Iterator[Section]:
    run = overlay.inputs.run
    yield Section(
        "Inputs",
        [
            tables.probes_table(overlay),
            *([tables.given_table(given, overlay.inputs.system)] if given else []),
        ],
    )
    if (events := tables.events_table(overlay)).rows:
        yield Section("During the run", [events])
    yield from closing(command, run, overlay.inputs.flags, assumptions)
