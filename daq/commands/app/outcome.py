"""A result as the page shows it, and as the files that it offers. All of this runs in the worker."""

import math
import os
import re
import time
from collections.abc import Iterator, Mapping
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np

from daq.commands.app.calls import Call, Order
from daq.commands.app.draft import listed
from daq.commands.batch.runs import Runs
from daq.commands.batch.summary import summary
from daq.commands.fit.function import fit
from daq.commands.fit.overlay import Overlay
from daq.commands.plan.result import Plan
from daq.commands.watch.running_fit import probe_curve
from daq.commands.watch.worker import Progress, tell
from daq.files.run import Run
from daq.report.document import Block, Document, Figure
from daq.report.files import contents, csv_bytes
from daq.report.plots import broken_line, time_axis
from daq.results.result import Result, plain
from fitting.effort import listener
from fitting.notices import InputError, Notice, number

_CURVE_POINTS = 600
_PACE = 0.2  # seconds between reports of progress
_KEPT = 3
# A remedy is the first clause that tells someone to do something.
_VERBS = (
    "add allow calibrate check choose compare cover cut describe fill fit give keep leave let log look make measure "
    "move name put quote read record rename repeat sample say see set start stir take trust try use wait weigh write"
)
_REMEDY = re.compile(rf"(?<=[a-z0-9)%°KC\"'`][.:;]) (?=(?:{_VERBS.replace(' ', '|')})\b)", re.IGNORECASE)


_results: dict[str, tuple[Result, Document]] = {}


def warm_up() -> None:
    """Load the fitting code while the user is still choosing."""
    fit(Run([0, 1, 2], {"simulated": [0.0, 1.0, 1.5]}), ambient=2)


def outcome(order: Order) -> dict[str, Any]:
    result, document = _result(order)
    figures = count()
    shown = {
        "title": document.title,
        "subtitle": document.subtitle,
        "answers": document.answers,
        "warnings": list(map(with_remedy, document.warnings)),
        "sections": [
            {
                "heading": each.heading,
                "lead": each.in_terminal,
                "blocks": [_block(one, figures) for one in each.blocks],
            }
            for each in document.sections
        ],
        "has_table": bool(document.curves) or isinstance(result, Runs),
        "values": {name: each.value for name, each in getattr(result, "parameters", {}).items()},
    }
    if isinstance(result, Overlay):
        shown["overlay"] = _overlay(result)
    elif isinstance(result, Plan):
        shown |= _planned(result, document)
    return plain(shown)


def export(order: Order, kind: str) -> bytes:
    """Return a result's report as "html" or "pdf", its table as "csv", or the figure of this number as SVG."""
    result, document = _result(order)
    if kind.isdecimal():
        from daq.report.images import render

        if int(kind) >= len(document.figures):
            raise InputError(
                f"There is no figure {kind}: this result has {len(document.figures)}, counted from 0."
            )
        return render(document.figures[int(kind)], "svg")
    if kind == "csv" and isinstance(result, Runs):
        return csv_bytes(*summary(result))
    return contents(document, path := Path(f"report.{kind}"))[path]


def with_remedy(warning: Notice) -> dict[str, str]:
    """Return a warning in two parts.

    >>> with_remedy(Notice("gap", "The log has a gap: fill it."))
    {'code': 'gap', 'finding': 'The log has a gap.', 'remedy': 'Fill it.'}
    """
    finding, remedy, *_ = (*_REMEDY.split(warning.message, maxsplit=1), "")
    return {
        "code": warning.code,
        "finding": finding.rstrip(".:;") + ".",
        "remedy": remedy[:1].upper() + remedy[1:],
    }


def _result(order: Order) -> tuple[Result, Document]:
    if (key := repr(order)) not in _results:
        os.chdir(order.folder)
        token = listener.set(_Trials().note)
        try:
            result = order.call.make(**_counting(order.call))
        finally:
            listener.reset(token)
        _results[key] = result, result.document()
        for old in list(_results)[:-_KEPT]:
            del _results[old]
    return _results[key]


class _Trials:
    def __init__(self) -> None:
        self._count, self._best, self._due = 0, math.inf, 0.0

    def note(self, miss: float) -> None:
        self._count, self._best = self._count + 1, min(self._best, miss)
        if time.monotonic() > self._due:
            self._due = time.monotonic() + _PACE
            tell.get()(Progress(f"{self._count} trials, the best within {number(self._best, 2)} K"))


def _counting(call: Call) -> Mapping[str, object]:
    if call.command != "batch":
        return {}
    done, total = count(1), len(listed(call.arguments[0]))
    return {"progress": lambda: tell.get()(Progress(f"{(now := next(done))} of {total} runs", now / total))}


def _block(block: Block, figures: Iterator[int]) -> Mapping[str, object]:
    if isinstance(block, str):
        return {"kind": "Text", "text": block}
    if isinstance(block, Figure):
        return {"kind": "Figure", "number": next(figures), "name": block.name, "caption": block.caption}
    return {"kind": type(block).__name__, **vars(block), "numeric": getattr(block, "numeric", None)}


def _overlay(found: Overlay) -> Mapping[str, object]:
    grid, zero = np.linspace(*found.drawn, _CURVE_POINTS), found.inputs.zero
    curves, residuals = [], []
    for index, probe in enumerate(found.inputs.probes):
        curves.append(probe_curve(found, index, grid))
        moments, measured, predicted = found.covered(index)
        moments, missed = broken_line(moments, measured - predicted)
        residuals.append({"name": probe.name, "time": moments + zero, "values": missed})
    return {"curves": curves, "residuals": residuals, "window": [each + zero for each in found.window]}


def _planned(plan: Plan, document: Document) -> Mapping[str, object]:
    series = plan.expected
    axis = time_axis(float(series[0].time[-1] - series[0].time[0]))
    return {
        "answers": [plan.length, *document.answers],
        "expected": {
            "axis": {"seconds": axis.seconds, "label": axis.label},
            "channels": [{"name": each.name, "time": each.time, "values": each.values} for each in series],
        },
    }
