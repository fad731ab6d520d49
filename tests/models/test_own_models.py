"""A model from outside thermodaq, as an object or from an installed package. The readings are simulated."""

import json
import os
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hatchling.builders.wheel import WheelBuilder
from scipy.integrate import solve_ivp

import daq
from fitting import InputError, Model, Term, terms
from tests.fit.simulated import holds, noise
from tests.models.plugin.warming_bath import WarmingBath

TIME = np.arange(0, 600, 2.0)
TRUTH = dict(tau=80.0, ramp=0.02, initial=60.0, ambient=20.0)
EXACT = solve_ivp(lambda t, y: (20 + 0.02 * t - y) / 80, (0, 600), [60.0], t_eval=TIME, rtol=1e-10).y[0]
RUN = daq.Run(TIME, {"probe": EXACT + noise(TIME.size)})


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """Return a function that runs the command in a process that has the package."""
    folder = tmp_path_factory.mktemp("plugin")
    (wheel,) = WheelBuilder(str(Path(__file__).with_name("plugin"))).build(
        directory=folder, versions=["standard"]
    )
    pip = [sys.executable, "-m", "pip", "install", "--no-index", "--target", folder / "site", wheel]
    subprocess.run(pip, check=True, capture_output=True)
    np.savetxt(folder / "run.csv", np.c_[TIME, RUN["probe"]], delimiter=",", header="time (s),probe (C)")
    where = dict(cwd=folder, env={**os.environ, "PYTHONPATH": str(folder / "site")})
    return lambda line: subprocess.run(
        [sys.executable, "-m", "daq", *line.split()], capture_output=True, encoding="utf-8", **where
    )


def test_an_installed_model_is_fitted_from_the_command_line(installed):
    found = json.loads(installed("fit run.csv --model warming-bath --json --report run.html").stdout)
    assert found["model"] == "warming-bath"
    assert {name: found["parameters"][name]["value"] for name in TRUTH} == pytest.approx(TRUTH, rel=0.01)


def test_its_parameters_become_flags_and_unknowns(installed):
    assert "How fast the bath warms." in installed("fit --help").stdout
    given = "--model warming-bath --initial 60 --ambient 20 --time 200 --json"
    predicted = json.loads(installed(f"predict --tau 80 --ramp 1.2K/min {given}").stdout)
    assert predicted["temperature"] == pytest.approx(EXACT[100])
    solved = json.loads(installed(f"solve ramp --tau 80 --reach {EXACT[100]} {given}").stdout)
    assert solved["parameters"]["ramp"]["value"] == pytest.approx(0.02)


def test_a_broken_package_spoils_nothing_else(installed):
    broken = installed("fit run.csv --model broken")
    assert (broken.returncode, "update or remove the package" in broken.stderr) == (2, True)
    assert "ramp" not in json.loads(installed("fit run.csv --model lumped --json").stdout)["parameters"]


@pytest.mark.parametrize("model", [WarmingBath, WarmingBath()], ids=["class", "object"])
def test_a_model_can_be_passed_as_it_is(model, tmp_path):
    fitted = pickle.loads(pickle.dumps(daq.fit(RUN, model=model)))
    assert all(holds(fitted.parameters[name], truth) for name, truth in TRUTH.items())
    assert "τ dT/dt" in fitted.save(tmp_path / "fit.html")[0].read_text(encoding="utf-8")
    assert daq.compare(RUN, model=model, **TRUTH).rms == pytest.approx(0.05, rel=0.1)
    assert holds(daq.batch([RUN, RUN], model=model).pooled["ramp"].parameter, 0.02)
    assert daq.solve("time", model=model, reach=EXACT[20], **TRUTH).parameters["time"].value == pytest.approx(
        40
    )


class Chain(Model):
    """Two equal masses in a row, solved numerically."""

    name = "chain"
    positions = ("outer", "inner")
    precision = 1e-7
    parameters = terms("tau initial ambient", link=Term("link", "s", "The inner mass's time constant."))

    def temperature(self, values, position, time, ambient=None):
        def rates(_, y):
            inward = (y[0] - y[1]) / values["link"]
            return [(values["ambient"] - y[0]) / values["tau"] - inward, inward]

        course = solve_ivp(rates, (0, time[-1]), [values["initial"]] * 2, "LSODA", time, rtol=1e-8, atol=1e-8)
        return course.y[self.positions.index(position[0].kind)]


