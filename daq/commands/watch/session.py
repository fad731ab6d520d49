"""One live view's state: the run so far, its latest fit, and what the controls do."""

import math
import threading
import time
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Protocol

from daq.commands.watch.follow import Follower
from daq.commands.watch.result import RunningFit
from daq.commands.watch.traces import traces, worth_showing
from daq.commands.watch.worker import Worker, WorkerError
from daq.files.entries import Event
from daq.files.run import Run, run_with
from daq.recording.alarms import still_raised
from daq.recording.status import Status
from daq.report.plots import time_axis
from daq.text import printable
from daq.units import parse_quantity
from fitting.notices import InputError

_TICK = 0.2  # seconds between looks at the file
_LEAST_FIT_PAUSE, _MOST_FIT_PAUSE = 0.7, 3.0
_UNWATCHED = 10.0  # seconds without a request, after which no page is taken to be open
_LEAST_SILENCE = 5.0
_NO_RUN = Run([], {})


class Recorder(Protocol):
    """What the page needs of a recorder. All of it is used from other threads."""

    status: Status

    def mark(self, text: str) -> None: ...

    def stop(self) -> None: ...


class Session:
    """With no `recorder`, the file is another program's: it is never written to, and marks are kept here."""

    def __init__(
        self,
        path: Path,
        options: Mapping[str, object],
        reading: Mapping[str, object],
        recorder: Recorder | None,
    ) -> None:
        self.ended, self.closed = threading.Event(), threading.Event()
        self.marks: list[Event] = []
        self.options, self._recorder = options, recorder  # the fit follows any new options
        self._follower, self._worker = Follower(path, reading), Worker()
        self._refreshing = threading.Lock()
        self._fit = RunningFit()
        self._stopped_here = False
        self._target_text = ""
        self._target: float | None = None
        self._last_seen = -math.inf
        self._traces: tuple[object, list[dict[str, object]]] = (None, [])

    def start(self) -> None:
        for loop in (self._follow, self._refit):
            threading.Thread(target=loop, daemon=True).start()

    def finish(self) -> None:
        """Take the file as complete."""
        with self._refreshing:
            if not self.ended.is_set():
                self._follower.refresh(finished=True)
                self.ended.set()

    def close(self) -> None:
        self.closed.set()
        self._worker.close()

    @property
    def run(self) -> Run:
        run = self._follower.run or _NO_RUN
        return run_with(run, events=(*run.events, *self.marks)) if self.marks else run

    @property
    def interrupted(self) -> bool:
        """Whether the recording was asked to stop by something other than the page, such as Ctrl-C."""
        asked = any(event.kind == "stop" and event.text == "on request" for event in self.run.events[-1:])
        return asked and not self._stopped_here

    def unseen_for(self) -> float:
        """Return the seconds since a page last asked for anything."""
        return time.monotonic() - self._last_seen

    def mark(self, text: str) -> None:
        if self.ended.is_set():
            raise InputError("The run has ended, so nothing more can be marked.")
        text = " ".join(text.split())
        if not (times := self.run.time).size:
            raise InputError("There is no reading yet to put a mark beside: wait for the first.")
        if self._recorder:
            self._recorder.mark(text)
        else:
            self.marks.append(Event(float(times[-1]), "mark", text))

    def aim(self, text: str) -> None:
        """Set the temperature whose time of arrival is wanted, or with no text clear it."""
        text = text.strip()
        self._target = parse_quantity(text, "temperature", "The target").value if text else None
        self._target_text = text

    def stop(self) -> None:
        self._stopped_here = True
        if self._recorder:
            self._recorder.stop()
        else:
            self.finish()

    def report(self, suffix: str) -> bytes:
        self._last_seen = time.monotonic()
        return self._worker.call(_render_report, self.run, self.options, self._follower.reading, suffix)

    def state(self, start: float = -math.inf, end: float = math.inf) -> dict[str, Any]:
        """Return all that the page shows, with the plot between two times."""
        self._last_seen = time.monotonic()
        ended, run = self.ended.is_set(), self.run
        connection, healthy = ("Stopped", True) if ended else self._connection(run)
        axis = time_axis(run.duration)
        warnings = self._recorder.status.warnings if self._recorder else run.warnings
        alerts = [self._follower.problem, *(warning.message for warning in warnings)]
        return {
            "file": printable(self._follower.path.name),
            "simulated": run.simulated,
            "time": run.time[-1] if run.time.size else 0.0,
            "rows": run.time.size,
            "progress": self._recorder.status.progress if self._recorder else None,
            "ended": ended,
            "connection": connection,
            "healthy": healthy,
            "alerts": [alert for alert in alerts if alert],
            "alarms": still_raised(run.events),
            "axis": {"seconds": axis.seconds, "label": axis.label},
            "channels": self._channels(start, end),
            "events": worth_showing(run.events),
            "target": self._target_text,
            "fit": self._fit,
        }

    def _channels(self, start: float, end: float) -> list[dict[str, object]]:
        # Thinning a long run is the costly part of a request, and several pages may ask.
        run = self._follower.run or _NO_RUN
        key, shown = self._traces
        if key != (run, start, end):
            shown = traces(run, start, end)
            self._traces = (run, start, end), shown
        return shown

    def _connection(self, run: Run) -> tuple[str, bool]:
        if not run.time.size:
            return "Waiting for readings", False
        if self._recorder and not self._recorder.status.connected:
            return "Disconnected: looking for the device", False
        silence, recent = time.monotonic() - self._follower.changed, run.time[-10:]
        if silence > _LEAST_SILENCE + 3 * (recent[-1] - recent[0]) / recent.size:
            return f"No new readings for {silence:.0f} s", False
        return "Recording" if self._recorder else "Watching", True

    def _follow(self) -> None:
        while not (self.ended.is_set() or self.closed.is_set()):
            status = self._recorder.status if self._recorder else None
            if status and status.state == "finished":
                self.finish()
            with self._refreshing:
                # Until its first sample, a recorder has not replaced what was in the file.
                if not self.ended.is_set() and (status is None or status.samples):
                    self._follower.refresh()
            self.closed.wait(_TICK)

    def _refit(self) -> None:
        fitted, pause = None, 0.0
        while not self.closed.wait(pause):
            began, pause = time.monotonic(), _TICK
            wanted = (self._follower.run, len(self.marks), self._target, self.options)
            # The first call goes ahead regardless, so that the worker is ready when a page opens.
            if wanted == fitted or (fitted and self.unseen_for() > _UNWATCHED):
                continue
            try:
                self._fit = self._worker.call(_fit_so_far, self.run, self.options, self._target)
            except WorkerError as error:
                self._fit = RunningFit(verdict=str(error))
            # Resting as long as the fit took leaves half of its core free. The first fit includes imports.
            rest = min(time.monotonic() - began, _MOST_FIT_PAUSE) if fitted else 0.0
            fitted, pause = wanted, max(rest, _LEAST_FIT_PAUSE)


# Only the worker calls these two, so only it spends the time to load the fitting code.
def _fit_so_far(*arguments: Any) -> RunningFit:
    from daq.commands.watch.running_fit import fit_so_far

    return fit_so_far(*arguments)


def _render_report(*arguments: Any) -> bytes:
    from daq.commands.watch.report import render_report

    return render_report(*arguments)
