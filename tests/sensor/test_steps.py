from pathlib import Path

import numpy as np
import pytest
from scipy import signal

import daq
from fitting import InputError
from fitting.signals.series import Series
from fitting.signals.steps import find_steps

EXAMPLE = Path(__file__).parents[2] / "examples" / "sensor.toml"
FAULTS = Path(__file__).parents[1] / "fixtures" / "faults"
TIME = np.arange(0, 85, 0.1)


def plunged(*steps, time=TIME, noise=0.1):
    """Return a first-order probe's readings, from 20 °C through each (start, bath, tau)."""
    values = np.full_like(time, 20.0)
    for start, bath, tau in steps:
        later = time >= start
        values[later] = bath + (np.interp(start, time, values) - bath) * np.exp((start - time[later]) / tau)
    return values + noise * np.random.default_rng(0).standard_normal(time.size)


def sensor(values, time=TIME, **options):
    return daq.sensor(daq.Run(time, {"probe": values}), **options)


def value(result, name):
    return result.parameters[name].value


def codes(result):
    return [each.code for each in result.warnings]


@pytest.mark.parametrize("order", ["auto", "1", "2"])
@pytest.mark.parametrize(("way", "tau"), [("up", 2.27), ("down", 2.76)])
def test_real_rtd_plunges(cli, shared, way, tau, order):
    path = shared(f"measured/rtd-plunge-{way}.txt")
    found = cli("sensor", path, "--probe", 3, "--interval", "10ms", "--order", order, "--json").json
    assert found["parameters"]["tau"]["value"] == pytest.approx(tau, rel=0.05)
    assert [step["direction"] for step in found["steps"]] == [way]


def test_the_tclab_is_second_order(cli, shared):
    found = cli("sensor", shared("measured/tclab-step.csv"), "--json").json
    assert (found["model"], found["probe"]) == ("second-order", "T1")
    assert [found["parameters"][name]["value"] for name in ("tau1", "tau2")] == pytest.approx(
        [141, 19.6], rel=0.02
    )


@pytest.mark.parametrize("scale", [1.0, -1e-6, 3e4])
def test_a_first_order_step_in_any_unit(scale):
    result = sensor(scale * plunged((10.03, 80, 2.0)))
    expected = dict(tau=2, t50=1.386, t63=2, t90=4.605, t99=9.21, bandwidth=0.07958, start=10.03)
    assert (result.model, codes(result), list(result.undetermined)) == ("first-order", [], ["dead_time"])
    assert {name: value(result, name) for name in expected} == pytest.approx(expected, rel=0.01)


def test_second_order_agrees_with_scipy():
    system, fine = ([1], np.polymul([3, 1], [1, 1])), np.arange(0, 30, 0.002)
    values = 20 + 60 * signal.lsim(system, TIME >= 10, TIME, interp=False)[1] + plunged() - 20
    result = sensor(values, period=20)
    assert (value(result, "tau1"), value(result, "tau2")) == pytest.approx((3, 1), rel=0.03)
    assert value(result, "t90") == pytest.approx(
        np.interp(0.9, signal.step(system, T=fine)[1], fine), rel=0.01
    )
    wave, corner = signal.freqresp(system, 2 * np.pi * np.array([1 / 20, value(result, "bandwidth")]))[1]
    found = [value(result, "amplitude_ratio"), value(result, "phase_lag"), 0.5**0.5]
    assert found == pytest.approx([abs(wave), -np.angle(wave), abs(corner)], rel=0.01)


def test_repeats_give_each_step_and_their_spread():
    taus = [2.0, 2.1, 2.1, 2.0]
    found = sensor(plunged(*zip((5, 25, 45, 65), (80, 20, 80, 20), taus, strict=True))).as_dict()
    assert [step["parameters"]["tau"]["value"] for step in found["steps"]] == pytest.approx(taus, rel=0.01)
    assert found["spread"] == pytest.approx(np.std(taus, ddof=1), rel=0.15)
    assert found["parameters"]["tau"]["value"] == pytest.approx(2.05, rel=0.005)
    assert not found["warnings"]


def test_water_and_air_are_not_averaged():
    result = sensor(plunged((5, 80, 0.8), (15, 20, 8), (50, 80, 0.8), (58, 20, 8)))
    assert value(result, "tau") == pytest.approx(0.8, rel=0.01)
    assert result.as_dict()["directions"]["down"]["value"] == pytest.approx(8, rel=0.01)
    assert codes(result) == ["directions-differ"]


def test_a_small_step_and_spikes_do_not_spoil_the_rest():
    values = plunged((5, 100, 2), (30, 104, 2), (55, 20, 2))
    values[[20, 200]], values[600:610] = (85, -127), np.nan
    result = sensor(values)
    assert [step["direction"] for step in result.as_dict()["steps"]] == ["up", "up", "down"]
    assert (result.model, value(result, "tau")) == ("first-order", pytest.approx(2, rel=0.01))


@pytest.mark.parametrize(("rows", "memory"), [(400_000, 0.0), (20_000, 0.9)])
def test_noise_makes_no_steps(rows, memory):
    time = np.linspace(0, 85, rows)
    noise = signal.lfilter([1], [1, -memory], np.random.default_rng(1).normal(0, 0.3, rows))
    steps = find_steps(Series("probe", time, plunged((5, 80, 4), (45, 20, 4), time=time) + noise))
    assert [step.onset for step in steps] == pytest.approx([5, 45], abs=0.5)


def test_dead_time_from_a_start_a_trigger_or_a_mark():
    values = plunged((10.75, 80, 2))
    switched = daq.Run(TIME, {"probe": values, "valve": 5.0 * (TIME > 10.05)})
    marked = daq.Run(TIME, {"probe": values}, events=[daq.Event(10.05, "mark", "Plunge")])
    for result in (sensor(values, start="10.05s"), daq.sensor(switched, trigger="valve"), daq.sensor(marked)):
        assert value(result, "dead_time") == pytest.approx(0.7, abs=0.01)


