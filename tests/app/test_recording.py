"""Recording from the workbench, from a pretend board on loopback that can be unplugged."""

import math
import re
import socket
import sys
import threading
from contextlib import suppress

import numpy as np
import pytest

import daq
from tests.app.user import User, number

MARKUP = "<b>lid</b>"


class Board:
    """Prints a simulated cooling with τ of 20 s, at 20 times its speed. Its clock stands while it is away."""

    def __init__(self):
        self.plugged, self.sent, self._gone = threading.Event(), 0, threading.Event()
        self._socket = socket.create_server(("127.0.0.1", 0))
        self.url = f"socket://127.0.0.1:{self._socket.getsockname()[1]}"
        self.plugged.set()
        threading.Thread(target=self._serve, daemon=True).start()

    def close(self):
        self._gone.set()
        self._socket.close()

    def _serve(self):
        noise = np.random.default_rng(0)
        while not self._gone.is_set():
            with suppress(OSError), self._socket.accept()[0] as line:
                self._gone.wait(0.1)  # pyserial discards what comes while it opens
                while self.plugged.is_set() and not self._gone.wait(0.025):
                    time = self.sent / 2
                    value = 20 + 60 * math.exp(-max(time - 5, 0) / 20) + noise.normal(0, 0.05)
                    line.sendall(f"ms:{500 * self.sent},T1:{value:.2f}\n".encode())
                    self.sent += 1


@pytest.fixture
def board():
    yield (board := Board())
    board.close()


def rows(user):
    return int(re.search(r"([\d,]+) rows?", user.page.locator("#clock").inner_text())[1].replace(",", ""))


def test_a_recording_outlives_a_reload_a_closed_tab_and_an_unplugged_device(
    workbench, folder, board, mug, eventually
):
    (folder / "soda-can.csv").write_text("someone's earlier run")
    first = workbench()
    first.enter("Port or address", board.url)
    first.click("Use")
    first.click("Soda can")
    first.enter("Temperature of the surroundings", "20C")
    first.go("Record")
    first.click("Start recording")
    first.sees(re.compile(r"T1\s*\d+\.\d\d °C\s*−\d+\.\d K/min"), "#readings")
    first.enter("Note", MARKUP)
    first.click("Add note")
    first.sees(MARKUP, "#events")

    before = rows(first)
    first.page.reload()
    first.sees(MARKUP, "#events")
    assert rows(first) >= before
    # The preset's probe is called can, and the board's is T1.
    first.sees(re.compile(r"τ\s*(19|20)\.?\d* s"), "#answers")

    second = User(first.page.context, first.url)
    second.sees(MARKUP, "#events")
    second.enter("Note", "from the second tab")
    second.click("Add note")
    first.sees("from the second tab", "#events")
    first.page.close()

    # A tab that turns to other work leaves the recording's experiment alone.
    second.drop("other.csv", mug())
    second.click("Describe the experiment")
    second.click("Metal sphere")
    second.sees("Ø 25 mm", ".drawing")
    second.go("Record")
    eventually(lambda: rows(second) > 150)
    board.plugged.clear()
    second.sees("Disconnected", "#connection")
    before = rows(second)
    board.plugged.set()
    eventually(lambda: rows(second) > before + 10)
    second.click("Stop")
    second.click("Fit this run")
    assert number(second.answers()["τ"]) == pytest.approx(20, abs=1)

    run = daq.read("soda-can-2.csv")
    assert run.time.size > before + 10
    assert [each.text for each in run.events if each.kind == "mark"] == [MARKUP, "from the second tab"]
    assert "gap" in [each.kind for each in run.events]
    assert (folder / "soda-can.csv").read_text() == "someone's earlier run"
    assert "sphere" not in (folder / "soda-can-2.toml").read_text(encoding="utf-8")
    assert daq.fit("soda-can-2.toml").parameters["tau"].value == pytest.approx(20, abs=1)


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_a_port_that_fails_says_why_and_ending_the_workbench_keeps_a_run(workbench, board):
    user = workbench()
    user.enter("Port or address", "/dev/ttyNothing")
    user.click("Use")
    user.go("Record")
    user.click("Start recording")
    user.sees("/dev/ttyNothing", "[role=alert]")

    user.click("Change")
    user.enter("Port or address", board.url)
    user.click("Use")
    user.go("Record")
    user.click("Start recording")
    user.sees("T1", "#readings")
    user.process.terminate()
    assert user.process.wait(120) == 0
    user.sees("No contact with thermodaq")
    assert daq.read("run.csv").events[-1].kind == "stop"
