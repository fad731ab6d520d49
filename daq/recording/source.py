"""One device, read in a thread of its own so that neither the disk nor another device delays it."""

import threading
from collections.abc import Callable, Mapping
from contextlib import closing
from typing import Any

from daq.recording.capture.scribe import Scribe
from daq.recording.timeline import Entry
from drivers.connection import Connection


class Source(threading.Thread):
    """Hands its rows and events to `deliver` and its bytes to `tap`, and keeps whatever ended it in `error`."""

    def __init__(
        self,
        scribe: Scribe,
        options: Mapping[str, Any],
        deliver: Callable[[list[Entry]], None],
        tap: Callable[[bytes], None],
    ) -> None:
        device = scribe.pipeline.device
        super().__init__(name=f"thermodaq {device.port}", daemon=True)
        seconds = {key: options[key].value for key in ("interval", "wait") if key in options}
        self._scribe, self._deliver, self._tap = scribe, deliver, tap
        self.stopping = threading.Event()
        self.timeline = scribe.pipeline.timeline
        self.error: Exception | None = None
        self._connection = Connection(
            device.port, device.driver, self.stopping, baud=device.baud, journal=self._journal, **seconds
        )

    def run(self) -> None:
        try:
            with closing(self._connection.batches()) as batches:
                for messages in batches:
                    if entries := self._scribe.take(messages, self._connection.baud):
                        self._deliver(entries)
                    if self.timeline.state == "finished":
                        break
        except Exception as error:
            self.error = error
        finally:
            self._deliver(self._scribe.close(self._connection.parting_words()))

    def _journal(self, step: str, moment: float, data: bytes) -> None:
        self._scribe.journal(step, moment, data)
        if data:
            self._tap(data)
