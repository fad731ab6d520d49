import math

import numpy as np
import pytest
from scipy import special

from daq.commands.predict.function import predict
from daq.commands.solve.function import solve
from fitting.notices import InputError

STEP = dict(initial=5.0, ambient=95.0)
EGG = dict(shape="sphere", diameter=0.05, k=0.627, alpha=1.51e-7, h=1200.0, **STEP)
SOLID = dict(k=0.5, alpha=1.3e-7)
CASES = {
    "can": dict(shape="cylinder", diameter=0.07, length=0.1, h=40.0, at="1cm", **SOLID, **STEP),
    "slab": dict(shape="wall", thickness=0.02, insulated="back", h=30.0, at="depth:15mm", **SOLID, **STEP),
    "roast": dict(shape="sphere", mass=0.3, material="beef", h=20.0, **STEP),
    "ground": dict(shape="semi-infinite", at="1cm", h=15.0, **SOLID, **STEP),
    "held": dict(shape="semi-infinite", at="1cm", alpha=1e-7, initial=5.0, surface_temperature=-20.0),
    "sunlit": dict(shape="semi-infinite", flux=300.0, initial=5.0, **SOLID),
    "lump": dict(tau=900.0, **STEP),
    "heater": dict(mass=1.0, specific_heat=900, area=0.05, h=9.0, power=-4.0, emissivity=0.8, **STEP),
    "in air": dict(shape="sphere", diameter=0.06, material="apple", fluid="air", speed=1, **STEP),
    "staged": dict(**EGG | dict(h=30.0), stages="at=20min,ambient=120,h=50"),
}
FINDABLE = "time h k alpha tau initial ambient surface_temperature diameter thickness length mass power flux"


def codes(result):
    return [warning.code for warning in result.warnings]


def without(case, *names):
    return {name: value for name, value in case.items() if name not in names}


@pytest.mark.parametrize(
    ("case", "unknown"),
    [(case, name) for case in CASES for name in FINDABLE.split() if name in {"time", *CASES[case]}],
)
def test_solve_undoes_predict(case, unknown):
    given = CASES[case] | dict(time=1800.0)
    # The heater is stepped through time, so its `overall` interval is slow, and is found for one unknown only.
    rig = "ideal" if case == "heater" and unknown != "time" else "typical"
    found = solve(unknown, reach=predict(**given).temperature, rig=rig, **without(given, unknown))
    assert found.parameters[unknown].value == pytest.approx(given[unknown], rel=1e-6)
    assert next(iter(found.parameters)) == unknown


def test_depth_in_a_finite_body_and_along_a_rod():
    reach = predict(time=300, at="depth:7mm", **EGG).temperature
    assert solve("depth", reach=reach, time=300, **EGG).parameters["depth"].value == pytest.approx(0.007)
    rod = EGG | dict(shape="semi-infinite-cylinder", time=300)
    reach = predict(at="1cm,4mm", **rod).temperature
    assert solve("depth", reach=reach, at="1cm,?", **rod).parameters["depth"].value == pytest.approx(0.004)


def test_depth_that_a_yearly_wave_never_freezes():
    ground = dict(shape="semi-infinite", alpha=5e-7, surface_temperature=8, amplitude=14, period="365d")
    expected = math.sqrt(5e-7 * 365 * 86400 / math.pi) * math.log(14 / 8)
    assert solve("depth", reach=0, **ground).parameters["depth"].value == pytest.approx(expected)


def test_when_to_take_it_out_and_wrap_it():
    found = solve("stage", reach=70, time="5h", stages="at=?,wrapped", **EGG).parameters["switch:stage2"]
    assert predict(time=found.value, at="mean", **EGG).temperature == pytest.approx(70, abs=1e-4)


def test_coldest_air_that_keeps_the_surface_from_freezing():
    apple = dict(shape="sphere", diameter=0.08, material="apple", h=20, initial=25)
    found = solve("ambient", reach=6, surface_reach=0, **apple).parameters
    check = predict(
        time=found["time"].value, ambient=found["ambient"].value, at=["center", "surface"], **apple
    )
    assert [each[0] for each in check.temperatures.values()] == pytest.approx([6, 0], abs=1e-6)


def test_two_readings_without_a_heat_capacity_give_only_bi_and_alpha():
    dog = dict(shape="cylinder", diameter="22mm", initial=20, ambient=94)
    found = solve("alpha", reach=59, surface_reach=88, time=120, **dog)
    assert found.parameters["alpha"].value == pytest.approx(2.710e-7, rel=2e-4)
    assert found.undetermined.keys() == {"h", "k"}


def test_a_pulse_passes_a_target_twice_even_just_under_its_peak():
    pulse = dict(shape="semi-infinite", at="1cm", pulse=1e5, initial=0, **SOLID)
    peak_time = 0.01**2 / (2 * SOLID["alpha"])
    peak = 1e5 * SOLID["alpha"] / SOLID["k"] / 0.01 * math.sqrt(2 / (math.pi * math.e))
    found = solve("time", reach=peak * 0.9999, **pulse)
    assert 0.97 * peak_time < found.parameters["time"].value < peak_time
    assert codes(found) == ["several-solutions"]


def test_uncertainty_of_a_cooling_time_matches_the_closed_form():
    found = solve("time", reach="40+-0.5", initial=90, ambient=20, tau=600).parameters["time"]
    ends = [600 * math.log(70 / (20 + sign * 0.5 * special.ndtri(0.975))) for sign in (1, -1)]
    assert (found.value, found.stderr) == pytest.approx((600 * math.log(3.5), 600 * 0.5 / 20), rel=1e-5)
    assert found.interval == pytest.approx(ends)


