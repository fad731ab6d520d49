"""What a connection needs of a source of readings: an endpoint that opens links, one after another."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import ClassVar, Protocol

from drivers.base import Driver, Transport
from drivers.errors import DeviceError

Tap = Callable[[bytes], None]


class LinkEndedError(DeviceError):
    """The input is over, and no more can ever come."""


class Link(Transport, Protocol):
    """An open line to a device. It raises PortLostError when broken, and shows its tap all that is read."""

    name: str

    @property
    def has_baud(self) -> bool: ...

    def read_available(self) -> bytes:
        """Wait briefly for one byte, then take all that has come."""

    def set_baud(self, baud: int) -> None: ...

    def restart_board(self) -> None: ...

    def close(self) -> None: ...


class Endpoint(ABC):
    """Where a device is. Making one touches nothing: it is `open` that needs libraries, files and hosts."""

    SETTINGS: ClassVar[tuple[str, ...]] = ()  # keys of `--set` that are its own, and not its driver's
    default_driver: ClassVar[str | None] = None
    is_serial: ClassVar[bool] = False  # whether advice about baud rates and sketches applies
    wait: ClassVar[float] = 8.0  # seconds for the first sample, unless the user gives another
    retry: ClassVar[float] = 0.2  # seconds between attempts to open it again
    loss: ClassVar[str] = "was disconnected"
    remedy: ClassVar[str] = "check the cable"  # for a loss before the first sample

    def __init__(self, name: str) -> None:
        self.name = name  # for messages, so never with a password
        self.settings: dict[str, str] = {}

    @abstractmethod
    def open(self, driver: Driver, baud: int, tap: Tap) -> Link:
        """Return the first link, or raise a DeviceError that says why there is none."""

    def reopen(self, driver: Driver, baud: int, tap: Tap) -> Link | None:
        """Return a link in place of one that was lost. None, or a DeviceError, means not yet."""
        return self.open(driver, baud, tap)

    def close(self) -> None:  # noqa: B027 (most hold nothing between links)
        """Let go of whatever outlives a link."""

    def objection(self, kind: type[Driver]) -> str:
        """Return why this kind of driver cannot be used here, if it cannot."""
        return ""

    def warnings(self) -> list[str]:
        """Return what the user should know, now that it is open."""
        return []

    def why_silent(self, heard: bool) -> str:
        """Return why no sample has come, if that is known better here than from the bytes."""
        return ""
