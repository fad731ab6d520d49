"""The Keysight (Agilent, HP) 34970A, and its successors the 34972A and DAQ970A, scanning thermocouples."""

import math
import re
from collections.abc import Sequence
from typing import ClassVar

from drivers.base import PolledDriver, SerialSettings, Setting, Transport
from drivers.errors import ReplyError, SettingError
from drivers.messages import Fault, Message, Note, Reading, Sample
from drivers.meters.decoding import garbled, numbers
from drivers.meters.settings import number_between

_OVERLOAD = 9e37
_MODELS = re.compile(r"3497\dA|DAQ97[03]A")
_CYCLES = (0.02, 0.2, 1.0, 2.0, 10.0, 20.0, 100.0, 200.0)  # all the integration times that it has
_DEFAULT_CYCLES = 1.0
_CHANNEL_LIST_ERRORS = (111, 112, 113)


def _channel_list(text: str) -> str:
    """Return the channels in rising order, which is how the instrument scans them however they are listed."""
    channels: set[int] = set()
    for part in text.strip("(@) ").split(","):
        span = re.fullmatch(r"([1-3])(\d\d)(?:[:-]\1(\d\d))?", part.strip())
        if not span or not 1 <= int(span[2]) <= int(span[3] or span[2]) <= 40:
            raise ValueError(text)
        channels.update(100 * int(span[1]) + n for n in range(int(span[2]), int(span[3] or span[2]) + 1))
    return ",".join(map(str, sorted(channels)))


class Keysight34970A(PolledDriver):
    title = "Keysight 34970A"
    hint = (
        "Over RS-232, use a null-modem cable, and on the front panel choose RS-232, 8 bits, no parity and "
        "XON/XOFF. Over GPIB, USB or LAN, check the address that the front panel shows."
    )
    SETTINGS: ClassVar = {
        "channels": Setting("Slot x 100 + input, like 101:104,201.", "101", _channel_list),
        "type": Setting("The thermocouples' type.", "K", choices=tuple("BEJKNRST")),
        "nplc": Setting(
            "Mains cycles to average each reading over: 0.02, 0.2, 1, 2, 10, 20, 100 or 200.",
            _DEFAULT_CYCLES,
            number_between(_CYCLES[0], _CYCLES[-1]),
        ),
    }
    serial = SerialSettings(bauds=(57600, 9600, 115200, 38400, 19200), xonxoff=True)

    def __init__(self, /, **settings: object) -> None:
        super().__init__(**settings)
        # The instrument would round up too, and then outlast the wait for its reply.
        self._asked_cycles = self.settings["nplc"]
        self.settings["nplc"] = next(cycles for cycles in _CYCLES if cycles >= self._asked_cycles)

    def start(self, port: Transport) -> Sequence[Message]:
        super().start(port)
        self.reply_timeout = type(self).reply_timeout
        # The first line feed ends whatever was sent at a wrong baud rate.
        identity = self.ask_line(b"\n*IDN?\n")
        if not _MODELS.search(identity):
            raise garbled("the reply to *IDN? does not name a 34970A, 34972A or DAQ970A", identity)
        channels = self.settings["channels"].split(",")
        # Each channel takes a relay, an open check, and a reading and its zero at 50 Hz.
        self.reply_timeout *= 2 + len(channels) * (0.1 + 2 * max(self.settings["nplc"], _DEFAULT_CYCLES) / 50)
        return [Note(identity), *self._configure()]

    def poll(self) -> Sequence[Message]:
        reply = self.ask_line(b"READ?\n")
        values, channels = numbers(reply.split(","), reply), self.settings["channels"].split(",")
        if len(values) != len(channels):
            raise garbled(f"the reply has {len(values)} readings for {len(channels)} channels", reply)
        return [
            Sample({f"CH{channel}": _reading(value) for channel, value in zip(channels, values, strict=True)})
        ]

    def _configure(self) -> list[Note]:
        cycles = self.settings["nplc"]
        code, reply = self._set_up(cycles)
        refusal = reply if code and code not in _CHANNEL_LIST_ERRORS else ""
        if refusal:
            code, reply = self._set_up(None)  # older firmware may have no NPLC for temperature
        if code:
            raise SettingError(
                f"The 34970A refused its set-up ({reply}): stop any scan that is running, and check that "
                "--set channels names inputs of a multiplexer that is plugged in."
            )
        notes = []
        if refusal:
            text = (
                f"The 34970A refused nplc={cycles:g} ({refusal}), so it averages over its default of 1 cycle."
            )
            notes.append(Note(text, "note" if self._asked_cycles == _DEFAULT_CYCLES else "warning"))
        elif cycles != self._asked_cycles:
            text = (
                f"The 34970A has no nplc={self._asked_cycles:g}, so the next one up, {cycles:g}, is used: "
                f"choose from {', '.join(f'{each:g}' for each in _CYCLES)}."
            )
            notes.append(Note(text, "warning"))
        if not reply:
            notes.append(
                Note("The 34970A did not confirm its set-up: check its display for ERROR.", "warning")
            )
        return notes

    def _set_up(self, cycles: float | None) -> tuple[float, str]:
        """Return the number of the first error, or 0, and the reply that told it, which is empty after silence."""
        scan = f"(@{self.settings['channels']})"
        commands = (
            "*CLS",
            f"CONF:TEMP TC,{self.settings['type']},{scan}",
            f"UNIT:TEMP C,{scan}",
            f"SENS:TEMP:TRAN:TC:RJUN:TYPE INT,{scan}",
            f"SENS:TEMP:TRAN:TC:CHEC ON,{scan}",  # off by default, when an open channel wanders believably
            *([f"SENS:TEMP:NPLC {cycles:g},{scan}"] if cycles else []),
            f"ROUT:SCAN {scan}",
            "SYST:ERR?",
        )
        try:
            reply = self.ask_line("".join(f"{command}\n" for command in commands).encode())
        except ReplyError as error:
            if error.received:
                raise
            return 0, ""
        return numbers(reply.split(",")[:1], reply)[0], reply


def _reading(value: float) -> Reading:
    if not math.isfinite(value):
        return Fault.INVALID
    return Fault.OPEN if abs(value) >= _OVERLOAD else value