def test_an_interval_that_reaches_the_ambient_is_open():
    found = solve("time", reach="93+-2", **EGG)
    assert found.as_dict()["parameters"]["time"]["interval"][1] is None
    assert codes(found) == ["open-interval"]


def test_a_target_that_says_little_about_h_is_warned_about():
    assert codes(solve("h", reach=70, time=861.47, **without(EGG, "h"))) == ["sensitive"]
    assert not codes(solve("h", reach=40, time="1h", **without(EGG, "h")))


def test_the_starting_temperature_is_reached_at_once():
    assert solve("time", reach=5, **EGG).parameters["time"].value == 0


def test_a_material_is_compared_with_and_does_not_fix_the_unknown():
    ball = dict(shape="sphere", diameter=0.05, h=1200, time=300, **STEP)
    reach = predict(material="apple", k=1.5, **ball).temperature
    found = solve("k", reach=reach, material="apple", **ball)
    assert found.parameters["k"].value == pytest.approx(1.5)
    assert found.as_dict()["plausibility"]["k"]["expected"] == 0.418
    assert "implausible-property" in codes(found)


@pytest.mark.parametrize(
    ("unknown", "options", "reason"),
    [
        ("time", EGG | dict(reach=100), "stays between 5 °C and 95 °C"),
        ("time", EGG | dict(reach=0), "never reaches 0 °C"),
        ("time", EGG | dict(reach=95), "ever nearer to 95 °C"),
        ("time", EGG | dict(reach=70, ambient=5), "never reaches"),
        ("h", without(EGG, "h") | dict(reach=70, time=300), "over every possible h"),
        ("h", without(EGG, "h") | dict(reach=70), "give --time"),
        ("h", EGG | dict(reach=70, time=300), "leave --h out"),
        ("h", without(EGG, "h") | dict(reach=70, surface_reach=60), "The surface cannot be at 60 °C"),
        ("h", without(EGG, "h") | dict(reach=99, surface_reach=90), "never reaches 99 °C"),
        ("h", without(EGG, "h") | dict(reach=50, surface_reach=90, time=9), "leave out --time"),
        ("depth", EGG | dict(reach=96, time=300), "No depth"),
        ("depth", dict(tau=5, reach=50, time=3, **STEP), "same at every depth"),
        ("k", without(EGG, "k") | dict(reach=7, time=9, density=1, specific_heat=1), "already settle"),
        ("stage", EGG | dict(reach=70, time=300), "Write one ?"),
        ("time", EGG | dict(reach=70, stages="at=?,wrapped"), "solve stage"),
        ("colour", EGG | dict(reach=70), "choose from time"),
        ("time", EGG, "give --reach"),
        ("time", without(EGG, "h") | dict(reach=70), "h is not known"),
    ],
)
def test_what_cannot_be_solved_is_explained(unknown, options, reason):
    with pytest.raises(InputError) as caught:
        solve(unknown, **options)
    assert reason in str(caught.value)


@pytest.fixture
def late_log(tmp_path):
    """A simulated mug (τ 1500 s, from 90 °C into 20 °C), logged from 1200 s to 3000 s after it was poured."""
    time = np.arange(0, 1801, 10)
    readings = 20 + 70 * np.exp(-(time + 1200) / 1500) + np.random.default_rng(1).normal(0, 0.05, time.size)
    path = tmp_path / "mug.csv"
    np.savetxt(path, np.c_[time, readings], fmt="%.3f", delimiter=",", header="time,mug", comments="")
    return path


def test_how_long_a_logged_body_has_been_cooling(cli, late_log):
    known = ["--initial", 90, "--ambient", 20, "--lag", 0]
    found = cli("solve", "time", late_log, *known, "--json").json["parameters"]
    low, high = found["time"]["interval"]
    assert 2980 < low < 3000 < high < 3020
    assert "give --initial" in cli("solve", "time", late_log).err


def test_how_long_a_logged_body_has_still_to_go(cli, late_log):
    low, high = solve("time", late_log, reach=25).parameters["remaining"].interval
    assert low < 1500 * math.log(70 / 5) - 3000 < high < low + 100
    assert "never reaches" in cli("solve", "time", late_log, "--reach", 10).err


def test_an_experiment_file_describes_the_case(tmp_path):
    path = tmp_path / "mug.toml"
    path.write_text('data = "mug.csv"\nprobes = ["mug"]\ntau = "1h"\ninitial = 90\nambient = 20\n')
    assert predict(experiment=path, time="1h").temperature == pytest.approx(20 + 70 / math.e)
    found = solve("tau", experiment=path, time=100, reach=55).parameters["tau"]
    assert found.value == pytest.approx(100 / math.log(2))


def test_the_front_area_between_two_fluids():
    # The two fluids act as one at their mean, weighted by hA: 0.2 W/K at 20 °C and 0.3 W/K at -5 °C.
    reach = 5 + 75 * math.exp(-600 * 0.5 / 270)
    given = dict(mass=0.3, specific_heat=900, h=10, back_h=30, back_area=0.01, back_ambient=-5, ambient=20)
    found = solve("area", reach=reach, initial=80, time=600, **given)
    assert found.parameters["area"].value == pytest.approx(0.02)
