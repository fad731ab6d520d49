"""Any line of text split into fields, by the first form that fits it."""

import re

from drivers.conventions.numbers import STAMP, tidy
from drivers.conventions.units import SCALES
from drivers.conventions.words import TEMPERATURE
from drivers.errors import SettingError
from drivers.text import stock
from drivers.text.fields import STAMPED, TAG, Field, Fields, split_fields, value_field
from drivers.text.identity import is_state
from drivers.text.records import decoded, record_fields, topic_fields
from drivers.text.sentences import sentence_fields

# What logging libraries put before a message: a time, a level, or a place in the source.
_PREFIX = re.compile(
    rf"(?:\[(?P<bracketed>{STAMP})(?:,\d+)?\]:?"
    rf"|(?P<stamp>(?=.{{0,20}}:\d\d?:)(?>{STAMP}))(?: ?->| -|:)?(?= )"
    r"|(?P<worded>(?:(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun),? )?(?:[A-Z][a-z]{2} +\d\d?|\d\d? [A-Z][a-z]{2}),?(?: \d{4})? "
    r"\d\d:\d\d:\d\d(?: [A-Z]{3,4}(?:[-+]\d+)?\b)?(?: 20\d\d\b(?!\.))?)[,;:]?"
    r"|[EWIDV] \((?P<ms>\d+)\)|\[ *(?P<count>\d+)\](?=\[)|#(?=\d+:)"
    r"|\[ *(?:(?P<number>\d+)|(?P<seconds>\d+\.\d+))\]:?(?= )"
    r"|(?i:(?:reading|loop|measurement|iteration|packet) #?|sample #)(?P<index>\d+)(?: ?[:,-](?= )|(?= [^\W\d]{2}))"
    r"|\[(?:[A-Z]|[\w.]+:\d+)\]:?(?: \w+\(\):)?|<(?:inf|dbg|wrn|err)>|\[(?P<tag>[^\W\d][\w .-]{0,30})\]:?"
    r"|(?:INFO|DEBUG|WARN(?:ING)?)\b(?::\w+:| -|:)?|[\w.-]{1,40} [\w.-]{1,40}\[\d+\]:)\s*"
)
_ORNAMENT = re.compile(r"[\u2190-\u21ff\u2500-\u27bf\ufe0f\U0001f000-\U0001faff] *")  # arrows, bars and emoji
_RULE_OR_COMMENT = re.compile(r"[-*_.?+ ]{3,}|#(?!\d+:|\S+$).*")
_WRAPPED = re.compile(r"\[([^\[\]{]*)\],?|\(([^()]*)\),?|<([^<>]*)>|/\*(.*)\*/|\$([^$]*);")
_JSON = re.compile(r"""(?:\[\s*)?\{\s*["']""")
_QUOTED_READINGS = re.compile(r"\w:? '([^']{0,80}\d\.\d[^']{0,80})'")  # as a radio's receiver prints a packet
_TOPIC = re.compile(r"(/?[^\W\d][\w.-]*(?:/[^\s/:=,;()]+(?: [^\W\d][\w-]*)*?)+) (?=\S+(?: ?°?[CF])?$)")


def split_line(line: str) -> Fields:
    """Return the fields of a line, or none if it holds no reading.

    >>> [field[:3] for field in split_line("I (322) Oven: 80.5 F")]
    [('ms', '322', ''), ('Oven', '80.5', 'F')]
    """
    if not line.isascii():
        line = _ORNAMENT.sub(" ", tidy(line)).strip()
    if line.startswith('"') and line.endswith('"') and not re.search(r"\d,\d", line):
        line = line.replace('"', "")
    if stock.is_setting(line) or _RULE_OR_COMMENT.fullmatch(line):
        return ()
    if known := stock.known_fields(line):
        return known
    before: list[Field] = []
    position = 0
    while position < 200 and (match := _PREFIX.match(line, position)) and match.end() < len(line):
        before += _prefix_fields(match)
        position = match.end()
    fields = _message_fields(line, position)
    return (*before, *fields) if fields else ()


