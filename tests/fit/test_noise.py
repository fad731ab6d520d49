import numpy as np
import pytest

from fitting.engine.noise import Memory
from fitting.signals.binning import condense
from fitting.signals.readings import scatter
from fitting.signals.series import Series


@pytest.mark.parametrize("seconds", [0.3, 3.0, 60.0])
def test_bins_of_correlated_noise_have_the_covariance_of_their_readings(seconds):
    time = np.arange(900) * 0.5
    bins = condense(Series("probe", time, time), 150, onset=20.0)
    owner = np.repeat(np.arange(bins.count.size), bins.count.astype(int))
    averaging = (owner == np.arange(bins.count.size)[:, None]) / np.sqrt(bins.count[:, None])
    direct = averaging @ np.exp(-np.abs(time[:, None] - time) / seconds) @ averaging.T
    assert Memory.of([bins], seconds).covariance(np.eye(bins.count.size)) == pytest.approx(direct, abs=1e-4)


@pytest.mark.parametrize("steps_per_reading", [0.05, 0.3, 0.5, 0.7])
def test_rounded_readings_have_the_same_scatter_at_any_slope(steps_per_reading):
    values = np.round(np.arange(2000) * steps_per_reading + np.random.default_rng(0).normal(0, 0.12, 2000))
    assert scatter(values) == pytest.approx(np.hypot(12**-0.5, 0.12), rel=0.35)
