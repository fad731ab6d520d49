"""A prediction beside the readings, as JSON and for people."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from daq.case.inputs import Inputs
from daq.commands.fit import tables
from daq.commands.fit.figures import draw_overlay, overlay_figure
from daq.commands.fit.overlay import Overlay
from daq.commands.fit.sections import body_sections, closing_sections, difference, subtitle
from daq.report.document import Answer, Document, Section
from daq.report.provenance import run_title
from daq.results.budget import limiting
from daq.results.result import Result
from fitting.arrays import Array, Values
from fitting.engine.intervals import stated
from fitting.glossary import term
from fitting.methods.transient.comparison import TIMING, Agreement, Expected
from fitting.notices import Notice
from fitting.parameter import Parameter

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True, kw_only=True, eq=False)
class Comparison(Result, Overlay):
    inputs: Inputs
    prediction: Expected
    warnings: tuple[Notice, ...]
    assumptions: tuple[str, ...]

    @property
    def model(self) -> str:
        return self.prediction.setup.model.name

    @property
    def values(self) -> Values:
        return self.prediction.values

    @property
    def agreement(self) -> Agreement:
        return self.prediction.agreement

    @property
    def rms(self) -> float:
        return self.agreement.rms

    @property
    def window(self) -> tuple[float, float]:
        return self.prediction.setup.span

    @property
    def drawn(self) -> tuple[float, float]:
        return min(self.window[0], self.values["start"]), self.window[1]

    def curve(self, index: int, time: Array) -> Array:
        return self.prediction.curve(index, time)

    def band(self, index: int, time: Array) -> Array | None:
        return self.prediction.band(index, time)

    @property
    def parameters(self) -> Mapping[str, Parameter]:
        """Nothing is estimated, so these are the values that the prediction was made from."""
        return {name: stated(each, term(name).unit) for name, each in self.prediction.setup.given.items()}

    def _main_table(self) -> "pandas.DataFrame":
        return self.to_pandas("curves")

    def _json(self) -> Mapping[str, object]:
        return {
            "model": self.model,
            **vars(self.agreement),
            "inside_band": self.prediction.inside_band,
            "holds": self.prediction.holds,
            "budget": {"prediction": self.prediction.budget},
            "values": {
                name: value for name, value in self.values.items() if name in (*TIMING, "tau", "biot")
            },
            "probes": self.probes_json(),
            "points": [
                point for index in range(len(self.inputs.probes)) for point in tables.sampled(self, index)
            ],
            "warnings": self.warnings,
            "assumptions": self.assumptions,
            "simulated": self.inputs.run.simulated,
        }

    def document(self) -> Document:
        agreement, system, setup = self.agreement, self.inputs.system, self.prediction.setup
        bias = "+" * (agreement.bias > 0) + difference(agreement.bias, system)
        answers = [
            Answer("RMS difference", difference(agreement.rms, system)),
            Answer("Mean difference", bias, "measured − predicted"),
            Answer("Largest difference", difference(agreement.max_error, system)),
        ]
        if (inside := self.prediction.inside_band) is not None:
            verdict = (
                "the readings bear it out" if self.prediction.holds else "the readings do not bear it out"
            )
            answers.append(Answer("Inside the 95 % band", f"{100 * inside:.0f} %", verdict))
        caption = "The prediction comes from the given values alone; any band, from their uncertainty and the rig's."
        sections = [
            Section("Measurement and prediction", [overlay_figure(self, "comparison", caption)]),
            Section("Predicted against measured", [tables.points_table(self, system)], in_terminal=True),
            *limiting({"prediction": self.prediction.budget}),
            *body_sections(self, self.values, setup),
            *closing_sections(self, "compare", setup.given, self.assumptions),
        ]
        return Document(
            f"Prediction against {run_title(self.inputs.run)}",
            subtitle(self, setup.model.title or self.model, None),
            answers,
            self.warnings,
            sections,
            partial(tables.curves, self, system),
            partial(draw_overlay, self),
        )
