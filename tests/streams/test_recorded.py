"""Streams through the whole recorder, and the limits on them."""

import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import daq
from daq.commands.convert.function import convert
from tests.recording.rig import ROOT, events
from tests.streams.both_ways import script

HOT = [80, 78.75, 77.5, 76.25, 75, 73.75, 72.5, 71.25]


@pytest.fixture
def piped(cli, monkeypatch):
    """Return a function that pipes bytes to `record -` in this process."""

    def record(data, path, *options):
        reading, writing = os.pipe()

        def write():
            with os.fdopen(writing, "wb") as pipe:
                pipe.write(data)

        with ThreadPoolExecutor(1) as pool, os.fdopen(reading) as stdin, monkeypatch.context() as patch:
            patch.setattr(sys, "stdin", stdin)
            pool.submit(write)
            return cli("record", "-", "-o", path, *options)

    return record


def piped_to_a_process(data, path, *options):
    words = [sys.executable, "-m", "daq", "record", "-", "-o", path, *options]
    return subprocess.run(words, input=data, capture_output=True, cwd=ROOT, timeout=60)


def lines_of(name):
    return [step for step in script(name)[0] if isinstance(step, bytes)]


@pytest.mark.parametrize(("skipped", "options"), [(0, ()), (1, ("--unit", "F"))])
def test_a_continued_run_keeps_its_scale(piped, tmp_path, skipped, options):
    lines, path = lines_of("fahrenheit-lost-on-append"), tmp_path / "run.csv"
    piped(b"".join(lines[skipped:6]), path, *options)
    piped(b"".join(lines[6:]), path, "--append")
    assert daq.read(path)["temperature"].tolist() == HOT
    convert(path.with_name("run.csv.capture"), tmp_path / "again.csv")
    assert daq.read(tmp_path / "again.csv")["temperature"].tolist() == HOT


def test_a_continued_run_keeps_each_probe_in_its_column(piped, tmp_path):
    def lines(*readings):
        return "".join(json.dumps({"id": name, "temp": value}) + "\n" for name, value in readings).encode()

    piped(lines(("mug", 80.5), ("mug", 79.5)), tmp_path / "run.csv")
    piped(lines(("room", 21.5), ("room", 21.5), ("mug", 78.5)), tmp_path / "run.csv", "--append")
    assert [(c.name, c.count) for c in daq.read(tmp_path / "run.csv").channels] == [
        ("temp", 3),
        ("temp room", 2),
    ]


def test_until_watches_the_probe_and_not_its_index(piped, tmp_path):
    piped(b"".join(lines_of("until-watches-index")), tmp_path / "run.csv", "--until", "76C")
    assert [channel.values.tolist() for channel in daq.read(tmp_path / "run.csv").channels] == [HOT[:6]]


def test_until_may_name_a_probe_that_has_yet_to_report(piped, tmp_path):
    done = piped(b"mug:80.5\n" * 3, tmp_path / "run.csv", "--until", "oven=70", "--json")
    assert [warning["code"] for warning in json.loads(done.out)["warnings"]] == ["until-unwatched"]


def test_a_board_that_wakes_again_and_again_is_timed_by_its_wakings(board, start):
    lines, session = lines_of("deep-sleep-clock"), start(samples=3)
    for waking in range(3):
        board.write(b"".join(lines[10 * waking : 10 * waking + 10]))
        session.has(waking + 1)
    run = session.result()
    assert ([c.name for c in run.channels], min(run.time[1:] - run.time[:-1]) > 0.3) == (["temp"], True)
    assert not events(run, "rejected")


def test_microvolts_for_a_sensor_are_not_taken_for_millidegrees(piped, tmp_path):
    # NIST: a type K at 300 °C gives 12.209 mV.
    piped(b"12209\n" * 3, tmp_path / "run.csv", "--sensor", "K:uV", "--cold-junction", "0")
    (tmp_path / "log").write_bytes(b"12209\n" * 3)
    convert(tmp_path / "log", tmp_path / "saved.csv", interval=1, sensors="K:uV", cold_junction=0)
    for name in ("run.csv", "saved.csv"):
        assert daq.read(tmp_path / name).channels[0].values == pytest.approx([300] * 3, abs=0.05)


PAST_A_LIMIT = {
    "length": b"1," * 200_000 + b"\n",
    "nesting": (b'{"a":' * 40 + b"1.5" + b"}" * 40 + b"\n") * 3,
    "channels": (b",".join(b"a%d:1.5" % n for n in range(3000)) + b"\n") * 3,
}


@pytest.mark.parametrize("limit", PAST_A_LIMIT)
def test_past_a_limit_comes_status_2(limit, tmp_path, cli):
    (tmp_path / "log").write_bytes(PAST_A_LIMIT[limit])
    live, saved = (
        piped_to_a_process(PAST_A_LIMIT[limit], tmp_path / "run.csv"),
        cli("inspect", tmp_path / "log"),
    )
    assert (live.returncode, b"limit" in live.stderr, saved.status, "limit" in saved.err) == (
        2,
        True,
        2,
        True,
    )


@pytest.mark.parametrize("limit", PAST_A_LIMIT)
def test_a_recording_under_way_outlasts_such_a_line(piped, limit, tmp_path):
    piped(b"mug:80.5\n" * 3 + PAST_A_LIMIT[limit] + b"mug:70.5\n", tmp_path / "run.csv")
    run = daq.read(tmp_path / "run.csv")
    assert (run["mug"].tolist(), bool(events(run, "rejected"))) == ([80.5] * 3 + [70.5], True)


def test_a_capture_is_sent_to_convert(piped, tmp_path, cli):
    piped(b"mug:80.5\n" * 3, tmp_path / "run.csv")
    assert "thermodaq convert" in cli("inspect", tmp_path / "run.csv.capture").err


def test_a_capture_that_joins_a_run_part_way_knows_its_header(piped, tmp_path):
    piped(b"temp (F)\n176.0\n173.75\n", tmp_path / "run.csv", "--no-capture")
    piped(b"171.5\n169.25\n", tmp_path / "run.csv", "--append")
    assert convert(tmp_path / "run.csv.capture", tmp_path / "again.csv")["temp"].tolist() == HOT[2:4]


def test_a_file_with_no_clock_that_is_piped_in_is_sent_to_convert(piped, tmp_path):
    assert "--interval" in piped(b"mug:80.5\n" * 300, tmp_path / "run.csv", "--json").out


def test_no_command_repeats_a_brokers_password(cli):
    assert "Zq9" not in cli("inspect", "mqtt://ann:Zq9@127.0.0.1:1/b").err
