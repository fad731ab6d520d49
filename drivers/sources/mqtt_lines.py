"""An MQTT message as one line for the text driver."""

import json
import re

from drivers.text.lines import LONGEST_LINE

_BINARY = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")
_LONGEST_COMMENT = 500


def message_line(topic: str, payload: bytes, retained: bool) -> bytes:
    r"""Return a line of JSON, or a comment for a message that must not become a reading.

    >>> message_line("lab/oven", b"81.5", retained=False)
    b'{"topic": "lab/oven", "payload": "81.5"}\n'
    >>> message_line("lab/oven", b"81.5", retained=True)
    b'# retained: lab/oven 81.5\n'
    """
    too_long = f"dropped: {topic} sent a message too long for a line of 64 KiB"
    if len(payload) > LONGEST_LINE:
        return _comment(too_long)
    if (text := _text(payload)) is None:
        return _comment(f"dropped: {topic} sent a message that is not text")
    if retained:
        return _comment(f"retained: {topic} {text}")
    line = json.dumps({"topic": topic, "payload": text}).encode() + b"\n"
    return line if len(line) <= LONGEST_LINE else _comment(too_long)


def _text(payload: bytes) -> str | None:
    # Some sketches send a C string's closing NUL, or a Latin-1 degree sign.
    data = payload.rstrip(b"\0") if payload.count(0) == 1 else payload
    for attempt in (data, data.replace(b"\xb0", "°".encode())):
        try:
            text = attempt.decode("utf-8-sig")
        except UnicodeDecodeError:
            continue
        return None if _BINARY.search(text) else text
    return None


def _comment(text: str) -> bytes:
    """A line break left in would start a line that is no comment."""
    plain = "".join(character if character.isprintable() else " " for character in text[:_LONGEST_COMMENT])
    return f"# {plain.strip()}\n".encode()
