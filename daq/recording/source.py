"""One device, read in a thread of its own so that neither the disk nor another device delays it."""

import threading
from collections.abc import Callable, Mapping
from contextlib import closing
from typing import Any

from daq.recording.devices import Device
from daq.recording.timeline import Entry, Timeline
from drivers.clock import host_time
from drivers.connection import Connection, Journal
from drivers.screening import Screen


class Source(threading.Thread):
    """Hands its rows and events to `deliver`, and keeps whatever ended it in `error`."""

    def __init__(
        self,
        device: Device,
        options: Mapping[str, Any],
        shared: bool,
        deliver: Callable[[list[Entry]], None],
        journal: Journal,
    ) -> None:
        super().__init__(name=f"thermodaq {device.port}", daemon=True)
        seconds = {key: options[key].value for key in ("interval", "wait") if key in options}
        frozen_after = options["frozen_after"].value if "frozen_after" in options else None
        self.device, self._deliver = device, deliver
        self.stopping = threading.Event()
        self.timeline = Timeline(device.name, device.port, shared)
        self.error: Exception | None = None
        self._screen = Screen(frozen_after, raw="sensors" in options)
        self._connection = Connection(
            device.port, device.driver, self.stopping, baud=device.baud, journal=journal, **seconds
        )

    def metadata(self) -> dict[str, str]:
        driver, baud = self.device.driver, self._connection.baud
        settings = " ".join(
            f"{key}={_spelled(value)}" for key, value in driver.settings.items() if value is not None
        )
        said = {
            "device": driver.title,
            "port": self.device.port,
            "baud": str(baud or ""),
            "settings": settings,
        }
        return {f"{key} {self.device.name}".strip(): value for key, value in said.items() if value}

    def run(self) -> None:
        timeline, screen = self.timeline, self._screen
        try:
            with closing(self._connection.batches()) as batches:
                for messages in batches:
                    now = host_time()
                    if entries := timeline.feed(screen.feed(messages, now), now):
                        self._deliver(entries)
                    if timeline.state == "finished":
                        break
        except Exception as error:
            self.error = error
        finally:
            now = host_time()
            last = screen.finish() + self._connection.parting_words()
            self._deliver(timeline.feed(last, now) + timeline.finish(now))


def _spelled(value: object) -> str:
    return "/".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
