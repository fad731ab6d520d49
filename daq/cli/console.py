"""A recording in the terminal: current values and warnings out, marks in. Recording never waits on it."""

import os
import select
import shutil
import sys
import threading
import time
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta

import click

from daq.commands.record.function import Recorder
from daq.files.entries import Event
from daq.files.runfile.format import ALARM
from daq.recording.status import Status
from daq.text import printable
from drivers.messages import Fault, quoted
from fitting.notices import Notice

_REFRESH = 0.25  # seconds
_LOG_INTERVAL = 10.0  # between status lines that go to a file or pipe


@contextmanager
def attended(recorder: Recorder, raw: bool = False) -> Iterator[None]:
    """Show a recording on standard error, and mark an event for each line typed."""
    display = _Display(recorder, raw)
    display.start()
    if not recorder.reads_standard_input:
        threading.Thread(target=_read_marks, args=(recorder, display), daemon=True).start()
    try:
        yield
        display.failed = False
    finally:
        display.done.set()
        display.join(timeout=1.0)


def status_line(status: Status) -> str:
    """Return a status in one line.

    >>> status_line(Status("recording", 75.0, 150, 0, {"T1": 23.5, "T2": Fault.OPEN}, {"T1": "C"}, (), 0.5))
    '0:01:15  50%  150 samples  T1 23.50 °C  T2 open'
    """
    if status.state == "connecting":
        return "Waiting for the first reading..."
    # Alarms come first, since a narrow terminal loses the end of the line.
    parts = [f"ALARM {alarm.channel} {alarm.text}" for alarm in status.alarms]
    parts += [_clock(status.time)]
    parts += [] if status.progress is None else [f"{status.progress:.0%}"]
    parts += [f"{status.samples:,} sample{'s' * (status.samples != 1)}"]
    parts += [f"{status.rejected:,} dropped"] if status.rejected else []
    if status.state in ("silent", "reconnecting"):
        return "  ".join([*parts, f"{status.state}..."])  # the last readings are stale
    for name, value in status.readings.items():
        if isinstance(value, Fault):
            parts.append(f"{name} {value}")
        elif (unit := status.units[name]) == "C":
            rate = f" ({60 * status.rates[name]:+z.1f} K/min)" if name in status.rates else ""
            parts.append(f"{name} {value:.2f} °C{rate}")
        elif not name.endswith(" raw"):
            parts.append(f"{name} {value:g} {unit}".strip())
    return "  ".join(parts)


def _clock(seconds: float) -> str:
    return str(timedelta(seconds=min(int(seconds), 10**12)))


class _Display(threading.Thread):
    def __init__(self, recorder: Recorder, raw: bool) -> None:
        super().__init__(daemon=True)
        self.done = threading.Event()
        self.failed = True
        self.news: deque[str] = deque(maxlen=1000)
        self._recorder = recorder
        self._in_place = sys.stderr.isatty()
        self._warned: set[Notice] = set()
        self._announced: tuple[Event, ...] = ()
        self._width = 0  # of the line on the screen
        self._state, self._logged = "connecting", 0.0
        if raw:
            recorder.tap = self._show_raw

    def run(self) -> None:
        with suppress(OSError, ValueError):  # the terminal may close
            if self._in_place:
                marking = "Enter marks an event; type a few words first to name it. "
                self._say(f"{'' if self._recorder.reads_standard_input else marking}Ctrl-C stops.")
            while not self.done.wait(_REFRESH):
                self._refresh(self._recorder.status)
            # After a failure there is no summary, and a heater may have been left on.
            self._tell_news(self._recorder.status.warnings if self.failed else ())
            self._announce(self._recorder.status.alarm_events)
            self._overwrite("")

    def _show_raw(self, data: bytes) -> None:
        self.news.extend(quoted(piece, 1000) for piece in data.splitlines(keepends=True))

    def _refresh(self, status: Status) -> None:
        self._tell_news(status.warnings)
        self._announce(status.alarm_events)
        if self._in_place:
            self._overwrite(printable(status_line(status))[: shutil.get_terminal_size().columns - 1])
        elif status.samples and (
            status.state != self._state or time.monotonic() > self._logged + _LOG_INTERVAL
        ):
            self._state, self._logged = status.state, time.monotonic()
            self._say(status_line(status))

    def _tell_news(self, warnings: Iterable[Notice]) -> None:
        for _ in range(len(self.news)):
            self._say(self.news.popleft())
        for warning in warnings:
            if warning not in self._warned:
                self._warned.add(warning)
                self._say(f"Warning: {warning.message}")

    def _announce(self, events: tuple[Event, ...]) -> None:
        fresh, self._announced = [event for event in events if event not in self._announced], events
        for event in fresh:
            what = "ALARM" if event.kind == ALARM else "Alarm cleared"
            self._say(f"{what} at {_clock(event.time)}: {event.channel} {event.text}")
        if self._in_place and any(event.kind == ALARM for event in fresh):
            click.echo("\a", err=True, nl=False)

    def _say(self, text: str) -> None:
        self._overwrite("")
        click.echo(printable(text), err=True)

    def _overwrite(self, line: str) -> None:
        if line or self._width:
            click.echo(f"\r{line:<{self._width}}\r{line}", err=True, nl=False)
        self._width = len(line)


def _read_marks(recorder: Recorder, display: _Display) -> None:
    # Read beneath the buffer: a thread left waiting on sys.stdin would hold its lock at exit. On a Windows
    # console this layer gives UTF-8, where the descriptor gives the bytes of an old code page.
    with suppress(OSError, ValueError, AttributeError):
        keyboard, typed = sys.stdin.buffer.raw, b""  # type: ignore[union-attr]
        while not display.done.is_set():
            if not _may_read(keyboard.fileno()):
                continue
            if not (data := keyboard.read(1024)):
                return
            *lines, typed = (typed[-1024:] + data).split(b"\n")
            for line in lines:
                text = line.decode(sys.stdin.encoding, errors="replace").strip()
                recorder.mark(text)
                display.news.append(f"Marked: {text}" if text else "Marked.")


def _may_read(descriptor: int) -> bool:
    """Wait briefly for input. A background job that read its terminal would be suspended."""
    if sys.platform == "win32":
        return True
    if not select.select([descriptor], [], [], _REFRESH)[0]:
        return False
    with suppress(OSError):  # a pipe, or a terminal that does not control this process
        if os.tcgetpgrp(descriptor) != os.getpgrp():
            time.sleep(_REFRESH)
            return False
    return True
