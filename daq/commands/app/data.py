"""A data file as the page shows it: its curves, the part that is fitted, and how it was understood."""

import threading
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from daq.case.request import read_request
from daq.commands.app.calls import WINDOW
from daq.commands.app.draft import Draft, filled, listed
from daq.commands.app.folder import Folder
from daq.commands.app.options import declared
from daq.commands.inspect.result import Inspection
from daq.commands.watch.traces import traces, worth_showing
from daq.files.excluding import span_of
from daq.files.options import CORRECTING, READING
from daq.files.run import Run
from daq.files.window import UNIX_TIMES, moment_of
from daq.options import only
from daq.report.plots import time_axis
from fitting.notices import InputError

_KEPT = 2


class Reader:
    """Reads a draft's file whole, whatever part of it is fitted. The last two are kept, for zooming."""

    def __init__(self, folder: Folder) -> None:
        self._folder, self._turn = folder, threading.Lock()
        self._runs: dict[str, Run] = {}

    def read(self, draft: Draft) -> Run:
        path, options = self._folder.data(draft.data), (*READING, *CORRECTING)
        typed = only(only(filled(draft.options), options), declared(draft.command))
        given = self._folder.with_paths({name: typed[name] for name in typed if name not in WINDOW}, options)
        files = [typed[name] for name, value in given.items() if isinstance(value, Path)]
        key = repr((path, given, [self._folder.stamp(str(name)) for name in (draft.data, *files)]))
        with self._turn:
            if key not in self._runs:
                run = read_request(path, given, options).read()
                self._runs = dict([*self._runs.items(), (key, run)][-_KEPT:])
            return self._runs[key]


def plotted(run: Run, draft: Draft, start: float, end: float) -> dict[str, object]:
    """Return the curves between two times, and the moments that the draft has picked out."""
    axis, first = time_axis(run.duration), float(run.time[0]) if run.time.size else 0.0
    origin = first if first > UNIX_TIMES else 0.0
    dead = {each.name for each in run.channels if not each.count}
    return {
        "simulated": run.simulated,
        "span": [first, first + run.duration],
        "axis": {"seconds": axis.seconds, "label": axis.label, "origin": origin},
        # The wall clock at time 0, with no zone.
        "started": run.started.replace(tzinfo=None).isoformat() if run.started and not origin else None,
        "channels": traces(run, start, end),
        "events": [each for each in worth_showing(run.events) if each.channel not in dead],
        "window": _window(run, filled(draft.options)) if run.time.size else {},
    }


def _window(run: Run, given: Mapping[str, Any]) -> dict[str, object]:
    """Pass over whatever cannot be read, which the fit will say."""

    def moment(name: str, text: object) -> float | None:
        with suppress(InputError):
            return moment_of(run, {**given, name: text}, name) if text else None
        return None

    spans = []
    for text in listed(given.get("excludes")):
        with suppress(InputError):
            spans.append(span_of(run, text, given.get("date_order")))
    return {
        **{name: moment(name, given.get(name)) for name in ("from", "to")},
        "excludes": spans,
        "starts": [moment("start", each) for each in listed(given.get("start") or given.get("starts"))],
    }


def understood(run: Run) -> dict[str, object]:
    inspection = Inspection(run)
    return {**inspection.as_dict(), "events": (), "answers": inspection.document().answers}
