"""JSON and MQTT messages, split into fields."""

import json
import re
from collections.abc import Iterator
from typing import Any

from drivers.conventions.labels import names_time, parse_heading
from drivers.conventions.roles import names_other, names_probe
from drivers.conventions.units import known_unit
from drivers.conventions.words import TEMPERATURE, UNIT, VALUE, Words
from drivers.text.fields import NO_UNIT, SCALE, STAMPED, Field, Fields, value_field
from drivers.text.identity import is_address_label, is_probe_label

DEEPEST = 32  # levels of nesting

# What Serial.print makes of a float that is no number, in JSON put together by hand.
_NOT_JSON = re.compile(r"(?<=[:,\[])\s*-?(?:nan|inf|ovf|None)(?=\s*[,\]}])")
_DECODER = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=lambda _: "nan")
_STRING = re.compile(r'"(?:[^"\\]|\\.)*+"?')
_MOMENT = re.compile(r".*\d[:h]\d\d.*|\d+[-/.]\d+[-/.]\d+")
_WHEN = Words("created* updated* changed seen received* at when")
_QUANTITY = Words("type quantity measurement field key param* metric variable name")


def is_too_deep(text: str, deepest: int = DEEPEST) -> bool:
    if text.count("{") + text.count("[") <= deepest:
        return False
    depth = 0
    for mark in re.findall(r"[][{}]", _STRING.sub("", text)):
        depth += 1 if mark in "[{" else -1
        if depth > deepest:
            return True
    return False


def decoded(text: str) -> Any:
    """Return the JSON, or Python's own print of a dictionary, with numbers left as text. None if it is neither."""
    if is_too_deep(text):
        return None
    if '"' not in text:
        text = re.sub(r"\b(True|False)\b", "true", text.replace("'", '"'))
    try:
        return _DECODER.decode(_NOT_JSON.sub("null", text))
    except ValueError:
        return None


def record_fields(record: Any) -> Fields:
    """Return the fields of a JSON object, or of a list of them.

    >>> [field[:2] for field in record_fields({"probes": [{"id": "mug", "temp": "80.5"}]})]
    [('probes temp mug', '80.5')]
    """
    fields = list(_leaves(record, ""))
    words = [field.word for field in fields if _QUANTITY(field.label) and _names_quantity(field.word)]
    if words:  # as in {"type": "humidity", "value": 40}
        fields = [f._replace(label=words[0]) if VALUE(f.label) else f for f in fields if f.word != words[0]]
    return tuple(fields) if any(field.value for field in fields) else ()


def topic_fields(topic: str, payload: Fields) -> Fields:
    """Name a message's readings after its topic."""
    topic = re.sub(r"(?<=.)/(?:state|value|SENSOR)$", "", topic)
    if len(payload) > 1 or payload[0].label:
        return tuple(
            field._replace(owner=f"{topic} ") if field.value is not None else field for field in payload
        )
    path, slash, last = topic.rpartition("/")
    if TEMPERATURE(last) or parse_heading(last).unit or names_other(last):
        return (payload[0]._replace(label=last, owner=path + slash),)
    # The whole topic says what is measured, as in `humidity/kitchen`.
    quantity = next((part for part in topic.split("/") if names_other(part) or TEMPERATURE(part)), "")
    unit = payload[0].unit or parse_heading(quantity).unit or NO_UNIT * names_other(quantity)
    return (payload[0]._replace(label=last, owner=path + slash, unit=unit),)


def _names_quantity(word: str) -> bool:
    return word.isalpha() and (word.casefold() in ("temp", "temperature") or names_other(word))


def _leaves(value: Any, label: str, probe: str = "") -> Iterator[Field]:
    if isinstance(value, dict):
        yield from _members(value, label, probe)
    elif isinstance(value, list):
        for number, item in enumerate(value, start=1):
            if name := _name_in(item):
                yield from _members(
                    {key: each for key, each in item.items() if each is not name}, label, name
                )
            else:
                yield from _leaves(item, f"{label}{number}" if label or isinstance(item, dict) else "", probe)
    elif not isinstance(value, bool):
        yield _leaf(f"{label} {probe}".strip(), "null" if value is None else value.strip())


def _members(record: dict[str, Any], label: str, probe: str) -> Iterator[Field]:
    # Tasmota numbers its DS18B20s afresh when one drops out, so only the address can be trusted.
    if label and isinstance(record.get("Id"), str) and len(record["Id"]) >= 12:
        label, record = record["Id"], {key: item for key, item in record.items() if key != "Id"}
    units = [item for key, item in record.items() if UNIT(key) and isinstance(item, str)]
    unit = known_unit(units[0].replace("imperial", "F").replace("metric", "C")) if units else ""
    for key, item in record.items():
        if item is True and key.casefold().removeprefix("is").strip("_") == "fahrenheit":
            yield Field(SCALE, None, "F")
        if UNIT(key) and isinstance(item, str):
            if unit and not label and not probe:
                yield Field(SCALE, None, unit)
            continue
        for field in _leaves(item, f"{label} {key}".strip(), probe):
            own = (label or probe) and field.value is not None and (VALUE(key) or TEMPERATURE(key))
            yield field._replace(unit=field.unit or unit) if own else field


def _name_in(item: Any) -> str:
    """Return what an object in a list calls itself, which outlasts its place in the list."""
    pairs = item.items() if isinstance(item, dict) else ()
    names = [each for key, each in pairs if is_address_label(key) or is_probe_label(key)]
    return next((name for name in names if isinstance(name, str) and "." not in name), "")


def _leaf(label: str, text: str) -> Field:
    if _MOMENT.fullmatch(text[:60]) and (names_time(parse_heading(label)) or _WHEN(label) or label == "t"):
        return Field(STAMPED, None, word=text)
    if not text or (is_address_label(label) and not text.isdecimal() and "." not in text and text != "null"):
        return Field(label, None, word=text)
    # Words such as `open` and `none` are faults only in place of a reading.
    is_word = text.isalpha() and text not in ("null", "nan") and not names_probe(label)
    return Field(label, None, word=text) if is_word else value_field(label, text)
