"""Every built-in meter's replies. A case is a byte that picks the meter, and then its replies in order."""

import math
import time
from contextlib import contextmanager, suppress

from drivers.base import PolledDriver
from drivers.errors import ReplyError
from drivers.messages import Fault, Sample
from drivers.registry import BUILT_IN, find_driver
from tests.fuzz.mutation import Mutator, flip, words
from tests.meters import instruments

BETWEEN = b"\n<next reply>\n"
POLLS = 2
# Each is a driver's name, its settings and its mock. The first of each driver has the mock's own settings.
BENCHES = [
    (name, dict(instruments.INSTRUMENTS[name].settings), instruments.INSTRUMENTS[name])
    for name, target in BUILT_IN.items()
    if target.startswith("drivers.meters.")
] + [
    ("tc4", {"channels": "4,1,2"}, instruments.AndroidTC4),
    ("hh806", {"unit": "F", "checksum": "off"}, instruments.HH806),
    ("tclab", {"heater1": 50}, instruments.TCLab),
    ("34970a", {"channels": "101:102", "nplc": 25}, instruments.OldKeysight),
    ("modbus", {"type": "float32", "unit": "F"}, instruments.Modbus),
    ("modbus", {"type": "int32", "word_order": "low", "sentinels": "9999"}, instruments.Modbus),
]
DRIVERS = {name: find_driver(name) for name, _, _ in BENCHES}


class Port:
    """Answers each request with what `answer` gives. Its clock moves only while a driver waits."""

    def __init__(self, answer):
        self.answer, self.unread = answer, b""
        self.now = -1e6  # before any real time, since minimalmodbus remembers its last read

    def write(self, data):
        self.unread += self.answer(data)

    def read(self, size=1):
        data, self.unread = self.unread[:size], self.unread[size:]
        if not data:
            self.now += 10
        return data

    def reset_input_buffer(self):
        self.unread = b""

    def sleep(self, seconds):
        self.now += 1

    @contextmanager
    def keeping_time(self):
        real = time.monotonic, time.sleep
        time.monotonic, time.sleep = lambda: self.now, self.sleep
        try:
            yield
        finally:
            time.monotonic, time.sleep = real


def converse(name, settings, answer):
    """Return the messages of a short recording. A streamed meter is asked for its bytes with None."""
    driver, port, messages = DRIVERS[name](**settings), Port(answer), []
    with port.keeping_time():
        try:
            messages += driver.start(port)
            for _ in range(POLLS):
                with suppress(ReplyError):
                    polled = isinstance(driver, PolledDriver)
                    messages += driver.poll() if polled else driver.feed(answer(None), port.now)
        finally:
            driver.close()
    return messages


def good_replies(name, settings, mock):
    replies = []

    def answer(request):
        replies.append(mock.unasked() if request is None else mock.receive(request))
        return replies[-1]

    converse(name, settings, answer)
    return replies


PROBES = ((23.5, -12.3), (None, 149.9), (-17.8, 0.0))
SEEDS = [[good_replies(name, settings, mock(*each)) for each in PROBES] for name, settings, mock in BENCHES]
_mutate = Mutator(
    [reply for seeds in SEEDS for replies in seeds for reply in replies], words("DAQ970A Stop X -17.78 16000")
)


def generate(dice):
    index = dice.randrange(len(BENCHES))
    name, replies = BENCHES[index][0], list(dice.choice(SEEDS[index]))
    for _ in range(dice.randint(1, 3)):
        at = dice.randrange(len(replies))
        is_text = replies[at].isascii() and replies[at].endswith(b"\n")
        if is_text or dice.random() < 0.2:
            replies[at] = _mutate(dice, replies[at])
            continue
        for _ in range(dice.randint(1, 6)):
            replies[at] = flip(dice, replies[at])
        if name == "modbus" and dice.random() < 0.8:  # or nothing would get past the CRC
            replies[at] = instruments.modbus_frame(replies[at][:-2])
    return bytes([index]) + BETWEEN.join(replies)


def run(data, folder):
    name, settings, _ = BENCHES[sum(data[:1]) % len(BENCHES)]
    replies = iter(data[1:].split(BETWEEN))
    messages = converse(name, settings, lambda request: next(replies, b""))
    readings = [
        each for message in messages if isinstance(message, Sample) for each in message.readings.values()
    ]
    assert all(isinstance(each, Fault) or math.isfinite(each) for each in readings)
    return bool(readings)
