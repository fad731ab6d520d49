"""Text from a sketch, in pieces, through the default driver and the screen."""

import math
import zlib

from drivers.messages import Fault, Sample
from drivers.screening import Screen
from drivers.text.driver import ArduinoText
from tests.fuzz.mutation import Mutator
from tests.fuzz.streams import VOCABULARY, streams

SETTINGS = [{}] * 7 + [
    {"unit": "F"},
    {"clock": "none"},
    {"clock": "1"},
    {"probes": 2},
    {"id": "1"},
    {"pattern": r"(-?[\d.]+)\D*$"},
]
PIECES = (7, 32, 64, 256, 100_000)
PAUSES = (0.001, 0.3, 3.0)

generate = Mutator(streams(), VOCABULARY)


def run(data, folder):
    # The counts share no factor, so one number picks every combination.
    pick = zlib.crc32(data)
    settings, piece, pause = (each[pick % len(each)] for each in (SETTINGS, PIECES, PAUSES))
    driver, screen, now = ArduinoText(**settings), Screen(), 0.0
    messages = screen.feed(driver.start(None), now)
    for part in [*(data[at : at + piece] for at in range(0, len(data), piece)), b""]:
        now += pause
        messages += screen.feed(driver.feed(part, now), now)
    messages += screen.feed(driver.finish(), now) + screen.finish()
    readings = [
        each for message in messages if isinstance(message, Sample) for each in message.readings.values()
    ]
    assert all(isinstance(each, Fault) or math.isfinite(each) for each in readings)
    return bool(readings)
