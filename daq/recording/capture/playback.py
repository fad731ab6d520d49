"""One device's steps in a capture, played to a driver and its pipeline. `scribe` is its mirror."""

import json
import math
import re
from collections import deque
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime

from daq.files.capturefile import format as steps
from daq.files.capturefile.format import Step, quiet_moment
from daq.recording.capture.scribe import stamped
from daq.recording.pipeline import Pipeline
from daq.recording.timeline import Entry
from daq.recording.wall_clock import WallClock
from drivers.base import PolledDriver, StreamedDriver
from drivers.connection import LOST
from drivers.errors import DeviceError, ReplyError
from drivers.messages import Message, Note, Rejected, Sample
from drivers.text.driver import ArduinoText

_EMPTY_READS = 100  # after which a driver that still waits for a reply would have timed out
_MOST_QUIET_READS = 10_000  # in one step; a recorder writes its clock every 600
_LINE_END = re.compile(rb"[\r\n]")


class _Tape:
    """A port that gives each request the reply that it had in the recording, and keeps no one waiting."""

    def __init__(self) -> None:
        self.replies: deque[bytearray] = deque([bytearray()])
        self._read, self._by_lines, self._empty_reads = b"", True, 0

    def read(self, size: int = 1, /) -> bytes:
        reply = self.replies[0]
        data = bytes(reply[:size])
        del reply[:size]
        self._read += data
        self._by_lines &= size == 1
        self._empty_reads = 0 if data else self._empty_reads + 1
        if self._empty_reads > _EMPTY_READS:
            part = self._read.rpartition(b"\n")[2] if self._by_lines else self._read
            raise ReplyError("the reply was cut short" if part else "no reply", part)
        return data

    def write(self, data: bytes, /) -> int:
        if len(self.replies) > 1:
            self.replies.popleft()
        self._read, self._by_lines, self._empty_reads = b"", True, 0
        return len(data)

    def reset_input_buffer(self) -> None:
        """What the real port threw away was never captured."""


class Playback:
    def __init__(self, pipeline: Pipeline) -> None:
        self.pipeline, self._driver = pipeline, pipeline.device.driver
        self.now = -math.inf
        self.closed = False
        self.heard = b""  # the first bytes, to quote if they give no reading
        self._tape = _Tape()
        self._asked = ""  # the start or poll whose answer is awaited
        self._notes: list[Message] = []  # the connection's, for the next batch
        self._doubt = self._started = self._sampled = self._torn = False

    def play(self, step: Step) -> list[Entry]:
        if self.closed:
            return []
        self.now = max(self.now, step.moment)
        if step.kind in (steps.DATA, steps.REPLY) and len(self.heard) < 100:
            self.heard += step.data
        match step.kind:
            case steps.DATA:
                return self._listen(step.data, step.moment)
            case steps.QUIET:
                moments = [
                    quiet_moment(step.moment, n) for n in range(min(int(step.data), _MOST_QUIET_READS))
                ]
                return [entry for moment in moments for entry in self._listen(b"", moment)]
            case steps.ANSWER:
                return self._batch(stamped(self._answer(), step.moment), step.moment)
            case steps.FINISH:
                return self._batch(self._held_back(), step.moment)
            case steps.IDLE:
                return self._batch((), step.moment)
            case steps.CLOSE:
                return self.close()
        self._prepare(step)
        return []

    def tear(self) -> list[Entry]:
        """Pass over a damaged stretch, without joining the half lines on either side of it."""
        if self.closed or self._torn or self.now == -math.inf:
            return []
        self._notes.append(Note("Part of the capture is damaged", LOST))
        entries = self._batch(self._held_back(), self.now)
        self._asked, self._torn = "", True
        self._started &= isinstance(self._driver, PolledDriver)
        return entries

    def close(self) -> list[Entry]:
        """Give up all that is held, even if the recorder was killed before it could."""
        if self.closed:
            return []
        ended = self.pipeline.timeline.state == "finished"
        held = [] if ended else [each for each in self._held_back() if not isinstance(each, Rejected)]
        self.closed = True
        entries = self.pipeline.feed(held, self.now) if held else []
        return entries + self.pipeline.finish(self._notes, self.now)

    def _prepare(self, step: Step) -> None:
        """Take a step that only bears on a later one."""
        match step.kind:
            case steps.START | steps.POLL:
                self._asked, self._torn = step.kind, False
                self._tape.replies = deque([bytearray()])
            case steps.REQUEST:
                self._tape.replies.append(bytearray())
            case steps.REPLY:
                self._tape.replies[-1] += step.data
            case steps.NOTE:
                self._notes.append(Note(*map(str, json.loads(step.data))))
            case steps.DOUBT:
                self._doubt = True
            case steps.BAUD:
                self.pipeline.baud = int(step.data)
            case steps.CLOCK:
                date = datetime.fromisoformat(step.data.decode())
                self.pipeline.timeline.event_log.wall_clock = WallClock(step.moment, date)

    def _listen(self, data: bytes, now: float) -> list[Entry]:
        driver = self._driver
        if not isinstance(driver, StreamedDriver):
            return []
        if self._torn and isinstance(driver, ArduinoText):
            if not (end := _LINE_END.search(data)):
                return []
            data = data[end.start() :]
        if not self._started:
            self._started = True
            with suppress(ReplyError):
                driver.start(self._tape)
        self.now, self._torn = max(self.now, now), False
        return self._batch(driver.feed(data, now), now, listening=True)

    def _answer(self) -> Sequence[Message]:
        driver, asked, self._asked = self._driver, self._asked, ""
        polled = isinstance(driver, PolledDriver)
        messages: Sequence[Message] = ()
        try:
            if asked == steps.START:
                messages, self._started = driver.start(self._tape), True
            elif asked and self._started and isinstance(driver, PolledDriver):
                messages = driver.poll()
        except ReplyError as error:
            messages = [Rejected(error.received, str(error))]
        except DeviceError as error:
            if not self._sampled:
                raise
            messages = [Note(str(error), "warning")]  # it ended the recording, but the rows before it stand
        # As in a recording, a meter is excused whatever comes before its first sample.
        self._sampled = self._sampled or any(isinstance(message, Sample) for message in messages)
        self._doubt = polled and not self._sampled
        return messages

    def _held_back(self) -> Sequence[Message]:
        return self._driver.finish() if isinstance(self._driver, StreamedDriver) and self._started else ()

    def _batch(self, messages: Sequence[Message], now: float, listening: bool = False) -> list[Entry]:
        if self._doubt:
            messages = [message for message in messages if not isinstance(message, Rejected)]
        batch, self._notes, self._doubt = [*messages, *self._notes], [], False
        return self.pipeline.feed(batch, now, listening)
