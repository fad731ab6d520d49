"""The whole path on a pretend board: record over a serial URL, fit, and set the result beside the truth."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from daq.commands.fit.result import FitEstimate
from daq.experiment import VERSION
from daq.recording.simulator.scenarios import Scenario
from daq.report.digits import parameter_answer, quantity
from daq.report.document import Document, Section, Table
from daq.results.budget import LIMITS
from daq.results.result import Result
from fitting.glossary import term

_SHOWN = ("h", "k", "alpha", "tau", "ambient", "initial", "start", "lag")


@dataclass(frozen=True, eq=False)
class Demonstration(Result):
    scenario: Scenario
    estimate: FitEstimate

    @property
    def truth(self) -> dict[str, float]:
        values = self.scenario.values
        return {name: values[name] for name in _SHOWN if name in values and name in self.estimate.parameters}

    def document(self) -> Document:
        rows = []
        for name, value in self.truth.items():
            found = self.estimate.parameters[name]
            answer, (low, high) = parameter_answer(name, found), found.overall or (found.value, found.value)
            inside = "yes" if low <= value <= high else "no"
            rows.append(
                [
                    answer.label,
                    quantity(value, term(name).unit),
                    answer.value,
                    answer.detail.removeprefix("95 %: "),
                    inside,
                ]
            )
        table = Table(
            ["", "True", "Recovered", "95 % interval", "Truth inside"],
            rows,
            "The rig has ordinary imperfections, which the fit is not told of. One interval in twenty misses.",
        )
        fitted = self.estimate.document()
        rest = [replace(section, in_terminal=section.heading == LIMITS) for section in fitted.sections]
        sections = [Section("True against recovered", [table], in_terminal=True), *rest]
        return replace(fitted, title=f"{self.scenario.title} (simulated)", sections=sections)

    def _json(self) -> Mapping[str, object]:
        return {**self.estimate.as_dict(), "truth": self.truth}


def free_stem(folder: Path, name: str) -> Path:
    """Return a path, less its suffix, that no file in the folder has: a demo replaces nothing."""
    taken = {path.stem.casefold() for path in folder.iterdir()}
    stems = (name if number == 1 else f"{name}-{number}" for number in range(1, len(taken) + 2))
    return folder / next(stem for stem in stems if stem not in taken)


def write_experiment(scenario: Scenario, run: Path) -> Path:
    """Write what an experimenter would know beforehand, as an experiment file beside the run."""
    entries = {"format": VERSION, "data": run.name, **scenario.known}
    # JSON's strings, numbers and lists are also TOML's.
    lines = [
        f"# {scenario.title} (simulated)",
        *(f"{key} = {json.dumps(value)}" for key, value in entries.items()),
    ]
    path = run.with_suffix(".toml")
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path
