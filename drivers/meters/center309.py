"""The four-channel Center 304 and 309, also sold as the Voltcraft K204."""

import struct
from collections.abc import Sequence

from drivers.base import PolledDriver
from drivers.errors import ReplyError
from drivers.messages import Fault, Message, Reading, Sample, to_celsius
from drivers.meters.decoding import LOW_BATTERY, NOT_LIVE

# STX, status, four readings, (their REL, MIN and MAX,) one bit a channel for open and for whole degrees, ETX
_FRAME = struct.Struct(">BB5x4h24xB3xBB")
_CELSIUS, _LOW_BATTERY, _HOLD = 0x80, 0x40, 0x20


class Center309(PolledDriver):
    title = "Center 304/309"
    hint = "Check that the meter is on, and has not powered itself off."
    interval = 3.0  # asked sooner, it repeats its last values
    shortest_interval = 0.4

    def poll(self) -> Sequence[Message]:
        frame = self.ask(b"A", _FRAME.size)
        start, status, *counts, open_bits, whole_bits, end = _FRAME.unpack(frame)
        if (start, end) != (0x02, 0x03):
            raise ReplyError("the reply is not a Center 304/309 frame", frame)

        def reading(index: int) -> Reading:
            if open_bits >> index & 1:
                return Fault.OPEN
            if status & _HOLD:
                return Fault.NOT_LIVE
            degrees = counts[index] / (1 if whole_bits >> index & 1 else 10)
            return to_celsius(degrees, "C" if status & _CELSIUS else "F")

        notes = [note for bit, note in ((_LOW_BATTERY, LOW_BATTERY), (_HOLD, NOT_LIVE)) if status & bit]
        return [Sample({f"T{index + 1}": reading(index) for index in range(4)}), *notes]
