"""The events and warnings of one device, rationed so that a chatty device cannot flood the file."""

import math
from collections import Counter

from daq.files.entries import Event
from daq.recording.wall_clock import WallClock
from drivers.connection import WAITING
from drivers.messages import Fault, Note, Rejected, Sample, quoted
from fitting.notices import Notice

_PERIOD = 60.0  # seconds between clock events, and the life of a ration
_RATIONS = {"note": 600, "rejected": 20}
_LONGEST_NOTE = 500
_MOST_WARNINGS = 100
_MOST_REASONS = 50

_GROUNDED = "check its insulation, and use an ungrounded probe on metal or mains equipment"
_ADVICE = {
    Fault.OPEN: "is open: check the probe's wires and terminals",
    Fault.SHORT_TO_GROUND: f"is shorted to ground: {_GROUNDED}",
    Fault.SHORT_TO_SUPPLY: f"is shorted to the supply: {_GROUNDED}",
    Fault.OUT_OF_RANGE: "is out of range: check the probe's type and polarity",
    Fault.VOLTAGE: f"has a voltage fault: {_GROUNDED}",
    Fault.NO_SENSOR: "has no sensor: check the chip's power and data wires",
    Fault.POWER_ON: "gave a DS18B20's power-on value, 85 °C: check its supply",
    Fault.FROZEN: "is frozen at one value: a MAX6675 needs 250 ms between reads",
    Fault.NOT_LIVE: "is not a live reading: switch off hold, min, max and rel on the meter",
    Fault.INVALID: "gave no number: check the probe",
}


class EventLog:
    def __init__(self, device: str, port: str) -> None:
        self._device, self._port = device, port
        # Replaced, never changed, so that other threads can read them.
        self.warnings: tuple[Notice, ...] = ()
        self.rejected: dict[str, int] = {}
        self.waiting_for = ""  # why there has been no sample yet
        self.simulated = ""
        self.wall_clock = WallClock.now()
        self.clock_due = self.pace_due = -math.inf
        self._first_sample: Sample | None = None
        self._first_clock: tuple[float, float] | None = None
        self._warned: set[tuple[str, str]] = set()
        self._renewal = -math.inf
        self._spent: Counter[str] = Counter()
        self._said: set[str] = set()

    def note(self, note: Note, time: float, now: float) -> list[Event]:
        if note.kind == "warning":
            return self.warning("device", note.text, time, note.channel, topic=note.text)
        if note.kind == "held":
            return [Event(time, "held", note.text, self._device)]
        if note.kind == WAITING:
            self.waiting_for = note.text
        elif note.kind == "simulated":
            self.simulated = note.text
        else:
            return self._rationed(
                Event(time, "note", note.text[:_LONGEST_NOTE], note.channel or self._device), now
            )
        return []

    def rejection(self, rejected: Rejected, time: float, now: float) -> list[Event]:
        reason = rejected.reason
        if reason not in self.rejected and len(self.rejected) >= _MOST_REASONS:
            reason = "other"
        self.rejected = self.rejected | {reason: self.rejected.get(reason, 0) + 1}
        text = f"{rejected.reason}: {quoted(rejected.data)}" if rejected.data else rejected.reason
        return self._rationed(Event(time, "rejected", text, self._device), now)

    def fault(self, channel: str, fault: Fault, time: float) -> list[Event]:
        self.warning("fault", f"{channel} {_ADVICE[fault]}.", time, topic=f"{channel} {fault}")
        return [Event(time, "fault", fault.value, channel)]

    def gap(self, start: float, length: float, reason: str) -> list[Event]:
        self.warning("gap", f"The readings of {self._port} have a gap of {length:.3g} s: {reason}.", start)
        return [Event(start, "gap", f"{length:.3f} s: {reason}", self._device)]

    def pile_up(self, start: float, time: float, gap_known: bool) -> list[Event]:
        """Say that the readings which were sent from `start` on have all been given one late time."""
        reason = "the recorder was paused, so the readings that piled up share one time"
        gap = [] if gap_known else [Event(start, "gap", f"{time - start:.3f} s: {reason}", self._device)]
        text = (
            f"The recorder was paused for about {time - start:.3g} s, so the readings that {self._port} sent "
            "meanwhile share one time, which is too late. Keep the computer awake, or have the device "
            "send its own clock, such as millis()."
        )
        return gap + self.warning("paused", text, time)

    def reboot(self, time: float) -> list[Event]:
        self.warning(
            "reboot", f"The device on {self._port} restarted. Time carries on from where it was.", time
        )
        return [Event(time, "reboot", "the device's clock started again", self._device)]

    def clock(self, time: float, arrived: float) -> list[Event]:
        """Tie the device's time to the computer's, and check that the two keep the same pace."""
        self.clock_due = arrived + (_PERIOD if self._first_clock else 10.0)
        self._first_clock = first_time, first_arrived = self._first_clock or (time, arrived)
        date = self.wall_clock.at(arrived).isoformat(timespec="milliseconds")
        events = [Event(time, "clock", date, self._device)]
        pace = (time - first_time) / (arrived - first_arrived) if arrived > first_arrived else 1.0
        if not (0.5 < pace < 2 or self.simulated):
            text = (
                f"The clock of {self._port} runs at {pace:.3g} times the computer's: give its unit with "
                "--set clock_unit=s, ms, us or min, or ignore it with --set clock=none."
            )
            events += self.warning("clock-pace", text, time)
        return events

    def unnoticed_clock(self, sample: Sample, time: float) -> list[Event]:
        """Warn of a supposed temperature that has counted seconds or milliseconds since the first sample."""
        if not (first := self._first_sample):
            self._first_sample, self.pace_due = sample, sample.arrived + 10.0
            return []
        self.pace_due = math.inf
        for name, value in sample.readings.items():
            before = first.readings.get(name)
            if isinstance(value, float) and isinstance(before, float) and sample.units.get(name, "C") == "C":
                rate = (value - before) / (sample.arrived - first.arrived)
                if any(math.isclose(rate, pace, rel_tol=0.02) for pace in (1, 1000)):
                    text = (
                        f"{name} is stored as a temperature, but rises as a clock does. If it is the time, "
                        "give its column's name or number with --set clock=COLUMN."
                    )
                    return self.warning("clock-unnoticed", text, time)
        return []

    def warning(self, code: str, text: str, time: float, channel: str = "", topic: str = "") -> list[Event]:
        """Warn once for each code and topic."""
        if (code, topic) in self._warned or len(self._warned) >= _MOST_WARNINGS:
            return []
        self._warned.add((code, topic))
        self.warnings += (Notice(code, text),)
        return [Event(time, "warning", text, channel or self._device)]

    def _rationed(self, event: Event, now: float) -> list[Event]:
        if now >= self._renewal:
            self._renewal, self._spent, self._said = now + _PERIOD, Counter(), set()
        if self._spent[event.kind] >= _RATIONS[event.kind] or event.text in self._said:
            return []
        self._spent[event.kind] += 1
        self._said.add(event.text)
        return [event]
