"""Real measurements, against the independent fits in ../shared/measured/README.md."""

import pytest

import daq
from daq.commands.inspect.screening import not_measured
from tests.fit.simulated import codes

SPHERE = dict(
    time_column=4, probes=["2@center"], shape="sphere", diameter="51mm", density=2780, specific_heat=875
)


@pytest.fixture
def fit(shared):
    return lambda name, **options: daq.fit(shared(f"measured/{name}"), **options)


@pytest.mark.parametrize("surroundings", [{"ambient": "54C"}, {"ambient_column": 1}])
def test_aluminium_sphere(fit, surroundings):
    result = fit("aluminium-sphere.txt", **SPHERE, **surroundings, k=121.4)
    assert result.model == "series"
    assert result.parameters["h"].value == pytest.approx(1910, rel=0.03)
    assert result.parameters["lag"].value == pytest.approx(2.5, abs=0.2)
    assert result.rms < 0.1
    assert not result.warnings


def test_one_probe_cannot_give_the_spheres_k_and_h_allows_for_that(fit):
    result = fit("aluminium-sphere.txt", **SPHERE, ambient=54)
    assert "k" not in result.parameters
    assert "--lag" in result.undetermined["k"]
    low, high = result.parameters["h"].interval
    assert low < 1910 < high
    assert "biot-unknown" in codes(result)


def test_a_lumped_sphere_is_warned_of(fit):
    assert "biot-too-large" in codes(
        fit("aluminium-sphere.txt", **SPHERE, ambient=54, k=121.4, model="lumped")
    )


def test_steel_sphere(fit):
    result = fit("steel-sphere-labview.txt", mass=7930 * 2.896e-5, area=4.560e-3, specific_heat=500)
    assert result.parameters["tau"].value == pytest.approx(504, rel=0.01)
    assert result.parameters["h"].value == pytest.approx(50, rel=0.01)
    assert "window-dependent" in codes(result)


def test_evaporating_water_is_warned_of(fit):
    result = fit("water-with-fan.dat")
    assert result.parameters["tau"].value == pytest.approx(447, rel=0.01)
    assert {"residual-structure", "implausible-ambient"} <= set(codes(result))


def test_disturbed_bar_is_warned_of(fit):
    assert {"several-steps", "disturbance"} <= set(codes(fit("disturbed-bar-arduino.csv")))
    assert fit("disturbed-bar-arduino.csv", from_=350).parameters["tau"].value == pytest.approx(720, rel=0.05)


def test_canister_with_its_measured_room(fit):
    result = fit("canister-capstone.csv", probes=[2], ambient_column=3)
    assert result.parameters["tau"].value == pytest.approx(1001, rel=0.01)
    assert "second-loss" not in codes(result)


@pytest.mark.parametrize(("mug", "tau"), list(enumerate([3230, 1770, 1607, 1731, 1664], 1)))
def test_mugs_typed_by_hand(fit, mug, tau):
    assert fit("five-mugs-by-hand.txt", probes=[str(mug)]).parameters["tau"].value == pytest.approx(
        tau, rel=0.01
    )


@pytest.mark.parametrize(("near", "far", "alpha"), [(3, 2, 2.84e-5), (8, 9, 3.8e-6), (7, 6, None)])
def test_angstrom_bars(fit, near, far, alpha):
    result = fit(
        "angstrom-bars-80s.txt", interval=0.5, model="periodic", probes=[f"{near}@0cm", f"{far}@3cm"]
    )
    assert result.parameters["period"].value == pytest.approx(80, rel=0.005)
    assert ("amplitude-phase-disagree" in codes(result)) == (alpha is None)
    if alpha:
        found = result.parameters["alpha"]
        assert found.value == pytest.approx(alpha, rel=0.02)
        assert found.overall[0] < alpha < found.overall[1]


@pytest.mark.parametrize("window", [{}, {"from_": "2025-04-21", "period": "1d", "shape": "semi-infinite"}])
def test_soil(fit, window):
    probes = [f"T_1_{n}_1@{depth}cm" for n, depth in enumerate([5, 10, 20, 30], 1)]
    found = fit("soil-profile.dat", model="periodic", probes=probes, **window).parameters["alpha"]
    assert found.value == pytest.approx(7.6e-7, rel=0.05)
    assert found.overall[0] < 7.6e-7 < found.overall[1]


def test_a_plastic_rod_between_baths(fit):
    rod = dict(shape="cylinder", diameter="25.7mm", probes=["2@center", "3@surface"])
    result = fit("peek-rod-between-baths.csv", model="periodic", **rod)
    for name in ("alpha", "alpha_amplitude", "alpha_phase"):
        assert result.parameters[name].value == pytest.approx(1.745e-7, rel=0.02)
    assert not result.warnings


def test_the_plastic_rod_as_a_transient(fit):
    rod = dict(shape="cylinder", diameter="25.7mm", probes=["2@center"], ambient_column=3)
    alpha = fit("peek-rod-between-baths.csv", **rod).parameters["alpha"]
    assert alpha.value == pytest.approx(1.745e-7, rel=0.05)


@pytest.mark.parametrize(
    ("name", "options", "code"),
    [
        ("steel-sphere-labview.txt", {"to": 200}, "window-dependent"),
        ("borehole-linz.csv", {}, "window-dependent"),
        ("rod-brass.txt", {}, "residual-structure"),
        ("canister-capstone.csv", {}, "ambient-disagrees"),
        ("meat-probe-chicken.csv", {}, "residual-structure"),
    ],
)
def test_a_wrong_model_does_not_pass_for_a_rigs_flaw(fit, name, options, code):
    assert code in codes(fit(name, **options))


@pytest.mark.parametrize(
    "name",
    [
        "aluminium-sphere.txt",
        "canister-capstone.csv",
        "disturbed-bar-arduino.csv",
        "heater-steps.txt",
        "hotend-pulse.txt",
        "ibutton.csv",
        "keysight-benchlink.csv",
        "meat-probe-chicken.csv",
        "omega-two-probes.xlsx",
        "oven-heat-and-cool.log",
        "tclab-step.csv",
        "water-with-fan.dat",
    ],
)
def test_no_real_probe_is_taken_as_pinned_or_held(shared, name):
    assert not_measured(daq.read(shared(f"measured/{name}"))) == []
