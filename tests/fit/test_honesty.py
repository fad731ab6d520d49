"""A fit is right, or says that it cannot be."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import daq
from benchmarks.calibration.experiments import NOISES
from benchmarks.calibration.study import lmfit_fit, score, thermodaq_fit
from benchmarks.finite_volumes import DIMENSIONS, probe_readings
from daq import Run
from tests.fit.simulated import HOT_DOG, holds, hot_dog, lumped_run, noise

PROBES = ["centre@center", "skin@depth:1mm"]
BALL = dict(shape="sphere", diameter="2cm", density=8930, specific_heat=385)
BALL_H = 8930 * 385 * 0.01 / 3 / 60


def test_k_needs_the_heat_capacity():
    result = daq.fit(hot_dog(), shape="cylinder", diameter="22mm", ambient=94, probes=PROBES)
    assert holds(result.parameters["alpha"], 0.76 / 980 / 3900)
    assert "--density" in result.undetermined["k"]
    assert "--density" in result.undetermined["h"]


def test_one_probe_at_a_small_biot_number_gives_h_but_not_k():
    result = daq.fit(lumped_run(), **BALL)
    assert result.parameters["h"].value == pytest.approx(BALL_H, rel=0.005)
    assert "k" in result.undetermined
    assert not result.warnings


def test_a_huge_biot_number_gives_k_but_only_a_floor_for_h():
    result = daq.fit(hot_dog(h=1e7), **HOT_DOG, probes=PROBES)
    assert holds(result.parameters["k"], 0.76)
    assert "h" in result.undetermined
    low, high = result.as_dict()["limits"]["h"]
    assert 5e3 < low < 1e7
    assert high is None


def test_a_record_far_too_short_gives_no_tau():
    result = daq.fit(lumped_run(tau=6000, duration=120, sigma=0.1))
    assert "longer" in result.undetermined["tau"]
    assert "tau" not in result.parameters


def test_auto_keeps_lumped_only_where_it_costs_nothing():
    assert daq.fit(lumped_run(), **BALL, k=4000).model == "lumped"
    assert daq.fit(lumped_run(), **BALL, k=30).model == "series"


def test_a_material_fixes_k_only_where_the_readings_cannot():
    measured = daq.fit(hot_dog(k=0.6), **HOT_DOG, material="hot-dog", probes=PROBES)
    assert holds(measured.parameters["k"], 0.6)
    taken = daq.fit(lumped_run(), shape="sphere", diameter="2cm", material="copper")
    assert "k" not in {**taken.parameters, **taken.undetermined}
    assert taken.parameters["h"].value == pytest.approx(BALL_H, rel=0.02)


@settings(max_examples=10)
@given(
    shape=st.sampled_from(list(DIMENSIONS)),
    log_biot=st.floats(-2, 2),
    log_tau=st.floats(-2.5, 5.5),
    log_length=st.floats(-0.5, 0.8),
    heating=st.booleans(),
    fractions=st.sampled_from([(0.0,), (0.0, 0.9), (0.3, 1.0)]),
    also=st.sets(st.sampled_from(["k", "ambient"])),
)
def test_a_fit_recovers_the_truth_or_says_it_cannot(
    shape, log_biot, log_tau, log_length, heating, fractions, also
):
    biot, tau, half, dimensions = 10**log_biot, 10**log_tau, 0.02, DIMENSIONS[shape]
    rate = (1 / (dimensions * biot) + 1 / (2.5 * dimensions**1.25)) / tau
    k = rate * half**2 * 3e6
    initial, ambient = (5, 75) if heating else (75, 5)
    time = np.linspace(0, tau * 10**log_length, 150)
    theta = probe_readings(shape, biot, fractions, 0.01 * time[-1] * rate, time[-1] * rate, 100)
    readings = (
        ambient
        + (initial - ambient) * theta((time - 0.1 * time[-1]) * rate)
        + noise((len(fractions), 150), 0.1)
    )
    truth = {"h": biot * k / half, "k": k, "ambient": ambient}
    result = daq.fit(
        Run(time, {f"p{i}": each for i, each in enumerate(readings)}),
        shape=shape,
        density=1000,
        specific_heat=3000,
        probes=[f"p{i}@{each * half}" for i, each in enumerate(fractions)],
        **{"thickness" if shape == "wall" else "diameter": 2 * half},
        **{name: truth[name] for name in also},
    )
    for name in {"h", "k"} - also:
        assert name in result.undetermined or holds(result.parameters[name], truth[name], slack=2)


# A sample of the study that `python -m benchmarks.calibration` runs in full.
@pytest.mark.parametrize("kind", NOISES)
@pytest.mark.parametrize(
    ("experiment", "runs", "fewest"), [("lumped", 40, 36), ("hotdog", 12, 9), ("apple", 12, 9)]
)
def test_intervals_hold_the_truth(experiment, runs, fewest, kind):
    scores, warned = score(experiment, (thermodaq_fit(experiment, kind, seed) for seed in range(runs)))
    for each in scores.values():
        assert each.coverage >= fewest / runs
        assert each.width < (1.4 if runs >= 40 else 2)
    assert warned <= 0.05


def test_the_study_can_tell_when_intervals_do_not_hold():
    scores, _ = score("lumped", (lmfit_fit("lumped", "correlated", seed) for seed in range(40)))
    assert scores["tau"].coverage < 0.5
