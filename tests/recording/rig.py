"""A board on a pseudo-terminal, and recordings that run while a test plays the board."""

import os
import select
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from daq.commands.convert.function import convert
from daq.commands.record.function import Recorder
from daq.files.reader import read

PATIENCE = 60  # seconds; only a failing test waits this long
ROOT = Path(__file__).parents[2]


def until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)


def events(run, kind):
    return [event for event in run.events if event.kind == kind]


def rows(path):
    """Return the data rows of a run file as text, without the code under test."""
    lines = path.read_text(encoding="utf-8").splitlines() if path.exists() else []
    return [line for line in lines if line[:1].isdigit()]


class Board:
    """Its port is a link, so that no recorder follows a freed name to someone else's terminal."""

    def __init__(self, link):
        self.link, self.port = link, str(link)
        self._done = threading.Event()
        self._threads = []
        self.plug()

    def plug(self):
        import tty

        self.master, self._slave = os.openpty()
        tty.setraw(self._slave)
        os.set_blocking(self.master, False)
        self.link.symlink_to(os.ttyname(self._slave))

    def unplug(self):
        self.link.unlink()
        os.close(self._slave)
        os.close(self.master)

    def send(self, *lines):
        self.write(b"".join((line if isinstance(line, bytes) else line.encode()) + b"\r\n" for line in lines))

    def write(self, data):
        rest, deadline = memoryview(data), time.monotonic() + PATIENCE
        while rest and not self._done.is_set():
            assert time.monotonic() < deadline, "nothing reads the port"
            if select.select([], [self.master], [], 0.1)[1]:
                rest, deadline = rest[os.write(self.master, rest) :], time.monotonic() + PATIENCE

    def receive(self):
        return os.read(self.master, 4096) if select.select([self.master], [], [], 0)[0] else b""

    def is_at(self, baud):
        import termios

        return termios.tcgetattr(self._slave)[5] == getattr(termios, f"B{baud}")

    def repeat(self, chatter, pause=0.02):
        """Keep sending what `chatter` returns."""

        def loop():
            while not self._done.wait(pause):
                self.write(chatter())

        self._threads.append(threading.Thread(target=loop))
        self._threads[-1].start()

    def hush(self):
        self._done.set()
        for thread in self._threads:
            thread.join()

    def close(self):
        self.hush()
        if self.link.is_symlink():
            self.unplug()


class Session:
    def __init__(self, ports, path, **options):
        self.recorder = Recorder(ports, path, **options)
        self.heard = 0  # bytes
        self.recorder.tap = self._hear
        self._pool = ThreadPoolExecutor(1)
        self._future = self._pool.submit(self.recorder.run)

    def _hear(self, data):
        self.heard += len(data)

    def until(self, condition):
        """Wait for a status, and fail at once with whatever ends the recording before it."""
        until(lambda: condition(self.recorder.status) or self._future.done())
        assert condition(self.recorder.status), self._future.result()

    def has(self, samples):
        self.until(lambda status: status.samples >= samples)

    def result(self):
        """Wait for the recording to end by itself, and return its run."""
        self.recording = self._future.result(PATIENCE)
        self.codes = [warning.code for warning in self.recording.warnings]
        return read(self.recorder.path)

    def stop(self):
        self.recorder.stop()
        return self.result()

    def close(self):
        self.recorder.stop()
        self._pool.shutdown()


class Command(subprocess.Popen):
    """`thermodaq` in a process of its own, after the Python statements in `prelude`."""

    def __init__(self, *arguments, prelude=""):
        program = f"import sys\n{prelude}\nfrom daq.cli.main import main\nsys.exit(main())"
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        words = [sys.executable, "-c", program, *map(str, arguments)]
        super().__init__(words, cwd=ROOT, encoding="utf-8", env=os.environ | {"PYTHONUTF8": "1"}, **pipes)

    def finish(self):
        self.out, self.err = self.communicate(timeout=PATIENCE)
        return self.returncode

    def close(self):
        self.kill()
        self.__exit__(None, None, None)


def assert_same(output, capture):
    """Check that a capture gives its run again, line for line, and return that run."""
    again = output.with_name("again.csv")
    run = convert(capture, again, force=True)
    assert rows(again) == rows(output)
    before, after = (
        sorted(line for line in path.read_text(encoding="utf-8").splitlines() if not line[:1].isdigit())
        for path in (output, again)
    )
    after.remove(f"# converted from: {capture.name}")
    assert after == before
    return run
