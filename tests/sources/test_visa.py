"""The 34970A's driver over VISA: on pyvisa-sim, and on pyvisa-py against a mock."""

import signal
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from drivers import Fault
from drivers.meters.keysight34970a import Keysight34970A
from tests.recording.rig import ROOT, events
from tests.sources.rig import Stepper, free_port, values

pytest.importorskip("pyvisa_py")
pytest.importorskip("pyvisa_sim")

SIMULATED = f"{Path(__file__).with_name('scanner.yaml')}@sim"


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(Keysight34970A, "reply_timeout", 0.1)


@pytest.fixture
def scanner(cleanup):
    """Return a function that starts the mock, always at the function's own `url`."""
    port = free_port()

    def launch(*probes):
        words = [sys.executable, "-m", "tests.sources.scanner", *map(str, (port, *probes))]
        process = cleanup.enter_context(subprocess.Popen(words, cwd=ROOT, stdout=subprocess.PIPE))
        cleanup.callback(process.kill)
        assert process.stdout.readline()
        return process

    launch.url = f"visa://TCPIP::127.0.0.1::{port}::SOCKET"
    return launch


@pytest.mark.parametrize(
    "resource",
    ["ASRL1::INSTR", "GPIB0::9::INSTR", "TCPIP::127.0.0.1::INSTR", "USB0::0x0957::0x2007::MY00000000::INSTR"],
)
def test_every_bus(resource, cleanup):
    settings = [f"backend={SIMULATED}", "channels=101:102"]
    source = cleanup.enter_context(closing(Stepper(f"visa://{resource}", sets=settings)))
    assert source.next_readings() == {"CH101": 23.5, "CH102": Fault.OPEN}
    assert source.heard.splitlines() == [
        b"Agilent Technologies,34972A,MY00000000,1.17-1.12-02-02",
        b'+0,"No error"',
        b"+2.35000000E+01,+9.90000000E+37",
    ]


def test_pyvisas_own_variable_chooses_the_backend(cli, output, monkeypatch):
    monkeypatch.setenv("PYVISA_LIBRARY", SIMULATED)
    options = ["--driver", "34972A", "--set", "channels=101,102", "--samples", 1, "--json"]
    assert cli("record", "visa://GPIB0::9::INSTR", "-o", output, *options).json["samples"] == 1
    assert values(output) == [23.5]


@pytest.mark.parametrize(
    ("status", "resource", "backend", "words"),
    [
        (1, "GPIB0::22::INSTR", SIMULATED, "34401A"),
        (1, "GPIB0::23::INSTR", SIMULATED, "does not answer"),
        (2, "scanner", "py", "not the address of an instrument"),
        (2, "GPIB0::9::INSTR", "@none", "No VISA backend could be loaded"),
    ],
)
def test_refusals(refusal, impatient, status, resource, backend, words):
    assert words in refusal(status, f"visa://{resource}", "--set", f"backend={backend}", "--wait", "0.01s")


def test_an_instrument_that_is_not_there(refusal, scanner):
    assert "Cannot reach" in refusal(1, scanner.url, "--set", "backend=@py")


def test_a_killed_instrument_is_a_gap_and_is_set_up_again(scanner, start, output, impatient):
    first = scanner(21.5, 22.5)
    session = start(scanner.url, sets=["backend=@py", "channels=101:102"], interval=0.02)
    session.has(2)
    first.kill()
    session.until(lambda status: status.state == "reconnecting")
    scanner(31.5, 32.5)
    session.until(lambda status: status.readings["CH101"] == 31.5)
    run = session.stop()
    assert list(dict.fromkeys(values(output))) == [21.5, 22.5, 31.5, 32.5]
    assert ["was disconnected" in gap.text for gap in events(run, "gap")] == [True]


@pytest.mark.skipif(sys.platform == "win32", reason="a process cannot be frozen on Windows")
def test_an_instrument_that_falls_silent_is_given_up_for_lost(scanner, cleanup, impatient):
    process = scanner(21.5, 22.5)
    source = cleanup.enter_context(closing(Stepper(scanner.url, interval=0.01, sets=["backend=@py"])))
    assert source.next_readings() == {"CH101": 21.5}
    process.send_signal(signal.SIGSTOP)
    source.until(lambda: source.notes("lost"))
    assert source.notes("lost") == [f"{scanner.url} was disconnected"]
