"""Recording from a pseudo-terminal, beside the pyserial script that it replaces. Needs Linux or macOS."""

import csv
import io
import multiprocessing
import os
import tempfile
import time
import tty
from collections.abc import Callable
from contextlib import redirect_stderr
from pathlib import Path

import serial

from daq.cli.console import attended
from daq.commands.record.function import Recorder

REPEATS = 3
_BOOT = 0.2  # seconds before the board talks, as pyserial discards what comes while it opens
Logger = Callable[[str, Path, int], None]


def ours(port: str, path: Path, count: int) -> None:
    """What `thermodaq record` runs, with its capture and its status display."""
    recorder = Recorder(port, path, samples=count)
    with redirect_stderr(io.StringIO()), attended(recorder):
        recorder.run()


def baseline(port: str, path: Path, count: int) -> None:
    with serial.Serial(port, 115200, timeout=5) as device, path.open("w", newline="") as file:
        writer = csv.writer(file)
        for _ in range(count):
            writer.writerow(map(float, device.readline().decode().split(",")))


def measure() -> list[tuple[str, str, float, float]]:
    """Return (work, unit, ours, baseline). The flood is the best of three, timed from its first byte."""
    floods = [(400_000 / _run(ours, 400_000)[0], 10_000 / _run(baseline, 10_000)[0]) for _ in range(REPEATS)]
    fastest = [max(rates) for rates in zip(*floods, strict=True)]
    loads = [100 * cpu / wall for wall, cpu in (_run(logger, 100, pause=0.1) for logger in (ours, baseline))]
    return [
        ("Recording from a pty, parsed and written", "lines/s", fastest[0], fastest[1]),
        ("Recording at 10 Hz", "% of a core", loads[0], loads[1]),
    ]


def _run(logger: Logger, count: int, pause: float = 0.0) -> tuple[float, float]:
    """Return the wall and CPU seconds that a logger takes over `count` lines from another process."""
    lines = [b"%d,%.2f,%.2f\r\n" % (100 * n, 20 + n % 251 / 4, 70 - n % 199 / 4) for n in range(count)]
    master, slave = os.openpty()
    tty.setraw(slave)
    board = multiprocessing.get_context("fork").Process(target=_send, args=(master, lines, pause))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "run.csv"
        board.start()
        wall, cpu = time.perf_counter() + _BOOT, time.process_time()
        try:
            logger(os.ttyname(slave), path, count)
            spent = time.perf_counter() - wall, time.process_time() - cpu
        finally:
            board.kill()
            board.join()
            os.close(master)
            os.close(slave)
        rows = [row for row in path.read_text().splitlines() if row[0].isdigit()]
    if len(rows) != count:
        raise RuntimeError(f"{logger.__name__} wrote {len(rows)} rows of {count}")
    return spent


def _send(master: int, lines: list[bytes], pause: float) -> None:
    time.sleep(_BOOT)
    with os.fdopen(master, "wb") as port:
        for piece in lines if pause else [b"".join(lines)]:
            port.write(piece)
            port.flush()
            time.sleep(pause)