@pytest.mark.parametrize(
    ("values", "code"),
    [
        (plunged((10, 80, 0.2)), "sampling-too-slow"),
        (plunged((60, 80, 20)), "not-settled"),
        (plunged((10, 80, 2)) + 4 * np.sin(TIME / 2) * np.exp(-TIME / 30) * (TIME > 12.6), "poor-fit"),
        (plunged((5, 50, 1), (30, 80, 3)), "steps-disagree"),
    ],
)
def test_warnings(values, code):
    assert code in codes(sensor(values, order=1))


def test_a_step_between_two_readings_has_no_time_constant():
    result = sensor(plunged((10.03, 80, 0.002)))
    assert "tau" not in result.parameters
    assert "Sample faster" in result.undetermined["tau"]


def test_bead_in_both_directions():
    bead = dict(density=8500, specific_heat=320)
    measured = sensor(plunged((10, 80, 2.1587)), diameter="1mm+-5%", target_tau=1, **bead)
    assert (value(measured, "h"), measured.parameters["h"].stderr) == pytest.approx((210, 10.5), rel=0.01)
    sized = daq.sensor(h=210, target_tau=1, **bead)
    assert [value(each, "diameter") for each in (measured, sized)] == pytest.approx(
        [1e-3 / 2.1587] * 2, rel=0.01
    )
    assert value(daq.sensor(tau=2.1587, diameter="1mm", shape="cylinder", **bead), "h") == pytest.approx(
        315, abs=0.1
    )
    assert codes(daq.sensor(tau=1, diameter="5mm", material="glass")) == ["biot-too-large"]


@pytest.mark.parametrize(
    ("values", "options", "words"),
    [
        (plunged(), {}, "No column changes"),
        (plunged((10, 80, 2)), dict(probes=["probe", "probe"]), "two different"),
        (plunged((10, 80, 2)), dict(tau=2, order=1), "--order"),
        (plunged((10, 80, 2)), dict(tau2=2), "--tau too"),
        (plunged((10, 80, 2)), dict(target_tau=1), "--target-tau needs"),
    ],
)
def test_refusals(values, options, words):
    with pytest.raises(InputError, match=words):
        sensor(values, **options)


def test_the_example_and_its_report(cli, tmp_path):
    outcome = cli("sensor", EXAMPLE, "--json", "--report", tmp_path / "probe.html")
    assert outcome.json["parameters"]["h"]["value"] == pytest.approx(210, rel=0.01)
    page = (tmp_path / "probe.html").read_text(encoding="utf-8")
    assert all(words in page for words in ("simulated", "Step response", "Frequency response"))


def test_slow_noise_makes_no_small_steps():
    for seed in range(40):
        wander = signal.lfilter([0.044], [1, -0.9], np.random.default_rng(seed).standard_normal(TIME.size))
        assert len(find_steps(Series("probe", TIME, plunged((10, 30, 3), noise=0) + wander))) == 1


def test_waves_are_not_steps_but_quick_plunges_are():
    time = TIME[:300]
    with pytest.raises(InputError, match="waves, not steps"):
        sensor(5 * np.sin(time) + plunged(time=time, noise=0.05), time)
    hurried = plunged(*((3 * n, 80 if n % 2 else 20, 2.0) for n in range(1, 6)), time=time[:180])
    assert value(sensor(hurried, time[:180]), "tau") == pytest.approx(2, rel=0.03)


def test_us_units_are_shown_and_json_stays_si():
    result = sensor(
        plunged((10, 80, 2.0)), diameter="1mm", target_tau="1s", material="thermocouple", units="us"
    )
    shown = {each.label: each.value for each in result.document().answers}
    assert shown["diameter for the target"].endswith(" in") and "Btu" in shown["h"]
    assert result.document().curves()["probe fitted (F)"][500] == pytest.approx(176, abs=0.1)
    assert result.as_dict()["steps"][0]["final"] == pytest.approx(80, abs=0.05)


def test_one_start_gives_the_dead_time_of_its_own_step_only():
    result = sensor(plunged((10.5, 80, 2.0), (25, 20, 2.0)), start=10, order=1)
    assert value(result, "dead_time") == pytest.approx(0.5, abs=0.03)


def test_a_bath_that_drifts_is_no_second_order():
    time = np.arange(0, 20, 0.1)
    since = np.maximum(time - 3, 0)
    # A first-order probe follows a ramp one τ behind.
    drift = 1.5 / 17 * (since + 2 * np.expm1(-since / 2))
    result = sensor(plunged((3, 80, 2.0), time=time) + drift, time)
    low, high = result.parameters["tau"].overall
    assert result.model == "first-order"
    assert 1.95 < low < 2 < high < 2.05


def test_two_unlike_steps_leave_every_time_positive():
    result = daq.sensor(FAULTS / "two-steps.csv")
    assert [step["parameters"]["tau"]["value"] for step in result.as_dict()["steps"]] == pytest.approx(
        [28, 38], rel=0.05
    )
    for name in ("tau", "t90", "bandwidth"):
        assert 0 < result.parameters[name].overall[0] <= result.parameters[name].interval[0]


def test_ohms_are_not_linear_in_temperature():
    raw, converted = (
        daq.sensor(FAULTS / "ntc-ohms.csv", **each) for each in ({}, {"sensor": "ntc:10k:3950"})
    )
    assert any(each.code == "not-linear" and "--sensor" in each.message for each in raw.warnings)
    assert value(converted, "tau") == pytest.approx(8.0, rel=0.01)
    assert not converted.warnings
