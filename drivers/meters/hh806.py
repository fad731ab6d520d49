"""The Omega HH806AU, also sold as the HH802 and Amprobe TMD-56."""

import struct
from collections.abc import Sequence
from typing import ClassVar

from drivers.base import PolledDriver, SerialSettings, Setting, Transport
from drivers.errors import ReplyError
from drivers.messages import Fault, Message, Note, Reading, Sample, to_celsius

_REQUEST = b"#0A0000NA2\r\n"
_HEADER = b"\x3e\x0f"
# header, then each probe's status and tenths of a degree, then the sum of all before it
_FRAME = struct.Struct(">2s2xBh2xBh2xBx")
_VALID, _NO_PROBE = 0x10, 0x18
# Unconfirmed: the status's low four bits seem to be the top of a 20-bit two's complement number.
_NEGATIVE = 0x1F
_FEWEST_TENTHS = -4597  # absolute zero in °F
_BELOW_ZERO = Note(
    "How the HH806 sends readings below zero is unconfirmed: compare them with its display.", "warning"
)


class HH806(PolledDriver):
    title = "Omega HH806"
    hint = "Check that the meter is on, and has not powered itself off."
    SETTINGS: ClassVar = {
        "unit": Setting("The unit on the meter's display, which it does not send.", choices=("C", "F", "K")),
        "checksum": Setting("Whether to check each reply's sum.", "on", choices=("on", "off")),
    }
    serial = SerialSettings(bauds=(19200,), parity="E")
    shortest_interval = 0.33

    def start(self, port: Transport) -> Sequence[Message]:
        super().start(port)
        self._unknown_statuses: set[int] = set()
        if self.settings["unit"]:
            return ()
        return [
            Note(
                "The HH806 does not send its unit, and °C was assumed: say which with --set unit=C.",
                "warning",
            )
        ]

    def poll(self) -> Sequence[Message]:
        frame = self.ask(_REQUEST, _FRAME.size)
        header, status1, tenths1, status2, tenths2, checksum = _FRAME.unpack(frame)
        if header != _HEADER:
            raise ReplyError("the reply is not an HH806 frame", frame)
        if self.settings["checksum"] == "on" and checksum != sum(frame[:14]) % 256:
            raise ReplyError("the checksum is wrong (if it always is, try --set checksum=off)", frame)
        probes = {"T1": (status1, tenths1), "T2": (status2, tenths2)}
        messages: list[Message] = [Sample({name: self._reading(*sent) for name, sent in probes.items()})]
        if any(_is_number(status, tenths) and tenths < 0 for status, tenths in probes.values()):
            messages.append(_BELOW_ZERO)
        # The bytes are kept so that someone can settle what they mean.
        unread = {status for status, tenths in probes.values() if not _is_number(status, tenths)}
        if new := unread - {_NO_PROBE} - self._unknown_statuses:
            self._unknown_statuses |= new
            text = f"The HH806 sent an unknown status, so that reading is left out: {frame.hex(' ')}."
            messages.append(Note(text, "warning"))
        return messages

    def _reading(self, status: int, tenths: int) -> Reading:
        if _is_number(status, tenths):
            return to_celsius(tenths / 10, self.settings["unit"] or "C")
        return Fault.OPEN if status == _NO_PROBE else Fault.INVALID


def _is_number(status: int, tenths: int) -> bool:
    return status == _VALID or (status == _NEGATIVE and _FEWEST_TENTHS <= tenths < 0)