def test_a_numerical_model_with_named_positions_is_fitted():
    rates, modes = np.linalg.eig([[-1 / 50 - 1 / 120, 1 / 120], [1 / 120, -1 / 120]])
    exact = 20 + modes @ (np.linalg.solve(modes, [40, 40])[:, None] * np.exp(np.outer(rates, TIME)))
    run = daq.Run(TIME, dict(zip("ab", exact + noise(exact.shape), strict=True)))
    found = daq.fit(run, model=Chain(), probes=["a@outer", "b@inner"]).parameters
    assert holds(found["tau"], 50)
    assert holds(found["link"], 120)
    assert found["link"].stderr < 0.5


def test_a_numerical_model_is_solved():
    given = dict(model=Chain(), link=120, initial=60, ambient=20)
    reach = daq.predict(time=100, tau=50, **given).temperature
    assert daq.solve("time", reach=reach, tau=50, **given).parameters["time"].value == pytest.approx(100)
    assert daq.solve("tau", reach=reach, time=100, **given).parameters["tau"].value == pytest.approx(50)


class Ringing(Model):
    name = "ringing"
    parameters = terms("initial tau period", Rest=Term("rest", "°C", "Where it settles.", (-273, 1000)))

    def temperature(self, values, position, time, ambient=None):
        swing = np.exp(-time / values["tau"]) * np.cos(2 * np.pi * time / values["period"])
        return list(values["Rest"] + (values["initial"] - values["Rest"]) * swing)

    def guesses(self, values, time_scale, change):
        return [{"tau": 100, "period": 140}]


def test_a_model_may_rise_and_fall_and_have_a_period_and_a_temperature_of_its_own():
    run = daq.Run(TIME, {"a": 10 + 30 * np.exp(-TIME / 200) * np.cos(2 * np.pi * TIME / 150) + noise(300)})
    assert daq.fit(run, model=Ringing).parameters["tau"].value == pytest.approx(200, abs=0.5)
    given = dict(model=Ringing, initial=40, tau=200, period=150)
    assert daq.compare(run, Rest="50F", **given).rms < 0.06
    found = daq.solve("Rest", reach=10 + 30 * np.exp(-0.75), time=150, **given)
    assert found.parameters["Rest"].value == pytest.approx(10)


def test_a_value_at_its_limit_is_said_to_be():
    cooling = daq.Run(TIME, {"probe": RUN["probe"] - 0.04 * TIME})
    assert "lets it go no lower" in daq.fit(cooling, model=WarmingBath).undetermined["ramp"]


class Silent(WarmingBath):
    def temperature(self, values, position, time, ambient=None):
        return None


class Greedy(WarmingBath):
    parameters = terms("tau initial", start=Term("start", "s"))


@pytest.mark.parametrize(
    ("options", "remedy"),
    [
        (dict(model=object()), "subclass of fitting.Model"),
        (dict(model=Model), "subclass of fitting.Model"),
        (dict(model="linear"), "choose from auto, lumped"),
        (dict(model=Silent), "one finite temperature for each time"),
        (dict(model=type("Loose", (WarmingBath,), {"requires": "tau"})), "tuple of names"),
        (dict(model=type("Cold", (WarmingBath,), {"parameters": terms("tau")})), "add initial"),
        (dict(model=Greedy), "--start: rename it"),
        (dict(model=WarmingBath, emissivity=0.5), "takes no --emissivity"),
        (dict(model=WarmingBath, ramp="3kg"), "K/s"),
        (dict(model=WarmingBath, probe="probe@surface"), "choose from body"),
    ],
)
def test_a_misused_model_says_what_to_do(options, remedy):
    with pytest.raises(InputError, match=remedy):
        daq.fit(RUN, **options)


def test_a_name_that_thermodaq_uses_keeps_its_unit():
    class Rate(WarmingBath):
        parameters = terms("initial", k=Term("rate", "1/s"))

    with pytest.raises(InputError, match="'k' is in W/"):
        daq.fit(RUN, model=Rate)


def test_two_outside_models_may_use_one_name_differently():
    class Slow(WarmingBath):
        parameters = terms("tau initial ambient", ramp=Term("ramp", "K", "The rise in a second."))

    assert [daq.fit(RUN, model=each).parameters["ramp"].unit for each in (WarmingBath, Slow)] == ["K/s", "K"]
