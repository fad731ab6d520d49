"""The default driver: any sketch that prints temperatures as lines of text."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from drivers.base import SerialSettings, StreamedDriver, Transport
from drivers.messages import Message, Rejected
from drivers.text.first_line import FirstLine
from drivers.text.hints import SETTINGS, Hints
from drivers.text.lines import TOO_LONG, LineSplitter, is_noise
from drivers.text.parser import TextParser


class ArduinoText(StreamedDriver):
    title = "Arduino text"
    hint = "Check that the sketch is uploaded and prints with Serial.println."
    serial = SerialSettings(bauds=(115200, 9600, 57600, 38400, 19200, 4800, 230400, 250000))
    SETTINGS = SETTINGS

    def __init__(self, /, **settings: object) -> None:
        super().__init__(**settings)
        self.hints = Hints(
            **{key: self.settings[key] for name in settings if (key := name.replace("-", "_"))}
        )
        # Kept across connections: a board that is found again may not repeat its header.
        self._parser = TextParser(self.hints)
        self._lines = LineSplitter(self._parser.pattern)
        self._first = FirstLine()
        self._has_spoken = False

    def expect_signals(self) -> None:
        self._parser = TextParser(replace(self.hints, millidegrees=self.hints.millidegrees or "no"))

    def memory(self) -> dict[str, str]:
        return {"header": self._parser.kinds.header, "first probe": self._parser.channels.first_probe}

    def recall(self, memory: Mapping[str, str]) -> None:
        self._parser.channels.first_probe = memory.get("first probe", "")
        if header := memory.get("header"):
            self._parser.kinds.recall(header)
        if scale := re.search(r"(?<!\S)unit=([FK])\b", memory.get("settings", "")):
            self._parser.kinds.recall(f"Unit: {scale[1]}")

    def start(self, port: Transport) -> Sequence[Message]:
        self._lines, self._first = LineSplitter(self._parser.pattern), FirstLine()
        return super().start(port)

    def feed(self, data: bytes, now: float) -> list[Message]:
        lines = self._lines.feed(data)
        if not self._has_spoken:
            self._has_spoken = any(isinstance(line, str) and re.search(r"\d", line) for line in lines)
        if not self._has_spoken:
            for line in (line for line in lines if isinstance(line, Rejected) and line.reason == TOO_LONG):
                self._parser.past_limit(line.data, f"is {TOO_LONG}", "end each sample with Serial.println")
        if self._first.settled:
            return self._parser.feed_all(lines, now) + self._parser.idle(now)
        self._first.heard(data, now)
        damaged: list[Message] = [line for line in lines if not isinstance(line, str)]
        whole = [(line, now) for line in lines if isinstance(line, str)]
        return damaged + self._vet(whole, now) + self._parser.idle(now)

    def finish(self) -> list[Message]:
        vetted = [] if self._first.settled else self._vet([], math.inf)
        return [*vetted, *self._parser.finish(), *self._lines.finish()]

    def is_noise(self, data: bytes) -> bool:
        return is_noise(data)

    def _vet(self, lines: list[tuple[str, float]], now: float) -> list[Message]:
        trusted = self._first.feed(lines, now)
        messages: list[Message] = []
        if self._first.dropped:
            messages.append(Rejected(self._first.dropped.encode(), "began before the port was open"))
        return messages + [message for line in trusted for message in self._parser.feed(*line)]
