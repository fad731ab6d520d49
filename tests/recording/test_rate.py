"""The rate of rise, against ramps and curves whose slopes are known."""

import numpy as np
import pytest

from fitting.signals.rate import RecentReadings, rate_of_rise


def per_minute(time, values, **how):
    return 60 * rate_of_rise(time, values, **how)


@pytest.mark.parametrize("step", [0.01, 0.25, 1, 10, 60])
def test_a_ramp_is_exact_at_any_pace(step):
    time = np.arange(0, 1200, step)
    assert per_minute(time, 80 - time / 20) == pytest.approx(-3)


@pytest.mark.parametrize(("rate", "resolution"), [(0.3, 0.25), (2, 0.25), (2, 1), (0.1, 0.0625), (20, 1)])
def test_coarse_readings_give_the_slope_and_not_their_steps(rate, resolution):
    time = np.arange(600.0)
    values = np.round((20 + rate * time / 60) / resolution) * resolution
    found = [per_minute(time[:end], values[:end]) for end in range(300, 600, 7)]
    assert found == pytest.approx([rate] * len(found), rel=0.2)


@pytest.mark.parametrize("place", [-1, -2, -15, -30])
def test_a_spike_hardly_moves_it(place):
    time = np.arange(100.0)
    values = 20 + time / 30
    values[place] = 1000
    assert per_minute(time, values) == pytest.approx(2, abs=0.05)


def test_it_lets_go_of_a_rise_that_has_ended():
    time = np.arange(200.0)
    assert abs(per_minute(time, np.round(4 * np.minimum(time, 130) / 6) / 4)) < 0.5


def test_it_starts_afresh_after_a_gap_and_passes_over_faults():
    time = np.r_[np.arange(60.0), np.arange(100.0, 120.0)]
    values = np.where(time < 60, 20.0, 50 + time / 60)
    values[-5] = np.nan
    assert np.isnan(per_minute(time[:65], values[:65]))
    assert per_minute(time, values) == pytest.approx(1)


def test_memory_is_bounded_however_fast_readings_come():
    recent = RecentReadings()
    for time in np.arange(0, 600, 0.001).reshape(60, -1):
        recent.add(time, 20 + time / 60)
    assert recent.time.size <= 1201
    assert per_minute(recent.time, recent.values) == pytest.approx(1)
