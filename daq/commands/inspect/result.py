"""What a file holds and how it was read, as a result to print or save."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from daq.commands.inspect.text_plot import plotted_channels, sketch
from daq.files.entries import Channel
from daq.files.findings import counted
from daq.files.run import Run
from daq.files.timing.trends import typical_step
from daq.report.document import Answer, Bullets, Code, Document, Section, Table
from daq.report.plots import time_axis
from daq.results.result import Result
from daq.units import unit_label
from fitting.notices import Notice, number

_FIGURES = ("first", "last", "min", "max")
_MOST_LISTED = 12


@dataclass(frozen=True, eq=False)
class Inspection(Result):
    run: Run
    output: Path | None = None  # where the run was written, if it was converted

    def _json(self) -> Mapping[str, object]:
        run = self.run
        return {
            "rows": run.time.size,
            "duration": float(f"{run.duration:.14g}"),
            "step": self._step,
            "started": run.started.isoformat() if run.started else None,
            "simulated": run.simulated,
            "channels": [_summary(channel) for channel in run.channels],
            "events": run.events,
            "metadata": run.metadata,
            "notes": run.notes,
            "warnings": self._warnings,
        } | ({"output": str(self.output)} if self.output else {})

    def document(self) -> Document:
        run = self.run
        name = run.source.name if run.source else "Run"
        header = ["Column", "Name", "Unit", "Readings", *(word.capitalize() for word in _FIGURES)]
        sections = [Section("Channels", [Table(header, [_row(c) for c in run.channels])], True)]
        if (plotted := plotted_channels(run)) and run.duration and not self.output:
            sections.append(Section("Plot", [Code(sketch(run.time, plotted))], True))
        events = [
            f"{number(event.time, 7)} s: {' '.join(filter(None, (event.kind, event.channel, event.text)))}"
            for event in run.events
        ]
        settings = [f"{key}: {value}" for key, value in run.metadata.items()]
        for heading, items in (("Events", events), ("Settings in the file", settings)):
            if items and not self.output:
                more = [f"and {len(items) - _MOST_LISTED:,} more, which --json lists"]
                shown = items[:_MOST_LISTED] + more if items[_MOST_LISTED:] else items
                sections.append(Section(heading, [Bullets(shown)], True))
        sections.append(Section("How it was read", [Bullets(run.notes)], True))
        return Document(
            f"{name} written as {self.output}" if self.output else name,
            "Simulated data." if run.simulated else "",
            self._answers(),
            self._warnings,
            sections,
        )

    @cached_property
    def _warnings(self) -> list[Notice]:
        if self.output:
            return list(self.run.warnings)
        # Imported here, since it is slow to load and `convert` does without it.
        from daq.commands.inspect.screening import not_measured

        return [*self.run.warnings, *not_measured(self.run)]

    @property
    def _step(self) -> float | None:
        return float(f"{typical_step(self.run.time):.6g}") or None

    def _answers(self) -> list[Answer]:
        run, axis = self.run, time_axis(self.run.duration)
        larger = f"{number(axis(run.duration), 3)} {axis.unit}" if axis.seconds > 1 else ""
        answers = [
            Answer("Size", counted(run.time.size, "row"), f"{self._step:g} s apart" if self._step else ""),
            Answer("Duration", f"{number(run.duration, 7)} s", larger),
        ]
        if run.started:
            answers.append(Answer("Time 0", run.started.isoformat(" ", "seconds")))
        return answers


def _summary(channel: Channel) -> dict[str, Any]:
    valid = channel.values[np.isfinite(channel.values)]
    figures = [valid[0], valid[-1], valid.min(), valid.max()] if valid.size else [None] * 4
    counts = {"count": valid.size, "missing": channel.values.size - valid.size}
    named = {"name": channel.name, "column": channel.column, "unit": channel.unit}
    return named | counts | dict(zip(_FIGURES, figures, strict=True))


def _row(channel: Channel) -> list[str]:
    summary = _summary(channel)
    figures = ["" if summary[key] is None else number(summary[key], 6) for key in _FIGURES]
    return [
        str(channel.column or ""),
        channel.name,
        unit_label(channel.unit),
        str(summary["count"]),
        *figures,
    ]
