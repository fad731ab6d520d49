"""A real Mosquitto on this computer's loopback."""

import getpass
import shutil
import socket
import subprocess

import pytest

from tests.recording.rig import until
from tests.sources.rig import free_port

USER, PASSWORD = "ann", "s3cret/#@"


def program(name):
    if not (found := shutil.which(name) or shutil.which(name, path="/usr/sbin")):
        pytest.skip(f"{name} is not installed")
    return found


def run(name, *arguments):
    subprocess.run([program(name), *map(str, arguments)], check=True, capture_output=True)


class Broker:
    """Listens on `port` for anyone, and on `locked` for USER. With `tls`, that one needs the file `ca`."""

    def __init__(self, folder, tls=False):
        self._mosquitto, self._settings = program("mosquitto"), folder / "mosquitto.conf"
        self.port, self.locked, self.ca = free_port(), free_port(), folder / "ca.pem"
        run("mosquitto_passwd", "-c", "-b", folder / "passwords", USER, PASSWORD)
        lines = [
            f"user {getpass.getuser()}",
            "per_listener_settings true",
            f"listener {self.port} 127.0.0.1",
            "allow_anonymous true",
            f"listener {self.locked} 127.0.0.1",
            f"password_file {folder / 'passwords'}",
        ]
        if tls:
            request = (
                "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=test"
            )
            names = ("-addext", "subjectAltName=IP:127.0.0.1")
            run("openssl", *request.split(), *names, "-keyout", folder / "key.pem", "-out", self.ca)
            lines += [f"certfile {self.ca}", f"keyfile {folder / 'key.pem'}"]
        self._settings.write_text("\n".join(lines) + "\n")
        self.start()

    def start(self):
        self._process = subprocess.Popen([self._mosquitto, "-c", self._settings], stderr=subprocess.DEVNULL)
        until(self._is_listening)

    def publish(self, *messages, retain=False):
        """Send each (topic, payload), and wait until the broker has it."""
        from paho.mqtt.publish import multiple

        multiple([(*message, 1, retain) for message in messages], "127.0.0.1", self.port)

    def close(self):
        self._process.kill()
        self._process.wait()

    def _is_listening(self):
        assert self._process.poll() is None, "Mosquitto would not start"
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.locked)) == 0
