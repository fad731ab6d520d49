"""Long and hostile streams: nothing that was sent is lost or altered."""

import random
import time
import tracemalloc

import numpy as np
import pandas as pd
from numpy.testing import assert_allclose

from tests.recording.rig import events


def test_a_million_lines_arrive_unaltered(board, start, output):
    number = np.arange(1_000_000)
    # The ramp passes through 0.00 and 85.00 fifty times each, and they are real.
    ramp = (abs(number % 40_000 - 20_000) - 5000) / 100
    noise = np.random.default_rng(0).integers(10_000, 60_000, number.size) / 100
    session = start(samples=number.size)
    board.send("millis,ramp,noise")
    board.write(b"".join(b"%d,%.2f,%.2f\r\n" % row for row in zip(5 * number, ramp, noise, strict=True)))
    session.result()
    table = pd.read_csv(output, comment="#")
    assert_allclose(table, np.column_stack([5 * number / 1000, ramp, noise]), rtol=1e-14, atol=0)
    assert session.recording.rejected == {}


def test_a_soak_loses_only_what_was_never_sent(board, start):
    chance, session = random.Random(1), start()
    junk = [b"\xff\xfe\x00\x80", b"21.5", b"1,2,3,4", b"12,2x.5,7", b"WiFi lost", b"", b"9" * 70_000]
    sent, damaged = [], 0

    def stretch(first_millis, count):
        nonlocal damaged
        data = b""
        for n in range(count):
            sent.append((chance.randrange(9000, 9900) / 100, chance.randrange(-2000, 2000) / 100))
            data += b"%d,%.2f,%.2f\r\n" % ((first_millis + 100 * n) % 2**32, *sent[-1])
            if 5 < n < count - 1 and chance.random() < 0.02:
                data += (line := chance.choice(junk)) + b"\r\n"
                damaged += line not in (b"", b"WiFi lost")
        position = 0
        while position < len(data):
            board.write(data[position : (position := position + chance.choice([1, 2, 7, 50, 900]))])
        session.has(len(sent))

    def replug(cut_off):
        heard = session.heard
        board.write(cut_off)
        session.until(lambda _: session.heard == heard + len(cut_off))
        board.unplug()
        session.until(lambda status: not status.connected)
        board.plug()

    board.send("millis,hot,cold")
    stretch(2**32 - 100_000, 2000)  # rolls over half way
    replug(b"100000,95.25,1")
    stretch(130_000, 2000)  # it had its own power, and its clock ran on for 30 s
    board.send("Logger v2", "millis,hot,cold")
    stretch(40, 2000)  # a reset with the cable in
    replug(b"200040,9")
    board.send("Logger v2", "millis,hot,cold")
    stretch(40, 2000)
    run = session.stop()

    assert list(zip(run["hot"], run["cold"], strict=True)) == sent
    steps = np.diff(run.time)
    assert_allclose(np.delete(steps, [1999, 3999, 5999]), 0.1, atol=2e-6)
    assert_allclose(steps[1999], 30.1)
    assert steps.min() > 0
    assert [gap.time for gap in events(run, "gap")] == [run.time[1999], run.time[5999]]
    assert [reboot.time for reboot in events(run, "reboot")] == [run.time[4000], run.time[6000]]
    assert sum(session.recording.rejected.values()) == damaged + 2
    assert session.recording.rejected["no line ending"] == 2


def test_memory_stays_flat(board, start):
    session, sizes = start(), []
    tracemalloc.start()
    try:
        for lap in range(4):
            for n in range(1500 * lap, 1500 * (lap + 1)):
                extra = [f"{n}x", f"heap is at {n} bytes now"] if n % 4 == 2 else []
                board.send(f"ms:{10 * n},T:{20 + n / 1000:.3f},U:{'nan' if n % 2 else 5.5}", *extra)
            session.has(1500 * (lap + 1))
            time.sleep(0.7)  # readings are held for up to half a second, until the rates are next found
            sizes.append(tracemalloc.get_traced_memory()[0])
    finally:
        tracemalloc.stop()
    # Keeping even one float for each of the last 3000 samples would take 96 kB.
    assert sizes[-1] - sizes[1] < 60_000
