"""The made-up streams in the fixtures, each of which states its right outcome in its first line."""

import pytest

import daq
from drivers.messages import Sample
from tests.streams.both_ways import STREAMS, heard, script

HOT, AIR = [80, 78.75, 77.5, 76.25, 75, 73.75, 72.5, 71.25, 70], [21 + n / 4 for n in range(10)]
THIRD = [45.5 - n / 2 for n in range(10)]
ONE, TWO = [HOT[:3]], [HOT[:3], AIR[:3]]

PROBES = {
    "ansi-colour-with-pattern": ONE,
    "clock-none-keeps-millis": ONE,
    "columns-shift": [HOT[:4], AIR[:4], THIRD[:4], AIR[4:], THIRD[4:]],
    "dash-for-unplugged-probe": [AIR[:7], HOT[:7], THIRD[:4]],
    "deep-sleep-clock": [HOT[:6]],
    "ds18b20-wrap-4095": [[1, 0.5, 0]],
    "esp8266-boot-noise": ONE,
    "fahrenheit-json-channel": [AIR[:3]],
    "fahrenheit-lost-on-append": [HOT[:8]],
    "fahrenheit-second-max6675": TWO,
    "failed-read-not-fault": [AIR[:4]],
    "host-pause-times": [HOT],
    "idf-log-prefix": [HOT[:7]],
    "marlin-report": TWO,
    "marlin-with-position": TWO,
    "max31865-fault": [[80, 78.75, 77.5, 75, 72.5]],
    "millidegrees": ONE,
    "negative-fraction-as-note": [[0.4, 0.3, 0.1]],
    "plx-daq": TWO,
    "serial-studio-frames": TWO,
    "tasmota-log": ONE,
    "teleplot-time": ONE,
    "tuple": TWO,
    "two-nodes-id-line": TWO,
    "two-probes-dallas-tester": TWO,
    "two-probes-index-column": TWO,
    "two-probes-onewire-rom": [HOT[:2], AIR[:2]],
    "two-probes-pattern-workaround": TWO,
    "until-watches-index": [HOT[:8]],
}
FAULTY = ("dash-for-unplugged-probe", "ds18b20-wrap-4095", "failed-read-not-fault", "max31865-fault")
NAMES = {"marlin-report": ["T", "B"], "marlin-with-position": ["T", "B"], "plx-daq": ["hot", "air"]}
WARNED = {
    "columns-shift": "channels of their own",
    "negative-fraction-as-note": "0.-1",
    "millidegrees": "thousandths",
}


def test_every_stream_is_listed():
    assert sorted(path.stem for path in STREAMS.iterdir()) == sorted(PROBES)


@pytest.mark.parametrize("name", PROBES)
def test_the_right_outcome(name, take):
    steps, settings = script(name)
    found = take(steps, **settings)
    assert list(found.probes.values()) == PROBES[name]
    assert len(found.faulty) == (name in FAULTY)
    assert list(found.probes) == NAMES.get(name, list(found.probes))
    assert WARNED.get(name, "") in found.warnings
    assert name in (*WARNED, *FAULTY, "deep-sleep-clock") or not found.warnings


@pytest.mark.parametrize(("name", "first"), [("teleplot-time", 0.012), ("idf-log-prefix", 0.322)])
def test_the_devices_clock_times_the_rows(name, first, tmp_path):
    steps, _ = script(name)
    live = [message.ticks * message.tick for message in heard(steps) if isinstance(message, Sample)]
    (tmp_path / "log").write_bytes(b"".join(step for step in steps if isinstance(step, bytes)))
    expected = pytest.approx([first + n for n in range(len(PROBES[name][0]))])
    assert (live, daq.read(tmp_path / "log").time.tolist()) == (expected, expected)
