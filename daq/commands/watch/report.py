"""The report that the live page hands over."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from daq.commands.fit.function import fit
from daq.files.options import READING
from daq.files.run import Run
from daq.options import as_flags
from daq.report.document import Document, Figure, Section
from daq.report.files import contents
from daq.report.plots import draw_readings, time_axis
from daq.report.provenance import data_table
from daq.units import unit_label
from fitting.notices import InputError, Notice

if TYPE_CHECKING:
    import matplotlib.figure


def render_report(
    run: Run, options: Mapping[str, object], reading: Mapping[str, object], suffix: str
) -> bytes:
    """Return the fit's report or, if there is no fit, one of the readings. `reading` made the run."""
    try:
        estimate = fit(run, **options)
    except InputError as error:
        document = _unfitted(run, str(error))
    else:
        flags = [*as_flags(reading, READING), *estimate.inputs.flags]
        document = replace(estimate, inputs=replace(estimate.inputs, flags=flags)).document()
    path = Path("report").with_suffix(suffix)
    return contents(document, path)[path]


def _unfitted(run: Run, reason: str) -> Document:
    headers = [f"{each.name} ({unit_label(each.unit)})".removesuffix(" ()") for each in run.channels]

    def draw(figure: matplotlib.figure.Figure) -> None:
        axes, axis = figure.subplots(), time_axis(run.duration)
        for index, channel in enumerate(run.channels):
            draw_readings(axes, axis(run.time), channel.values, index, label=headers[index])
        axes.set(xlabel=axis.label, ylabel="Reading")
        axes.legend(loc="best")

    readings = [Section("Readings", [Figure("readings", "Every channel.", draw), data_table(run)])]
    columns = {"time (s)": run.time} | dict(zip(headers, (each.values for each in run.channels), strict=True))
    return Document(
        f"Readings of {run.source.name if run.source else 'a run'}" + " (simulated data)" * run.simulated,
        warnings=[Notice("no-fit", f"There is no fit. {reason}")],
        sections=readings if run.time.size else [],
        curves=lambda: columns,
    )
