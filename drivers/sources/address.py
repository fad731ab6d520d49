"""What the user typed for a port, and the kind of source that it names."""

import os
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Self

from drivers.errors import SettingError
from drivers.ports.link import Endpoint
from drivers.ports.serial_endpoint import SerialEndpoint
from drivers.sources.fifo import Fifo
from drivers.sources.mqtt import Mqtt, SecureMqtt
from drivers.sources.standard_input import StandardInput
from drivers.sources.visa import Visa
from drivers.sources.w1 import OneWire

_SCHEMES: dict[str, Callable[[str], Endpoint]] = {
    "mqtt": Mqtt,
    "mqtts": SecureMqtt,
    "w1": OneWire,
    "visa": Visa,
}
# The scheme that each setting of a source is for.
SOURCE_SETTINGS = dict.fromkeys(SecureMqtt.SETTINGS, "mqtts") | dict.fromkeys(Visa.SETTINGS, "visa")

_INHERITED = re.compile(r"/dev/stdin|/(?:dev|proc/self)/fd/([0-9]{1,4})")
_PASSWORD = re.compile(r"((?:://|^)[^:/@?]*):(?!//).*@", re.DOTALL)


class Address(str):
    """A port's name, which is safe to show or store. Only its `endpoint` knows any password.

    >>> Address("mqtt://ann:secret@pi.local/lab/#")
    'mqtt://ann@pi.local/lab/#'
    """

    endpoint: Endpoint

    def __new__(cls, text: str) -> Self:
        endpoint = _endpoint(text)
        address = super().__new__(cls, text if isinstance(endpoint, StandardInput) else endpoint.name)
        address.endpoint = endpoint
        return address


def _endpoint(text: str) -> Endpoint:
    scheme, colon, rest = text.partition(":")
    if colon and (kind := _SCHEMES.get(scheme.lower())):
        if not rest.startswith("//"):
            raise SettingError(f"The address {scheme}: lacks its two slashes: begin it with {scheme}://.")
        return kind(text)
    if text == "-":
        return StandardInput()
    with suppress(OSError, ValueError):
        # A shell gives `<(program)` such a name. A terminal that has one is a serial port.
        if (match := _INHERITED.fullmatch(text)) and not os.isatty(descriptor := int(match[1] or 0)):
            os.fstat(descriptor)
            return StandardInput(descriptor)
        if Path(text).is_fifo():
            return Fifo(text)
    # No serial port takes a password, but a mistyped MQTT address ends up here.
    return SerialEndpoint(_PASSWORD.sub(r"\1@", text))
