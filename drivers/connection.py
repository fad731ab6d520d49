"""A driver kept in touch with its device: opened, found, read, and found again after it is unplugged."""

import math
import threading
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import suppress

from drivers.base import Driver, PolledDriver, StreamedDriver
from drivers.clock import host_time
from drivers.contact import Contact
from drivers.errors import DeviceError, ReplyError
from drivers.messages import Message, Note, Rejected, Sample
from drivers.ports.holders import holders, is_pseudo_terminal, is_someones_terminal
from drivers.ports.listing import Whereabouts, is_url
from drivers.ports.port import Port, PortLostError
from drivers.ports.refusals import PortBusyError

# Kinds of note that a connection adds to its driver's.
WAITING, LOST, FOUND = "waiting", "lost", "found"

_BUSY_PATIENCE = 2.0  # seconds; ModemManager lets go of a new port after probing it
_RETRY = 0.2
_EARLY_WARNING = 4.0
_MISSES_BEFORE_SET_UP = 3

Batch = Sequence[Message]
# Is told each step of a conversation, its moment on the host's clock, and its bytes, so as to replay it.
Journal = Callable[[str, float, bytes], None]
START, POLL, DATA, HANG_UP = "start", "poll", "data", "hang-up"


class StoppedEarlyError(DeviceError):
    """The connection was told to stop before its first sample."""


