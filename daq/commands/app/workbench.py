"""One workbench: its folder, its long work and its recording. Each page keeps a draft of its own."""

import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from daq.commands.app import saved
from daq.commands.app.calls import Order, call_for
from daq.commands.app.checks import check
from daq.commands.app.data import Reader
from daq.commands.app.draft import Draft, as_draft
from daq.commands.app.folder import LARGEST_UPLOAD, Folder
from daq.commands.app.matching import with_whole_names
from daq.commands.app.options import ANALYSES
from daq.commands.app.preset import presets
from daq.commands.app.work import Job, Work
from daq.experiment import is_experiment
from drivers.ports.listing import list_ports
from fitting.notices import InputError

if TYPE_CHECKING:
    from daq.commands.app.take import Take

_HEAD_START = 1.0  # seconds for the page to show a given file, before the worker takes a core


class Workbench:
    def __init__(self, root: Path, given: Path | None = None) -> None:
        if given and not given.is_file():
            raise InputError(f"{given} is not a file: give a data file or an experiment file, or nothing.")
        self.folder, self.work = Folder(root, given), Work()
        self.reader = Reader(self.folder)
        self.take: Take | None = None
        self._starting = threading.Lock()
        name = self.folder.name_of(given.resolve()) if given else ""
        self._first = self.open(name) if is_experiment(name) else as_draft({"data": name})

    def prepare(self) -> None:
        """Use the time in which the browser starts: read the given file, and then load the fitting code."""
        if self._first.data:
            with suppress(InputError):  # the page will ask again, and say why
                self.reader.read(self._first)
            time.sleep(_HEAD_START)
        self.work.warm_up()

    def close(self) -> None:
        if self.take:
            self.take.close()
        self.work.close()

    def introduction(self) -> dict[str, object]:
        """Return what a page needs once."""
        return {
            "folder": str(self.folder.root),
            "draft": self._first,
            "presets": presets(),
            "analyses": ANALYSES,
            "largest_upload": LARGEST_UPLOAD,
        }

    def sources(self) -> dict[str, object]:
        # Most computers list built-in ports with nothing on them, which can still be typed.
        ports = [each for each in list_ports() if each.vendor is not None or each.description]
        return {
            "files": self.folder.listing(),
            "ports": [{"port": each.port, "label": each.board or each.description} for each in ports],
        }

    def open(self, name: str) -> Draft:
        draft = saved.load(self.folder.path(name), self.folder.name_of)
        with suppress(InputError):  # the page will say why its data cannot be read
            return with_whole_names(draft, self.reader.read(draft)) if "probes" in draft.options else draft
        return draft

    def experiment(self, draft: Draft) -> str:
        return saved.as_text(draft, check(draft).used)

    def save(self, draft: Draft, name: str) -> str:
        """Write the experiment file into the folder, over nothing, and return its name."""
        text = self.experiment(draft)
        try:
            (scratch := self.folder.scratch()).write_text(text, encoding="utf-8")
            return self.folder.keep(scratch, name.removesuffix(".toml") + ".toml")
        finally:
            scratch.unlink(missing_ok=True)

    def submit(self, task: str, draft: Draft, export: str = "") -> Job:
        (checked := check(draft)).unless_wrong()
        call = call_for(task, draft, checked)
        for name in call.files:
            self.folder.data(name)
        order = Order(call, self.folder.root, tuple(map(self.folder.stamp, call.files)))
        return self.work.submit("export", order, export) if export else self.work.submit("outcome", order)

    def record(self, draft: Draft) -> Draft:
        """Start a recording, and return its experiment, whose data is the new run."""
        from daq.commands.app.take import Take

        with self._starting:
            if (earlier := self.take) and earlier.active:
                raise InputError(f"{earlier.name} is still being recorded: stop that first.")
            self.take = Take(self.folder, draft)
            if earlier:
                earlier.close()
            return self.take.draft

    def recording(self) -> "Take":
        if self.take is None:
            raise InputError("Nothing is being recorded: press Start first.")
        return self.take

    def status(self, files: list[str], plotted: tuple[float, float] | None) -> dict[str, object]:
        """Return the state of these files and of the recording, with its curves if they are `plotted`."""
        recording = None
        if take := self.take:
            active, state = take.active, take.state(*(plotted or (0.0, 0.0)))
            recording = {
                "name": take.name,
                "active": active,
                "error": take.error,
                "draft": take.draft,
                "state": state if plotted else state | {"channels": [], "events": [], "fit": {}},
            }
        return {"stamps": {name: self.folder.stamp(name) for name in files}, "recording": recording}
