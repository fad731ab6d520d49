import math
from pathlib import Path

import pytest

import daq
from daq import Run
from fitting import InputError
from tests.fit.simulated import HOT_DOG, codes, holds

EXAMPLES = Path(__file__).parents[2] / "examples"
PROBES = ["centre@center", "surface@surface"]


@pytest.mark.parametrize(
    "source",
    [EXAMPLES / "hotdog.toml", Run([0, 120], {"centre": [20, 59], "surface": [20, 88]})],
    ids=["example", "with the first readings"],
)
def test_hot_dog_from_two_readings(source):
    result = daq.fit(source, **HOT_DOG, probes=PROBES)
    for name, exact in {"biot": 6.998, "alpha": 2.710e-7, "k": 1.036, "h": 658.9}.items():
        assert result.parameters[name].value == pytest.approx(exact, rel=4e-4)
        assert result.parameters[name].interval is None
    assert any("no lag" in each for each in result.assumptions)


def test_a_stated_uncertainty_is_all_that_two_readings_can_give():
    # For fixed temperatures and Bi, α goes as D², so 1 % in D is 2 % in α.
    result = daq.fit(EXAMPLES / "hotdog.toml", diameter="22mm+-1%", rig="ideal")
    assert result.parameters["alpha"].stderr / result.parameters["alpha"].value == pytest.approx(
        0.02, rel=0.02
    )
    assert result.as_dict()["budget"]["alpha"] == {"diameter": pytest.approx(1)}


def test_boxbod_matches_nists_certified_values():
    run = Run([1, 2, 3, 5, 7, 10], {"y": [109, 149, 149, 191, 213, 224]})
    found = daq.fit(run, start=0, initial=0, lag=0).parameters
    assert 1 / found["tau"].value == pytest.approx(0.54723748542, rel=2e-6)
    assert found["ambient"].value == pytest.approx(213.80940889, rel=2e-6)
    assert found["ambient"].stderr == pytest.approx(12.354515176, rel=1e-3)
    assert found["tau"].stderr / found["tau"].value ** 2 == pytest.approx(0.10455993237, rel=1e-3)


def test_two_readings_give_tau_only_with_the_ambient():
    run = Run([0, 300], {"can": [4.0, 5.2]})
    assert daq.fit(run, ambient=22).parameters["tau"].value == pytest.approx(300 / math.log(18 / 16.8))
    assert {"tau", "ambient"} <= daq.fit(run).undetermined.keys()


def test_apple_gives_h_by_interval_then_k_and_alpha():
    result = daq.fit(EXAMPLES / "apple.toml")
    assert all(
        holds(result.parameters[name], true)
        for name, true in {"h": 10, "k": 0.418, "alpha": 1.306e-7}.items()
    )
    content = result.as_dict()
    assert [each["end"] for each in content["h_intervals"]] == list(range(300, 3601, 300))
    assert [each["h"] for each in content["h_intervals"]] == pytest.approx([10] * 12, rel=0.12)
    assert content["h_mean"]["value"] == pytest.approx(10, rel=0.02)
    assert content["simulated"]
    assert not result.warnings


def test_soda_is_fitted_on_five_minutes_and_predicts_the_rest():
    result = daq.fit(EXAMPLES / "soda.toml")
    assert holds(result.parameters["h"], 11)
    content = result.as_dict()
    assert (content["probes"][0]["used"], content["holdout"]["count"], content["holdout"]["holds"]) == (
        6,
        5,
        True,
    )


def test_a_prediction_that_fails_is_said_to():
    run = Run([0, 300, 600, 1800, 3600], {"can": [4.0, 7.0, 8.5, 12.0, 15.0]})
    result = daq.fit(run, ambient=22, fit_until="5min")
    assert "prediction-misses" in codes(result)
    assert result.as_dict()["holdout"]["max_error"] == pytest.approx(22 - 18 * (15 / 18) ** 12 - 15, abs=1e-3)


def test_one_term_on_a_finite_hot_dog_names_the_side_at_fault():
    with pytest.raises(InputError, match="longest side"):
        daq.fit(EXAMPLES / "hotdog.toml", length="12.5cm", model="one-term")


def test_a_surface_that_follows_the_fluid_is_named_as_such():
    time = [30.0 * n for n in range(12)]
    probes = {
        name: [round(20 + 60 * math.erfc(depth / 2 / math.sqrt(5e-7 * t + 1e-12)), 1) for t in time]
        for name, depth in (("a", 0.005), ("b", 0.015))
    }
    known = dict(ambient=80, initial=20, start=0, lag=0)
    result = daq.fit(Run(time, probes), shape="semi-infinite", probes=["a@5mm", "b@15mm"], **known)
    assert "--surface-temperature" in result.undetermined["h_over_k"]


def test_a_single_reading_gives_tau_without_complaint():
    result = daq.fit(Run([120], {"T": [59]}), initial=20, ambient=94, start=0)
    assert result.parameters["tau"].value == pytest.approx(120 / math.log(74 / 35))
    assert not result.warnings


def test_compare_does_not_bend_the_initial_temperature_to_suit_a_wrong_k():
    run = Run([0, 120], {"centre": [20, 59], "surface": [20, 88]})
    result = daq.compare(run, **{**HOT_DOG, "initial": None}, probes=PROBES, k=0.771, h=467)
    assert result.values["initial"] == pytest.approx(20, abs=0.01)


def test_a_liquid_that_mixes_is_not_fitted_as_a_solid():
    time = [0, 300, 600, 900, 1200, 1800, 3600]
    run = Run(time, {"can": [round(22 - 18 * math.exp(-t / 3200), 1) for t in time]})
    can = dict(shape="cylinder", diameter=0.066, ambient=22)
    h = 998.2 * 4184 * 0.066 / 4 / 3200
    assert daq.fit(run, material="water", **can).parameters["h"].value == pytest.approx(h, rel=0.01)
    assert daq.compare(run, material="water", h=h, **can).rms < 0.05
    assert "no-delay" in codes(daq.fit(run, density=1000, specific_heat=4180, k=0.6, rig="ideal", **can))
    assert "stir" in daq.fit(run, material="water", model="lumped", **can).warnings[0].message
