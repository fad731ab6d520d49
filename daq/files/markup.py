"""Tables in JSON, HTML or XML, as tab-separated text for the same reader as any other."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from html import unescape
from itertools import zip_longest
from typing import Any
from xml.etree import ElementTree

from daq.files import limits
from daq.files.findings import Findings
from daq.files.workbook import tabbed
from drivers.text.records import is_too_deep
from fitting.notices import InputError

_JSON = re.compile(rb'\s*(?:\[\s*)?\{\s*"|\s*\[\s*\[')
_DEEPEST = 100  # levels of nesting
_TAG = re.compile(r"<(/?)(?:\w{1,9}:)?(\w*+)([^<>]*+)>")
_SPAN = re.compile(r'(colspan|MergeAcross|Index)="?(\d{1,3})', re.IGNORECASE)


def markup_text(data: bytes, findings: Findings) -> bytes:
    """Return the table in a JSON, HTML or XML document; nothing if this is none of those."""
    if _JSON.match(data, 0, 1000):
        kind, find = "JSON", _json_rows
    elif data[:100].lstrip().startswith(b"<") and re.search(rb"(?i)<(ss:)?table\b", data):
        # Many programs save a web page, or Excel's XML of 2003, under the name .xls.
        kind, find = "HTML or XML", _html_rows
    elif re.match(rb"\s*<(?:\?xml|[a-zA-Z][\w:.-]*[\s>])", data[:200]):
        kind, find = "XML", _xml_rows
    else:
        return b""
    limits.check(len(data), limits.MARKUP_BYTES, f"bytes of {kind}", "export it as CSV")
    if len(rows := find(data.decode(errors="replace"))) < 2:
        return b""
    findings.note(f"The table was taken from {kind}.")
    return tabbed(rows)


def _json_rows(text: str) -> list[list[Any]]:
    if is_too_deep(text[: limits.SAMPLE_BYTES], _DEEPEST):
        raise _too_deep()
    try:
        return _as_rows([dict(_leaves(record)) for record in _records(json.loads(text))])
    except ValueError as error:
        if isinstance(error, InputError):
            raise
        return []  # one object to a line is a device's log
    except RecursionError:
        raise _too_deep() from None


def _xml_rows(text: str) -> list[list[Any]]:
    """Return the longest list of like elements, with their attributes and children as columns."""
    try:
        # An entity of the document's own could unfold to any size.
        root = None if "<!ENTITY" in text else ElementTree.fromstring(re.sub(r"^\s*<\?xml[^>]*>", "", text))
    except ElementTree.ParseError:
        return []
    level, longest = [] if root is None else [root], list[ElementTree.Element]()
    for _ in range(_DEEPEST):
        for parent in (parent for parent in level if len(parent) > len(longest)):
            tag = Counter(child.tag for child in parent).most_common(1)[0][0]
            longest = max(longest, [child for child in parent if child.tag == tag], key=len)
        level = [child for parent in level for child in parent]
    if level:
        raise _too_deep()
    return _as_rows([dict(_xml_leaves(element)) for element in longest])


def _xml_leaves(record: ElementTree.Element) -> Iterator[tuple[str, str]]:
    seen: Counter[str] = Counter()
    for element in record.iter():
        name, attributes = element.tag.rpartition("}")[2], dict(element.attrib)
        if text := (element.text or "").strip():
            name, unit = attributes.pop("name", name), attributes.pop("unit", "")
            seen[name] += 1
            yield f"{name} {seen[name]}" if seen[name] > 1 else name, f"{text} {unit}".strip()
        yield from (
            (key if element is record else f"{name} {key}", value) for key, value in attributes.items()
        )


def _as_rows(records: list[dict[str, Any]]) -> list[list[Any]]:
    names = list(dict.fromkeys(name for record in records for name in record))
    limits.check_table(len(records), len(names))
    rows = [[record.get(name, "") for name in names] for record in records if records[1:]]
    return rows if all(map(str.isdecimal, names)) else [names, *rows]


def _too_deep() -> InputError:
    return InputError(f"The file is nested more than {_DEEPEST} deep, which is the limit: export it as CSV.")


def _records(document: Any) -> list[Any]:
    """Return the longest table anywhere in a document: a list of objects or rows, or an object of lists."""
    if isinstance(document, list):
        return [item for item in document if isinstance(item, dict | list)]
    if not isinstance(document, dict):
        return []
    if isinstance(names := document.get("columns"), list) and isinstance(rows := document.get("data"), list):
        return [dict(zip(map(str, names), row, strict=False)) for row in rows if isinstance(row, list)]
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
