"""`compare`: a prediction from given values, set against a run."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from daq.case.forward import set_up
from daq.case.inputs import Inputs, read_inputs
from daq.commands.fit.options import COMPARE_OPTIONS, FIT_OPTIONS
from daq.commands.fit.overlay import TRIVIAL_MISS, Agreement, Overlay
from daq.experiment import Source
from daq.report.digits import quantity
from daq.report.document import Document
from daq.results.result import Result
from fitting.arrays import Array, Values
from fitting.engine.optimum import Optimum, evaluated
from fitting.glossary import term
from fitting.methods.transient.choice import material_note, model_warnings
from fitting.methods.transient.fit import fit_model
from fitting.methods.transient.selection import began_early
from fitting.methods.transient.setup import Setup
from fitting.models.finite import Finite
from fitting.notices import InputError, Notice
from fitting.quantity import Quantity
from fitting.signals.readings import scatter

_TIMING = ("initial", "start", "lag")
_CLEARLY_BETTER = 0.8  # the ratio of RMS residuals


@dataclass(frozen=True, kw_only=True, eq=False)
class Comparison(Result, Overlay):
    inputs: Inputs
    setup: Setup
    warnings: tuple[Notice, ...]
    assumptions: tuple[str, ...]

    @property
    def model(self) -> str:
        return self.setup.model.name

    @cached_property
    def values(self) -> Values:
        return self.setup.derive(self.setup.values)

    @cached_property
    def agreement(self) -> Agreement:
        covered = map(self.covered, range(len(self.inputs.probes)))
        return Agreement.of(np.concatenate([measured - predicted for _, measured, predicted in covered]))

    @property
    def rms(self) -> float:
        return self.agreement.rms

    @property
    def window(self) -> tuple[float, float]:
        return self.setup.span

    @property
    def drawn(self) -> tuple[float, float]:
        return min(self.window[0], self.values["start"]), self.window[1]

    def curve(self, index: int, time: Array) -> Array:
        return self._curve(self.values, index, time)

    def band(self, index: int, time: Array) -> Array | None:
        """Return the 95 % half-width that the inputs' stated uncertainties give the prediction."""
        step, here = 0.01, self.curve(index, time)
        slopes = [
            self._curve(
                self.setup.derive(self.setup.values | {name: each.value + step * each.uncertainty}),
                index,
                time,
            )
            - here
            for name, each in self.setup.given.items()
            if each.uncertainty
        ]
        return 1.96 * np.linalg.norm(slopes, axis=0) / step if slopes else None

    def document(self) -> Document:
        from daq.commands.fit.sections import comparison_document

        return comparison_document(self)

    def _curve(self, values: Values, index: int, time: Array) -> Array:
        return evaluated(lambda times: self.setup.predict(values, index, times), time, values["start"])

    def _json(self) -> Mapping[str, object]:
        from daq.commands.fit.tables import sampled

        return {
            "model": self.model,
            **vars(self.agreement),
            "values": {
                name: value for name, value in self.values.items() if name in (*_TIMING, "tau", "biot")
            },
            "probes": self.probes_json(),
            "points": [point for index in range(len(self.inputs.probes)) for point in sampled(self, index)],
            "warnings": self.warnings,
            "assumptions": self.assumptions,
            "simulated": self.inputs.run.simulated,
        }


def compare(source: Source, /, **options: object) -> Comparison:
    """Set a prediction against a data file, an experiment file or a `Run`. No property is fitted.

    >>> from daq import Run
    >>> round(compare(Run([0, 100], {"can": [4.0, 15.0]}), ambient=22, tau=100).agreement.max_error, 2)
    0.38
    """
    inputs = read_inputs(source, options, COMPARE_OPTIONS, also_stored=FIT_OPTIONS)
    case, prediction = (
        inputs.case.with_material(),
        set_up(inputs.options, [each.place or "center" for each in inputs.probes]),
    )
    setup = inputs.setup(prediction.model, case.given)
    rough = {"initial": float(setup.series[0].values[0])}
    rough |= {"ambient": float(setup.ambient.values.mean())} if setup.ambient else {}
    prediction.require(rough | setup.values)
    timing = _timing(setup)
    liquid = case.liquid and inputs.options.get("model", "auto") == "auto"
    if liquid and setup.conducts and case.body.bounded and "start" in timing and began_early(setup, timing):
        # The readings show none of conduction's delay, so the liquid mixes.
        return compare(source, **{**options, "model": "lumped"})
    setup = replace(setup, given={**{name: Quantity(value) for name, value in timing.items()}, **setup.given})
    expected = []
    if prediction.expects_h:
        h = prediction.complete(rough | setup.values)["h"]
        setup = replace(setup, given={**setup.given, "h": Quantity(h)})
        expected = [f"h is the {quantity(h, term('h').unit, digits=3)} to expect in this fluid."]
    told = ", ".join(
        f"{term(name).label} {quantity(value, term(name).unit)}" for name, value in timing.items()
    )
    notes = [f"Taken from the readings, since not given: {told}."] if timing else []
    comparison = Comparison(
        inputs=inputs,
        setup=setup,
        warnings=(*inputs.run.warnings, *case.warnings),
        assumptions=(*inputs.assumptions, *material_note(inputs, case), *expected, *notes),
    )
    checks = setup.model.check(comparison.values, setup.span[1] - comparison.values["start"])
    return replace(
        comparison, warnings=(*comparison.warnings, *model_warnings(case, checks), *_miss(comparison))
    )


def _timing(setup: Setup) -> dict[str, float]:
    """Return what is not given of the timing, from a fit with h set free, so that it cannot hide a wrong h."""
    wanted = [name for name in _TIMING if name not in setup.given]
    if not wanted:
        return {}
    freed = {"h", "tau"} if {"tau", "biot", "h_over_k"} & set(setup.model.needs) else {"alpha", "k"}
    model = replace(setup.model, one_term=False) if isinstance(setup.model, Finite) else setup.model

    def fitted(free: set[str]) -> Optimum:
        given = {name: Quantity(each.value) for name, each in setup.given.items() if name not in free}
        return fit_model(replace(setup, model=model, given=given)).first_optimum

    try:
        best = fitted(freed)
        if isinstance(model, Finite) and "k" not in {*freed, *model.needs}:
            # A wrong k would bend the timing too. A right one is kept, since a free k can pass for a lag.
            looser = fitted(freed | {"alpha", "k"})
            best = looser if looser.rms < _CLEARLY_BETTER * best.rms else best
        values = best.values
    except InputError:
        # Readings that move away from the ambient cannot be fitted, but can still be compared.
        values = {"initial": float(setup.series[0].values[0]), "start": float(setup.span[0]), "lag": 0.0}
    return {name: values[name] for name in wanted}


def _miss(comparison: Comparison) -> list[Notice]:
    series, agreement = comparison.setup.series, comparison.agreement
    change = max(float(np.ptp(np.append(each.values, comparison.values["initial"]))) for each in series)
    noise = max(scatter(each.values) for each in series) if comparison.setup.dense else 0.0
    if agreement.rms <= max(TRIVIAL_MISS * change, 2 * noise):
        return []
    message = (
        f"The prediction misses by {agreement.rms:.2g} K RMS, and by up to {agreement.max_error:.2g} K. "
        "`thermodaq fit`, with the least certain value left out, shows what would match."
    )
    return [Notice("prediction-misses", message)]
