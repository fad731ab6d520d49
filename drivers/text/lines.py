"""Bytes in pieces of any size, cut into whole lines of text."""

import re
from contextlib import suppress

from drivers.messages import Rejected

LONGEST_LINE = 64 * 1024

_TERMINATOR = re.compile(rb"[\r\n]")
_NOT_PLAIN = re.compile(rb"[^\t\r\n\x20-\x7e]")
_NOT_TEXT = re.compile(r"[\x00-\x08\x0a-\x1f\x7f-\x9f]")
_COLOURS = re.compile(rb"\x1b\[[0-9;?]*[a-zA-Z]")
# What a board prints at another baud rate as it starts, with the first reading straight after it.
_BOOT_NOISE = re.compile(rb"(?:[ -~]{0,3}+[^\t -~]){4,}+(?<![\xb0\xba])(?=[ -~]{3})")
_FRAME = re.compile(r"\s*(?:/\*([^*]+)\*/|<([^<>]*\d[^<>]*)>)")
_LONGEST_FRAME = 512
TOO_LONG = "longer than 64 KiB"


class LineSplitter:
    """Ends lines at CR or LF, and never gives out one that has not ended.

    A device that sends neither may close each frame with marks: `*/`, `>`, or those that end the `pattern`.
    """

    def __init__(self, pattern: re.Pattern[str] | None = None) -> None:
        self._pattern = pattern
        self._ends_lines = False
        self._unfinished = b""
        self._skipping = False  # the rest of a line that was too long

    def feed(self, data: bytes) -> list[str | Rejected]:
        if self._skipping:
            if not (end := _TERMINATOR.search(data)):
                return []
            data, self._skipping = data[end.start() :], False
        may_be_framed = not self._ends_lines and len(data) > 0 and len(self._unfinished) < _LONGEST_FRAME
        data = self._unfinished + data
        cut = max(data.rfind(b"\n"), data.rfind(b"\r")) + 1
        whole, self._unfinished = data[:cut], data[cut:]
        lines: list[str | Rejected]
        if cut <= LONGEST_LINE and not _NOT_PLAIN.search(whole):
            lines = list(filter(None, whole.decode("ascii").splitlines()))
        else:
            lines = list(filter(None, map(self._decode, whole.splitlines())))
        self._ends_lines |= bool(lines)
        if may_be_framed and not lines and self._unfinished.isascii():
            frames, rest = split_frames(self._unfinished.decode(), self._pattern)
            lines, self._unfinished = list(frames), rest.encode()
        if len(self._unfinished) > LONGEST_LINE:
            lines.append(self._decode(self._unfinished))
            self._unfinished, self._skipping = b"", True
        return lines

    def finish(self) -> list[Rejected]:
        """Give up the half line in hand: `23` of `23.50` is a number too."""
        rest, self._unfinished, self._skipping = self._unfinished.strip(b"\0 "), b"", False
        return [Rejected(rest, "no line ending")] if rest else []

    def _decode(self, line: bytes) -> str | Rejected:
        if len(line) > LONGEST_LINE:
            return Rejected(line[:80], TOO_LONG)
        # Some sketches send a C string's closing NUL, or a degree sign from Latin-1, DOS or a display.
        data = _COLOURS.sub(b"", line.strip(b"\0"))
        attempts = [data, re.sub(rb"\xb0|[\xba\xdf\xf8](?= ?[CF])", "°".encode(), data)]
        # Noise may have taken a bare number's first digits with it, so only a label or a pattern is trusted.
        if (noise := _BOOT_NOISE.match(line)) and (
            self._pattern or not re.match(rb"[-.\d]", line[noise.end() :])
        ):
            attempts.append(line[noise.end() :])
        for attempt in attempts:
            with suppress(UnicodeDecodeError):
                if not _NOT_TEXT.search(text := attempt.decode("utf-8-sig")):
                    return text
        return Rejected(line, "not text")


def split_frames(text: str, pattern: re.Pattern[str] | None) -> tuple[list[str], str]:
    """Return the closed frames in some text that has no line ending, and what follows them.

    >>> split_frames("/*1,2*//*3,4*//*5", None)
    (['/*1,2*/', '/*3,4*/'], '/*5')
    """
    frames, position = [], 0
    while (
        match := pattern.search(text, position, position + _LONGEST_FRAME)
        if pattern
        else _FRAME.match(text, position)
    ):
        closing = text[max(match.end(group) for group in range(1, len(match.groups()) + 1)) : match.end()]
        if match.end() == position or not re.fullmatch(r"\D*[^\w\s.,-]\D*", closing):
            break
        frames.append(match[0].strip())
        position = match.end()
    return frames, text[position:]


def is_noise(data: bytes) -> bool:
    """Return whether too much of the data is unprintable for it to be text with the odd stray byte."""
    text = data.decode(errors="replace")
    return sum(not (c.isprintable() or c in "\t\r\n") or c == "\ufffd" for c in text) > len(text) / 4
