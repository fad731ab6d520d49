"""A stream read live, on a pretend clock, and from a saved log of it."""

import codecs
import re
import shlex
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

import daq
from drivers.messages import Fault, Note, Rejected, Sample
from drivers.screening import Screen
from drivers.text.driver import ArduinoText
from fitting.notices import InputError

STREAMS = Path(__file__).parents[1] / "fixtures" / "streams"


@dataclass
class Outcome:
    channels: dict = field(default_factory=dict)  # name: (unit, valid readings)
    faulty: set = field(default_factory=set)
    warnings: str = ""

    @property
    def probes(self):
        return {name: values for name, (unit, values) in self.channels.items() if unit == "C"}


def script(name):
    """Return the bytes and pauses of a stream in the fixtures, and the driver's settings for it."""
    steps, settings = [], {}
    for line in (STREAMS / f"{name}.txt").read_text(encoding="utf-8").splitlines():
        if line.startswith("@sleep"):
            steps.append(float(line.split()[1]))
        elif line.startswith("@args"):
            flags = dict(zip(*[iter(shlex.split(line)[1:])] * 2, strict=True))
            settings |= {"pattern": flags["--pattern"]} if "--pattern" in flags else {}
            settings |= dict([flags["--set"].split("=")]) if "--set" in flags else {}
        elif not line.startswith("@"):
            ending = b"" if line.endswith("\\c") else b"\r\n"
            steps.append(codecs.escape_decode(re.sub(r"\\c$", "", line).encode())[0] + ending)
    return steps, settings


def paced(cycles, pause=1.0):
    """Return the steps of a device that prints each cycle's lines together."""
    encoded = (cycle if isinstance(cycle, bytes) else cycle.encode() for cycle in cycles)
    return [step for cycle in encoded for step in (cycle.replace(b"\n", b"\r\n") + b"\r\n", pause)]


def heard(steps, **settings):
    driver, screen, now, found = ArduinoText(**settings), Screen(), 0.0, []
    for step in [0.2, *steps]:
        for _ in range(1 if isinstance(step, bytes) else round(step * 20)):
            now += 0.001 if isinstance(step, bytes) else 0.05
            found += screen.feed(driver.feed(step if isinstance(step, bytes) else b"", now), now)
    return found + screen.feed(driver.finish(), now) + screen.finish()


def live(steps, **settings):
    outcome = Outcome()
    for message in heard(steps, **settings):
        if isinstance(message, Rejected) or (isinstance(message, Note) and message.kind == "warning"):
            outcome.warnings += f"{message}\n"
        for name, value in message.readings.items() if isinstance(message, Sample) else ():
            _, values = outcome.channels.setdefault(name, (message.units.get(name, "C"), []))
            outcome.faulty.add(name) if isinstance(value, Fault) else values.append(round(value, 4))
    return outcome


def saved(steps, folder, **settings):
    path = folder / "log.txt"
    path.write_bytes(b"".join(step for step in steps if isinstance(step, bytes)))
    options = {"sets": [f"{key}={value}" for key, value in settings.items()]}
    try:
        run = daq.read(path, **options)
    except InputError as error:
        if "has no time" not in str(error):
            raise
        run = None
    if run is None or "time-column-assumed" in [warning.code for warning in run.warnings]:
        run = daq.read(path, interval=1, **options)
    return Outcome(
        {c.name: (c.unit, c.values[np.isfinite(c.values)].round(4).tolist()) for c in run.channels},
        {event.channel for event in run.events if event.kind == "fault"},
        "\n".join(warning.message for warning in run.warnings),
    )