class Connection:
    """Yields a device's messages until `stop` is set. Once it has had a sample, it never gives up."""

    def __init__(
        self,
        port: str,
        driver: Driver,
        stop: threading.Event,
        *,
        baud: int | None = None,
        interval: float | None = None,
        wait: float = 8.0,
        journal: Journal = lambda step, moment, data: None,
    ) -> None:
        self.port, self.driver = port, driver
        self._bauds = (baud,) if baud else driver.serial.bauds
        self.baud: int | None = None  # known from the first sample on, if the port has one
        self._stop, self._interval, self._wait, self._journal = stop, interval, wait, journal
        self._contact: Contact | None = None
        self._warned = False
        self._parting: list[Message] = []

    def batches(self) -> Generator[Batch, None, None]:
        """Yield what has come, several times a second even if that is nothing."""
        port: Port | None = self._open_first()
        assert port
        whereabouts = Whereabouts(self.port)
        self._bauds = self._bauds if port.has_baud else self._bauds[:1]
        self._contact = Contact(self.port, self.driver, self._bauds, host_time())
        first_words = self._warn_of_sharing()
        while port:
            try:
                yield first_words
                yield from self._converse(port)
                break
            except PortLostError:
                pass
            finally:
                self._hang_up(port)
            yield [*self._held_back(), Note(f"{port.name} was disconnected", LOST), *self.parting_words()]
            port = yield from self._reopen(whereabouts)
            first_words = [Note(f"connected again on {port.name}", FOUND)] if port else []
        # A line cut off by stopping is no fault of the device.
        yield [message for message in self._held_back() if not isinstance(message, Rejected)]
        if self._contact:
            raise StoppedEarlyError(f"Stopped before the first reading. {self._contact.diagnosis()}")

    def parting_words(self) -> list[Message]:
        """Return, once, the driver's warning that it could not leave its device safe."""
        words, self._parting = self._parting, []
        return words

    def _hang_up(self, port: Port) -> None:
        self._journal(HANG_UP, host_time(), b"")
        try:
            self.driver.close()
        except PortLostError:
            pass
        except DeviceError as error:
            self._parting = [Note(str(error), "warning")]
        finally:
            port.close()  # at once: while it is held, the device comes back under another name

    def _open(self, name: str) -> Port:
        baud = self._contact.baud if self._contact else self.baud or self._bauds[0]
        return Port(name, self.driver.serial, baud, self._hear)

    def _open_first(self) -> Port:
        deadline = host_time() + _BUSY_PATIENCE
        while True:
            try:
                return self._open(self.port)
            except PortBusyError:
                if host_time() > deadline or self._stop.wait(_RETRY):
                    raise

    def _reopen(self, whereabouts: Whereabouts) -> Generator[Batch, None, Port | None]:
        while not self._stop.wait(_RETRY):
            if self._contact and host_time() - self._contact.since > self._wait:
                raise DeviceError(f"{self.port} was disconnected before its first reading: check the cable.")
            with suppress(DeviceError, OSError):
                if (name := whereabouts.find()) and not is_someones_terminal(name):
                    return self._open(name)
            yield ()
        return None

    def _warn_of_sharing(self) -> list[Message]:
        # A pseudo-terminal is often held open by the program that feeds it.
        if is_url(self.port) or is_pseudo_terminal(self.port) or not (others := holders(self.port)):
            return []
        text = f"{self.port} is also open in {' and '.join(others)}, which may take its data: close that."
        return [Note(text, "warning")]

    def _hear(self, data: bytes) -> None:
        if self._contact:
            self._contact.hear(data, host_time())
        self._journal(DATA, host_time(), data)

    def _converse(self, port: Port) -> Iterator[Batch]:
        driver = self.driver
        if isinstance(driver, PolledDriver):
            return self._poll(port, driver)
        assert isinstance(driver, StreamedDriver)
        return self._listen(port, driver)

    def _listen(self, port: Port, driver: StreamedDriver) -> Iterator[Batch]:
        yield from self._set_up(port)
        while not self._stop.is_set():
            data = port.read_available()
            now = host_time()
            yield self._watched(port, driver.feed(data, now))
            if self._contact and self._contact.try_next_baud(data, now):
                port.set_baud(self._contact.baud)
                port.restart_board()
                yield from self._set_up(port)

    def _poll(self, port: Port, driver: PolledDriver) -> Iterator[Batch]:
        interval = self._interval or driver.interval
        due, misses = -math.inf, _MISSES_BEFORE_SET_UP
        while not self._stop.is_set():
            if (pause := due - host_time()) > 0:
                self._stop.wait(min(pause, _RETRY))
                yield ()
                continue
            # A meter that was switched off and on has forgotten its set-up.
            if self._contact or misses >= _MISSES_BEFORE_SET_UP:
                yield from self._set_up(port)
                if self._stop.is_set():
                    return
            asked = host_time()
            self._journal(POLL, asked, b"")
            try:
                messages, misses = driver.poll(), 0
            except ReplyError as error:
                misses += 1
                yield self._unanswered(port, error)
            else:
                for sample in (message for message in messages if isinstance(message, Sample)):
                    sample.arrived = host_time()
                yield self._watched(port, messages)
            # Keep to the beat, but never hurry to make up for polls that were missed.
            on_time = asked - due < interval / 2
            due = (due if on_time else asked) + (min(interval, 1.0) if self._contact else interval)
            due = max(due, asked + driver.shortest_interval)

    def _set_up(self, port: Port) -> Iterator[Batch]:
        """Repeat the handshake until it is answered: opening the port restarts an Arduino."""
        while True:
            self._journal(START, host_time(), b"")
            try:
                messages = self.driver.start(port)
            except ReplyError as error:
                yield self._unanswered(port, error)
                if self._stop.wait(_RETRY):
                    return
            else:
                yield messages
                return

    def _unanswered(self, port: Port, error: ReplyError) -> Batch:
        messages = self._watched(port, [Rejected(error.received, str(error))])
        if self._contact and self._contact.try_next_baud(error.received, host_time()):
            port.set_baud(self._contact.baud)
        return messages

    def _held_back(self) -> Batch:
        messages = self.driver.finish() if isinstance(self.driver, StreamedDriver) else ()
        if _has_sample(messages):
            self._contact = None
        return messages

    def _watched(self, port: Port, messages: Batch) -> Batch:
        """Pass messages on, and until the first sample, watch for trouble."""
        contact = self._contact
        if not contact:
            return messages
        if _has_sample(messages):
            self.baud, self._contact = contact.baud if port.has_baud else None, None
            return messages
        contact.consider(messages)
        now = host_time()
        if contact.is_overdue(self._wait, now):
            raise DeviceError(contact.diagnosis())
        # What a wrong baud rate or a board still booting makes of the line is not the run's loss.
        kept = [message for message in messages if not (contact.in_doubt and isinstance(message, Rejected))]
        if contact.is_overdue(_EARLY_WARNING, now) and not (self._warned or contact.may_yet_answer):
            self._warned = True
            kept.append(Note(contact.diagnosis(), WAITING))
        return kept


def _has_sample(messages: Batch) -> bool:
    return any(isinstance(message, Sample) for message in messages)
