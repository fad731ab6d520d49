"""The TC4 shield with the aArtisan or aArtisanQ_PID sketch, and the boards that copy its protocol."""

import math
import re
import time
from collections.abc import Sequence
from typing import ClassVar

from drivers.base import PolledDriver, SerialSettings, Setting, Transport
from drivers.errors import SettingError
from drivers.messages import Fault, Message, Note, Reading, Sample
from drivers.meters.decoding import garbled, in_range, numbers

# Wider than any thermocouple's range; the sketches report theirs as 16000 or -99999.
_BELIEVABLE = (-273.15, 2000.0)
_UNSAMPLED = -17.8  # an input reads 0 °F until the sketch first gets round to it
_SUDDEN = 5.0  # kelvin
_ANDROID = Note(
    "The TC4's replies are those of the ANDROID build, so the rate of rise after each temperature is left out. "
    "If the board is another kind, give --set build=artisan.",
    "warning",
)
_UNCONFIRMED = Note(
    "The TC4 did not confirm its channels: check that they are the ones you meant.", "warning"
)


def _inputs(text: str) -> str:
    digits = re.sub(r"[0,\s]", "", text)
    if not re.fullmatch("[1-4]+", digits) or len(set(digits)) < len(digits):
        raise ValueError(text)
    return ",".join(digits)


class TC4(PolledDriver):
    title = "TC4"
    hint = "Check that the board runs the aArtisan or aArtisanQ_PID sketch."
    SETTINGS: ClassVar = {
        "channels": Setting("The inputs to read, from 1 to 4, like 1,2,4.", "1,2", _inputs),
        "build": Setting(
            "What the sketch was compiled for; worked out if left out.", choices=("artisan", "android")
        ),
    }
    serial = SerialSettings(bauds=(115200, 19200))
    shortest_interval = 0.1
    first_pass = 2.5  # seconds: two rounds of four inputs

    def __init__(self, /, **settings: object) -> None:
        super().__init__(**settings)
        self._inputs: str = self.settings["channels"].replace(",", "")
        # The sketch starts a round on each whole second, and takes 0.3 s over each input.
        self.interval = math.ceil(0.3 * len(self._inputs))

    def start(self, port: Transport) -> Sequence[Message]:
        super().start(port)
        self._acknowledged = False
        self._believed: dict[str, float] = {}
        self._unsampled_since: dict[str, float] = {}
        reply = self._ask()
        if not self._acknowledged:
            reply = self._ask()  # what was sent at a wrong baud rate spoils the first command
        self._android = self._is_android(reply)
        while Fault.POWER_ON in self._readings(reply).values():
            time.sleep(self.shortest_interval)
            reply = self._ask()
        guessed = self._android and not self.settings["build"]
        return [_ANDROID] * guessed + [_UNCONFIRMED] * (not self._acknowledged)

    def poll(self) -> Sequence[Message]:
        return [Sample(self._readings(self._ask()))]

    def _ask(self) -> str:
        # Set up every time: a board that restarts goes back to inputs 1 and 2 in Fahrenheit, and its
        # replies do not show it. The sketch's smoothing is turned off, as it would pass for sensor lag.
        self.send(f"CHAN;{self._inputs:0<4}\nUNITS;C\nFILT;0;0;0;0\nREAD\n".encode())
        reply = self._receive_data()
        numbers(reply.split(",")[: 1 + len(self._inputs)], reply)  # noise is not worth a second request
        return reply

    def _has_rates(self, reply: str) -> bool:
        """Whether a reply has the length of the junction, two fields an input, heater, fan and any setpoint.

        A lone input is in the same place in either build.
        """
        return len(self._inputs) > 1 and reply.count(",") - 2 * len(self._inputs) in (2, 3)

    def _is_android(self, reply: str) -> bool:
        if self.settings["build"]:
            return self.settings["build"] == "android"
        if self._has_rates(reply) and not self._acknowledged:
            # A clone that ignores CHAN and sends all four inputs gives as many fields.
            raise SettingError(
                f"The TC4 sent {len(numbers(reply.split(','), reply))} numbers for {len(self._inputs)} inputs: "
                "give --set build=android if a rate of rise follows each temperature, or else "
                "--set build=artisan."
            )
        return self._has_rates(reply)

    def _readings(self, reply: str) -> dict[str, Reading]:
        if not self.settings["build"] and self._has_rates(reply) != self._android:
            raise garbled("the reply has changed its length", reply)
        count, step = len(self._inputs), 2 if self._android else 1
        # Heater, fan and setpoint may follow the channels.
        fields = reply.split(",")
        junction, *values = numbers([fields[0], *fields[1::step][:count]], reply)
        if len(values) < count:
            raise garbled(f"the reply has {len(values)} of {count} channels", reply)
        named = {f"T{number}": value for number, value in zip(self._inputs, values, strict=True)}
        named["cold junction"] = junction
        return {name: self._reading(name, value) for name, value in named.items()}

    def _receive_data(self) -> str:
        deadline = time.monotonic() + self.reply_timeout
        while (line := self.receive_line()).startswith("#") or not line:
            self._acknowledged |= bool(line)
            if time.monotonic() > deadline:
                raise garbled("the reply holds only comments", line)
        return line

    def _reading(self, name: str, value: float) -> Reading:
        """Tell an input not yet sampled from a freezer, which gets to 0 °F gradually or stays there."""
        sudden = abs(value - self._believed.get(name, math.inf)) > _SUDDEN
        if sudden and round(value, 1) == _UNSAMPLED:
            now = time.monotonic()
            if now - self._unsampled_since.setdefault(name, now) < self.first_pass:
                return Fault.POWER_ON
        self._unsampled_since.pop(name, None)
        self._believed[name] = value
        return in_range(value, *_BELIEVABLE)
