"""One session with an MQTT broker. It runs in the connection's thread, which also does the reconnecting."""

import secrets
import ssl
import time
from collections.abc import Callable
from contextlib import suppress

from paho.mqtt.client import Client, MQTTMessage
from paho.mqtt.enums import CallbackAPIVersion
from paho.mqtt.reasoncodes import ReasonCode

from drivers.errors import DeviceError, SettingError
from drivers.ports.link import Tap
from drivers.ports.port import PortLostError
from drivers.sources.buffered import PAUSE, BufferedLink
from drivers.sources.mqtt_lines import message_line
from drivers.sources.mqtt_url import MqttUrl

_KEEP_ALIVE = 10  # seconds; a broker that vanishes without a word is missed within twice this
_PATIENCE = 5.0  # seconds for each step of connecting
_MOST_AT_ONCE = 200  # messages
_BAD_LOGIN = ("Bad user name or password", "Not authorized")


class MqttLink(BufferedLink):
    """`count` is told the topic of each message, and whether it was retained."""

    def __init__(self, url: MqttUrl, tap: Tap, opening: bytes, count: Callable[[str, bool], None]) -> None:
        super().__init__(url.shown, tap, opening)
        self._url, self._count = url, count
        self._lines: list[bytes] = []
        self._answers: list[ReasonCode] = []
        self._lost = False
        # A broker drops the older of two clients that share a name.
        name = f"thermodaq{secrets.token_hex(6)}"
        self._client = client = Client(CallbackAPIVersion.VERSION2, name, reconnect_on_failure=False)
        client.connect_timeout = _PATIENCE
        client.on_connect = lambda client, data, flags, reason, properties: self._answers.append(reason)
        client.on_subscribe = lambda client, data, number, reasons, properties: self._answers.extend(reasons)
        client.on_message = lambda client, data, message: self._take(message)

    def connect(self, user: str, password: bytes, ca_file: str | None) -> None:
        url, client = self._url, self._client
        if user:
            # paho takes bytes too, and a password need not be text.
            client.username_pw_set(user, password or None)  # type: ignore[arg-type]
        if url.secure:
            client.tls_set_context(_trust(ca_file))
        try:
            client.connect(url.host, url.port, _KEEP_ALIVE)
        except ssl.SSLCertVerificationError as error:
            raise DeviceError(
                f"The certificate of {self.name} is not trusted ({error.verify_message.rstrip('.')}): "
                "give the authority that signed it with --set ca_file=FILE, and use the host name that it bears."
            ) from None
        except (ssl.SSLError, ConnectionResetError):
            raise self._no_broker() from None
        except (OSError, UnicodeError) as error:
            reason = getattr(error, "strerror", None) or error
            raise DeviceError(
                f"Cannot reach the broker of {self.name} ({reason}): "
                "check its host and port, and that it is running."
            ) from None

    def subscribe(self, login_refused: str) -> None:
        """Wait to be let in, then ask for the topic."""
        if (welcome := self._answer()).is_failure:
            other = f"The broker of {self.name} refused the connection ({welcome}): look in the broker's log."
            raise DeviceError(login_refused if str(welcome) in _BAD_LOGIN else other)
        self._client.subscribe(self._url.topic)
        if self._answer().is_failure:
            raise DeviceError(
                f"The broker refused to send {self.name}: ask its owner for access to that topic."
            )

    def receive(self) -> bytes:
        if self._lost and not self._lines:
            raise PortLostError("the broker has gone")
        for turn in range(_MOST_AT_ONCE):
            before = len(self._lines)
            self._work(0.0 if turn or before else PAUSE)
            if len(self._lines) == before:
                break
        lines, self._lines = self._lines, []
        return b"".join(lines)

    def close(self) -> None:
        with suppress(OSError):
            self._client.disconnect()
            if socket := self._client.socket():
                socket.close()
        # They refer to this link, and paho frees its other sockets only when nothing refers to it.
        self._client.on_connect = self._client.on_subscribe = self._client.on_message = None

    def _work(self, timeout: float) -> None:
        try:
            self._lost = self._lost or bool(self._client.loop(timeout))
        except Exception:  # paho fails in many ways on bytes that are not MQTT
            self._lost = True

    def _answer(self) -> ReasonCode:
        deadline = time.monotonic() + _PATIENCE
        while not self._answers:
            if self._lost or time.monotonic() > deadline:
                raise self._no_broker()
            self._work(PAUSE)
        return self._answers.pop(0)

    def _no_broker(self) -> DeviceError:
        return DeviceError(
            f"{self.name} does not answer as an MQTT broker{' with TLS' * self._url.secure}: check the port, "
            "which is usually 1883 for mqtt:// and 8883 for mqtts://."
        )

    def _take(self, message: MQTTMessage) -> None:
        self._count(message.topic, message.retain)
        self._lines.append(message_line(message.topic, bytes(message.payload), message.retain))


def _trust(ca_file: str | None) -> ssl.SSLContext:
    try:
        return ssl.create_default_context(cafile=ca_file or None)
    except OSError as error:
        reason = "it holds no certificate" if isinstance(error, ssl.SSLError) else error.strerror
        raise SettingError(
            f"ca_file={ca_file} cannot be used ({reason}): give the authority's certificate, as a PEM file."
        ) from None
