"""The thermometers of a 1-wire bus, from the files of Linux's w1_therm module."""

import json
import math
import re
from collections.abc import Sequence

from drivers.base import PolledDriver
from drivers.errors import ReplyError
from drivers.messages import Fault, Message, Reading, Sample

# w1_slave has the nine bytes of the scratchpad and a verdict on their CRC, then thousandths of a degree.
_SCRATCHPAD = re.compile(r"((?:[0-9a-fA-F]{2} ){9}): crc=\w\w (YES|NO)\b")
_THOUSANDTHS = re.compile(r"(?:\A|\bt=)(-?[0-9]{1,8})\s*\Z")
_POWER_ON = 85.0
_UNFINISHED = 127.937  # 0x07FF, from a conversion that ran out of power
_NEAR = 5.0  # kelvin
_CHIP_RANGE, _THERMOCOUPLE_RANGE = (-55.0, 150.0), (-270.0, 1800.0)
_THERMOCOUPLE_FAULTS = {1: Fault.OPEN, 2: Fault.SHORT_TO_GROUND, 4: Fault.SHORT_TO_SUPPLY}
_LARGEST_READ = 65536


class OneWireThermometers(PolledDriver):
    title = "Linux 1-wire"
    hint = "This driver reads only w1://."

    def __init__(self, /, **settings: object) -> None:
        super().__init__(**settings)
        self._last: dict[str, float] = {}  # of every probe ever seen; NaN until it gives a temperature

    def poll(self) -> Sequence[Message]:
        self.send(b"\n")
        reply = self._receive(lambda reply: 0 if reply.endswith(b"\n") else _LARGEST_READ)
        try:
            texts = {probe: str(text) for probe, text in json.loads(reply).items()}
        except (ValueError, AttributeError, RecursionError):
            raise ReplyError("not a list of 1-wire probes", reply) from None
        readings = {
            probe: decode(probe, texts.get(probe, ""), self._last.get(probe, math.nan))
            for probe in dict.fromkeys([*self._last, *texts])
        }
        for probe, value in readings.items():
            self._last[probe] = self._last.get(probe, math.nan) if isinstance(value, Fault) else value
        return [Sample(readings)] if readings else []


def decode(probe: str, text: str, last: float = math.nan) -> Reading:
    """Read a probe's `w1_slave` or `temperature` file. `last` is its last temperature.

    >>> decode("28-000004da2313", "3937")
    3.937
    """
    header = _SCRATCHPAD.match(text)
    pad = bytes.fromhex(header[1]) if header else b""
    # A data wire stuck low gives zeros, whose CRC is right. One that nothing pulls down gives ones.
    if not text.strip() or set(pad) in ({0x00}, {0xFF}):
        return Fault.NO_SENSOR
    number = _THOUSANDTHS.search(text) if header else _THOUSANDTHS.match(text)
    if not number or (header and header[2] == "NO"):
        return Fault.INVALID
    celsius = int(number[1]) / 1000
    shares_family = probe.lower().startswith("3b")
    # The top bit of its configuration byte tells a MAX31850 from a DS1825.
    if shares_family and pad and pad[4] & 0x80:
        return _thermocouple_fault(pad) or _within(celsius, *_THERMOCOUPLE_RANGE)
    if celsius == _POWER_ON and not _truly_85(pad, last):
        return Fault.POWER_ON
    if celsius == _UNFINISHED:
        return Fault.INVALID
    return _within(celsius, *(_THERMOCOUPLE_RANGE if shares_family and not pad else _CHIP_RANGE))


def _thermocouple_fault(pad: bytes) -> Fault | None:
    causes = (fault for bit, fault in _THERMOCOUPLE_FAULTS.items() if pad[2] & bit)
    return next(causes, Fault.INVALID) if pad[0] & 1 else None


def _truly_85(pad: bytes, last: float) -> bool:
    # A DS18B20 wakes with 0x0C in byte 6, and a conversion that gives 85.00 leaves 0x10 there.
    if pad[:2] == b"\x50\x05" and pad[6] in (0x0C, 0x10):
        return pad[6] == 0x10
    return abs(last - _POWER_ON) <= _NEAR


def _within(celsius: float, low: float, high: float) -> Reading:
    return celsius if low <= celsius <= high else Fault.OUT_OF_RANGE
