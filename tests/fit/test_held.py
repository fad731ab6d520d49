"""A slow meter's repeats are left out, and a coarse converter's are not. All runs are simulated."""

import numpy as np
import pytest

import daq
from fitting.signals.screening import screen
from fitting.signals.series import Series
from tests.fit.simulated import codes, holds, lumped, noise

POLLS = np.arange(600.0)


def meter(period, tau=100, step=0.1, sigma=0.05, phase=0.6, jitter=0.0, seed=0):
    """Return what a logger reads, and the refreshes that it saw, at their true times."""
    random = np.random.default_rng(seed)
    polls = POLLS + random.uniform(-jitter, jitter, POLLS.size)
    times = (np.arange(-1, 620 / period) + phase) * period
    times += random.uniform(-jitter, jitter, times.size)
    values = np.round((lumped(times, tau, start=-20) + noise(times.size, sigma, seed)) / step) * step
    shown = np.searchsorted(times, polls, "right") - 1
    seen = np.unique(shown)[1:]
    return Series("T", polls, values[shown]), Series("T", times[seen], values[seen])


def fit(series):
    return daq.fit(daq.Run(series.time, {"T": series.values}), rig="ideal")


@pytest.mark.parametrize(("period", "jitter"), [(2, 0), (2.5, 0), (3, 0), (3, 0.2), (4.7, 0), (10, 0.2)])
@pytest.mark.parametrize(("tau", "step", "sigma"), [(100, 0.1, 0.05), (600, 0.1, 0.03), (2000, 0.001, 0)])
def test_the_fresh_readings_are_found(period, jitter, tau, step, sigma):
    logged, fresh = meter(period, tau, step, sigma, jitter=jitter)
    found = screen(logged)
    assert found.refresh == pytest.approx(period, rel=0.03)
    assert found.clean.time.size == pytest.approx(fresh.time.size, rel=0.05)
    assert not found.limits


@pytest.mark.parametrize("period", [3, 2.5, 3.02])
def test_the_error_is_that_of_the_fresh_readings(period):
    for seed in range(3):
        held, fresh = map(fit, meter(period, phase=0.2 + 0.3 * seed, seed=seed))
        assert codes(held) == ["held-values"]
        assert holds(held.parameters["tau"], 100)
        assert held.parameters["tau"].stderr == pytest.approx(fresh.parameters["tau"].stderr, rel=0.25)


def test_channels_that_are_refreshed_in_turn():
    columns = {f"T{turn}": meter(4, phase=turn / 4 + 0.1, seed=turn)[0].values for turn in range(2)}
    result = daq.fit(daq.Run(POLLS, columns), probes=list(columns), rig="ideal")
    assert [(each["used"], each["held"]) for each in result.as_dict()["probes"]] == [(150, 450)] * 2
    assert all("every 4 s" in each.message for each in result.warnings[:2])
    assert result.parameters["tau"].value == pytest.approx(100, rel=0.01)


def test_a_held_spike_is_a_spike_throughout():
    logged, _ = meter(3)
    logged.values[302:305] += 9
    assert np.flatnonzero(screen(logged).spikes).tolist() == [302, 303, 304]


@pytest.mark.parametrize("step", [0.0625, 0.25, 1])
@pytest.mark.parametrize("sigma", [0, 0.02, 0.1, 0.4])
def test_a_slow_signal_on_a_coarse_converter_is_not_held(step, sigma):
    ramps = [20 + step * POLLS / rows for rows in (1.5, 3, 10)]
    for curve in (*ramps, lumped(POLLS, 60), lumped(POLLS, 2000), 30 + 4 * np.sin(POLLS * np.pi / 50)):
        values = (np.round((curve + noise(POLLS.size, sigma)) / step) * step).round(2)
        assert screen(Series("T", POLLS, values)).refresh is None


def test_a_programme_of_set_temperatures_is_not_held():
    stairs = np.repeat(np.random.default_rng(0).uniform(20, 90, 30), 20)
    assert screen(Series("T", POLLS, stairs)).refresh is None
