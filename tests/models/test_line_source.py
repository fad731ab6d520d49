"""The line source, against a real borehole and a needle probe simulated by integrating its heat kernel."""

import math
import subprocess
import sys

import numpy as np
import pytest
from scipy.integrate import quad

import daq
from fitting import InputError
from tests.fit.simulated import codes, holds, noise

NEEDLE = dict(model="line-source", power=0.5, length="10cm", diameter="1.28mm")
SOIL = dict(density=2000, specific_heat=1000)
TRUTH = dict(k=1.2, resistance=0.05, initial=20)


def reading(time):
    if time <= 0:
        return 20.0
    kernel = quad(lambda age: math.exp(-(0.00064**2) / (4 * 6e-7 * age)) / age, 0, time, epsabs=1e-11)[0]
    return 20 + 5 * (kernel / (4 * math.pi * 1.2) + 0.05)


def needle(first=0.0, start=0.0, seed=1):
    time = np.arange(first, 140, 0.5)
    return daq.Run(time, {"needle": [reading(each - start) for each in time] + noise(time.size, 0.005, seed)})


def test_a_real_borehole(cli, shared, tmp_path):
    options = "--power 7191 --length 150 --diameter 0.133 --density 2300 --specific-heat 1000 --initial 11.7"
    path, report = shared("measured/borehole-linz.csv"), tmp_path / "borehole.html"
    found = cli("fit", path, "--model", "line-source", *options.split(), "--report", report, "--json").json
    assert found["parameters"]["k"]["value"] == pytest.approx(2.192, rel=0.002)
    assert found["parameters"]["resistance"]["value"] == pytest.approx(0.1089, rel=0.002)
    assert "exponential integral" in report.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("timing", "given"), [({}, {}), ({"start": 20}, {}), ({"first": 5}, {"ambient": 20})], ids=str
)
def test_fit_finds_k_and_the_resistance(timing, given):
    fitted = daq.fit(needle(**timing), **NEEDLE, **SOIL, **given)
    assert holds(fitted.parameters["k"], 1.2)
    assert holds(fitted.parameters["resistance"], 0.05)
    assert fitted.parameters["k"].stderr < 0.005
    assert codes(fitted) == []


def test_k_needs_neither_the_heat_capacity_nor_the_initial_temperature():
    fitted = daq.fit(needle(first=5), **NEEDLE)
    assert holds(fitted.parameters["k"], 1.2)
    assert "resistance" in fitted.undetermined
    assert codes(fitted) == ["no-heat-capacity"]


def test_predict():
    found = daq.predict(time=[0, 10, 60], **NEEDLE, **SOIL, **TRUTH)
    assert found.temperatures["heater"] == pytest.approx([20, reading(10), reading(60)], abs=1e-8)
    assert codes(found) == []
    assert codes(daq.predict(time=1, **NEEDLE, **SOIL, **TRUTH)) == ["not-a-line"]


def test_a_prediction_says_that_it_takes_no_resistance():
    found = daq.predict(time=60, k=1.2, initial=20, **NEEDLE, **SOIL)
    assert found.temperature == pytest.approx(reading(60) - 0.25)
    assert "--resistance" in found.assumptions[0]
    compared = daq.compare(needle(first=5), k=1.2, initial=20, **NEEDLE, **SOIL)
    assert compared.agreement.bias == pytest.approx(0.25, abs=0.002)


@pytest.mark.parametrize("unknown", ["time", "k", "resistance", "power", "initial", "density"])
def test_solve(unknown):
    given = {**NEEDLE, **SOIL, **TRUTH, "time": 60}
    truth = given.pop(unknown)
    assert daq.solve(unknown, reach=reading(60), **given).parameters[unknown].value == pytest.approx(truth)


def test_compare():
    assert daq.compare(needle(start=20), **NEEDLE, **SOIL, **TRUTH).rms == pytest.approx(0.005, rel=0.1)
    # The probe's offset cannot explain a miss when the initial temperature is its own reading.
    assert codes(daq.compare(needle(start=20), **NEEDLE, **SOIL, k=1, resistance=0.05)) == [
        "prediction-misses"
    ]


def test_batch():
    result = daq.batch([needle(seed=seed) for seed in range(4)], **NEEDLE, **SOIL)
    assert holds(result.pooled["k"].parameter, 1.2)
    assert holds(result.pooled["resistance"].parameter, 0.05)
    assert result.to_pandas().resistance.tolist() == pytest.approx([0.05] * 4, abs=0.004)


@pytest.mark.parametrize(
    ("change", "remedy"), [({"power": None}, "--power"), ({"power": -0.5}, "signs"), ({"h": 5}, "no --h")]
)
def test_a_slip_is_named(change, remedy):
    with pytest.raises(InputError, match=remedy):
        daq.fit(needle(), **NEEDLE | change, **SOIL)


def test_an_outside_model_cannot_take_over_its_resistance():
    script = (
        "import daq, fitting\n"
        "class Own(fitting.Model): parameters = fitting.terms(resistance=fitting.Term('R', 'K/W'))\n"
        f"print(daq.solve('resistance', reach=23, time=60, k=1, initial=20, **{NEEDLE | SOIL}).as_dict())"
    )
    assert (
        "K m/W"
        in subprocess.run([sys.executable, "-c", script], capture_output=True, encoding="utf-8").stdout
    )
