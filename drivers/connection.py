"""A driver kept in touch with its device: opened, found, read, and found again after it is unplugged."""

import math
import threading
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing, suppress

from drivers.base import Driver, PolledDriver, StreamedDriver
from drivers.clock import host_time
from drivers.contact import Contact
from drivers.errors import DeviceError, ReplyError
from drivers.messages import Message, Note, Rejected, Sample
from drivers.ports.link import Link, LinkEndedError
from drivers.ports.port import PortLostError
from drivers.ports.refusals import PortBusyError
from drivers.sources.address import Address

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
    """Yields a device's messages until `stop` is set or its input ends. After one sample it never gives up."""

    def __init__(
        self,
        port: str,
        driver: Driver,
        stop: threading.Event,
        *,
        baud: int | None = None,
        interval: float | None = None,
        wait: float | None = None,
        journal: Journal = lambda step, moment, data: None,
    ) -> None:
        self.port = port if isinstance(port, Address) else Address(port)
        self.driver, self._endpoint = driver, self.port.endpoint
        self._bauds = (baud,) if baud else driver.serial.bauds
        self.baud: int | None = None  # known from the first sample on, if the port has one
        self._stop, self._interval, self._journal = stop, interval, journal
        self._wait = self._endpoint.wait if wait is None else wait
        self._contact: Contact | None = None
        self._warned = False
        self._parting: list[Message] = []

    def batches(self) -> Generator[Batch, None, None]:
        """Yield what has come, several times a second even if that is nothing."""
        with closing(self._endpoint):
            ended = yield from self._stay_in_touch()
        # A line cut off by stopping is no fault of the device.
        last = [message for message in self._held_back() if ended or not isinstance(message, Rejected)]
        yield last
        if self._contact and ended:
            self._contact.consider(last)
            raise DeviceError(self._contact.diagnosis())
        if self._contact:
            raise StoppedEarlyError(f"Stopped before the first reading. {self._contact.diagnosis()}")
        if ended:
            yield [Note(f"{self._endpoint.name} ended", "end")]

    def parting_words(self) -> list[Message]:
        """Return, once, the driver's warning that it could not leave its device safe."""
        words, self._parting = self._parting, []
        return words

    def _stay_in_touch(self) -> Generator[Batch, None, bool]:
        """Go from link to link until told to stop. Return True if the input ends first."""
        endpoint = self._endpoint
        link: Link | None = self._open_first()
        assert link
        self._bauds = self._bauds if link.has_baud else self._bauds[:1]
        self._contact = Contact(
            endpoint.name, self.driver, self._bauds, host_time(), endpoint.is_serial, endpoint.why_silent
        )
        first_words = [Note(text, "warning") for text in endpoint.warnings()]
        while link:
            try:
                yield first_words
                yield from self._converse(link)
                break
            except LinkEndedError:
                return True
            except PortLostError:
                pass
            finally:
                self._hang_up(link)
            yield [*self._held_back(), Note(f"{link.name} {endpoint.loss}", LOST), *self.parting_words()]
            link = yield from self._reopen()
            first_words = [Note(f"connected again on {link.name}", FOUND)] if link else []
        return False

    def _hang_up(self, link: Link) -> None:
        self._journal(HANG_UP, host_time(), b"")
        try:
            self.driver.close()
        except PortLostError:
            pass
        except DeviceError as error:
            self._parting = [Note(str(error), "warning")]
        finally:
            link.close()  # at once: while it is held, the device comes back under another name

    def _open_first(self) -> Link:
        deadline = host_time() + _BUSY_PATIENCE
        while True:
            try:
                return self._endpoint.open(self.driver, self._bauds[0], self._hear)
            except PortBusyError:
                if host_time() > deadline or self._stop.wait(_RETRY):
                    raise

    def _reopen(self) -> Generator[Batch, None, Link | None]:
        endpoint = self._endpoint
        baud = self._contact.baud if self._contact else self.baud or self._bauds[0]
        while not self._stop.wait(endpoint.retry):
            if self._contact and host_time() - self._contact.since > self._wait:
                raise DeviceError(
                    f"{endpoint.name} {endpoint.loss} before its first reading: {endpoint.remedy}."
                )
            with suppress(DeviceError, OSError):
                if link := endpoint.reopen(self.driver, baud, self._hear):
                    return link
            yield ()
        return None

    def _hear(self, data: bytes) -> None:
        if self._contact:
            self._contact.hear(data, host_time())
        self._journal(DATA, host_time(), data)

    def _converse(self, link: Link) -> Iterator[Batch]:
        driver = self.driver
        if isinstance(driver, PolledDriver):
            return self._poll(link, driver)
        assert isinstance(driver, StreamedDriver)
        return self._listen(link, driver)

    def _listen(self, link: Link, driver: StreamedDriver) -> Iterator[Batch]:
        yield from self._set_up(link)
        while not self._stop.is_set():
            data = link.read_available()
            now = host_time()
            yield self._watched(link, driver.feed(data, now))
            if self._contact and self._contact.try_next_baud(data, now):
                link.set_baud(self._contact.baud)
                link.restart_board()
                yield from self._set_up(link)

    def _poll(self, link: Link, driver: PolledDriver) -> Iterator[Batch]:
        interval = self._interval or driver.interval
        due, misses = -math.inf, _MISSES_BEFORE_SET_UP
        while not self._stop.is_set():
            if (pause := due - host_time()) > 0:
                self._stop.wait(min(pause, _RETRY))
                yield ()
                continue
            # A meter that was switched off and on has forgotten its set-up.
            if self._contact or misses >= _MISSES_BEFORE_SET_UP:
                yield from self._set_up(link)
                if self._stop.is_set():
                    return
            asked = host_time()
            self._journal(POLL, asked, b"")
            try:
                messages, misses = driver.poll(), 0
            except ReplyError as error:
                misses += 1
                yield self._unanswered(link, error)
            else:
                for sample in (message for message in messages if isinstance(message, Sample)):
                    sample.arrived = host_time()
                yield self._watched(link, messages)
            # Keep to the beat, but never hurry to make up for polls that were missed.
            on_time = asked - due < interval / 2
            due = (due if on_time else asked) + (min(interval, 1.0) if self._contact else interval)
            due = max(due, asked + driver.shortest_interval)

    def _set_up(self, link: Link) -> Iterator[Batch]:
        """Repeat the handshake until it is answered: opening the port restarts an Arduino."""
        while True:
            self._journal(START, host_time(), b"")
            try:
                messages = self.driver.start(link)
            except ReplyError as error:
                yield self._unanswered(link, error)
                if self._stop.wait(_RETRY):
                    return
            else:
                yield messages
                return

    def _unanswered(self, link: Link, error: ReplyError) -> Batch:
        messages = self._watched(link, [Rejected(error.received, str(error))])
        if self._contact and self._contact.try_next_baud(error.received, host_time()):
            link.set_baud(self._contact.baud)
        return messages

    def _held_back(self) -> Batch:
        messages = self.driver.finish() if isinstance(self.driver, StreamedDriver) else ()
        if _has_sample(messages):
            self._contact = None
        return messages

    def _watched(self, link: Link, messages: Batch) -> Batch:
        """Pass messages on, and until the first sample, watch for trouble."""
        contact = self._contact
        if not contact:
            return messages
        if _has_sample(messages):
            self.baud, self._contact = contact.baud if link.has_baud else None, None
            return messages
        contact.consider(messages)
        now = host_time()
        if contact.is_overdue(self._wait, now):
            raise DeviceError(contact.diagnosis())
        # What a wrong baud rate or a board still booting makes of the line is not the run's loss.
        kept = [message for message in messages if not (contact.in_doubt and isinstance(message, Rejected))]
        if contact.is_overdue(_EARLY_WARNING, now) and not (self._warned or contact.may_yet_answer):
            self._warned = True
            patience = f" Waiting for up to {self._wait / 60:.3g} min." if self._wait >= 60 else ""
            kept.append(Note(contact.diagnosis() + patience, WAITING))
        return kept


def _has_sample(messages: Batch) -> bool:
    return any(isinstance(message, Sample) for message in messages)
