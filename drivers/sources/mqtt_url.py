"""The URL of an MQTT topic. No message quotes one that is wrong, since any part may be its password."""

import re
from dataclasses import dataclass, field
from urllib.parse import unquote, unquote_to_bytes

from drivers.errors import SettingError

# Not urlsplit, to which the wildcard # begins a fragment.
_URL = re.compile(
    r"(?P<scheme>mqtts?)://(?:(?P<user>[^:/]*)(?::(?P<password>[^/]*))?@)?"
    r"(?P<place>(?P<host>[\w.-]+|\[[0-9a-f:.]+\])(?::(?P<port>[0-9]{1,5}))?)(?:/(?P<topic>.*))?",
    re.IGNORECASE | re.DOTALL,
)
_FORM = "mqtt://[USER[:PASSWORD]@]HOST[:PORT]/TOPIC"
_LONGEST = 65535  # bytes in any string of the protocol


@dataclass(frozen=True)
class MqttUrl:
    shown: str  # as it was typed, less the password
    secure: bool
    host: str
    port: int
    topic: str
    user: str
    password: bytes | None = field(repr=False)


def parse_url(text: str) -> MqttUrl:
    """
    >>> url = parse_url("mqtt://ann:secret@pi.local/lab/%2B/#")
    >>> url.shown, url.port, url.topic
    ('mqtt://ann@pi.local/lab/%2B/#', 1883, 'lab/+/#')
    """
    match = _URL.fullmatch(text)
    if not match or not text.isprintable() or len(text.encode()) > _LONGEST:
        raise SettingError(f"The MQTT address is not understood: write {_FORM}, with / in a password as %2F.")
    topic, secure = match["topic"] or "", match["scheme"].lower() == "mqtts"
    if "@" in topic and ":" in text.partition("://")[2].rpartition("@")[0]:
        raise SettingError(
            "The MQTT address can be read in two ways: write / in a password as %2F, and @ in a topic as %40."
        )
    if re.search(r"\?[\w-]+=", topic):
        raise SettingError("An MQTT address takes no ?KEY=VALUE: use --set, or write ? in a topic as %3F.")
    port = int(match["port"] or (8883 if secure else 1883))
    if not 0 < port < 65536:
        raise SettingError("The MQTT address has an impossible port: give one from 1 to 65535, such as 1883.")
    _check_topic(unquote(topic))
    login = f"{match['user']}@" if match["user"] else ""
    return MqttUrl(
        f"{match['scheme']}://{login}{match['place']}/{topic}",
        secure,
        match["host"].strip("[]"),
        port,
        unquote(topic),
        unquote(match["user"] or ""),
        None if match["password"] is None else unquote_to_bytes(match["password"]),
    )


def _check_topic(topic: str) -> None:
    if not topic:
        raise SettingError("The MQTT address names no topic: end it with /TOPIC, or with /# for every topic.")
    levels = topic.split("/")
    mixed = any(len(level) > 1 and re.search("[#+]", level) for level in levels)
    if mixed or "#" in levels[:-1] or not topic.isprintable():
        raise SettingError(
            "The MQTT topic is not valid: + stands for one whole level, as in lab/+/temperature, "
            "and # for all the rest, as in lab/#."
        )
