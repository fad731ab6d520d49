"""The result of anything that estimates: `fit`, `sensor`, `solve` and `time-of-death`."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from daq.report.digits import parameter_answer
from daq.report.document import Answer, Bullets, Section
from daq.results.result import Result
from fitting.notices import Notice
from fitting.parameter import Parameter


@dataclass(frozen=True, kw_only=True, eq=False)
class Estimate(Result):
    """Parameters with their uncertainty, and in words whatever the data could not determine."""

    model: str
    parameters: Mapping[str, Parameter]
    undetermined: Mapping[str, str] = field(default_factory=dict)
    rms: float | None = None
    warnings: tuple[Notice, ...] = ()
    assumptions: tuple[str, ...] = ()

    def _json(self) -> Mapping[str, object]:
        names = ("model", "parameters", "undetermined", "rms", "warnings", "assumptions")
        return {name: getattr(self, name) for name in names}

    def _answers(self, system: str = "si") -> list[Answer]:
        return [parameter_answer(name, parameter, system) for name, parameter in self.parameters.items()]

    def _undetermined_sections(self) -> list[Section]:
        by_cause: dict[str, list[str]] = {}
        for reason in dict.fromkeys(self.undetermined.values()):
            finding, colon, cause = reason.partition(": ")
            by_cause.setdefault(colon + cause, []).append(finding)
        reasons = ["; ".join(findings) + cause for cause, findings in by_cause.items()]
        return [Section("Not determined", [Bullets(reasons)], in_terminal=True)] if reasons else []
