"""A recording that the workbench makes. It belongs to the server, and goes on whether or not a page is open."""

import math
import os
import re
import threading
import time
from contextlib import ExitStack, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from daq.case.request import read_request
from daq.commands.app.calls import WINDOW, own_options
from daq.commands.app.checks import check
from daq.commands.app.draft import Draft, Typed, filled, listed
from daq.commands.app.folder import Folder
from daq.commands.app.matching import matched
from daq.commands.app.options import declared
from daq.commands.app.saved import as_text
from daq.commands.record.function import Recorder
from daq.commands.watch.session import Session
from daq.files.capturefile.format import SUFFIX as CAPTURE_SUFFIX
from daq.files.options import CORRECTING, READING
from daq.options import only, with_flags
from daq.recording.simulator.server import find_scenario, simulate
from daq.units import parse_quantity
from drivers.ports.listing import list_ports
from fitting.notices import InputError

# Other addresses name files or folders, which are not the workbench's to touch.
_ADDRESS = re.compile(r"(?i)(socket|rfc2217|mqtts?|visa)://.+|w1://|COM\d+")
_SERIAL = re.compile(r"/dev/(tty.|cu\.|pts/|rfcomm).*")
_NAMES_A_FILE = re.compile(r"(?i)\s*(?:[\w-]+\.)?(ca[_-]file|backend)\s*=")
_MATCH_EVERY = 2.0  # seconds
_WATCHED = 40.0  # seconds that a simulation lasts, unless a speed is chosen


class Take:
    def __init__(self, folder: Folder, draft: Draft) -> None:
        own, self._folder, self._stack = draft.own("record"), folder, ExitStack()
        self.error, self._matched_at = "", -math.inf
        self.path = _free_run(folder, str(own.get("name") or own.get("simulator") or draft.preset or "run"))
        self.name = folder.name_of(self.path)
        options = _recording_options(own_options(own), folder)
        self._corrected = set(only(options, CORRECTING))
        with self._stack as stack:
            port = _simulated(own, stack) if "simulator" in own else _device(str(own.get("port", "")))
            self._recorder = Recorder(port, self.path, **options, no_capture="simulator" in own)
            self._stack = stack.pop_all()
        folder.reserved = set(_files_of(self.path))
        self.session = Session(self.path, {}, {}, self._recorder)
        self._saved = self._fault = ""
        self.describe(draft)
        self._thread = threading.Thread(target=self._record, daemon=True)
        self.session.start()
        self._thread.start()

    @property
    def active(self) -> bool:
        return self._thread.is_alive()

    def describe(self, draft: Draft) -> None:
        """Set the experiment that is being recorded. What it said of an earlier file does not carry over."""
        # A probe's corrections do, unless the recorder makes them itself.
        gone = {each.name for each in READING} | {*WINDOW} | self._corrected
        kept = {name: value for name, value in draft.options.items() if name not in gone}
        self.draft = replace(draft, data=self.name, options=kept)
        self._matched_at = -math.inf

    def state(self, start: float, end: float) -> dict[str, Any]:
        if time.monotonic() > self._matched_at + _MATCH_EVERY and self.active:
            self._follow()
        state = self.session.state(start, end)
        return state | {"alerts": [*state["alerts"], *filter(None, [self._fault])]}

    def close(self) -> None:
        self._recorder.stop()
        self._thread.join()
        self.session.close()

    def _follow(self) -> None:
        """Pair the probes with the columns afresh, since early readings cannot tell which is which."""
        if not (run := self.session.run).time.size:
            return
        self._matched_at, draft = time.monotonic(), self.draft
        try:
            corrections = self._folder.with_paths(only(filled(draft.options), CORRECTING), CORRECTING)
            draft = matched(draft, read_request(run, corrections, CORRECTING).read())
            used = check(draft).unless_wrong()
        except InputError as error:
            # The last description that was right stands, as while a value is half typed.
            self._fault = with_flags(f"The running fit cannot follow the experiment as it is now. {error}")
            return
        self.session.options, self._fault = {**(used if draft.command == "fit" else {}), **corrections}, ""
        self._save(as_text(draft, used))

    def _save(self, text: str) -> None:
        """Keep the experiment beside the run, unless someone else has written that file."""
        path = self.path.with_suffix(".toml")
        with suppress(OSError, ValueError):
            if text != self._saved and (not self._saved or path.read_text(encoding="utf-8") == self._saved):
                with path.open("w" if self._saved else "x", encoding="utf-8") as file:
                    file.write(text)
                self._saved = text

    def _record(self) -> None:
        try:
            with self._stack:
                self._recorder.run()
        except Exception as error:
            self.error = with_flags(str(error))
        self._folder.reserved = set()
        if self._recorder.status.samples:
            self.session.finish()
            self._follow()


def _files_of(run: Path) -> list[Path]:
    return [run.with_suffix(each) for each in (".csv", ".csv" + CAPTURE_SUFFIX, ".toml")]


def _free_run(folder: Folder, name: str) -> Path:
    """Return a name for a run whose capture and experiment file are free too."""
    return next(
        path
        for path in folder.candidates(re.sub(r"(?i)\.csv$", "", name) + ".csv")
        if not any(map(os.path.lexists, _files_of(path)))
    )


def _recording_options(given: Typed, folder: Folder) -> dict[str, object]:
    if found := next(filter(None, map(_NAMES_A_FILE.match, listed(given.get("sets")))), None):
        raise InputError(
            f"The workbench takes no --set {found[1]}, which names a file: use `thermodaq record`."
        )
    return folder.with_paths(given, declared("record"))


def _simulated(own: Typed, stack: ExitStack) -> str:
    scenario = find_scenario(str(own["simulator"])).imperfect
    speed = parse_quantity(
        own.get("speed", max(scenario.duration / _WATCHED, 1)), "number", "The speed"
    ).value
    return stack.enter_context(simulate(scenario, speed, seed=1))


def _device(port: str) -> str:
    if not port:
        raise InputError("There is nothing to record from yet: choose a device or the simulator under Data.")
    is_serial = port.startswith("/dev/") and _SERIAL.fullmatch(os.path.realpath(port))
    if not (is_serial or _ADDRESS.fullmatch(port) or port in (each.port for each in list_ports())):
        raise InputError(
            "That is not a serial port or an address that the workbench records from: give one like COM3, "
            "/dev/ttyACM0, socket://HOST:PORT, mqtt://HOST/TOPIC, visa://RESOURCE or w1://."
        )
    return port
