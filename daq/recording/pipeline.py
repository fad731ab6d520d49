"""The way from one driver's messages to rows and events, for a live device and for its capture alike."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from daq.recording.devices import Device
from daq.recording.timeline import Entry, Timeline
from drivers.messages import Message, Note, Sample
from drivers.screening import Screen

_PAUSE = 1.0  # seconds without a read, where ten would be usual
_MANY = 50
_FILE_PIPED = (
    "These readings came all at once and have no clock, so their times mean nothing. "
    "For a saved log, use `thermodaq convert` with --interval."
)


class Pipeline:
    def __init__(
        self, device: Device, options: Mapping[str, Any], shared: bool, earlier: Mapping[str, str]
    ) -> None:
        """`earlier` is the metadata of the run that is being continued, if any."""
        frozen_after = options["frozen_after"].value if "frozen_after" in options else None
        self.device = device
        self.timeline = Timeline(device.name, "standard input" if device.port == "-" else device.port, shared)
        self.baud: int | None = None
        self.stirred = False  # whether the last `feed` had any effect
        self._screen = Screen(frozen_after, raw="sensors" in options)
        if "sensors" in options:
            device.driver.expect_signals()
        ending = f" {device.name}".rstrip()
        device.driver.recall(
            {key.removesuffix(ending): value for key, value in earlier.items() if key.endswith(ending)}
        )
        self._first_read = self._last_read = math.inf
        self._untimed = 0  # samples with no clock of their own

    def metadata(self) -> dict[str, str]:
        driver = self.device.driver
        settings = " ".join(
            f"{key}={_spelled(value)}" for key, value in driver.settings.items() if value is not None
        )
        said = {
            "device": driver.title,
            "port": self.device.port,
            "baud": str(self.baud or ""),
            "settings": settings,
        }
        return self._keyed(said) | self.memory()

    def memory(self) -> dict[str, str]:
        return self._keyed(self.device.driver.memory())

    def _keyed(self, said: Mapping[str, str]) -> dict[str, str]:
        return {f"{key} {self.device.name}".strip(): value for key, value in said.items() if value}

    def feed(self, messages: Sequence[Message], now: float, listening: bool = False) -> list[Entry]:
        """Take a batch of messages. `listening` says that they are from one more read of a stream."""
        if listening and now - self._last_read > _PAUSE + self.device.driver.serial.timeout:
            self.timeline.resume(now)
        self._last_read = now if listening else math.inf
        screened = self._screen.feed(messages, now)
        if self._untimed <= _MANY and screened:
            self._first_read = min(self._first_read, now)
            self._untimed += sum(
                isinstance(each, Sample) and each.ticks is None for each in screened[: 2 * _MANY]
            )
        entries = self.timeline.feed(screened, now)
        self.stirred = bool(messages or screened or entries)
        return entries

    def finish(self, parting_words: Sequence[Message], now: float) -> list[Entry]:
        last = [*self._screen.finish(), *parting_words]
        if self.device.port == "-" and self._untimed > _MANY and now - self._first_read < 1.0:
            last.append(Note(_FILE_PIPED, "warning"))
        return self.timeline.feed(last, now) + self.timeline.finish(now)


def _spelled(value: object) -> str:
    return "/".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
