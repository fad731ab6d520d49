"""The run file: a stored sample of each version, and what other programs make of it."""

import math
from pathlib import Path

import pandas as pd
from numpy.testing import assert_array_equal

from daq.files.entries import Event
from daq.files.reader import read
from daq.files.runfile.outline import read_outline
from daq.files.runfile.writer import RunWriter

VERSION_1 = Path(__file__).with_name("run-format-1.csv")
METADATA = {
    "started": "2026-03-01T09:30:00.000+01:00",
    "simulated": "written for this test",
    "device": "Arduino text",
}
CHANNELS = [("centre", "C"), ("probe #2, left", "C"), ("=cell", "mV")]
ROWS = [(0.0, 20.25, -0.5, 1.2e-5), (0.5, math.nan, -0.75, 4.096), (1.0, 21.0, math.nan, math.nan)]
EVENTS = [Event(0.5, "fault", "open", "centre"), Event(0.75, "mark", "in, at 100% | naïve\nnan")]


def test_the_writer_writes_version_1(output):
    writer = RunWriter.create(output, METADATA, CHANNELS)
    writer.write([ROWS[0], EVENTS[0], ROWS[1], EVENTS[1], ROWS[2]])
    writer.close()
    assert output.read_text(encoding="utf-8") == VERSION_1.read_text(encoding="utf-8")


def test_version_1_is_read_and_can_be_continued():
    run, outline = read(VERSION_1), read_outline(VERSION_1)
    assert [(channel.name, channel.unit) for channel in run.channels] == CHANNELS == outline.channels
    assert_array_equal(
        [run.time, *(channel.values for channel in run.channels)], list(zip(*ROWS, strict=True))
    )
    assert list(run.events) == EVENTS
    assert (outline.started, outline.last_time) == (run.started, 1.0)


def test_pandas_opens_it_as_it_is():
    assert_array_equal(pd.read_csv(VERSION_1, comment="#"), ROWS)
