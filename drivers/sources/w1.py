"""The folder in which Linux shows a 1-wire bus."""

import json
import re
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

from drivers.base import Driver
from drivers.errors import DeviceError, SettingError
from drivers.ports.link import Endpoint, Link, Tap
from drivers.ports.port import PortLostError
from drivers.sources.buffered import BufferedLink
from drivers.sources.w1_driver import OneWireThermometers

_DEFAULT_FOLDER = "/sys/bus/w1/devices"
# By family: DS18S20, DS1822, DS18B20, DS1825 or MAX31850, and DS28EA00.
_THERMOMETER = re.compile(r"(?:10|22|28|3b|42)-[0-9a-f]+", re.IGNORECASE)
_FILES = ("w1_slave", "temperature")  # the first is better, since it shows the chip's own bytes
_LONGEST_FILE = 256  # bytes
_MOST_AT_ONCE = 32


class OneWire(Endpoint):
    default_driver = "w1"
    remedy = "check that the folder stays in place"

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self._folder = Path(text.partition("://")[2] or _DEFAULT_FOLDER)

    def open(self, driver: Driver, baud: int, tap: Tap) -> Link:
        try:
            _probes(self._folder)
        except (FileNotFoundError, NotADirectoryError):
            remedy = (
                "on a Raspberry Pi, switch 1-Wire on under Interface Options in `sudo raspi-config`, and restart"
                if self._folder == Path(_DEFAULT_FOLDER)
                else f"write w1:// for {_DEFAULT_FOLDER}, or w1:///FOLDER, with three slashes, for a full path"
            )
            raise SettingError(f"There is no 1-wire folder {self._folder}: {remedy}.") from None
        except OSError as error:
            raise DeviceError(
                f"Cannot read {self._folder} ({error.strerror}): check its permissions."
            ) from None
        return _BusLink(self.name, tap, self._folder)

    def objection(self, kind: type[Driver]) -> str:
        return "" if issubclass(kind, OneWireThermometers) else "only the driver w1 reads it"

    def why_silent(self, heard: bool) -> str:
        return (
            f"There is no thermometer in {self._folder}: check the probe's three wires, "
            "and the 4.7 kΩ resistor between its data wire and 3.3 V."
        )


class _BusLink(BufferedLink):
    """Answers any request with one line of JSON: the text of each thermometer's file, by its id."""

    def __init__(self, name: str, tap: Tap, folder: Path) -> None:
        super().__init__(name, tap)
        self._folder = folder
        # Each read waits 750 ms for its probe, and probes with their own supply can work side by side.
        self._readers = ThreadPoolExecutor(_MOST_AT_ONCE)
        self._reply = b""

    def write(self, data: bytes, /) -> int:
        try:
            probes = _probes(self._folder)
        except OSError as error:
            raise PortLostError(str(error)) from error
        texts = dict(zip((probe.name for probe in probes), self._readers.map(_text, probes), strict=True))
        if not self._folder.is_dir():
            raise PortLostError("the folder went while it was being read")
        self._reply = json.dumps(texts).encode() + b"\n"
        return len(data)

    def receive(self) -> bytes:
        reply, self._reply = self._reply, b""
        return reply

    def close(self) -> None:
        self._readers.shutdown()


def _probes(folder: Path) -> list[Path]:
    """Return the thermometers in a folder, which may itself be one."""
    entries = sorted(folder.iterdir())
    if _THERMOMETER.fullmatch(folder.name):
        return [folder]
    return [entry for entry in entries if _THERMOMETER.fullmatch(entry.name)]


def _text(probe: Path) -> str:
    with suppress(OSError):
        for file in filter(Path.is_file, (probe / name for name in _FILES)):
            with file.open("rb") as opened:
                return opened.read(_LONGEST_FILE).decode("latin-1")
    return ""
