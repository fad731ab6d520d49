"""A batch laid out for people. Runs are numbered in the order given, in tables and figures alike."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import PurePath

from daq.commands.batch.figures import curves_figure, draw_estimates, estimates_figure
from daq.commands.batch.member import Member
from daq.commands.batch.runs import Runs
from daq.files.findings import listed
from daq.report.digits import in_brief, parameter_answer
from daq.report.document import Answer, Bullets, Code, Document, Section, Table
from daq.report.provenance import command_line, made_by
from daq.report.scales import Scale
from daq.results.budget import budget_sections
from fitting.engine.pooling import Pool
from fitting.glossary import term
from fitting.notices import number

_METHOD = (
    "Each pooled value is a weighted mean that allows every run's true value to differ a little. Its "
    "interval covers the runs' own errors and that spread. The spread is the standard deviation from run to "
    "run, beyond their own errors. An error in a given value or in the probes may be common to all runs, so "
    "pooling does not shrink it."
)
_MOST_LISTED = 12


def batch_document(batch: Runs) -> Document:
    pooled = {name: each.parameter for name, each in batch.pooled.items()}
    sections = [*budget_sections(pooled, batch.headlines, batch.system), *_outliers(batch)]
    if batch.failed:
        reasons = [
            f"{run.file}: {run.error.removeprefix(PurePath(run.file).name + ': ')}" for run in batch.failed
        ]
        sections.append(Section("Not fitted", [Bullets(reasons)], in_terminal=True))
    if batch.fitted:
        estimates = [estimates_figure(batch)] if batch.headlines else []
        sections += [
            Section("All runs", [curves_figure(batch)]),
            Section("Each run's estimate", [*estimates, _runs_table(batch), _METHOD]),
        ]
    sections += [
        *_remarks(batch, "Warnings from the runs", lambda run: [each.message for each in run.warnings]),
        *_remarks(batch, "Not determined", lambda run: run.undetermined.values()),
        *_remarks(batch, "Assumptions", lambda run: run.assumptions),
        _reproduce(batch),
    ]
    counts = {
        "fitted": len(batch.fitted),
        "with warnings": sum(bool(run.warnings) for run in batch.runs),
        "left out of the pool": len(batch.outliers),
        "not fitted": len(batch.failed),
    }
    simulated = " (with simulated data)" * any(run.simulated for run in batch.runs)
    return Document(
        f"Batch of {len(batch.runs)} run{'s' * (len(batch.runs) > 1)}{simulated}",
        " · ".join(f"{count} {what}" for what, count in counts.items() if count),
        [_answer(name, each, batch.system) for name, each in batch.pooled.items() if name in batch.headlines],
        batch.warnings,
        sections,
        plot=partial(draw_estimates, batch, batch.headlines[0]) if batch.headlines else None,
    )


def _answer(name: str, pooled: Pool, system: str) -> Answer:
    answer = parameter_answer(name, pooled.parameter, system)
    spread = f"{pooled.count} runs, spread {number(round(100 * pooled.spread / abs(pooled.parameter.value), 3), 2)} %"
    return Answer(f"pooled {answer.label}", answer.value, f"{answer.detail}; {spread}")


def _outliers(batch: Runs) -> Iterator[Section]:
    if not batch.outliers:
        return
    items = [
        f"{run.file}: "
        + ", ".join(
            f"{term(name).label} is {parameter_answer(name, run.parameters[name], batch.system).value}"
            for name in names
        )
        for run, names in batch.outliers.items()
    ]
    kept_in = [
        parameter_answer(name, each.parameter, batch.system)
        for name, each in batch.pooled_with_outliers.items()
        if name in batch.headlines
    ]
    yield Section("Outliers, left out of the pool", [Bullets(items)], in_terminal=True)
    yield Section(
        "",
        [
            "With them, the pool would give "
            + ", ".join(f"{each.label} {each.value}" for each in kept_in)
            + "."
        ],
    )


def _runs_table(batch: Runs) -> Table:
    scales = {name: Scale(term(name).unit, batch.system) for name in batch.headlines}
    difference, rows = Scale("K", batch.system), []
    # Folders are left off wherever the names alone tell the runs apart.
    names = [PurePath(run.file).name for run in batch.runs]
    names = names if len(set(names)) == len(names) else [run.file for run in batch.runs]
    for place, (run, file) in enumerate(zip(batch.runs, names, strict=True), 1):
        cells = ["–"] * len(scales)
        for column, name in enumerate(scales):
            if found := run.parameters.get(name):
                cells[column] = in_brief(found, batch.system, unit=False)
        note = " (not fitted)" if run.error else " (outlier)" * (run in batch.outliers)
        rms = "–" if run.rms is None else number(difference(round(run.rms, 6)), 2)
        rows.append([str(place), file + note, *cells, rms])
    header = ["Run", "File", *(scale.heading(term(name).label) for name, scale in scales.items())]
    return Table([*header, difference.heading("RMS")], rows, "Each bracket is a 95 % interval.")


def _remarks(batch: Runs, heading: str, of: Callable[[Member], Iterable[str]]) -> Iterator[Section]:
    """Say each thing once, with the runs that it applies to."""
    places = defaultdict(list)
    for place, run in enumerate(batch.runs, 1):
        for remark in dict.fromkeys(of(run)):
            places[remark].append(str(place))
    items = []
    for remark, runs in places.items():
        whose = (
            "All runs"
            if len(runs) == len(batch.fitted) > 1
            else f"Run{'s' * (len(runs) > 1)} {listed(runs, _MOST_LISTED)}"
        )
        items.append(f"{whose}: {remark}")
    if items:
        yield Section(heading, [Bullets(items)])


def _reproduce(batch: Runs) -> Section:
    rows = [[str(place), run.sha256] for place, run in enumerate(batch.runs, 1) if run.sha256]
    command = Code(command_line(["batch", *(run.file for run in batch.runs), *batch.flags]))
    return Section(
        "To reproduce", [command, *([Table(["Run", "SHA-256 of its data"], rows)] if rows else []), made_by()]
    )
