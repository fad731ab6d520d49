"""A topic on an MQTT broker."""

import os

from drivers.base import Driver
from drivers.errors import SettingError
from drivers.ports.link import Link, Tap
from drivers.sources.buffered import OneWayEndpoint, line_start
from drivers.sources.extras import require
from drivers.sources.mqtt_url import parse_url

USER_VARIABLE, PASSWORD_VARIABLE = "THERMODAQ_MQTT_USER", "THERMODAQ_MQTT_PASSWORD"


class Mqtt(OneWayEndpoint):
    retry = 0.5
    remedy = "check the broker and the network"

    def __init__(self, text: str) -> None:
        self._url = parse_url(text)
        super().__init__(self._url.shown)
        self._retained = ""  # the topic of the last such message
        self._live = False

    def open(self, driver: Driver, baud: int, tap: Tap) -> Link:
        require("paho.mqtt.client", "mqtt", "paho-mqtt")
        from drivers.sources.mqtt_link import MqttLink

        url = self._url
        user = url.user or os.environ.get(USER_VARIABLE, "")
        password = (
            os.fsencode(os.environ.get(PASSWORD_VARIABLE, "")) if url.password is None else url.password
        )
        if url.password and not user:
            raise SettingError("The MQTT password has no user name: write mqtt://USER:PASSWORD@HOST/TOPIC.")
        link = MqttLink(url, tap, line_start(driver), self._count)
        try:
            link.connect(user, password, self.settings.get("ca_file"))
            link.subscribe(self._login_refused(user, bool(password)))
        except BaseException:
            link.close()
            raise
        return link

    def why_silent(self, heard: bool) -> str:
        if self._live:
            return ""
        advice = "check the topic, and that the sensor is publishing. For a slow sensor, raise --wait"
        if self._retained:
            return (
                f"{self.name} has given only retained messages, such as that of {self._retained!r}, "
                f"which are old and so are not recorded as readings: {advice}."
            )
        return f"The broker is connected, but nothing has been published to {self.name}: {advice}."

    def _count(self, topic: str, retained: bool) -> None:
        if retained:
            self._retained = topic[:200]
        else:
            self._live = True

    def _login_refused(self, user: str, has_password: bool) -> str:
        if user and has_password:
            return (
                f"The broker of {self.name} refused the login of {user!r}: check the user name and password."
            )
        return (
            f"The broker of {self.name} refused the login: it needs a user name and a password, so write "
            f"{self.name.partition(':')[0]}://USER@HOST/TOPIC and put the password in {PASSWORD_VARIABLE}."
        )


class SecureMqtt(Mqtt):
    SETTINGS = ("ca_file",)
