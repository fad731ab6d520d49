import numpy as np
import pytest
from scipy import linalg

import daq
from benchmarks.rigs.flux import HEATINGS, STEEL, estimate, simulate
from benchmarks.rigs.simulator import correlated
from fitting.engine.deconvolution import Record
from fitting.engine.regularisation import differences
from fitting.signals.binning import Bins

TIME = np.linspace(0, 60, 121)
ROD = dict(shape="cylinder", diameter="20mm", probe="T@depth:2mm", ambient=20, start=0, **STEEL)


def shown(result):
    return any("correlated" in each for each in result.assumptions)


def spread(parameter, source):
    """Return the relative standard deviation that a source gives."""
    low, high = parameter.overall
    return (high - low) / 3.92 * parameter.budget[source] ** 0.5 / abs(parameter.value)


@pytest.fixture
def run(finite_volumes):
    field = finite_volumes(2, 0.01, lambda now, surface: 500 * (20 - surface), TIME, initial=150.0)
    noise = np.random.default_rng(0).normal(0, 0.1, TIME.size)
    return daq.Run(TIME, {"T": field(0.002) + noise, "bath": np.full(TIME.size, 20.0)})


@pytest.mark.parametrize("kind", ["quench", "triangle"])
def test_bands_hold_the_truth_under_correlated_noise(kind):
    held = []
    for seed in range(3):
        random = np.random.default_rng(seed)
        history = simulate(HEATINGS[kind], random, 0.0)
        read = history.readings["T"] + correlated(random, history.time.size, 0.15, 0.9)
        result = estimate(HEATINGS[kind], history, {"T": read}, "ideal")
        assert shown(result)
        for name, curve in history.curves.items():
            band, true = getattr(result, name), np.interp(result.time, history.fine, curve)
            held.append(np.mean(((band.low < true) & (true < band.high))[np.isfinite(band.values)]))
        assert np.median(result.flux.reach) < 0.05 * abs(history.truth["peak_flux"])
    assert np.mean(held) > 0.88


def test_the_noise_of_a_long_record_is_found_through_its_bins():
    random, time = np.random.default_rng(0), np.arange(6000.0)
    read = 5 + (time / 3000) ** 2 + correlated(random, time.size, 0.2, np.exp(-1 / 30))
    middles, means = (each.reshape(-1, 10).mean(axis=1) for each in (time, read))
    bins = Bins(middles, np.full(600, np.arange(10).std()), means, np.full(600, 10.0))
    design = linalg.toeplitz(np.ones(600), np.eye(600)[0]).reshape(600, 30, 20).sum(axis=2)
    found = Record([bins], design, None, 1e-3).deconvolved([differences(2)])
    assert 15 < found.memory < 70
    assert found.solution[-1] == pytest.approx(5, abs=3 * found.draws[:, -1].std())


def test_an_ideal_rig_has_one_interval_and_the_same_values(run):
    typical, ideal = daq.flux(run, **ROD), daq.flux(run, rig="ideal", **ROD)
    assert not shown(ideal)
    for name, each in ideal.parameters.items():
        other = typical.parameters[name]
        assert (each.value, each.interval, each.overall) == (other.value, other.interval, other.interval)
    assert ideal.h.overall_high == pytest.approx(typical.h.high, nan_ok=True)
    assert (typical.flux.overall_high > typical.flux.high).all()


def test_the_heat_is_as_uncertain_as_the_heat_capacity(run):
    # The heat for each m² is ρ c (D/4) ΔT.
    heat = daq.flux(run, **ROD).parameters["heat_per_area"]
    found = [spread(heat, source) for source in ("specific_heat", "density", "diameter", "probe_gain:T")]
    assert found == pytest.approx([0.035, 0.02, 0.015, 0.005], rel=0.1)


@pytest.mark.parametrize(
    ("exact", "moved"),
    [
        (dict(probe="T@depth:2mm+-0"), dict(probe="T@depth:2.3mm")),
        (dict(lag="0.5+-0"), dict(lag=0.5 * np.exp(0.4))),
    ],
)
def test_a_source_adds_what_solving_again_would_change(run, exact, moved):
    typical, without, solved = (
        daq.flux(run, **ROD | dict(lag=0.5) | each).surface_temperature for each in ({}, exact, moved)
    )
    added = (typical.overall_high - typical.values) ** 2 - (without.overall_high - without.values) ** 2
    later = slice(20, 100)
    assert np.sqrt(added[later]) / 1.96 == pytest.approx(
        np.abs(solved.values - typical.values)[later], rel=0.2
    )


def test_a_stated_uncertainty_replaces_the_typical_one(run):
    stated = dict(specific_heat="500+-1%", density="7600+-0", ambient="20+-0", probe="T@depth:2mm+-0")
    found = daq.flux(run, **ROD | stated).parameters
    assert spread(found["heat_per_area"], "specific_heat") == pytest.approx(0.01, rel=0.1)
    assert not {"density", "ambient", "bath_drift", "depth:T"} & found["h"].budget.keys()


def test_a_logged_ambient_has_an_offset_and_no_drift(run):
    budget = daq.flux(run, **ROD | dict(ambient=None, ambient_column="bath")).parameters["h"].budget
    assert "bath_offset" in budget
    assert "bath_drift" not in budget


def test_the_peak_of_a_quench_is_h_times_the_first_difference(run):
    low, high = daq.flux(run, rig="ideal", **ROD).parameters["peak_flux"].interval
    assert -1.15 * 65000 < low < -500 * (150 - 20) < high
