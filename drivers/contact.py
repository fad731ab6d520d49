"""The time before a device's first sample: the search for its baud rate, and what to say if none comes."""

import math
from collections.abc import Callable, Iterable, Sequence

from drivers.base import Driver, PolledDriver, StreamedDriver
from drivers.messages import Message, Note, Rejected, quoted
from drivers.text.driver import ArduinoText

_TAIL = 48  # bytes that are judged, and quoted
_BOOT = 2.5  # seconds in which an Arduino restarts
# One burst of noise proves nothing: some boards boot at another speed than their sketch uses.
_SECOND_BURST = 0.5
_LONE_BURST = 3.0
_TIME_TO_REPEAT = 4.0


class Contact:
    """Watches a device that has not yet given a sample. `is_serial` and `why_silent` are its endpoint's."""

    def __init__(
        self,
        port: str,
        driver: Driver,
        bauds: Sequence[int],
        now: float,
        is_serial: bool = True,
        why_silent: Callable[[bool], str] = lambda heard: "",
    ) -> None:
        self._is_serial, self._why_silent = is_serial, why_silent
        self._port, self._driver, self._bauds = port, driver, bauds
        self._changes = 0
        self._opened = now
        self._first_heard = -math.inf
        self.since = now  # restarted by each new baud rate, until all have been tried
        self._heard = b""  # the last bytes, at any baud rate
        self._heard_here = b""
        self._noisy_since: float | None = None
        self._complaint: Rejected | None = None
        self._last_line = ""
        self._warning = ""

    @property
    def baud(self) -> int:
        return self._bauds[self._changes % len(self._bauds)]

    @property
    def searching(self) -> bool:
        return 0 < self._changes < len(self._bauds)

    @property
    def may_yet_answer(self) -> bool:
        """Whether it is too soon to complain. A meter can miss the first request at its own baud rate."""
        if isinstance(self._driver, PolledDriver) and len(self._bauds) > 1:
            return self._changes < 2 * len(self._bauds)
        return self.searching

    @property
    def in_doubt(self) -> bool:
        """Whether input that makes no sense may be due to the search, or to a board that is still booting."""
        return self._noisy_since is not None or self._changes > 0 or isinstance(self._driver, PolledDriver)

    def is_overdue(self, wait: float, now: float) -> bool:
        """A device that began to talk late is given time to repeat itself."""
        return now > max(self.since + wait, self._first_heard + min(wait, _TIME_TO_REPEAT))

    def hear(self, data: bytes, now: float) -> None:
        self._first_heard = self._first_heard if self._heard else now
        self._heard = (self._heard + data)[-_TAIL:]
        self._heard_here = (self._heard_here + data)[-_TAIL:]

    def consider(self, messages: Iterable[Message]) -> None:
        for message in messages:
            if isinstance(message, Rejected):
                self._complaint = message if message.data else self._complaint
            elif isinstance(message, Note):
                self._last_line, self._complaint = message.text, None
                self._warning = message.text if message.kind == "warning" else self._warning

    def try_next_baud(self, data: bytes, now: float) -> bool:
        """Move on if the last read, or unanswered request, shows this baud rate to be wrong."""
        if len(self._bauds) == 1 or not self._is_wrong(data, now):
            return False
        self._changes += 1
        self._heard_here, self._noisy_since = b"", None
        self.since = now if self.searching else self._opened
        return True

    def diagnosis(self) -> str:
        port, driver = self._port, self._driver
        if reason := self._why_silent(bool(self._heard)):
            return reason
        if self._heard and not self._is_serial:
            return self._why_unusable()
        rates = ", ".join(map(str, self._bauds[: self._changes + 1]))
        if not self._heard:
            silent = (
                f"does not answer as a {driver.title}" if isinstance(driver, PolledDriver) else "sent nothing"
            )
            return f"{port} is silent: it {silent}. {driver.hint} For a slow device, raise --wait."
        if not isinstance(driver, ArduinoText):
            reason = self._complaint.reason if self._complaint else "nothing usable"
            return (
                f"{port} sends {quoted(self._heard)}, which is not what a {driver.title} sends "
                f"({reason}; tried at {rates} baud): check --driver and --baud. {driver.hint}"
            )
        if driver.is_noise(self._heard):
            remedy = "give the device's own with --baud"
            if len(self._bauds) < len(driver.serial.bauds):
                remedy += ", or leave that out to search"
            return (
                f"{port} sends only garbage at {rates} baud, such as {quoted(self._heard[-12:])}. "
                f"The baud rate is probably wrong: {remedy}. A meter needs its --driver."
            )
        return self._why_nothing_parsed()

    def _why_unusable(self) -> str:
        """Explain the bytes of a source that has no baud rate or sketch to blame."""
        port, driver, heard = self._port, self._driver, self._heard.lstrip(b"\n")
        if not isinstance(driver, ArduinoText):
            reason = self._complaint.reason if self._complaint else "nothing usable"
            return f"{port} sends {quoted(heard)}, which is not what a {driver.title} sends ({reason}): check --driver."
        if driver.is_noise(heard):
            return f"{port} sends bytes that are not text, such as {quoted(heard[-12:])}: a meter needs its --driver."
        if not heard.strip():
            return f"{port} sent only empty lines: check the program that feeds it."
        if not (self._last_line or any(ending in heard for ending in b"\r\n")):
            return f"{port} sent {quoted(heard)} with no line ending, so it may be cut short: end every line."
        return self._why_nothing_parsed()

    def _why_nothing_parsed(self) -> str:
        if self._warning:
            return f"{self._port} gives no readings, and reports {self._warning!r}: check the sensor and its wiring."
        if self._complaint:
            example = f"{quoted(self._complaint.data)} ({self._complaint.reason})"
        elif self._last_line:
            example = quoted(self._last_line.encode())
        elif not any(ending in self._heard for ending in b"\r\n"):
            return (
                f"{self._port} sends text with no line ending, such as {quoted(self._heard)}: "
                "end each sample with Serial.println."
            )
        else:
            return (
                f"{self._port} sent {quoted(self._heard)}, and then no whole reading: "
                "for a slow device, raise --wait."
            )
        return (
            f"{self._port} sends lines that do not parse as readings, such as {example}: print numbers or "
            "label:value pairs, or describe the line with --pattern. --raw shows all that arrives."
        )

    def _is_wrong(self, data: bytes, now: float) -> bool:
        if not isinstance(self._driver, StreamedDriver):
            return self._changes > 0 or now - self.since > _BOOT
        if not (self._heard_here and self._driver.is_noise(self._heard_here)):
            self._noisy_since = None
            return False
        if self._noisy_since is None:
            self._noisy_since = now
        return now - self._noisy_since > (_SECOND_BURST if data else _LONE_BURST)
