"""Tables in JSON or HTML, as tab-separated text for the same reader as any other."""

import json
import re
from collections.abc import Iterable, Iterator
from html import unescape
from itertools import zip_longest
from typing import Any

from daq.files import limits
from daq.files.findings import Findings
from daq.files.workbook import tabbed
from fitting.notices import InputError

_JSON = re.compile(rb'\s*(?:\[\s*)?\{\s*"')
_TAG = re.compile(r"<(/?)(?:\w{1,9}:)?(\w*+)([^<>]*+)>")
_SPAN = re.compile(r'(colspan|MergeAcross|Index)="?(\d{1,3})', re.IGNORECASE)


def markup_text(data: bytes, findings: Findings) -> bytes:
    """Return the table in a JSON or HTML document; nothing if this is neither."""
    if _JSON.match(data, 0, 1000):
        kind, find = "JSON", _json_rows
    elif data[:100].lstrip().startswith(b"<") and re.search(rb"(?i)<(ss:)?table\b", data):
        # Many programs save a web page, or Excel's XML of 2003, under the name .xls.
        kind, find = "HTML or XML", _html_rows
    else:
        return b""
    limits.check(len(data), limits.MARKUP_BYTES, f"bytes of {kind}", "export it as CSV")
    if len(rows := find(data.decode(errors="replace"))) < 2:
        return b""
    findings.note(f"The table was taken from {kind}.")
    return tabbed(rows)


def _json_rows(text: str) -> list[list[Any]]:
    try:
        document = json.loads(text)
        records = [dict(_leaves(record)) for record in _records(document)]
    except ValueError:
        return []  # one object to a line is a device's log
    except RecursionError:
        raise InputError("The JSON is nested more than 500 deep: export it as CSV.") from None
    names = list(dict.fromkeys(name for record in records for name in record))
    limits.check_table(len(records), len(names))
    return [names, *([record.get(name, "") for name in names] for record in records)] if records[1:] else []


def _records(document: Any) -> list[dict[str, Any]]:
    """Return the longest table anywhere in a document: a list of objects, or an object of lists."""
    if isinstance(document, list):
        return [item for item in document if isinstance(item, dict)]
    if not isinstance(document, dict):
        return []
    # pandas writes each column as an object keyed by the number of the row.
    lists = {
        name: list(item.values()) if isinstance(item, dict) else item
        for name, item in document.items()
        if isinstance(item, list) or (isinstance(item, dict) and "0" in item)
    }
    flat = {name: items for name, items in lists.items() if items and not isinstance(items[0], dict | list)}
    limits.check_table(max(map(len, flat.values()), default=0), len(flat))
    own = [dict(zip(flat, row, strict=True)) for row in zip_longest(*flat.values(), fillvalue="")]
    return max(own, *map(_records, document.values()), [], key=len)


def _leaves(value: Any, name: str = "") -> Iterator[tuple[str, Any]]:
    if isinstance(value, dict | list):
        items: Iterable[tuple[Any, Any]] = value.items() if isinstance(value, dict) else enumerate(value, 1)
        for key, item in items:
            yield from _leaves(item, f"{name} {key}".strip())
    else:
        yield name, "" if value is None else value


def _html_rows(text: str) -> list[list[Any]]:
    rows: list[list[Any]] = []
    in_cell, position, spanned, size = False, 0, 0, 0
    for tag in _TAG.finditer(text):
        if in_cell:
            rows[-1][-1] += unescape(text[position : tag.start()]) + " " * (tag[2].lower() == "br")
            limits.check_line(len(rows[-1][-1]))
        position, name, opens = tag.end(), tag[2].lower(), not tag[1]
        if name in ("tr", "row", "table"):
            rows += [[]] * opens
            in_cell, spanned = False, 0
        elif name in ("td", "th", "cell") and rows:
            in_cell = opens and not tag[3].endswith("/")
            if opens:
                spans = {key.lower(): int(count) for key, count in _SPAN.findall(tag[3])}
                added = max(spanned + 1, spans.get("index", 0) - len(rows[-1]))
                rows[-1] += [""] * added
                spanned, size = spans.get("mergeacross", spans.get("colspan", 1) - 1), size + added
                limits.check(size, limits.SHEET_CELLS, "cells", "export it as CSV")
    return rows
