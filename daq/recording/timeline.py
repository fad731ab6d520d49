"""One device's messages, turned into timed rows and events."""

import math
from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass, field

from daq.files.entries import Event
from daq.recording.event_log import EventLog
from drivers.clock import DeviceClock
from drivers.connection import FOUND, LOST
from drivers.messages import Fault, Message, Note, Rejected, Sample

# Seconds by which a device's clock may trail the computer's when several devices share a run.
LEASH = 0.25
_LONGEST_HOLD = 0.5
_SHORTEST_SILENCE = 5.0
_CATCHING_UP = 0.25  # seconds after a pause, in which what piled up is read
_FAULTS = frozenset(Fault)


@dataclass(slots=True)
class Row:
    """One sample. Its times are on the host's clock, and a fault is NaN."""

    time: float
    arrived: float
    readings: dict[str, float]


Entry = Row | Event


@dataclass
class _Backlog:
    """What came just after the recorder was paused."""

    resumed: float
    start: float | None = None  # the time of the last row before it
    gap_known: bool = False
    seen: set[tuple[float, str]] = field(default_factory=set)  # the arrival and channel of each reading


class Timeline:
    """`shared` keeps the device's clock from drifting away from those of other devices."""

    def __init__(self, name: str, port: str, shared: bool) -> None:
        self._prefix, self._port, self._shared = f"{name}." if name else "", port, shared
        self.event_log = EventLog(name, port)
        self.state = "connecting"
        # These two are replaced, never changed, so that other threads can read them.
        self.units: dict[str, str] = {}
        self.faults: dict[str, Fault] = {}
        self._known: set[str] = set()
        self._clock = DeviceClock()
        self._drift = 0.0
        self._last: Row | None = None
        self._sequence: int | None = None
        self._pace = 0.0  # the longest recent wait for a sample
        self._leap: Sample | None = None  # not shown to the clock until the next sample explains it
        self._leap_stored = False
        self._gap = ""  # why samples have stopped
        self._backlog: _Backlog | None = None
        self._entries: list[Entry] = []

    def resume(self, now: float) -> None:
        """Be told that the port has gone unread for a while, so that readings may have piled up."""
        self._backlog = _Backlog(now)

    def feed(self, messages: Iterable[Message], now: float) -> list[Entry]:
        for message in messages:
            if isinstance(message, Sample):
                self._take(message)
            elif isinstance(message, Rejected):
                self._entries += self.event_log.rejection(message, self._time_at(now), now)
            else:
                self._note(message, now)
        if self._leap and not self._leap_stored and now - self._leap.arrived > _LONGEST_HOLD:
            self._store_leap(self._leap)
        if self.state == "recording" and self._last and now - self._last.arrived > self._patience:
            self.state, self._gap = "silent", "the device sent no readings"
            text = f"{self._port} has sent no readings for {now - self._last.arrived:.0f} s. Still listening."
            self._entries += self.event_log.warning("silent", text, self._time_at(now))
        entries, self._entries = self._entries, []
        return entries

    def finish(self, now: float) -> list[Entry]:
        self._settle_leap(None)
        if self._gap and self._last:
            self._close_gap(self._last, self._time_at(now))
        entries, self._entries = self._entries, []
        return entries

    @property
    def _patience(self) -> float:
        return _SHORTEST_SILENCE + 3 * self._pace if self._pace else 600.0

    def _time_at(self, now: float) -> float:
        return self._last.time + now - self._last.arrived if self._last else now

    def _note(self, note: Note, now: float) -> None:
        if note.kind in (LOST, "end"):
            self._settle_leap(None)
        if note.kind == LOST and self._last:
            self.state, self._gap = "reconnecting", note.text
            text = f"{note.text}. Waiting for it to come back."
            self._entries += self.event_log.warning("disconnected", text, self._time_at(now))
        elif note.kind == "end":
            self.state = "finished"
        elif note.kind != LOST:
            channel = self._prefix + note.channel if note.channel else ""
            kind = "note" if note.kind == FOUND else note.kind
            self._entries += self.event_log.note(Note(note.text, kind, channel), self._time_at(now), now)

    def _take(self, sample: Sample) -> None:
        if self._leap:
            self._settle_leap(sample)
        if sample.ticks is not None and self._clock.is_out_of_step(sample):
            self._leap = sample
        else:
            self._add_row(sample)

    def _settle_leap(self, after: Sample | None) -> None:
        leap, stored = self._leap, self._leap_stored
        if not leap:
            return
        self._leap, self._leap_stored = None, False
        time = self._time_at(leap.arrived)
        if after and self._clock.is_damaged(leap, after):
            if stored:
                text = f"the clock read {leap.ticks:.15g}, out of order, so this row was timed on arrival"
                self._entries += self.event_log.note(Note(text), time, leap.arrived)
            else:
                damaged = Rejected(f"{leap.ticks:.15g}".encode(), "its clock reading is out of order")
                self._entries += self.event_log.rejection(damaged, time, leap.arrived)
        elif stored:
            reboots = self._clock.reboots
            self._clock.time(leap)
            if self._clock.reboots > reboots:
                self._entries += self.event_log.reboot(time)
        else:
            self._add_row(leap)

    def _store_leap(self, leap: Sample) -> None:
        """Store a row that can wait no longer, at a time that does no harm if its clock is damaged."""
        self._leap_stored = True
        time, by_arrival = (
            copy(self._clock).time(leap),
            copy(self._clock).time(Sample({}, arrived=leap.arrived)),
        )
        self._add_row(leap, time if time < by_arrival + LEASH else by_arrival)

    def _add_row(self, sample: Sample, time: float | None = None) -> None:
        reboots, last = self._clock.reboots, self._last
        time = self._clock.time(sample) if time is None else time
        if self._shared:
            held = min(max(time + self._drift, sample.arrived - LEASH), sample.arrived)
            self._drift, time = held - time, held
        rebooted = self._clock.reboots > reboots
        # Most samples of a fast device come with the one before, and have nothing else to show a gap by.
        if last and (
            sample.arrived != last.arrived or sample.sequence or rebooted or self._gap or self._backlog
        ):
            self._mind_the_gap(sample, last, time, rebooted)
        if sample.ticks is not None and sample.arrived >= self.event_log.clock_due:
            self._entries += self.event_log.clock(time, sample.arrived)
        elif sample.ticks is None and sample.arrived >= self.event_log.pace_due:
            self._entries += self.event_log.unnoticed_clock(sample, time)
        self._sequence = sample.sequence
        if not self._known.issuperset(sample.readings):
            self._add_channels(sample)
        readings = sample.readings
        if self._prefix:
            readings = {self._prefix + name: value for name, value in readings.items()}
        if self.faults or not _FAULTS.isdisjoint(readings.values()):
            readings = self._without_faults(readings, time)
        self._last = Row(time, sample.arrived, readings)  # type: ignore[arg-type]
        self._entries.append(self._last)
        self.state = "recording"

    def _mind_the_gap(self, sample: Sample, last: Row, time: float, rebooted: bool) -> None:
        waited = sample.arrived - last.arrived
        if waited > _SHORTEST_SILENCE and waited > self._patience:
            # What comes now may have waited in a buffer: it says nothing of the time, and is no gap.
            self.event_log.clock_due = max(self.event_log.clock_due, sample.arrived + 1.0)
            if time - last.time > self._patience:
                self._gap = self._gap or "the computer was asleep or stalled"
        numbers = self._sequence, sample.sequence
        if numbers[0] is not None and numbers[1] is not None and numbers[1] > numbers[0] + 1 and not rebooted:
            lost = f"{numbers[1] - numbers[0] - 1} numbered samples did not arrive"
            self._gap = f"{self._gap}; {lost}" if self._gap else lost
        if waited > 0 and self.state != "reconnecting":
            self._pace = max(waited, 0.9 * self._pace)
        if self._backlog and sample.arrived >= self._backlog.resumed:
            self._mind_the_backlog(self._backlog, sample, last, time)
        if self._gap:
            self._close_gap(last, time)
        if rebooted:
            self._entries += self.event_log.reboot(time)

    def _mind_the_backlog(self, backlog: _Backlog, sample: Sample, last: Row, time: float) -> None:
        if backlog.start is None:
            backlog.start, backlog.gap_known = last.time, bool(self._gap)
        readings = {(sample.arrived, name) for name in sample.readings}
        if sample.ticks is not None or sample.arrived > backlog.resumed + _CATCHING_UP:
            self._backlog = None
        elif readings & backlog.seen:
            self._entries += self.event_log.pile_up(backlog.start, time, backlog.gap_known)
            self._backlog = None
        backlog.seen |= readings

    def _close_gap(self, last: Row, time: float) -> None:
        self._entries += self.event_log.gap(last.time, time - last.time, self._gap)
        self._gap = ""

    def _add_channels(self, sample: Sample) -> None:
        # A text driver's units list every channel in the device's order, even if this sample lacks some.
        names = sample.units if sample.units.keys() >= sample.readings.keys() else sample.readings
        self._known.update(names)
        self.units = self.units | {self._prefix + name: sample.units.get(name, "C") for name in names}

    def _without_faults(self, readings: dict[str, float | Fault], time: float) -> dict[str, float | Fault]:
        faults = dict(self.faults)
        for name, value in readings.items():
            if isinstance(value, Fault):
                if faults.get(name) is not value:
                    self._entries += self.event_log.fault(name, value, time)
                faults[name] = value
            elif faults.pop(name, None):
                self._entries.append(Event(time, "recovered", channel=name))
        self.faults = faults
        return {name: math.nan if name in faults else value for name, value in readings.items()}
