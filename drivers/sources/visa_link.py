"""An open VISA resource, for a driver that sends and reads lines."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from pyvisa import ResourceManager, VisaIOError
from pyvisa.constants import ControlFlow, Parity, StatusCode, StopBits
from pyvisa.resources import MessageBasedResource, SerialInstrument, TCPIPSocket

from drivers.base import PolledDriver
from drivers.errors import DeviceError, SettingError
from drivers.ports.link import Tap
from drivers.ports.port import PortLostError
from drivers.sources.buffered import LARGEST_READ, BufferedLink
from drivers.sources.extras import how_to_install

_OPEN_TIMEOUT = 3000  # milliseconds, as all of VISA's times are
_GLANCE = 2
_MOST_STALE = 100  # lines
_SILENCES_BEFORE_LOSS = 3
_PARITIES = {"N": Parity.none, "E": Parity.even, "O": Parity.odd}
_LOADING = threading.Lock()


def open_resource(name: str, backend: str) -> MessageBasedResource:
    """Backends raise exceptions of every kind, even bare ones."""
    try:
        # PyVISA gives all its users one manager, so it is never closed here.
        with _LOADING:
            manager = ResourceManager(f"@{backend}" if backend.isalnum() else backend)
    except Exception as error:
        raise SettingError(
            f"No VISA backend could be loaded ({_gist(error)}): check --set backend and PYVISA_LIBRARY, "
            f"or {how_to_install('visa', 'pyvisa-py')}."
        ) from None
    misnamed = SettingError(
        f"visa://{name} is not the address of an instrument: write it like visa://TCPIP::192.168.1.20::INSTR."
    )
    try:
        resource = manager.open_resource(name, open_timeout=_OPEN_TIMEOUT)
    except Exception as error:
        if getattr(error, "error_code", None) == StatusCode.error_invalid_resource_name:
            raise misnamed from None
        if "install" in str(error):  # pyvisa-py names the library that it needs for USB or GPIB
            raise SettingError(f"Cannot open visa://{name}: {_gist(error)}.") from None
        raise _unreachable(f"visa://{name}", error) from None
    if not isinstance(resource, MessageBasedResource):
        resource.close()
        raise misnamed
    return resource


class VisaLink(BufferedLink):
    def __init__(self, name: str, tap: Tap, resource: MessageBasedResource, driver: PolledDriver) -> None:
        super().__init__(name, tap)
        self._resource, self._driver = resource, driver
        self.has_baud = isinstance(resource, SerialInstrument)
        self._silences: int | None = None  # in a row, once the instrument has answered

    def prepare(self, baud: int) -> None:
        resource, serial = self._resource, self._driver.serial
        try:
            with _lost_on_failure():
                resource.read_termination = "\n"
                if isinstance(resource, SerialInstrument):
                    resource.baud_rate, resource.parity = baud, _PARITIES[serial.parity]
                    resource.stop_bits = StopBits.two if serial.stop_bits == 2 else StopBits.one
                    resource.flow_control = ControlFlow.xon_xoff if serial.xonxoff else ControlFlow.none
            # pyvisa-py opens a socket that was refused, and says so only when it is used.
            self.reset_input_buffer()
        except PortLostError as error:
            self.close()
            raise _unreachable(self.name, error) from None

    def receive(self) -> bytes:
        # One long wait: a read that times out loses the part of a reply that had come.
        if reply := self._read_line(1000 * self._driver.reply_timeout):
            self._silences = 0
        elif self._silences is not None:
            self._silences += 1
            if self._silences >= _SILENCES_BEFORE_LOSS:  # a network gives no other sign of a power cut
                raise PortLostError("the instrument stopped answering")
        return reply

    def write(self, data: bytes, /) -> int:
        with _lost_on_failure():
            self._resource.timeout = _OPEN_TIMEOUT
            # On USB, GPIB and VXI-11 each write is one command. Only a serial line needs an empty one.
            for line in data.splitlines(keepends=True):
                if self.has_baud or line.strip():
                    self._resource.write_raw(line)
        return len(data)

    def reset_input_buffer(self) -> None:
        super().reset_input_buffer()
        # Elsewhere the instrument itself drops a late reply, and reading unasked is an error (IEEE 488.2).
        if isinstance(self._resource, SerialInstrument | TCPIPSocket):
            for _ in range(_MOST_STALE):
                if not self._read_line(_GLANCE):
                    break

    def set_baud(self, baud: int) -> None:
        if isinstance(self._resource, SerialInstrument):
            with suppress(Exception):
                self._resource.baud_rate = baud

    def close(self) -> None:
        with suppress(Exception):
            self._resource.close()

    def _read_line(self, timeout: float) -> bytes:
        with _lost_on_failure():
            self._resource.timeout = timeout
            try:
                return self._resource.read_bytes(LARGEST_READ, break_on_termchar=True)
            except VisaIOError as error:
                if error.error_code != StatusCode.error_timeout:
                    raise
        return b""


@contextmanager
def _lost_on_failure() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        raise PortLostError(_gist(error)) from error


def _unreachable(name: str, error: Exception) -> DeviceError:
    return DeviceError(
        f"Cannot reach {name} ({_gist(error)}): check its address, its cable, and that it is switched on."
    )


def _gist(error: Exception) -> str:
    text = getattr(error, "strerror", None) or str(error).strip() or type(error).__name__
    return text.splitlines()[0].partition("Traceback")[0][:200].rstrip(".: '\"")
