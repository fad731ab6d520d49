"""Alarms: how they are written, when they change, and where they show."""

import io
import math

import numpy as np
import pytest

from daq.cli.console import attended, status_line
from daq.files.entries import Channel
from daq.recording.alarms import Alarm, parse_alarm
from daq.recording.monitor import Monitor
from daq.recording.timeline import Row
from tests.recording.rig import assert_same, events, until


@pytest.mark.parametrize(
    ("forms", "alarm"),
    [
        (
            ["centre>70C", "centre:above:70C", "centre above 70", "centre >= 70°C"],
            ("centre", "level", True, 70),
        ),
        (["<-5C", "below:-5C", "below=23F"], ("", "level", False, -5)),
        (["rate>30K/min", "rate:above:0.5C/s", "RATE > 5K/10s"], ("", "rate", True, 0.5)),
        (["oven.T1:rate<-60K/min", "oven.T1:rate:below:-1K/s"], ("oven.T1", "rate", False, -1)),
        (["silent>2min", "silent:120s", "silent=2min"], ("", "silent", True, 120)),
        (["air in:silent:10s", "air in silent>10"], ("air in", "silent", True, 10)),
        (["substrate>70C"], ("substrate", "level", True, 70)),
    ],
)
def test_each_way_of_writing_one(forms, alarm):
    assert {parse_alarm(form) for form in forms} == {Alarm(*alarm)}


@pytest.mark.parametrize(
    "text",
    ["centre", "70C", ">", ">hot", "rate>2", "rate>2K/kg", "rat>2K/min", "silent<5s", "silent:0s", "5<T<9"],
)
def test_a_mistyped_one_is_refused_before_the_port_is_opened(cli, output, text):
    outcome = cli("record", "no-such-port", "-o", output, "--alarm", text)
    assert (outcome.status, f"--alarm {text!r}" in outcome.err) == (2, True), outcome.err


def changes(alarm, values, block=1):
    """Return the (time, kind) of each event for a reading a second, beside a cold junction at 90 °C."""
    monitor, found = Monitor([alarm]), []
    monitor.watch([Channel("T", np.empty(0)), Channel("T_cj", np.empty(0))])
    for start in range(0, len(values), block):
        part = list(values[start : start + block])
        times = list(range(start, start + len(part)))
        monitor.take([Row(time, time, {}) for time in times], times, [part, [90.0] * len(part)])
        found += monitor.check(times[-1], times[-1])
    return [(event.time, event.kind) for event in found]


@pytest.mark.parametrize("block", [1, 100])
def test_a_level_needs_three_readings_to_ring_and_a_kelvin_to_clear(block):
    values = [60, 999, 60, 71, math.nan, 71, 71, 69.5, 69.5, 69.5, 0, 71, 68, 68, 68]
    assert changes(">70C", values, block) == [(6, "alarm"), (14, "alarm-cleared")]


def test_noise_about_the_limit_does_not_chatter():
    values = 5 + np.random.default_rng(0).normal(0, 0.3, 3000)
    assert [kind for _, kind in changes("<5C", values, 100)] == ["alarm"]


@pytest.mark.parametrize("block", [1, 500])
def test_a_rate_rings_for_a_rise_and_not_for_noise_steps_or_a_spike(block):
    time = np.arange(500)
    true = 20 + 4 / 60 * np.clip(time - 200, 0, 120)
    values = np.round(4 * (true + np.random.default_rng(1).normal(0, 0.15, time.size))) / 4
    values[[5, 100]] = 500
    (raised, _), (cleared, _) = changes("rate>2K/min", values, block)
    assert 200 < raised < 230
    assert 320 < cleared < 360


def test_a_probe_that_gives_only_faults_is_silent():
    values = [20.0] * 3 + [math.nan] * 4 + [20.0] + [math.nan] * 12 + [20.0]
    assert changes("silent>5s", values) == [(14, "alarm"), (20, "alarm-cleared")]
    assert changes("T:silent>5s", [math.nan] * 9) == [(7, "alarm")]


class Terminal(io.StringIO):
    def isatty(self):
        return True


def test_an_alarm_rings_shows_and_is_marked_in_the_run(board, start, output, monkeypatch):
    monkeypatch.setattr("sys.stderr", terminal := Terminal())
    session = start(alarms=["centre>70C", "oven>50C", "silent:0.2s"])
    with attended(session.recorder):
        board.send("millis,centre", *(f"{1000 * n},{60 + n / 2}" for n in range(30)))
        session.until(lambda status: len(status.alarms) == 2 and status.rates)
        line = status_line(session.recorder.status)
        until(lambda: "\a" in terminal.getvalue())
        board.send(*(f"{1000 * n},60.5" for n in range(30, 34)))
        session.has(33)
        run = session.stop()
    assert line.startswith("ALARM centre above 70 °C  ALARM centre silent for 0.2 s")
    assert line.endswith("centre 74.50 °C (+30.0 K/min)")
    assert "Alarm cleared at 0:00:32: centre above 70 °C" in terminal.getvalue()
    assert events(run, "alarm")[0].time == 23
    assert len(events(run, "alarm-cleared")) == 2
    assert session.codes == ["alarm-unwatched"]
    assert assert_same(output, session.recording.capture).time.size == 34
