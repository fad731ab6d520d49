"""One live device's conversation, written down as it goes to the pipeline. `playback` is its mirror."""

import json
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from daq.files.capturefile import format as steps
from daq.files.capturefile.format import Step, quiet_moment
from daq.recording.pipeline import Pipeline
from daq.recording.timeline import Entry
from daq.recording.wall_clock import WallClock, moment_now
from drivers import connection
from drivers.base import PolledDriver
from drivers.messages import Message, Note, Rejected, Sample

_CLOCK_PERIOD = 60.0  # seconds between looks at the wall clock, which may be set meanwhile
# A quiet read is taken to be on the beat if it is no later than this, so that one line tells of many.
_OFF_BEAT = 0.05
_ASKING = {connection.START: steps.START, connection.POLL: steps.POLL}


class _Call(NamedTuple):
    """A call to a streamed driver, whose messages have yet to come from the connection."""

    kind: str
    moment: float
    data: bytes
    messages: list[Message]


class Scribe:
    """The pipeline is given exactly the moments that are written down, so a replay gives the same times."""

    def __init__(self, pipeline: Pipeline, number: int, log: Callable[[Step], None]) -> None:
        self.pipeline, self._number, self._log = pipeline, number, log
        self._calls: list[_Call] = []
        self._asking = False  # whether the driver is reading the port itself
        self._quiet_since, self._quiet_reads = 0.0, 0
        self._clock_due = 0.0
        self._overhear(pipeline.device.driver)

    def journal(self, step: str, moment: float, data: bytes) -> None:
        if step in _ASKING:
            self._write(_ASKING[step], moment)
        elif step == connection.DATA and self._asking:
            self._write(steps.REPLY, moment, data)
        if step != connection.DATA:
            self._asking = step in _ASKING

    def take(self, messages: Sequence[Message], baud: int | None) -> list[Entry]:
        """Pass on one batch from the connection."""
        pipeline, calls, self._calls = self.pipeline, self._calls, []
        now = calls[-1].moment if calls else moment_now()
        self._keep_up(now, baud)
        if calls:
            self._write_calls(calls[:-1])
            if messages != calls[-1].messages:
                self._write_changes(messages, [each for call in calls for each in call.messages], now)
            self._write_calls(calls[-1:])
            return pipeline.feed(messages, now, listening=calls[-1].kind != steps.FINISH)
        if self._asking:
            self._asking = False
            self._write(steps.ANSWER, now)
            return pipeline.feed(stamped(messages, now), now)
        self._write_changes(messages, (), now)
        entries = pipeline.feed(messages, now)
        if pipeline.stirred:
            self._write(steps.IDLE, now)
        return entries

    def close(self, parting_words: Sequence[Message]) -> list[Entry]:
        now = moment_now()
        self._write_calls(self._calls)  # those that ended in an error
        self._write_changes(parting_words, (), now)
        self._write(steps.CLOSE, now)
        return self.pipeline.finish(parting_words, now)

    def _overhear(self, driver: Any) -> None:
        """The journal does not tell when a stream is decoded, nor where one reply ends and the next begins."""
        kind = type(driver)

        def send(request: bytes) -> None:
            if self._asking:
                self._write(steps.REQUEST, moment_now())  # without its bytes, which may be a password
            kind.send(driver, request)

        def feed(data: bytes, now: float) -> Sequence[Message]:
            beat = quiet_moment(self._quiet_since, self._quiet_reads)
            on_beat = not data and self._quiet_reads and 0 <= now - beat < _OFF_BEAT
            now = beat if on_beat else round(now, 6)
            return self._call(
                steps.DATA if data else steps.QUIET, now, data, lambda: kind.feed(driver, data, now)
            )

        def finish() -> Sequence[Message]:
            return self._call(steps.FINISH, moment_now(), b"", lambda: kind.finish(driver))

        vars(driver).update(
            {"send": send} if isinstance(driver, PolledDriver) else {"feed": feed, "finish": finish}
        )

    def _call(
        self, kind: str, now: float, data: bytes, act: Callable[[], Sequence[Message]]
    ) -> list[Message]:
        # Listed first, so that bytes which crash a driver are kept.
        self._calls.append(call := _Call(kind, now, data, []))
        call.messages.extend(act())
        return call.messages

    def _keep_up(self, now: float, baud: int | None) -> None:
        if now >= self._clock_due:
            self._clock_due = now + _CLOCK_PERIOD
            self.pipeline.timeline.event_log.wall_clock = wall = WallClock.now()
            self._write(steps.CLOCK, wall.moment, wall.date.isoformat().encode())
        if baud and baud != self.pipeline.baud:
            self.pipeline.baud = baud
            self._write(steps.BAUD, now, b"%d" % baud)

    def _write_changes(self, batch: Sequence[Message], drivers_own: Sequence[Message], now: float) -> None:
        """Write what the connection added to the driver's messages, and whether it excused bad input."""
        own = set(map(id, drivers_own))
        for note in batch:
            if isinstance(note, Note) and id(note) not in own and note.kind != connection.WAITING:
                self._write(steps.NOTE, now, json.dumps([note.text, note.kind, note.channel]).encode())
        if _has_rejected(drivers_own) and not _has_rejected(batch):
            self._write(steps.DOUBT, now)

    def _write_calls(self, calls: Sequence[_Call]) -> None:
        for kind, moment, data, _ in calls:
            if kind != steps.QUIET:
                self._write(kind, moment, data)
                continue
            if moment != quiet_moment(self._quiet_since, self._quiet_reads):
                self._end_quiet()
            if not self._quiet_reads:
                self._quiet_since = moment
            self._quiet_reads += 1

    def _write(self, kind: str, moment: float, data: bytes = b"") -> None:
        self._end_quiet()
        self._log(Step(moment, self._number, kind, data))

    def _end_quiet(self) -> None:
        if self._quiet_reads:
            self._log(Step(self._quiet_since, self._number, steps.QUIET, b"%d" % self._quiet_reads))
            self._quiet_reads = 0


def stamped(messages: Sequence[Message], now: float) -> Sequence[Message]:
    """Time the samples of a polled device by the end of its answer."""
    for message in messages:
        if isinstance(message, Sample):
            message.arrived = now
    return messages


def _has_rejected(messages: Sequence[Message]) -> bool:
    return any(isinstance(message, Rejected) for message in messages)
