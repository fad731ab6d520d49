"""A probe at the end of its range is left out, and one that has come to rest is not. All runs are simulated."""

from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure

import daq
from daq.commands.inspect.function import inspect
from fitting.signals.screening import screen
from fitting.signals.series import Series
from tests.fit.simulated import HOT_DOG, codes, holds, hot_dog, lumped, noise

SATURATED = Path(__file__).parents[1] / "fixtures/faults/saturated.csv"
TIME = np.arange(600.0)
HEATING = lumped(TIME, tau=150, initial=20, ambient=200, start=30)
CURVES = {
    "end": HEATING,
    "middle": HEATING - lumped(TIME, tau=150, initial=0, ambient=180, start=350),
    "crests": 100 + 50 * np.sin(TIME / 15),
}


def read(curve, sigma, step):
    return np.round((curve + noise(curve.size, sigma)) / step) * step


def screened(values):
    return screen(Series("T", TIME, values))


def test_the_saturated_file():
    result = daq.fit(SATURATED)
    assert result.parameters["tau"].value == pytest.approx(600, abs=2)
    assert codes(result) == ["pinned"]
    assert "upper limit, 399.98 °C, from 870 s to the end" in result.warnings[0].message
    (probe,) = result.as_dict()["probes"]
    assert (probe["used"], probe["pinned"], probe["held"], probe["spikes"]) == (29, 31, 0, 0)
    result.plot(axes := Figure().subplots())
    (crosses,) = (line for line in axes.lines if line.get_label() == "pinned, left out (31)")
    assert crosses.get_xdata()[0] == pytest.approx(870 / 60)


def test_inspect_says_so_and_keeps_the_readings():
    found = inspect(str(SATURATED)).as_dict()
    assert [each["code"] for each in found["warnings"]] == ["pinned"]
    assert found["channels"][0]["count"] == 60


@pytest.mark.parametrize("curve", CURVES)
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("sigma", "step"), [(0, 1e-6), (0.05, 0.01), (0.1, 0.25), (0.5, 0.25), (0.1, 1)])
def test_a_limit_is_found(curve, sign, sigma, step):
    values = read(CURVES[curve], sigma, step)
    found = screened(sign * np.minimum(values, 125))
    assert [(each.level, each.upper) for each in found.limits] == [(sign * 125, sign > 0)]
    assert found.pinned[values >= 125].all()
    assert not found.pinned[CURVES[curve] < 122].any()


@pytest.mark.parametrize(("sigma", "step", "waver"), [(0.2, 0.001, 0.02), (0.05, 0.25, 0.08)])
def test_a_limit_that_wavers(sigma, step, waver):
    values = np.where(HEATING > 125, read(125 + 0 * TIME, waver, step), read(HEATING, sigma, step))
    assert np.sum(screened(values).pinned != (HEATING > 125)) <= 1


RESTS = {
    "settled": lumped(TIME, tau=40, start=0),
    "quickly settled": lumped(TIME, tau=1.5, start=100),
    "before a plunge": lumped(TIME, tau=300, start=150),
    "ice bath": lumped(TIME, tau=10, initial=22, ambient=0, start=100, lag=3),
    "crests": 30 + 3 * np.sin(TIME / 30),
    "heater off": 20 + np.clip(TIME - 50, 0, 60) * np.exp(-np.maximum(TIME - 110, 0) / 5000),
}


@pytest.mark.parametrize("curve", RESTS)
def test_a_probe_at_rest_is_not_pinned(curve):
    for sigma, step in [(0, 1e-9), (0, 0.1), (0.02, 0.0625), (0.05, 0.25), (0.3, 0.25), (0.1, 1)]:
        assert not screened(read(RESTS[curve], sigma, step).round(9)).limits, (sigma, step)


def test_a_noisy_boiling_plateau_is_real():
    assert not screened(read(np.minimum(HEATING, 100), 0.1, 0.1)).limits


def test_a_described_freezing_plateau_is_kept():
    cooling = np.maximum(lumped(TIME, tau=200, initial=20, ambient=-20, start=0), 0)
    run = daq.Run(TIME[::6], {"T": read(cooling, 0.01, 0.1)[::6]})
    water = dict(mass="10g", area="20cm2", specific_heat=4200, ambient=-20, rig="ideal")
    frozen = daq.fit(run, **water, latent_heat=334e3, freezing_point=0, frozen_specific_heat=2100)
    assert frozen.as_dict()["probes"][0]["used"] == 100
    assert "pinned" not in codes(frozen)
    assert "lower limit" in daq.fit(run, **water).warnings[0].message


def test_a_run_that_starts_above_the_range():
    run = daq.Run(TIME, {"T": np.minimum(read(lumped(TIME, 150, 222, start=0), 0.05, 0.01), 125)})
    result = daq.solve("time", run, initial=222, rig="ideal")
    assert "from 0 s to 99 s" in result.warnings[0].message
    assert holds(result.parameters["time"], 599)


def test_the_time_remaining_counts_from_the_last_row():
    run = daq.Run(TIME, {"T": np.minimum(read(HEATING, 0.05, 0.01), 150)})
    found = daq.solve("time", run, reach=198, ambient=200, rig="ideal").parameters["remaining"]
    assert found.value == pytest.approx(30 + 150 * np.log(90) - 599, abs=2)


def test_other_commands_say_so():
    run = daq.Run(TIME, {"T": np.minimum(read(HEATING, 0.05, 0.01), 125)})
    step = daq.sensor(run, rig="ideal")
    assert holds(step.parameters["tau"], 150)
    compared = daq.compare(run, ambient=200, tau=150, rig="ideal")
    assert compared.agreement.rms < 0.1
    cooked = daq.lethality(run, z_value="10K", reference_temperature=121.1)
    assert all("pinned" in codes(each) for each in (step, compared, cooked))


def test_one_probe_of_two():
    whole = hot_dog(lag=0.01)
    run = daq.Run(whole.time, {"centre": whole["centre"], "skin": np.minimum(whole["skin"], 80)})
    case = dict(HOT_DOG, probes=["centre@center", "skin@depth:1mm"], k=0.76, rig="ideal")
    for result in (daq.fit(run, **case), daq.flux(run, **case)):
        assert result.parameters["h"].value == pytest.approx(600, rel=0.03)
        assert [each.message[:14] for each in result.warnings] == ["skin is pinned"]


@pytest.mark.parametrize("limit", [48, 43])
def test_a_wave_without_its_crests(limit):
    depth = np.sqrt(2.5e-7 * 100 / np.pi)
    waves = {
        name: 40
        + 10 * np.exp(-x / depth) * np.sin(2 * np.pi * TIME / 100 - x / depth)
        + noise(600, seed=seed)
        for seed, (name, x) in enumerate({"a": 0, "b": 2e-3}.items())
    }
    run = daq.Run(TIME, {name: np.minimum(each, limit) for name, each in waves.items()})
    result = daq.fit(run, model="periodic", probes=["a@0mm", "b@2mm"], rig="ideal")
    assert result.parameters["alpha"].value == pytest.approx(2.5e-7, rel=0.01)
    assert set(codes(result)) == {"pinned"}
