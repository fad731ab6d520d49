"""The result of anything that estimates: `fit`, `sensor`, `solve` and `time-of-death`."""

from collections.abc import Mapping
from dataclasses import dataclass

from daq.report.document import Bullets, Section
from daq.results.budget import budgets
from daq.results.result import Result
from fitting.methods.finding import Finding, reported
from fitting.models.model import Model


@dataclass(frozen=True, kw_only=True, eq=False)
class Estimate(Result, Finding):
    """Parameters with their uncertainty, and in words whatever the data could not determine."""

    def _json(self) -> Mapping[str, object]:
        return {**reported(self), "budget": budgets(self.parameters)}

    def _undetermined_sections(self) -> list[Section]:
        by_cause: dict[str, list[str]] = {}
        for reason in dict.fromkeys(self.undetermined.values()):
            finding, colon, cause = reason.partition(": ")
            by_cause.setdefault(colon + cause, []).append(finding)
        reasons = ["; ".join(findings) + cause for cause, findings in by_cause.items()]
        return [Section("Not determined", [Bullets(reasons)], in_terminal=True)] if reasons else []


def model_section(equation: str, holds: str = "") -> list[Section]:
    return [Section("The model", [equation, *([holds] if holds else [])])] if equation else []


def biot_length(model: Model) -> str:
    """Return the length on which the model takes its Biot and Fourier numbers."""
    if not model.body.axes or model.uniform:
        return "V/A" if model.shaped else ""
    axis = model.body.axes[0]
    if axis.shape != "wall":
        return "the radius"
    length = "the thickness" if axis.size == "thickness" else "the first side"
    return length if axis.faces == 1 else f"half {length}"
