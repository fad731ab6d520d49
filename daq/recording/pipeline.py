"""The way from one driver's messages to rows and events, for a live device and for its capture alike."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from daq.recording.devices import Device
from daq.recording.timeline import Entry, Timeline
from drivers.messages import Message
from drivers.screening import Screen

_PAUSE = 1.0  # seconds without a read, where ten would be usual


class Pipeline:
    def __init__(self, device: Device, options: Mapping[str, Any], shared: bool) -> None:
        frozen_after = options["frozen_after"].value if "frozen_after" in options else None
        self.device = device
        self.timeline = Timeline(device.name, "standard input" if device.port == "-" else device.port, shared)
        self.baud: int | None = None
        self.stirred = False  # whether the last `feed` had any effect
        self._screen = Screen(frozen_after, raw="sensors" in options)
        if "sensors" in options:
            device.driver.expect_signals()
        self._last_read = math.inf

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

    def recall(self, metadata: Mapping[str, str]) -> None:
        """Tell the driver what the run that is being continued holds for its device."""
        ending = f" {self.device.name}".rstrip()
        self.device.driver.recall(
            {key.removesuffix(ending): value for key, value in metadata.items() if key.endswith(ending)}
        )

    def _keyed(self, said: Mapping[str, str]) -> dict[str, str]:
        return {f"{key} {self.device.name}".strip(): value for key, value in said.items() if value}

    def feed(self, messages: Sequence[Message], now: float, listening: bool = False) -> list[Entry]:
        """Take a batch of messages. `listening` says that they are from one more read of a stream."""
        if listening and now - self._last_read > _PAUSE + self.device.driver.serial.timeout:
            self.timeline.resume(now)
        self._last_read = now if listening else math.inf
        screened = self._screen.feed(messages, now)
        entries = self.timeline.feed(screened, now)
        self.stirred = bool(messages or screened or entries)
        return entries

    def finish(self, parting_words: Sequence[Message], now: float) -> list[Entry]:
        return self.timeline.feed([*self._screen.finish(), *parting_words], now) + self.timeline.finish(now)


def _spelled(value: object) -> str:
    return "/".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
