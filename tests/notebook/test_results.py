"""Every result behaves as a notebook's user expects."""

import inspect
import math
import pickle
import pydoc
from functools import cache
from pathlib import Path

import lmfit
import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

import daq
from fitting import InputError
from tests.fit.simulated import HOT_DOG, hot_dog, noise

EXAMPLES = Path(__file__).parents[2] / "examples"
EGG = dict(shape="sphere", diameter="5cm+-1mm", material="egg", h=1200, initial=5, ambient=95)
TIME = np.arange(0, 400, 2.0)
COOLING = daq.Run(TIME, {"mug": 20 + 60 * np.exp(-TIME / 300) + noise(TIME.size)})
WAVE = daq.Run(
    TIME, {f"x{x}": 40 + 5 * np.exp(-x) * np.cos(TIME * np.pi / 40 - x) + noise(200, seed=x) for x in (0, 1)}
)
CALLS = {
    "fit": lambda: daq.fit(EXAMPLES / "hotdog.toml"),
    "fit of two readings": lambda: daq.fit(daq.Run([0, 300], {"can": [4, 5.2]}), ambient=22),
    "fit with effects": lambda: daq.fit(EXAMPLES / "soda.toml", emissivity=0.8, fit_until="30min"),
    "one term": lambda: daq.fit(EXAMPLES / "apple.toml", model="one-term"),
    "periodic": lambda: daq.fit(WAVE, model="periodic", probes=["x0@0cm", "x1@3cm"]),
    "compare": lambda: daq.compare(COOLING, ambient="20+-0.2", tau="300+-5"),
    "batch": lambda: daq.batch([daq.Run([0, 300], {"can": [4, 5 + n / 99]}) for n in range(40)], ambient=22),
    "predict": lambda: daq.predict(time=np.linspace(0, 900, 500), at=["center", "surface"], **EGG),
    "stages": lambda: daq.predict(time="1h", stages=["at=10min,ambient=20,h=10"], **EGG),
    "sweep": lambda: daq.predict(time="10min", sweep="h=100..1000", **EGG),
    "swing": lambda: daq.predict(tau=10, ambient=12, amplitude=8, period=60),
    "solve": lambda: daq.solve("time", reach=70, **EGG),
    "solve from a log": lambda: daq.solve("time", COOLING, reach=25),
    "sensor": lambda: daq.sensor(EXAMPLES / "sensor.toml"),
    "sensor pair": lambda: daq.sensor(EXAMPLES / "sensor-pair.csv", probes=["thin", "thick"]),
    "bead": lambda: daq.sensor(diameter="1mm+-0.05mm", material="thermocouple", h=210),
    "flux": lambda: daq.flux(EXAMPLES / "flux.toml"),
    "death": lambda: daq.time_of_death(body="27+-0.2", ambient=15, mass=80),
    "death from a log": lambda: daq.time_of_death(EXAMPLES / "time-of-death.toml"),
}


@cache
def result_of(name):
    return CALLS[name]()


@pytest.fixture(params=CALLS)
def result(request):
    return result_of(request.param)


def test_a_result_prints_briefly_and_pickles(result):
    assert 30 < len(repr(result)) < 1500
    assert str(result) == repr(result)
    again = pickle.loads(pickle.dumps(result))
    assert (again.as_dict(), repr(again), again.covariance) == (
        result.as_dict(),
        repr(result),
        result.covariance,
    )


def test_a_result_has_tables_and_a_plot(result):
    assert len(result.to_pandas())
    axes = Figure().subplots()
    assert result.plot(ax=axes) is axes
    assert axes.has_data()
    assert axes.figure.axes == [axes]


def test_the_covariance_and_lmfit_agree_with_the_errors(result):
    table, matrix = result.to_pandas("parameters"), np.asarray(result.covariance)
    assert_allclose(np.sqrt(np.diag(matrix)), table.stderr[list(result.covariance)])
    assert_allclose(matrix, matrix.T)
    assert [each.value for each in result.lmfit.params.values()] == table.value.tolist()
    assert "[[Variables]]" in lmfit.fit_report(result.lmfit)


def test_jupyter_shows_a_table_in_which_names_stay_text():
    html = daq.fit(daq.Run(TIME, {"<b>mug": COOLING["mug"]}))._repr_html_()
    assert ("<table" in html, "τ" in html, "<b>" in html) == (True, True, False)


def test_the_covariance_is_that_of_least_squares():
    model = lmfit.Model(lambda t, tau, initial, ambient: ambient + (initial - ambient) * np.exp(-t / tau))
    plain = model.fit(COOLING["mug"], t=TIME, tau=200, initial=70, ambient=25)
    found = daq.fit(COOLING, start=0, lag=0)
    for name, each in plain.params.items():
        assert found.lmfit.params[name].value == pytest.approx(each.value, abs=0.1 * each.stderr)
        assert found.lmfit.params[name].correl == pytest.approx(each.correl, abs=0.01)
    assert found.covariance["tau"]["ambient"] == pytest.approx(plain.covar[0, 2], rel=0.3)
    assert found.lmfit.chisqr == pytest.approx(plain.chisqr, rel=1e-3)


def test_a_parameter_carries_its_uncertainty_into_another_call():
    tau = daq.fit(COOLING, ambient=20).parameters["tau"]
    found = daq.solve("time", reach=50, initial=80, ambient=20, tau=tau).parameters["time"]
    assert (found.value, found.stderr) == pytest.approx((tau.value * math.log(2), tau.stderr * math.log(2)))


def test_parameters_of_one_fit_stay_correlated():
    fitted = daq.fit(COOLING, start=0, lag=0)
    given = pickle.loads(pickle.dumps(dict(fitted.parameters)))
    tau, rise = given["tau"].value, given["initial"].value - given["ambient"].value
    left = math.exp(-200 / tau)
    slope = dict(tau=rise * left * 200 / tau**2, initial=left, ambient=1 - left)
    variance = sum(slope[a] * slope[b] * fitted.covariance[a][b] for a in slope for b in slope)
    found = daq.predict(time=200, **given).parameters["temperature"]
    assert found.stderr == pytest.approx(variance**0.5, rel=0.01)
    assert found.stderr < 0.3 * slope["ambient"] * given["ambient"].stderr


def test_a_parameter_is_a_prior_in_another_fit():
    probes = ["centre@center", "skin@depth:1mm"]
    k = daq.fit(hot_dog(), probes=probes, **HOT_DOG).parameters["k"]
    second, typed = (
        daq.fit(hot_dog(), probes=probes[:1], k=each, **HOT_DOG) for each in (k, f"{k.value}+-{k.stderr}")
    )
    assert second.parameters["h"].interval == typed.parameters["h"].interval
    assert second.parameters["h"].overall[1] > typed.parameters["h"].overall[1]
    assert second.as_dict()["budget"]["h"]["k"] > 0


@pytest.mark.parametrize(
    "name",
    ["fit", "compare", "batch", "predict", "solve", "sensor", "flux", "time_of_death", "read", "record"],
)
def test_a_function_names_and_explains_its_keywords(name):
    function = getattr(daq, name)
    parameters = inspect.signature(function).parameters.values()
    assert not [each for each in parameters if each.kind is each.VAR_KEYWORD]
    text = pydoc.plain(pydoc.render_doc(function)).partition("Keywords")[2]
    assert [each.name for each in function.options if each.name not in text] == []


def test_a_mistyped_keyword_gets_a_suggestion():
    with pytest.raises(InputError, match="did you mean 'diameter'"):
        daq.fit(COOLING, diametre=0.1)
