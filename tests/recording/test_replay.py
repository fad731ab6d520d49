"""`convert` gives a capture's run again, or reads its bytes with other options."""

import shutil
import time
from pathlib import Path

import pytest

from daq.commands.convert.function import convert
from daq.commands.record.function import record
from daq.files.capturefile.format import is_capture
from fitting.notices import InputError
from tests.meters.instruments import INSTRUMENTS
from tests.recording.rig import assert_same, events

FIXTURES = Path(__file__).parents[1] / "fixtures"
VERSION_1 = FIXTURES / "capture-v1" / "run.csv.capture"
CELSIUS = [20, 25, 30, 40, 45, 50]
FAHRENHEIT = [68, 77, 86, 104, 113, 122]


def test_version_1_is_read(output):
    run = convert(VERSION_1, output)
    assert (run.time.tolist(), run["T"].tolist()) == ([0, 1, 2, 5, 6, 7], CELSIUS)
    assert run.started.isoformat() == "2026-03-01T09:30:00+01:00"
    assert (run.metadata["port"], run.metadata["baud"]) == ("COM3", "9600")
    assert [(mark.time, mark.text) for mark in events(run, "mark")] == [(1.5, "bath 50°C")]
    assert [(gap.time, gap.text) for gap in events(run, "gap")] == [(2, "3.000 s: COM3 was disconnected")]
    assert len(events(run, "rejected")) == 2
    assert is_capture(VERSION_1.read_bytes())
    assert not is_capture(output.read_bytes())


@pytest.mark.parametrize(
    ("arguments", "name", "values"),
    [
        ("--unit C", "T", FAHRENHEIT),
        ("--set unit=C", "T", FAHRENHEIT),
        ("--pattern T:(?P<pot>.*)", "pot", CELSIUS),
        ("--from 1s --to 5s", "T", CELSIUS[1:4]),
    ],
)
def test_options_override_only_what_they_name(cli, output, arguments, name, values):
    (channel,) = cli("convert", VERSION_1, "-o", output, "--json", *arguments.split()).json["channels"]
    assert [channel[key] for key in ("name", "count", "first", "last")] == [
        name,
        len(values),
        values[0],
        values[-1],
    ]


def test_clocks_faults_marks_and_a_replug_come_out_the_same(board, start, output):
    session = start()
    board.send("Logger v2", "millis,hot,air", *(f"{100 * n},{80 - n / 4},21.5" for n in range(5)))
    session.has(5)
    session.recorder.mark("in the bath")
    board.send("500,85.00,-127.00", b"\xff\xfe", "600,78.5,nan", "700,78.25,21.5")
    session.has(8)
    board.unplug()
    session.until(lambda status: not status.connected)
    board.plug()
    board.send("millis,hot,air", *(f"{100 * n},{70 - n / 4},21.5" for n in range(5)))
    session.has(13)
    session.stop()
    kinds = {event.kind for event in assert_same(output, session.recording.capture).events}
    assert kinds >= {"mark", "fault", "rejected", "gap", "reboot", "clock", "note", "stop"}


def test_rows_that_arrived_together_keep_their_one_time(board, start, output):
    session = start(samples=12)
    for burst in range(4):
        board.send(*[f"T:{20 + burst}.5"] * 3)
        session.has(3 * burst + 2)
    session.result()
    assert assert_same(output, session.recording.capture).time.size == 12


def test_two_devices_timed_on_arrival_come_out_the_same(board, new_board, start, output):
    other = new_board("other")
    session = start([f"oven={board.port}", other.port], sets=["oven.unit=F"], until="oven.T=99C")
    for n in range(8):
        board.send(f"T:{200 + 3 * n}")
        time.sleep(0.02)
        other.send(f"T:{20 + n}")
    session.result()
    assert assert_same(output, session.recording.capture)["oven.T"][-1] > 99


@pytest.mark.parametrize("driver", sorted(INSTRUMENTS.keys() - {"arduino"}))
def test_each_meter_comes_out_the_same(board, output, driver):
    meter = INSTRUMENTS[driver]()
    board.repeat(lambda: meter.receive(board.receive()) + meter.unasked(), pause=0.005)
    recording = record(board.port, output, driver=driver, sets=list(map("=".join, meter.settings)), samples=1)
    assert assert_same(output, recording.capture)[meter.channels[0]].tolist() == [23.5]


