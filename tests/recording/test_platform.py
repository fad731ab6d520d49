"""What differs on Windows, tried against stand-ins for its calls, and whose standard input it is."""

import errno
import io
import os
import sys
import threading
from pathlib import Path
from types import SimpleNamespace

import pytest

from daq.cli import console
from daq.commands.record.function import Recorder
from daq.files.runfile import line_file
from daq.files.runfile.writer import RunWriter, check_target
from fitting.notices import InputError
from tests.recording.rig import until


def test_on_windows_a_second_recording_is_refused_and_no_row_is_locked(output, monkeypatch):
    locked = []

    def locking(descriptor, mode, size):
        """As Microsoft documents `_locking`: from the file's position, and EACCES if that is taken."""
        if (region := (os.lseek(descriptor, 0, os.SEEK_CUR), size)) in locked:
            raise PermissionError(errno.EACCES, "Permission denied")
        locked.append(region)

    monkeypatch.setattr(line_file, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setitem(sys.modules, "msvcrt", SimpleNamespace(locking=locking, LK_NBLCK=2))
    writer = RunWriter.create(output, {}, [("T", "C")])
    with pytest.raises(InputError, match="Another recording"):
        check_target(output, replace=True)
    writer.write([(0.0, 21.5)])
    writer.close()
    assert output.read_text() == "# thermodaq run format: 1\ntime (s),T (C)\n0.0,21.5\n"
    assert locked[0][0] > 100e9


@pytest.mark.parametrize("command", ["record COM3", "convert log.csv", "convert log.csv --force"])
def test_an_unwritable_folder_is_tried_once(cli, tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    Path("log.csv").write_text("time,T\n0,20\n1,21\n")
    if "--force" in command:
        Path("run.csv").touch()
    tries = []

    def refuse(path, *_, **__):
        tries.append(path)
        raise PermissionError(errno.EACCES, "Access is denied", str(path))

    # On Windows, `tempfile` takes this refusal to mean that the name is in use.
    monkeypatch.setattr(
        "tempfile._os", SimpleNamespace(**vars(os) | dict(name="nt", open=refuse, mkdir=refuse))
    )
    monkeypatch.setattr("tempfile.TMP_MAX", 5)
    monkeypatch.setattr(Path, "touch", refuse)
    monkeypatch.setattr(Path, "mkdir", refuse)
    outcome = cli(*command.split(), "-o", "run.csv")
    assert (outcome.status, "Access is denied" in outcome.err, len(tries)) == (2, True, 1)


def test_a_mark_typed_at_a_windows_console_keeps_its_letters(output, monkeypatch):
    reading, writing = os.pipe()
    os.write(writing, "bath 50°C\r\n".encode("cp850"))  # what the descriptor of a console gives
    os.close(writing)
    keyboard = SimpleNamespace(read=io.BytesIO("bath 50°C, τ\r\n".encode()).read, fileno=lambda: reading)
    stdin = SimpleNamespace(buffer=SimpleNamespace(raw=keyboard), fileno=keyboard.fileno, encoding="utf-8")
    monkeypatch.setattr(console, "sys", SimpleNamespace(platform="win32", stdin=stdin, stderr=sys.stderr))
    recorder, marks = Recorder("COM3", output), []
    recorder.mark = marks.append
    with console.attended(recorder):
        until(lambda: marks)
    os.close(reading)
    assert marks == ["bath 50°C, τ"]


@pytest.mark.parametrize(
    ("ports", "marks"), [("-", False), ("/dev/stdin", False), ("COM3 radio=-", False), ("COM3", True)]
)
def test_standard_input_is_read_for_marks_unless_it_is_a_port(output, monkeypatch, ports, marks):
    read = threading.Event()
    monkeypatch.setattr(console, "_read_marks", lambda *_: read.set())
    with console.attended(Recorder(ports.split(), output)):
        assert read.wait(60 if marks else 0.05) == marks
