"""Bursts of bad readings are left out, and what a probe can really do is not."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy.signal import lfilter

import daq
from fitting.signals.readings import spikes
from tests.fit.simulated import noise

TIME = np.arange(1200.0)
CURVES = {
    "cooling": 20 + 60 * np.exp(-TIME / 300),
    "wave": 25 + 4 * np.sin(TIME / 30),
    "level": 20 + 0 * TIME,
}


@pytest.mark.parametrize("curve", CURVES)
@pytest.mark.parametrize(("length", "share"), [(4, 1), (12, 1), (250, 1), (200, 0.4), (1100, 0.12)])
def test_a_burst_of_wild_readings(curve, length, share):
    random = np.random.default_rng(length)
    within = np.isin(TIME, np.arange(50, 50 + length))
    bad = within & (random.random(TIME.size) < share)
    errors = random.uniform(5, 60, TIME.size) * random.choice([-1, 1, 1], TIME.size)
    marked = spikes(CURVES[curve] + noise(TIME.size) + bad * errors)
    assert marked[bad].all()
    assert not marked[~within].any()


def test_a_long_stretch_shifted_off_a_moving_curve():
    bad = (TIME >= 200) & (TIME < 240)
    assert (spikes(CURVES["cooling"] + noise(TIME.size) + 15 * bad) == bad).all()


DRIVES = {
    "step": TIME > 300,
    "dip": (TIME > 300) & (TIME < 330),
    "stairs": TIME // 100 / 10,
    "quick square": TIME % 17.3 < 8,
    "slow square": TIME % 100 < 50,
    "late square": (TIME > 800) & (TIME % 14 < 7),
}


@pytest.mark.parametrize("drive", DRIVES)
@pytest.mark.parametrize("kept", [0, 0.25, 0.8])
def test_steps_and_square_waves_are_real(drive, kept):
    assert not spikes(20 + lfilter([1 - kept], [1, -kept], 60.0 * DRIVES[drive]) + noise(TIME.size))[
        1:-1
    ].any()


def test_what_is_left_out_is_drawn_throughout():
    time = np.arange(6000) / 10
    values = 20 + 60 * np.exp(-time / 150) + noise(6000) + 8 * (np.arange(6000) % 10 == 5)
    axes = Figure().subplots()
    daq.fit(daq.Run(time, {"T": values}), rig="ideal").plot(axes)
    (crosses,) = (line for line in axes.lines if line.get_label() == "left out (600)")
    assert np.histogram(crosses.get_xdata(), 10, (0, 10))[0].min() > 20