def compile_pattern(pattern: str) -> re.Pattern[str]:
    remedy = r"put each value in a group, as in 'T=(?P<probe>\S+)'"
    try:
        compiled = re.compile(pattern)
    except (re.error, RecursionError, OverflowError) as error:
        raise SettingError(f"The pattern is not a regular expression ({error}): {remedy}.") from None
    if not compiled.groups:
        raise SettingError(f"The pattern captures nothing: {remedy}.")
    return compiled


def pattern_fields(pattern: re.Pattern[str], line: str) -> Fields:
    """Return what a pattern's groups capture, labelled by their names."""
    if not (match := pattern.search(line)):
        return ()
    names = {number: name for name, number in pattern.groupindex.items()}
    absent = None in match.groups()
    fields = tuple(
        value_field(names.get(number, f"T{number}" * absent), text.strip())
        for number, text in enumerate(match.groups(), start=1)
        if text is not None
    )
    return fields if any(field.value is not None for field in fields) else ()


def _prefix_fields(match: re.Match[str]) -> list[Field]:
    if stamp := match["bracketed"] or match["stamp"] or match["worded"]:
        return [Field(STAMPED, None, word=stamp)]
    for group, label in (
        ("ms", "ms"),
        ("count", "ms"),
        ("number", ""),
        ("seconds", "seconds"),
        ("index", "index"),
    ):
        if match[group]:
            return [Field(label, match[group], span=match.span(group))]
    return [Field(TAG, None, word=match["tag"])] if match["tag"] and not is_state(match["tag"]) else []


def _message_fields(line: str, position: int) -> Fields:
    text = line[position:]
    if record := _JSON.search(text):
        return _json_fields(text[: record.start()].strip(" =:"), text[record.start() :])
    if wrapped := _WRAPPED.fullmatch(text):
        inside = wrapped[wrapped.lastindex or 0].strip()
        return split_fields(inside.replace("'", "").replace("None", "nan"))
    if (
        len(text) < 300
        and (topic := _TOPIC.match(text))
        and (value := value_field("", text[topic.end() :])).value
    ):
        return topic_fields(topic[1], (value,))
    if len(text) < 300 and len(quoted := _QUOTED_READINGS.findall(text)) == 1:
        return split_fields(quoted[0]) or split_fields(line, position)
    return split_fields(line, position) or sentence_fields(line, position)


def _json_fields(before: str, text: str) -> Fields:
    # The lines of a list that is still being written begin with a bracket, or end in a comma.
    record = decoded(text) or decoded(text.lstrip("[ ").rstrip(",] "))
    if not record:
        return ()
    if isinstance(record, dict) and isinstance(topic := record.get("topic"), str) and "payload" in record:
        return _mqtt_fields(topic, record["payload"])
    before = re.sub(r"^(?:RSL|MQT): ", "", before)  # Tasmota's console
    if "/" in before:
        return _mqtt_fields(before, record)
    fields = record_fields(record)
    if not before:
        return fields
    return (Field(TAG, None, word=before), *fields) if _has_temperature(fields) else ()


def _mqtt_fields(topic: str, payload: object) -> Fields:
    if isinstance(payload, str) and not _JSON.match(payload):
        lone = value_field("", tidy(payload).strip())
        fields = (lone,) if lone.value else split_fields(tidy(payload).strip())
        if len(fields) > 1 and not any(field.label for field in fields):
            fields = tuple(field._replace(label=f"T{n}") for n, field in enumerate(fields, start=1))
    else:
        fields = record_fields(decoded(payload) if isinstance(payload, str) else payload)
        # Devices also report their settings and the state of their radios, in messages of their own.
        is_status = topic.endswith(("/config", "/STATE")) or "/bridge/" in topic
        if is_status or not (_has_temperature(fields) or any("." in (field.value or "") for field in fields)):
            return ()
    return topic_fields(topic, fields) if fields and topic else ()


def _has_temperature(fields: Fields) -> bool:
    return any(field.value and (TEMPERATURE(field.label) or field.unit in SCALES) for field in fields)
