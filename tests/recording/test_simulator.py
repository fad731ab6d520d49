"""The pretend board, read through pyserial like a real one."""

import math
import signal
import sys
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from daq.commands.record.function import record
from daq.files.reader import read
from daq.recording.simulator.scenarios import SCENARIOS
from daq.recording.simulator.server import simulate
from tests.recording.rig import Command, rows


def recorded(path, scenario, seed=0):
    with simulate(scenario, speed=math.inf, seed=seed) as port:
        assert record(port, path).simulated
    return read(path)


def test_a_run_is_labelled_and_has_the_noise_and_steps_asked_for(output):
    scenario = SCENARIOS["hotdog"]
    run = recorded(output, "hotdog")
    assert run.simulated
    assert run.time.tolist() == [n / 2 for n in range(721)]
    assert not (run["centre"] % 0.25).any()
    error = run["centre"] - scenario.temperatures(run.time)[0]
    assert error.std() == pytest.approx(math.hypot(0.1, 0.25 / math.sqrt(12)), rel=0.1)


def test_the_probe_lags_as_two_time_constants_in_series(output):
    run = recorded(output, replace(SCENARIOS["thermocouple"], noise=0, resolution=0, lag=1.0))
    tau, time = 8500 * 320 * 1e-3 / 6 / 210, np.maximum(run.time - 3, 0)
    assert_allclose(
        run["bead"], 120 - 98 * (tau * np.exp(-time / tau) - np.exp(-time)) / (tau - 1), atol=0.01
    )


def test_the_seed_chooses_the_noise(tmp_path):
    first, again, other = (recorded(tmp_path / f"{n}.csv", "soda", seed) for n, seed in enumerate((1, 1, 2)))
    assert first["can"].tolist() == again["can"].tolist() != other["can"].tolist()


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl-C to one process")
def test_the_command_prints_its_port_first_and_restarts_for_each_recording(cli, tmp_path, cleanup):
    command = Command("simulate", "apple", "--speed", 1000)
    cleanup.callback(command.close)
    port = command.stdout.readline().strip()
    for name in ("a.csv", "b.csv"):
        assert cli("record", port, "-o", tmp_path / name, "--samples", 20, "--json").json["duration"] == 95
    assert rows(tmp_path / "a.csv") == rows(tmp_path / "b.csv")
    command.send_signal(signal.SIGINT)
    assert command.finish() == 0


@pytest.mark.parametrize("arguments", ["pizza", "soda --speed 0", "soda --noise -1", "soda --seed x"])
def test_bad_options_are_refused(cli, arguments):
    assert cli("simulate", *arguments.split()).status == 2


def test_nothing_posix_only_is_imported_on_windows():
    # pyserial and click choose their own back ends, so they load first; then the platform changes.
    prelude = """
import click, numpy, serial.tools.list_ports, socketserver, subprocess, tempfile, shutil, importlib.metadata
import daq.recording.simulator.scenarios
sys.platform = "win32"
sys.modules.update(dict.fromkeys(["fcntl", "termios", "tty", "pty", "grp", "pwd", "resource"]))
import daq.commands.record.function, daq.cli.console, daq.commands.ports.function, daq.recording.simulator.server
"""
    command = Command("record", "--help", prelude=prelude)
    assert command.finish() == 0, command.err
