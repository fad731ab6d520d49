"""A capture played through the recorder's own parts, into a run file."""

import json
import math
from collections.abc import Iterable, Mapping
from contextlib import closing
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any

from daq.files.capturefile import format as steps
from daq.files.capturefile.format import Step
from daq.files.capturefile.reader import read_steps
from daq.files.corrections import Corrections
from daq.files.entries import Event
from daq.files.findings import counted
from daq.files.options import CORRECTING
from daq.options import only
from daq.recording.capture.playback import Playback
from daq.recording.capture.sittings import REFUSED, Sitting, read_sittings
from daq.recording.collator import Collator
from daq.recording.output_file import OutputFile
from daq.recording.pipeline import Pipeline
from daq.recording.row_writer import RowWriter
from drivers.messages import quoted
from fitting.notices import InputError, Notice

_BLOCK = 500  # rows and events that are written together


@dataclass
class Replayed:
    sittings: int = 0  # that gave rows
    warnings: list[Notice] = field(default_factory=list)


def replay(
    capture: Path, draft: Path, overrides: Mapping[str, Any], correcting: Mapping[str, Any]
) -> Replayed:
    """Write a capture's run to `draft`, in a folder of its own. The options win over those that are stored."""
    replayed, lines, damaged, heard = Replayed(), read_steps(capture), 0, b""
    sittings = read_sittings(capture)
    for number, sitting in enumerate(sittings, 1):
        own_lines = islice(lines, sitting.lines)
        if not sitting.setup.devices:
            damaged += len([*own_lines])
            continue
        player = _Player(sitting, capture, draft, overrides, correcting)
        try:
            player.play(own_lines)
        except InputError as error:
            raise InputError(str(error).replace(str(draft), f"the run in {capture}")) from None
        damaged += player.damaged
        heard = heard or b"".join(playback.heard for playback in player.playbacks)
        replayed.sittings += player.writer.begun
        replayed.warnings += player.warnings(
            f"Sitting {number} of {capture}" if sittings[1:] else str(capture)
        )
    if not replayed.sittings:
        raise InputError(
            f"{capture} gives no readings. It begins with {quoted(heard)}: describe the line with --pattern, "
            "or name the device with --driver."
            if heard
            else f"{capture} is cut off or damaged before its first bytes, so nothing can be read from it."
        )
    if damaged:
        text = f"Left out {counted(damaged, 'damaged line')} of {capture}: the run has a gap in their place."
        replayed.warnings.append(Notice("capture-damaged", text))
    if sittings[0].setup.continues:
        text = f"{capture} began when its run was continued, so it lacks the earlier rows and has its own time 0."
        replayed.warnings.append(Notice("capture-partial", text))
    return replayed


class _Player:
    """Stands where the recorder stood, for one sitting."""

    def __init__(
        self,
        sitting: Sitting,
        capture: Path,
        draft: Path,
        overrides: Mapping[str, Any],
        correcting: Mapping[str, Any],
    ) -> None:
        self._sitting = sitting
        # What the recorder concluded from its own readings does not hold for other readings.
        self._same_readings = not (overrides or correcting)
        self._same_clock = not overrides.keys() - {"unit"}
        options = sitting.setup.row_options()
        if sitting.setup.calibration:
            options["calibration"] = draft.with_name(f"{draft.name}.json")
            options["calibration"].write_text(sitting.setup.calibration, encoding="utf-8")
        if sitting.stopped_by == REFUSED:
            options = {}  # or they would be refused again
        if self._same_readings and sitting.last_row:
            options["samples"] = sitting.last_row
        devices = sitting.setup.describe(overrides)
        pipelines = [
            Pipeline(device, options | dict(correcting), len(devices) > 1, sitting.setup.recalled)
            for device in devices
        ]
        for pipeline in pipelines:
            pipeline.timeline.event_log.wall_clock = sitting.wall
        self.playbacks = list(map(Playback, pipelines))
        self.writer = RowWriter(OutputFile(draft, _corrections(options, correcting), False, True), options)
        self._collator = Collator(self.writer, pipelines, {"converted from": capture.name})
        self._due = _BLOCK
        self._events: list[Event] = []
        self.damaged = 0

    def play(self, lines: Iterable[Step | None]) -> None:
        collator, writer = self._collator, self.writer
        with closing(writer.file):
            for step in lines:
                if step is None or step.device > len(self.playbacks):
                    self.damaged += 1
                    collator.pending += [entry for playback in self.playbacks for entry in playback.tear()]
                elif step.device == steps.RECORDER:
                    self._take_own(step)
                else:
                    collator.pending += self.playbacks[step.device - 1].play(step)
                if len(collator.pending) >= self._due or not writer.begun:
                    self._write()
            collator.pending += [entry for playback in self.playbacks for entry in playback.close()]
            if not writer.begun:
                collator.begin()  # one device that gives nothing must not cost the others' readings
            collator.write(math.inf)
            if writer.begun:
                writer.file.write(self._events)
            if writer.begun and (reason := self._sitting.stopped_by):
                writer.conclude(collator.losses(), reason)

    def warnings(self, name: str) -> list[Notice]:
        found = [
            Notice(
                "capture-unread",
                f"{name} gives no readings from {device.port}: check --pattern and --driver.",
            )
            for playback in self.playbacks
            if (device := playback.pipeline.device) and not playback.pipeline.timeline.units
        ]
        if self._sitting.assumed:
            text = (
                f"{name} has lost its settings, so the defaults were used: "
                "give --driver, --unit, --pattern and --set as they were for the recording."
            )
            found.append(Notice("capture-damaged", text))
        if not self._sitting.stopped_by:
            text = f"{name} is cut off, as by a crash or a full disk, or is still being written: all it has was read."
            found.append(Notice("capture-cut-off", text))
        return [*found, *self._collator.warnings(), *self._collator.losses()]

    def _write(self) -> None:
        collator = self._collator
        collator.write(min((each.now for each in self.playbacks if not each.closed), default=math.inf))
        self._due = 2 * len(collator.pending) + _BLOCK

    def _take_own(self, step: Step) -> None:
        if step.kind == steps.MARK:
            self._write()
            said = json.loads(step.data)
            lead = said["lead"] if self._same_clock else self.writer.lead
            self._collator.marks.append(Event(step.moment + lead, "mark", said["text"]))
        elif step.kind == steps.EVENT and self._same_readings:
            self._events.append(Event(**json.loads(step.data)))


def _corrections(stored: Mapping[str, Any], given: Mapping[str, Any]) -> Corrections:
    try:
        return Corrections.from_options({**only(stored, CORRECTING), **given})
    except InputError:
        # The stored cold junction may not suit the sensor that is named now.
        return Corrections.from_options({k: v for k, v in stored.items() if k == "calibration"} | dict(given))
