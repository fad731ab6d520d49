"""However a recording ends, its file is readable, and no file is replaced unasked."""

import json
import signal

import pytest

from daq.commands.record.function import Recorder, record
from daq.files.reader import read
from fitting.notices import InputError
from tests.recording.rig import events, rows, until

LINES = [f"T:{20 + n / 4}" for n in range(10)]
VALUES = [20 + n / 4 for n in range(10)]


def test_a_killed_recording_holds_everything_and_can_be_resumed(board, launch, start, output):
    command = launch()
    board.send(*LINES)
    until(lambda: len(rows(output)) == 10)
    command.kill()
    command.finish()
    assert read(output)["T"].tolist() == VALUES

    with output.open("a") as file:
        file.write("9.5,2")  # as a power cut may leave it
    session = start(append=True, samples=10)
    board.send(*LINES)
    run = session.result()
    assert run["T"].tolist() == VALUES * 2
    assert run.time[10] > run.time[9] == events(run, "gap")[0].time
    assert "9.5,2" in events(run, "rejected")[0].text
    assert output.read_text().count("time (s)") == 1


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP"])
def test_a_signal_ends_it_cleanly_and_enter_marks(board, launch, output, name):
    command = launch("--json", prelude="import signal; signal.signal(signal.SIGHUP, signal.SIG_DFL)")
    board.send(*LINES)
    until(lambda: len(rows(output)) == 10)
    command.stdin.write("\nin the bath, at last\n")
    command.stdin.flush()
    until(lambda: "at last" in output.read_text())
    command.send_signal(getattr(signal, name))
    assert command.finish() == 0, command.err
    assert json.loads(command.out)["samples"] == 10
    run = read(output)
    assert [mark.text for mark in events(run, "mark")] == ["", "in the bath, at last"]
    assert len(events(run, "stop")) == 1


def test_a_full_disk_stops_with_a_sentence_and_whole_rows(board, launch, output):
    command = launch(prelude="import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))")
    board.repeat(lambda: b"T:123.456\r\nT:123.457\r\n" * 5)
    assert command.finish() == 1
    assert "the disk is full" in command.err
    assert "Traceback" not in command.err
    assert output.read_bytes().endswith(b"\n")
    assert set(read(output)["T"]) == {123.456, 123.457}


def test_an_existing_file_is_replaced_only_when_asked_and_once_there_is_data(board, cli, output):
    output.write_text("precious")
    refused = cli("record", board.port, "-o", output)
    assert (refused.status, "--force" in refused.err, "--append" in refused.err) == (2, True, True)
    assert cli("record", board.port, "-o", output, "--append").status == 2
    assert cli("record", board.port, "-o", output, "--force", "--wait", "0.2").status == 1
    assert output.read_text() == "precious"
    board.send(*LINES)
    assert cli("record", board.port, "-o", output, "--force", "--samples", 10).status == 0
    assert read(output)["T"].tolist() == VALUES


def test_a_file_that_appears_while_waiting_is_not_replaced(board, start, output):
    session = start()
    output.write_text("precious")
    board.send(*LINES)
    with pytest.raises(InputError, match="exists already"):
        session.result()
    assert output.read_text() == "precious"


def test_two_recordings_cannot_share_a_file(board, new_board, start, output):
    session = start()
    board.send(*LINES)
    session.has(10)
    for how in ("force", "append"):
        with pytest.raises(InputError, match="Another recording"):
            Recorder(new_board(how).port, output, **{how: True})
    assert session.stop()["T"].tolist() == VALUES


def test_appending_another_experiment_is_refused(board, output):
    board.send(*LINES)
    record(board.port, output, samples=10, append=True)
    before = output.read_bytes()
    for lines, complaint in (
        (["oven:200.5"] * 3, "device sends oven"),
        (["# simulated: x", *LINES], "Simul"),
    ):
        board.send(*lines)
        with pytest.raises(InputError, match=complaint):
            record(board.port, output, samples=3, append=True)
    assert output.read_bytes() == before


def test_appending_keeps_each_channel_in_its_column(board, output):
    for line in ("a:1.5,b:2.5", "c:3.5,a:4.5"):
        board.send(line, line, line)
        record(board.port, output, samples=3, append=True)
    assert [row.split(",")[1:] for row in rows(output)[2:4]] == [["1.5", "2.5", ""], ["4.5", "", "3.5"]]