def test_a_reply_that_was_cut_short_is_not_completed_by_the_next(board, output, monkeypatch):
    monkeypatch.setattr("drivers.base.PolledDriver.reply_timeout", 0.2)
    meter, scans = INSTRUMENTS["tclab"](), []

    def answer():
        reply = meter.receive(request := board.receive())
        scans.extend([request] * (b"SCAN" in request))
        return reply[:10] if b"SCAN" in request and len(scans) == 2 else reply

    board.repeat(answer, pause=0.005)
    recording = record(board.port, output, driver="tclab", sets=["heater1=50"], interval=0.1, samples=3)
    run = assert_same(output, recording.capture)
    assert "cut short" in events(run, "rejected")[0].text
    assert run["Q1"].tolist() == [50, 0, 0]


def test_corrections_are_repeated_or_replaced(board, output, tmp_path):
    board.send(*["tc (mV):4.096"] * 4)
    capture = record(board.port, output, samples=3, sensor="K", cold_junction="0C").capture
    assert assert_same(output, capture)["tc"][0] == pytest.approx(100, abs=0.05)
    # NIST's table for type J has 4.075 mV at 78 °C, and 4.133 mV at 79 °C.
    assert convert(capture, tmp_path / "j.csv", sensor="J")["tc"][0] == pytest.approx(78.3, abs=0.3)


def test_a_calibration_is_repeated_after_its_file_has_gone(board, output, tmp_path):
    calibration = Path(shutil.copy(FIXTURES / "thermometry" / "calibration-v1.json", tmp_path))
    board.send(*["T1:50.0,T2:20.5"] * 4)
    capture = record(board.port, output, samples=3, calibration=calibration).capture
    calibration.unlink()
    assert assert_same(output, capture)["T1 raw"].tolist() == [50] * 3


def test_a_correction_that_was_refused_does_not_keep_the_bytes_from_being_read(board, output, tmp_path):
    board.send(*["T:21.5"] * 3)
    with pytest.raises(InputError, match="kept in"):
        record(board.port, output, sensor="oven=pt100")
    assert convert(tmp_path / "run.csv.capture", output)["T"].tolist() == [21.5] * 3


def test_a_run_file_leads_to_its_capture(cli, output, tmp_path):
    capture, again = Path(shutil.copy(VERSION_1, tmp_path)), tmp_path / "again.csv"
    convert(capture, output)
    assert convert(output, again, sets=["unit=C"])["T"].tolist() == FAHRENHEIT
    run = convert(output, again, force=True, unit="C")
    assert run["T"].tolist() == CELSIUS
    assert str(capture) in run.warnings[-1].message
    assert cli("convert", output, "-o", capture, "--force").status == 2

    output.write_text(
        output.read_text(encoding="utf-8").replace("2026-03-01", "2026-03-02"), encoding="utf-8"
    )
    with pytest.raises(InputError, match="no capture of"):
        convert(output, again, force=True, driver="arduino")


@pytest.mark.parametrize(
    ("damage", "values", "code"),
    [
        (lambda text: text[: text.index("113.0") + 2], CELSIUS[:4], "capture-cut-off"),
        (lambda text: text.replace("113.0", "913.0"), CELSIUS[:4], "capture-damaged"),
        (lambda text: text.replace("77.0", "\0\0\0\0"), [20, *CELSIUS[3:]], "capture-damaged"),
        (lambda text: text.replace("devices", "dev"), FAHRENHEIT, "capture-damaged"),
    ],
    ids=["cut off", "a digit changed", "half a line lost", "settings lost"],
)
def test_a_damaged_capture_gives_what_it_can_and_nothing_false(output, tmp_path, damage, values, code):
    (capture := tmp_path / "hurt.capture").write_text(damage(VERSION_1.read_text()))
    run = convert(capture, output)
    assert run["T"].tolist() == values
    assert code in [warning.code for warning in run.warnings]


@pytest.mark.parametrize(
    ("text", "arguments", "words"),
    [
        ("# thermodaq capture format: 2\n", "", "upgrade"),
        ("# thermodaq capture format: 1\n12", "", "cut off"),
        (None, "--interval 1s", "does not apply"),
        (None, "--driver tc4", "no readings"),
        (None, "--set colour=red", "no setting"),
        ("time,T\n0,20\n1,21\n", "--driver tc4", "not one"),
    ],
)
def test_what_cannot_be_replayed_is_refused_in_words(cli, output, tmp_path, text, arguments, words):
    (source := tmp_path / "source").write_text(text or VERSION_1.read_text())
    outcome = cli("convert", source, "-o", output, *arguments.split())
    assert (outcome.status, words in outcome.err) == (2, True), outcome.err
    assert list(tmp_path.iterdir()) == [source]
