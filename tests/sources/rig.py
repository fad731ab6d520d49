"""A connection that a test steps through, and the values in a run file."""

import socket
import threading
import time

from daq.recording.devices import describe_devices
from drivers.connection import DATA, Connection
from drivers.messages import Note, Sample
from tests.recording.rig import PATIENCE, rows


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


def values(path):
    """Return every stored value, row by row, whatever its channel is called."""
    return [float(cell) for row in rows(path) for cell in row.split(",")[1:] if cell]


class Stepper:
    """Nothing is read between its calls, so a test decides exactly what has happened by each read."""

    def __init__(self, port, interval=None, **options):
        (self.device,) = describe_devices([port], options)
        self.journal, self.messages = [], []
        self._batches = Connection(
            self.device.port,
            self.device.driver,
            threading.Event(),
            interval=interval,
            journal=lambda step, moment, data: self.journal.append((step, data)),
        ).batches()
        self.step()

    @property
    def heard(self):
        return b"".join(data for step, data in self.journal if step == DATA)

    @property
    def readings(self):
        return [message.readings for message in self.messages if isinstance(message, Sample)]

    def notes(self, kind):
        return [each.text for each in self.messages if isinstance(each, Note) and each.kind == kind]

    def step(self, times=1):
        for _ in range(times):
            self.messages += next(self._batches)

    def until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert time.monotonic() < deadline, self.messages
            self.step()

    def next_readings(self):
        count = len(self.readings)
        self.until(lambda: len(self.readings) > count)
        return self.readings[-1]

    def close(self):
        self._batches.close()
