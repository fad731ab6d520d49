"""The rig that people really have: what `overall` covers, what narrows it, and what is said of it."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import daq
from benchmarks.rigs import transients
from benchmarks.rigs.simulator import draw
from benchmarks.rigs.study import attempt, scores
from daq import Run
from tests.fit.simulated import HOT_DOG, codes, hot_dog, lumped, lumped_run, noise

PROBES = ["centre@center", "skin@depth:1mm"]
CAN = dict(mass=0.37, area=0.03, specific_heat=4100, ambient=22)
TIME = np.linspace(0, 300, 600)


def width(parameter):
    return (parameter.overall[1] - parameter.overall[0]) / 2 / parameter.value


def covers(parameter, truth):
    return parameter.overall[0] <= truth <= parameter.overall[1]


# A sample of the study that `python -m benchmarks.rigs` runs in full.
# The limits of a joint fit, linearised about the truth, are from ../shared/reference/real-rigs.md.
@pytest.mark.parametrize(
    ("name", "runs", "least", "limits"),
    [
        ("hotdog", 10, 8, dict(h=0.23, k=0.10, alpha=0.07)),
        ("apple", 10, 8, dict(h=0.10, k=0.10, alpha=0.06)),
        ("soda", 15, 13, {}),
        ("plunge", 16, 14, {}),
    ],
)
def test_overall_holds_the_truth_on_imperfect_rigs(name, runs, least, limits):
    found = scores([attempt(name, transients.EXPERIMENTS[name], 1.0, seed) for seed in range(runs)])
    assert {key: each.overall * runs > least - 0.5 for key, each in found.items()} == dict.fromkeys(
        found, True
    )
    for key, limit in limits.items():
        assert 0.7 * limit < found[key].width < 1.3 * limit


def test_a_sound_rig_keeps_its_values_and_gains_only_overall():
    typical, ideal = (daq.fit(hot_dog(), **HOT_DOG, probes=PROBES, rig=rig) for rig in ("typical", "ideal"))
    assert not typical.warnings
    for name, each in ideal.parameters.items():
        found = typical.parameters[name]
        assert each.overall == each.interval
        assert (found.value, found.stderr, found.interval) == (each.value, each.stderr, each.interval)
        assert found.overall[0] <= found.interval[0] <= found.interval[1] <= found.overall[1]
        shares = list(typical.as_dict()["budget"][name].values())
        assert (shares, sum(shares)) == (sorted(shares, reverse=True), pytest.approx(1))


def test_a_stated_uncertainty_replaces_the_typical_one_and_zero_means_exact():
    # h = mc/(Aτ), whose typical errors are 2, 3.5 and 3 %. τ is known far better from this run.
    def h(**stated):
        return daq.fit(lumped_run(duration=600), **CAN | stated).parameters["h"]

    assert width(h()) == pytest.approx(1.96 * math.hypot(0.02, 0.035, 0.03), rel=0.05)
    closer = h(specific_heat="4100+-0", area="0.03+-1%")
    assert width(closer) == pytest.approx(1.96 * math.hypot(0.02, 0.01), rel=0.1)
    assert "specific_heat" not in closer.budget


def test_a_tabled_material_is_less_certain_than_typed_values():
    body = dict(shape="sphere", diameter="1cm+-0", ambient=22, model="lumped")
    tabled, typed = (
        daq.fit(lumped_run(), **body, **each).parameters["h"]
        for each in (dict(material="granite"), dict(density=2630, specific_heat=775))
    )
    assert width(tabled) > 2 * width(typed)


@pytest.mark.parametrize(
    ("said", "doubt"),
    [({}, 0.5), ({"sensor": "DS18B20"}, 0.25), ({"calibration of probe": "1.002000 × reading - 0.3"}, 0.1)],
)
def test_what_the_run_records_of_a_probe_narrows_its_temperatures(said, doubt):
    run = lumped_run(duration=600)
    initial = daq.fit(Run(run.time, {"probe": run["probe"]}, metadata=said)).parameters["initial"]
    assert np.ptp(initial.overall) / 2 == pytest.approx(1.96 * doubt, rel=0.05)


def drifting(change):
    def cooling(time, temperature):
        return (22 + change * (time - 20) / 280 - temperature) / 60

    later = solve_ivp(cooling, (20, 300), [80.0], dense_output=True, rtol=1e-9).sol(np.maximum(TIME, 20))[0]
    return Run(TIME, {"probe": later + noise(600)})


def test_a_bath_that_drifts_is_allowed_for():
    typical, ideal = (daq.fit(drifting(3), ambient=22, rig=rig) for rig in ("typical", "ideal"))
    assert not covers(ideal.parameters["tau"], 60)
    assert covers(typical.parameters["tau"], 60)
    assert typical.parameters["tau"].value == pytest.approx(60, rel=0.005)
    assert not typical.warnings


def test_a_drift_far_beyond_the_usual_is_named():
    (message,) = (each.message for each in daq.fit(drifting(6), ambient=22).warnings)
    assert float(message.split("warmed by ")[1].split()[0]) == pytest.approx(6, rel=0.2)


@pytest.mark.parametrize("ambient", [21, 22])
def test_a_lag_near_zero_leaves_the_start_sharp(ambient):
    start = daq.fit(lumped_run(), ambient=ambient).parameters["start"]
    assert 19 < start.overall[0] < 20 < start.overall[1] < 21


def test_a_k_that_changes_with_temperature_is_given_for_halfway():
    class OnlySlope:
        """Draws that leave all as it is said to be, but for k, which rises by 0.3 % for each kelvin."""

        sizes = iter([0, 0, 0, 2.0])
        normal = np.random.default_rng(0).normal

        def standard_normal(self):
            return next(self.sizes, 0.0)

        def uniform(self, low, high):
            return (low + high) / 2

    drawn = draw(replace(transients.BENCHES["hotdog"], noise=0.03, step=0.01), OnlySlope())
    found = daq.fit(Run(drawn.time, drawn.readings), **transients.typed("hotdog"))
    assert found.rms < 0.035
    assert found.parameters["k"].value == pytest.approx(0.55, rel=0.02)


def test_people_see_one_value_rounded_to_its_interval_and_what_would_narrow_it(cli, tmp_path):
    run = hot_dog()
    (path := tmp_path / "run.csv").write_text(run.to_pandas().to_csv())
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in HOT_DOG.items()]
    text = cli("fit", path, *flags, *(f"--probe={each}" for each in PROBES)).out
    (line,) = (each for each in text.splitlines() if each.startswith("  k "))
    assert line.split()[:2] == ["k", "0.76"]
    assert "±" not in line
    assert "calipers" in text


def test_compare_judges_by_the_rigs_spread():
    def compared(tau, **more):
        return daq.compare(lumped_run(), ambient=22, tau=tau, **more)

    # A typed τ is good to 5 %.
    assert compared(66).as_dict()["holds"]
    assert codes(compared(66, rig="ideal")) == codes(compared(80)) == ["prediction-misses"]
    assert next(iter(compared(66).as_dict()["budget"]["prediction"])) == "tau"


def test_a_class_does_not_average_away_the_errors_that_it_shares():
    runs = [Run(TIME, {"can": lumped(TIME) + noise(600, seed=seed)}) for seed in range(6)]
    pooled = daq.batch(runs, **CAN).pooled["h"].parameter
    assert width(pooled) == pytest.approx(1.96 * math.hypot(0.02, 0.035, 0.03), rel=0.1)
    assert np.ptp(pooled.interval) < 0.1 * np.ptp(pooled.overall)


def test_a_drift_stops_with_the_record():
    found = daq.fit(drifting(3), ambient=22)
    assert found.curve(0, np.geomspace(1e3, 1e6, 50)) == pytest.approx(np.full(50, 25), abs=0.1)


def test_an_estimate_takes_its_overall_uncertainty_into_the_next_answer():
    h = daq.fit(lumped_run(duration=600), **CAN).parameters["h"]
    exact = {name: f"{value}+-0" for name, value in (CAN | dict(initial=80, reach=40)).items()}
    time = daq.solve("time", h=h, **exact).parameters["time"]
    assert width(time) == pytest.approx(width(h), rel=0.05)
    assert np.ptp(time.interval) / time.value == pytest.approx(np.ptp(h.interval) / h.value, rel=0.05)


def test_the_mean_of_h_by_interval_is_no_surer_than_h():
    found = daq.fit(lumped_run(), **CAN, h_every=40)
    assert width(found.h_mean) == pytest.approx(width(found.parameters["h"]), rel=0.2)


def test_one_term_takes_its_timing_from_the_real_rig():
    found = daq.fit(hot_dog(), **HOT_DOG, probes=PROBES, model="one-term").parameters
    # Two probes, each good to 0.5 K.
    assert np.ptp(found["initial"].overall) > 2 * 0.5
