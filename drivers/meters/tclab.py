"""The Temperature Control Lab: two TMP36 sensors, each on a heater."""

import re
from collections.abc import Sequence
from contextlib import suppress
from typing import ClassVar

from drivers.base import PolledDriver, SerialSettings, Setting, Transport
from drivers.errors import DeviceError, ReplyError
from drivers.messages import Fault, Message, Note, Rejected, Sample
from drivers.meters.decoding import garbled, in_range, numbers
from drivers.meters.settings import number_between

_VERSION = re.compile(r"TCLab Firmware\D*(\d{1,9})\.(\d{1,9})", re.IGNORECASE)
_FIRST_WITH_SCAN = (1, 3)
_SENSOR_SPAN = (-40.0, 150.0)
_STOPPED = ("Stop", "X")  # older sketches echo the command
_ATTEMPTS = 3
_UNCONFIRMED = "The TCLab did not confirm that its heaters are off: unplug their power supply."


class TCLab(PolledDriver):
    title = "TCLab"
    hint = "Check that the board runs the TCLab sketch."
    SETTINGS: ClassVar = {
        "heater1": Setting("Power of heater 1 while recording, 0 to 100 %.", 0.0, number_between(0, 100)),
        "heater2": Setting("Power of heater 2 while recording, 0 to 100 %.", 0.0, number_between(0, 100)),
        "limit": Setting("Both heaters go off at this °C, 0 to 150.", 100.0, number_between(0, 150)),
    }
    serial = SerialSettings(bauds=(115200, 9600))
    shortest_interval = 0.1

    def __init__(self, /, **settings: object) -> None:
        super().__init__(**settings)
        # Emptied when the heaters are cut, so that they stay off if the board is connected again.
        self._heating = {n: power for n in (1, 2) if (power := self.settings[f"heater{n}"])}
        self._started = self._may_be_hot = False

    def start(self, port: Transport) -> Sequence[Message]:
        super().start(port)
        self._started = True
        banner = self._command("VER")
        if not _VERSION.match(banner):
            banner = self._command("VER")  # what was sent at a wrong baud rate spoils the first command
        if not (version := _VERSION.match(banner)):
            raise garbled("the reply to VER is not a TCLab firmware version", banner)
        self._has_scan = (int(version[1]), int(version[2])) >= _FIRST_WITH_SCAN
        self._may_be_hot |= bool(self._heating)
        for heater in (1, 2):
            self._command(f"Q{heater} {self._heating.get(heater, 0):g}")
        if self._has_scan:
            return [Note(banner)]
        return [
            Note(
                f"{banner} is too old to report its heaters: update the sketch to 1.3.0 or later.", "warning"
            )
        ]

    def poll(self) -> Sequence[Message]:
        try:
            sample = self._scan()
        except ReplyError as error:
            if not self._heating:
                raise
            return [Rejected(error.received, str(error)), self._cut_heaters("a reading was lost")]
        if self._heating and (reason := self._danger(sample)):
            return [sample, self._cut_heaters(reason)]
        if not self._heating and any(sample.readings.get(heater) for heater in ("Q1", "Q2")):
            self._may_be_hot = True
            self._switch_off()  # the command that cut them was lost
        return [sample]

    def close(self) -> None:
        # The sketch has no timeout of its own: a heater left on stays on.
        if self._started and not self._switch_off() and self._may_be_hot:
            raise DeviceError(_UNCONFIRMED)

    def _switch_off(self) -> bool:
        """Return whether the board confirmed it."""
        for _ in range(_ATTEMPTS if self._may_be_hot else 1):
            with suppress(DeviceError, OSError):
                if self._command("X") in _STOPPED:
                    self._may_be_hot = False
                    return True
        return False

    def _scan(self) -> Sample:
        lines = [self._command("SCAN" if self._has_scan else "T1")]
        try:
            lines += [self.receive_line() for _ in range(3)] if self._has_scan else [self._command("T2")]
        except ReplyError:
            raise garbled("the reply was cut short", lines[0]) from None
        first, second, *powers = numbers(lines, "\n".join(lines))
        heaters = {f"Q{n}": in_range(power, 0, 100) for n, power in enumerate(powers, start=1)}
        sensors = {"T1": in_range(first, *_SENSOR_SPAN), "T2": in_range(second, *_SENSOR_SPAN)}
        return Sample(sensors | heaters, dict.fromkeys(heaters, "%"))

    def _danger(self, sample: Sample) -> str | None:
        for name in ("T1", "T2"):
            reading = sample.readings[name]
            if isinstance(reading, Fault):
                return f"{name} failed"
            if reading >= self.settings["limit"]:
                return f"{name} reached {self.settings['limit']:g} °C (--set limit)"
        return None

    def _cut_heaters(self, reason: str) -> Note:
        self._heating = {}
        text = f"The heaters were switched off for the rest of the run: {reason}."
        return Note(text if self._switch_off() else f"{text} {_UNCONFIRMED}", "warning")

    def _command(self, text: str) -> str:
        return self.ask_line(f"{text}\r\n".encode())
