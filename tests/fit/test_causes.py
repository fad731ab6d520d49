"""Simulated files that once gave a wrong number, or a warning with no cause."""

from pathlib import Path

import numpy as np
import pytest

import daq
from tests.fit.simulated import codes, lumped, noise

FAULTS = Path(__file__).parents[1] / "fixtures" / "faults"
BEEF = dict(shape="wall", thickness="40mm", material="beef")


def message(result, code):
    (found,) = (each.message for each in result.warnings if each.code == code)
    return found


def test_a_column_named_as_the_ambient_is_no_probe():
    result = daq.fit(FAULTS / "meat-probe.csv", **BEEF, start=0, lag=0, rig="ideal")
    assert [(each["name"], each["position"]) for each in result.as_dict()["probes"]] == [
        ("VirtualCoreTemperature", "center")
    ]
    assert any("VirtualAmbientTemperature is taken as the ambient" in each for each in result.assumptions)


def test_a_fitted_ambient_that_contradicts_the_logged_one():
    assert "logs 21" in message(daq.fit(FAULTS / "ambient-logged.csv"), "ambient-disagrees")


def test_a_body_too_large_to_change_so_fast():
    result = daq.fit(FAULTS / "too-fast.csv", **BEEF)
    assert "too-fast" in codes(result)
    assert "plateau" not in codes(result)
    assert "sample faster" not in str(result.as_dict()).casefold()


def test_a_second_loss():
    result = daq.fit(FAULTS / "hotplate-loss.csv", probes=["board_C"], ambient_column="hotplate_C")
    said = message(result, "second-loss")
    assert "0.85" in said
    assert float(said.split("τ is ")[1].split()[0]) == pytest.approx(35, rel=0.03)


def test_a_controller():
    assert "pwm" in message(daq.fit(FAULTS / "hotend-held.csv"), "controller")


def test_a_plateau():
    time = np.arange(0, 600.0)
    values = np.minimum(lumped(time, tau=200, initial=20, ambient=180), 100) + noise(600)
    assert "near 100 °C" in message(daq.fit(daq.Run(time, {"pot": values}), ambient=180), "plateau")


def test_a_rod_whose_centre_probe_reads_low():
    rod = dict(shape="cylinder", diameter="25.7mm", probes=["inside@center"], ambient_column="outside")
    alpha = daq.fit(FAULTS / "radial-wave.csv", **rod).parameters["alpha"]
    assert alpha.value == pytest.approx(1.745e-7, rel=0.03)


def test_a_bath_that_is_itself_the_body():
    time = np.arange(0, 1800, 5.0)
    columns = {"bath": lumped(time, tau=600), "air": 21 + time / 1200}
    result = daq.fit(daq.Run(time, {name: each + noise(time.size) for name, each in columns.items()}))
    assert result.parameters["tau"].value == pytest.approx(600, rel=0.01)


def test_a_copy_of_the_ambient_is_no_probe():
    time = np.arange(0, 1800, 5.0)
    oven = lumped(time, tau=50, initial=20, ambient=180) + noise(time.size)
    core = lumped(time, tau=2000, initial=20, ambient=180, lag=50) + noise(time.size, seed=1)
    result = daq.fit(daq.Run(time, {"T8": oven, "core": core, "ambient": oven}))
    assert result.parameters["tau"].value == pytest.approx(2000, rel=0.02)
