"""The capture is kept whatever becomes of the recording, and never takes the place of another."""

import json
import time

import pytest

from daq.commands.batch.files import data_files
from daq.commands.convert.function import convert
from daq.commands.record.function import record
from drivers.base import Setting
from drivers.errors import DeviceError
from drivers.text.driver import ArduinoText
from fitting.notices import InputError
from tests.recording.rig import assert_same, events, rows, until

LINES = [f"T:{20 + n / 4}" for n in range(10)]
VALUES = [20 + n / 4 for n in range(10)]


@pytest.fixture
def capture(tmp_path):
    return tmp_path / "run.csv.capture"


@pytest.fixture
def recorded(board, output):
    def run(lines=LINES, **options):
        board.send(*lines, lines[-1])  # one more, or the last would wait for a pause
        return record(board.port, output, samples=len(lines), **options)

    return run


@pytest.fixture
def failed(board, output):
    def run(line, **options):
        board.send(*[line] * 3)
        with pytest.raises(DeviceError, match="do not parse") as caught:
            record(board.port, output, wait=0.15, **options)
        return str(caught.value)

    return run


def captures(folder):
    return {path.name: path.read_text() for path in folder.glob("*.capture")}


def test_it_is_named_in_the_result_and_batch_passes_over_it(board, cli, output, capture, tmp_path):
    board.send(*LINES)
    assert cli("record", board.port, "-o", output, "--samples", 10, "--json").json["capture"] == str(capture)
    assert data_files([tmp_path]) == data_files([output, capture]) == [output]
    board.send(*LINES)
    assert "Capture" in cli("record", board.port, "-o", output, "--samples", 10, "--force").out


def test_there_is_none_if_it_is_turned_off_or_no_byte_arrives(board, recorded, output, tmp_path):
    with pytest.raises(DeviceError, match="silent"):
        record(board.port, output, wait=0.15)
    assert recorded(no_capture=True).as_dict()["capture"] is None
    assert not captures(tmp_path)


def test_lines_that_do_not_parse_are_kept_and_can_be_read_later(failed, output, capture):
    assert str(capture) in failed("<oven@21.5>")
    with pytest.raises(InputError, match=r"no readings.*<oven@21\.5>.*--pattern"):
        convert(capture, output)
    assert convert(capture, output, pattern="@(?P<oven>.*)>")["oven"].tolist() == [21.5] * 3


def test_a_capture_with_no_run_neither_blocks_a_recording_nor_is_lost(failed, recorded, tmp_path):
    failed("<first@1>")
    assert "run.csv.1.capture" in failed("<second@2>")
    recorded(force=True)
    kept = captures(tmp_path)
    assert "T:22.25" in kept.pop("run.csv.capture")
    assert sorted(("first" in text, "second" in text) for text in kept.values()) == [(0, 1), (1, 0)]


def test_force_replaces_the_capture_only_with_its_run(failed, recorded, capture, tmp_path):
    recorded()
    before = capture.read_text()
    failed("<oven@21.5>", force=True)
    assert capture.read_text() == before
    recorded(["T:31.5"] * 3, force=True)
    assert [name for name, text in captures(tmp_path).items() if "T:" in text] == [capture.name]
    assert "T:22.25" not in capture.read_text()
    recorded(force=True, no_capture=True)
    assert not capture.exists()


def test_append_adds_a_sitting_with_its_own_settings(failed, recorded, output, capture, tmp_path):
    recorded()
    failed("<oven@21.5>", append=True)
    recorded(["T:212"] * 3, append=True, unit="F")
    run = assert_same(output, capture)
    assert run["T"].tolist() == [*VALUES, 100, 100, 100]
    assert "oven" not in capture.read_text()
    assert len(captures(tmp_path)) == 2


@pytest.mark.parametrize("kept", [(False, True), (True, False)])
def test_a_capture_of_only_some_sittings_says_so(recorded, output, tmp_path, kept):
    for is_kept in kept:
        recorded(append=True, no_capture=not is_kept)
    run = convert(output, tmp_path / "again.csv", driver="arduino")
    assert "capture-partial" in [warning.code for warning in run.warnings]


def test_a_killed_recorder_leaves_bytes_and_marks_from_before_its_first_row(board, launch, output, capture):
    command = launch("--wait", 60)
    board.send(*["<oven@21.5>"] * 3)
    command.stdin.write("lid on\n")
    command.stdin.flush()
    until(lambda: capture.exists() and "lid on" in capture.read_text())
    board.send("<oven@22.5>")
    time.sleep(1)
    command.kill()
    command.finish()
    assert not output.exists()
    run = convert(capture, output, pattern="@(?P<oven>.*)>")
    assert run["oven"].tolist() == [21.5, 21.5, 21.5, 22.5]
    assert [mark.text for mark in events(run, "mark")] == ["lid on"]
    assert run.warnings[0].code == "capture-cut-off"


def test_a_capture_that_fills_its_disk_ends_on_a_whole_line_and_spares_the_run(
    board, launch, output, capture
):
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (4000, 4000))"
    command = launch("--samples", 40, "--json", prelude=limit)
    board.send(*LINES)
    until(lambda: len(rows(output)) >= 9)
    board.send(*[line + " " * 200 for line in LINES * 4])
    assert command.finish() == 0, command.err
    (warning,) = json.loads(command.out)["warnings"]
    assert (warning["code"], "the disk is full" in warning["message"]) == ("capture-stopped", True)
    assert len(rows(output)) == 40
    assert capture.read_bytes().endswith(b"\n")
    assert convert(capture, output, force=True)["T"][:10].tolist() == VALUES


def test_a_drivers_password_is_not_kept(recorded, capture, monkeypatch):
    class Guarded(ArduinoText):
        SETTINGS = ArduinoText.SETTINGS | {"password": Setting("What unlocks the device.")}

        def __init__(self, password=None, **settings):
            self.SETTINGS = ArduinoText.SETTINGS
            super().__init__(**settings)
            del self.SETTINGS

    for module in ("daq.recording.devices", "daq.recording.capture.setup"):
        monkeypatch.setattr(f"{module}.find_driver", lambda name: Guarded)
    recorded(sets=["password=hunter2", "clock=none"])
    assert "hunter2" not in capture.read_text()
    assert '"clock": "none"' in capture.read_text()
