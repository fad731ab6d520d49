"""Bytes in any encoding, turned into UTF-8."""

import codecs
import re

from daq.files import limits
from daq.files.findings import Findings
from drivers.conventions.words import PROBE, TEMPERATURE, TIME
from fitting.notices import InputError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = [
    "cp1252",
    "cp1250",
    "cp1251",
    "cp1253",
    "cp1254",
    "cp850",
    "mac_roman",
    "cp866",
    "koi8_r",
    "gb18030",
    "cp932",
    "cp949",
    "big5",
]
_PACKED = (b"\x1f\x8b", b"BZh9", b"\xfd7zXZ", b"7z\xbc\xaf", b"\x28\xb5\x2f\xfd")
_CONTROLS = bytes([*range(1, 8), *range(14, 26), *range(28, 32)])
_PEEK = 65_536


def to_utf8(data: bytes, findings: Findings) -> bytes:
    """Return text as UTF-8 whose lines end in LF or CR LF."""
    encoding = _wide_encoding(data[:_PEEK])
    if not encoding:
        _refuse_binary(data[:_PEEK])
        data = data.removeprefix(codecs.BOM_UTF8)
        encoding = "utf-8" if data.isascii() else _narrow_encoding(data)
    if encoding != "utf-8":
        findings.note(f"The text was read as {encoding}.")
        data = data.decode(encoding, errors="replace").encode()
    if re.search(rb"\r[^\n]", data[:_PEEK]):
        data = re.sub(rb"\r+\n|\r", b"\n", data)
    # A power cut leaves a file padded with NUL, and DOS ended one with Ctrl-Z.
    return data.rstrip(b"\0\x1a")


def _wide_encoding(head: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if abs(even - odd) > len(head) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return ""


def _refuse_binary(head: bytes) -> None:
    if head.startswith(_PACKED):
        raise InputError("The file is compressed: unpack it first.")
    if head.startswith(b"%PDF") or len(head) - len(head.translate(None, _CONTROLS)) > 8 + len(head) / 25:
        raise InputError("The file is neither text nor a workbook: export it from its program as CSV.")


def _narrow_encoding(data: bytes) -> str:
    lines = [line for line in data[: limits.SAMPLE_BYTES].splitlines() if not line.isascii()]
    sample = b"\n".join(line[:2000] for line in lines[:30])
    text = sample.decode(errors="replace")
    # A few stray bytes, as from a board that resets, do not stop the rest from being UTF-8.
    if 2 * text.count("\ufffd") <= sum(not character.isascii() for character in text):
        return "utf-8"
    # Statistics cannot tell code pages apart by a few letters, but the words of a header can.
    scores = {page: _familiar_words(sample.decode(page, errors="replace")) for page in _CODE_PAGES}
    best = [page for page, score in scores.items() if score == max(scores.values())]
    if len(best) == 1 or not re.search(rb"[\x80-\xff]{3}", sample):
        return best[0]
    from charset_normalizer import from_bytes

    match = from_bytes(sample, cp_isolation=best).best()
    return match.encoding if match else best[0]


def _familiar_words(text: str) -> int:
    words = {word for word in re.findall(r"[^\W\d_]+", text) if not word.isascii()}
    foreign = [word for word in words if re.match(r"[^\x00-\x7f]{2}|.{1,2}[a-z]|[a-z]", word, re.IGNORECASE)]
    known = sum(TIME(word) or TEMPERATURE(word) or PROBE(word) for word in foreign if not _is_garbled(word))
    return known + bool(re.search("[°º] ?[CFС]|℃", text))


def _is_garbled(word: str) -> bool:
    """Tell whether a word mixes Latin letters with another script."""
    return bool(re.search("[a-zA-Z]", word) and re.search("[^\x00-\u024f]", word))
