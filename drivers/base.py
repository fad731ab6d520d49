"""The driver interface. A driver is given an open port, and never opens, closes or reconfigures it."""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Protocol

from drivers.errors import ReplyError, SettingError
from drivers.messages import Message


class Transport(Protocol):
    """The part of a pyserial port that drivers use. `read` returns what it has after a short timeout."""

    def read(self, size: int = 1, /) -> bytes: ...

    def write(self, data: bytes, /) -> int | None: ...

    def reset_input_buffer(self) -> None: ...


@dataclass(frozen=True)
class SerialSettings:
    """How to open the port. Without --baud, each of `bauds` is tried in turn."""

    bauds: tuple[int, ...] = (9600,)
    parity: str = "N"
    stop_bits: int = 1
    xonxoff: bool = False
    timeout: float = 0.1  # of one `read`, in seconds


@dataclass(frozen=True)
class Setting:
    """One `--set KEY=VALUE`. `parse` turns the text into a value, or raises ValueError."""

    help: str
    default: Any = None
    parse: Callable[[str], Any] = str
    choices: tuple[str, ...] = ()


class Driver(ABC):
    """One device. It outlives its connections: `start` and `close` bracket each of them."""

    title: ClassVar[str]
    hint: ClassVar[str] = "Check the cable, and that the device is switched on."  # shown if it is silent
    SETTINGS: ClassVar[Mapping[str, Setting]] = {}
    serial = SerialSettings()  # `__init__` may replace it, to follow a setting
    port: Transport

    def __init__(self, /, **settings: object) -> None:
        self.settings = {key: setting.default for key, setting in self.SETTINGS.items()}
        for key, value in settings.items():
            name = key.replace("-", "_")
            self.settings[name] = self._parse_setting(name, str(value))

    def start(self, port: Transport) -> Sequence[Message]:
        """Take a newly opened port and set the device up. Called again while it raises ReplyError."""
        self.port = port
        return ()

    def close(self) -> None:  # noqa: B027 (most devices need nothing)
        """Leave the device safe. Called before the port closes, on every exit, even if `start` failed."""

    def expect_signals(self) -> None:  # noqa: B027 (most devices name their units)
        """Take bare numbers as they are: they may be microvolts or ohms, which the caller will convert."""

    def memory(self) -> Mapping[str, str]:
        """Return what the device has said that it may not say again, to be stored with the run."""
        return {}

    def recall(self, memory: Mapping[str, str]) -> None:  # noqa: B027 (most devices say all, every time)
        """Take the stored `memory` and `settings` of a run that is being continued."""

    def _parse_setting(self, key: str, text: str) -> Any:
        if key not in self.SETTINGS:
            remedy = f"choose from {', '.join(self.SETTINGS)}" if self.SETTINGS else "it takes none"
            raise SettingError(f"The {self.title} driver has no setting {key!r}: {remedy}.")
        setting = self.SETTINGS[key]
        if setting.choices:
            spelled = {choice.casefold(): choice for choice in setting.choices}
            if text.casefold() not in spelled:
                raise SettingError(f"{key}={text} is not known: choose from {', '.join(setting.choices)}.")
            text = spelled[text.casefold()]
        try:
            return setting.parse(text)
        except SettingError:
            raise
        except ValueError:
            raise SettingError(f"{key}={text} cannot be used. {setting.help}") from None


class StreamedDriver(Driver):
    """A device that talks unasked."""

    @abstractmethod
    def feed(self, data: bytes, now: float) -> Sequence[Message]:
        """Decode bytes that arrived at `now`, in pieces of any size; an empty one means quiet."""

    def finish(self) -> Sequence[Message]:
        """Return whatever was held back, now that the connection has ended."""
        return ()

    def is_noise(self, data: bytes) -> bool:
        """Return whether bytes that gave no sample look like the work of a wrong baud rate."""
        return True


class PolledDriver(Driver):
    """A device that answers requests."""

    interval = 1.0  # seconds between polls, unless the user gives another
    shortest_interval = 0.0
    reply_timeout = 1.0

    @abstractmethod
    def poll(self) -> Sequence[Message]:
        """Ask for one sample. Raise ReplyError if the answer is missing or damaged."""

    def ask(self, request: bytes, size: int) -> bytes:
        """Send a request, and return its reply of exactly `size` bytes."""
        self.send(request)
        return self._receive(lambda reply: size - len(reply))

    def ask_line(self, request: bytes) -> str:
        """Send a request, and return the first line of its reply."""
        self.send(request)
        return self.receive_line()

    def send(self, request: bytes) -> None:
        """Send a request, first dropping any late reply to an earlier one."""
        self.port.reset_input_buffer()
        self.port.write(request)

    def receive_line(self) -> str:
        """Return the next whole line, stripped."""
        return self._receive(lambda reply: 0 if reply.endswith(b"\n") else 1).decode("latin-1").strip()

    def _receive(self, missing: Callable[[bytes], int]) -> bytes:
        reply = b""
        deadline = time.monotonic() + self.reply_timeout
        while size := missing(reply):
            if time.monotonic() > deadline:
                raise ReplyError("the reply was cut short" if reply else "no reply", reply)
            reply += self.port.read(size)
        return reply
