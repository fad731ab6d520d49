"""Standard input and FIFOs."""

import os
import subprocess
import sys
from contextlib import closing

import pytest

import daq
from drivers import DeviceError, Rejected, SettingError
from tests.recording.rig import events
from tests.sources.rig import Stepper, values

posix = pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="FIFOs need POSIX")
linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux remembers a writer that came and went")


@pytest.fixture(params=["select", "thread"])
def stdin(request, monkeypatch, cleanup):
    """Return the writing end of standard input, which is read as on POSIX and then as on Windows."""
    if request.param == "thread":
        monkeypatch.setattr("drivers.sources.standard_input._CAN_SELECT", False)
    reading, writing = os.pipe()
    monkeypatch.setattr(sys, "stdin", cleanup.enter_context(os.fdopen(reading)))
    return cleanup.enter_context(os.fdopen(writing, "wb", buffering=0))


@pytest.fixture
def fifo(tmp_path):
    os.mkfifo(tmp_path / "probes")
    return tmp_path / "probes"


@pytest.mark.parametrize(
    ("data", "stored"),
    [
        (b"23.50\n", [23.5]),
        (b"3.50\n23.50\n23.50\n", [3.5, 23.5, 23.5]),  # from a serial port, the first would be a fragment
        (b"hot:81.25,air:22.5\r\nhot:80.5,air:22.75\r\n", [81.25, 22.5, 80.5, 22.75]),
    ],
)
def test_every_line_is_stored_and_the_end_is_no_gap(stdin, output, data, stored):
    stdin.write(data)
    stdin.close()
    recording = daq.record("-", output)
    assert values(output) == stored
    assert (recording.stopped_by, recording.warnings) == ("the device finished", ())


def test_half_a_last_line_is_counted_and_not_stored(stdin, output):
    stdin.write(b"23.50\n23.75\n2")
    stdin.close()
    assert daq.record("oven=-", output).rejected == {"no line ending": 1}
    assert values(output) == [23.5, 23.75]


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "Nothing was read from standard input"),
        (b"\n\n", "only empty lines"),
        (b"23.5", "'23.5' with no line ending"),
        (b"usage: probe\n", "do not parse as readings, such as 'usage: probe'"),
        (b"\xff\xfe\x01\x02\n", "not text"),
    ],
)
def test_input_that_ends_without_a_reading(stdin, output, data, words):
    stdin.write(data)
    stdin.close()
    with pytest.raises(DeviceError, match=words):
        daq.record("-", output)
    assert not output.exists()


def test_a_silent_program_is_waited_for_as_long_as_asked(stdin, output):
    with pytest.raises(DeviceError, match="Nothing has come from standard input"):
        daq.record("-", output, wait=0.05)


def test_a_program_may_take_minutes_to_begin(stdin, monkeypatch, cleanup):
    clock = [0.0]
    monkeypatch.setattr("drivers.connection.host_time", lambda: clock[0])
    source = cleanup.enter_context(closing(Stepper("-")))
    clock[0] = 310.0
    source.until(lambda: source.notes("waiting"))
    assert source.notes("waiting")[0].endswith("Waiting for up to 10 min.")
    stdin.write(b"21.50\n21.75\n")
    assert list(source.next_readings().values()) == [21.5]
    assert source.heard == b"\n21.50\n21.75\n"


def test_there_may_be_no_standard_input(monkeypatch, output):
    monkeypatch.setattr(sys, "stdin", None)
    with pytest.raises(SettingError, match="no standard input"):
        daq.record("-", output)


@posix
def test_a_shells_unnamed_pipe_ends_with_its_program(output, cleanup):
    reading, writing = os.pipe()
    cleanup.callback(os.close, reading)
    os.write(writing, b"21.5\n22.5\n")
    os.close(writing)
    assert daq.record(f"/dev/fd/{reading}", output).stopped_by == "the device finished"
    assert values(output) == [21.5, 22.5]


@posix
def test_a_killed_writer_is_a_gap_and_the_next_carries_on(fifo, start, output, cleanup):
    session = start(fifo)
    with fifo.open("wb") as pipe:
        program = "import os, time; os.write(1, b'21.50\\n21.75\\n2'); time.sleep(60)"
        writer = cleanup.enter_context(subprocess.Popen([sys.executable, "-c", program], stdout=pipe))
        cleanup.callback(writer.kill)
    session.has(1)
    writer.kill()
    session.until(lambda status: status.state == "reconnecting")
    with fifo.open("wb", buffering=0) as pipe:
        pipe.write(b"3.50\n3.75\n")
        session.has(4)
        run = session.stop()
    assert values(output) == [21.5, 21.75, 3.5, 3.75]
    assert ["lost its writer" in gap.text for gap in events(run, "gap")] == [True]
    assert session.recording.rejected == {"no line ending": 1}


@linux
def test_writers_that_change_between_two_reads_are_not_joined(fifo, cleanup):
    source = cleanup.enter_context(closing(Stepper(str(fifo))))
    with fifo.open("wb", buffering=0) as first:
        first.write(b"21.50\n21.75\n2")
        source.step(4)
    with fifo.open("wb", buffering=0) as second:
        second.write(b"3.50\n3.75\n")
        source.until(lambda: len(source.readings) == 3)
    assert [value for each in source.readings for value in each.values()] == [21.5, 21.75, 3.5]
    assert Rejected(b"2", "no line ending") in source.messages


@linux
def test_a_line_that_two_writers_may_share_is_dropped(fifo, cleanup):
    source = cleanup.enter_context(closing(Stepper(str(fifo))))
    with fifo.open("wb", buffering=0) as second:
        with fifo.open("wb", buffering=0) as first:
            first.write(b"21.50\n21.75\n2")
            source.step(4)
        second.write(b"23.50\n23.75\n")
    source.until(lambda: len(source.readings) == 3)
    assert [value for each in source.readings for value in each.values()] == [21.5, 21.75, 23.75]
    assert Rejected(b"223.50", "no line ending") in source.messages


@posix
def test_a_pause_in_a_line_is_no_change_of_writer(fifo, cleanup):
    source = cleanup.enter_context(closing(Stepper(str(fifo))))
    with fifo.open("wb", buffering=0) as writer:
        writer.write(b"21.50\n2")
        source.step(4)
        writer.write(b"1.75\n")
    source.until(lambda: source.notes("lost"))
    assert [value for each in source.readings for value in each.values()] == [21.5, 21.75]


@posix
def test_a_fifo_may_be_made_anew(fifo, cleanup):
    source = cleanup.enter_context(closing(Stepper(str(fifo))))
    fifo.write_bytes(b"21.50\n")
    source.until(lambda: source.notes("lost"))
    fifo.unlink()
    source.step()
    os.mkfifo(fifo)
    source.step(2)
    with os.fdopen(os.open(fifo, os.O_WRONLY | os.O_NONBLOCK), "wb") as writer:
        writer.write(b"22.50\n")
    assert list(source.next_readings().values()) == [22.5]


@posix
def test_a_fifo_that_nothing_writes_to(fifo, refusal):
    assert "Nothing has been written to" in refusal(1, fifo, "--wait", "0.05s")
