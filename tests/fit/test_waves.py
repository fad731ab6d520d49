"""Ångström's method, against closed forms and the finite volumes of benchmarks.rigs."""

from pathlib import Path

import numpy as np
import pytest
from scipy import special

import daq
from benchmarks.rigs import waves
from benchmarks.rigs.study import attempt, scores
from fitting import InputError
from tests.fit.simulated import codes, holds, noise

FAULTS = Path(__file__).parents[1] / "fixtures" / "faults"
FOIL = dict(model="periodic", probes=["a@0mm", "b@1mm", "c@2mm"])
BAR = dict(model="periodic", probes=["x0@0cm", "x1@3cm"])
ALPHA, PERIOD = 3e-5, 80.0
NUMBER = np.sqrt(2j * np.pi / PERIOD / ALPHA)
TIME = np.arange(0, 640, 2.0)


def swinging(gains, time=TIME, sigma=0.05):
    turning, errors = 5 * np.exp(2j * np.pi * time / PERIOD), noise((len(gains), time.size), sigma)
    return daq.Run(time, {f"x{i}": 40 + (gain * turning).real + errors[i] for i, gain in enumerate(gains)})


def bar(places=(0, 0.03), **options):
    return swinging(np.exp(-NUMBER * np.array(places)), **options)


def width(parameter):
    return np.log(parameter.overall[1] / parameter.overall[0]) / 2


@pytest.mark.parametrize("period", ["100s", "40s", "1h"])
def test_a_wrong_period_is_found_and_said(period):
    result = daq.fit(FAULTS / "period.csv", **FOIL, period=period, rig="ideal")
    assert codes(result) == ["period-disagrees"]
    assert "96.5 s" in result.warnings[0].message
    assert result.parameters["period"].value == pytest.approx(96.5, abs=0.02)
    assert result.parameters["alpha"].value == pytest.approx(2.5e-7, rel=0.005)


@pytest.mark.parametrize(
    ("period", "warned", "estimated"),
    [("80", False, False), ("80.4", False, True), ("83+-3", False, False), ("82+-0", True, False)],
)
def test_a_typed_period_is_kept_as_far_as_the_readings_allow(period, warned, estimated):
    result = daq.fit(bar(), **BAR, period=period, rig="ideal")
    assert codes(result) == ["period-disagrees"] * warned
    assert ("period" in result.parameters) == estimated
    assert holds(result.parameters["alpha"], ALPHA)


@pytest.mark.parametrize(
    ("body", "inner", "mode"),
    [
        (dict(shape="wall", thickness="12cm"), "center", np.cosh),
        (dict(shape="wall", thickness="6cm", insulated="back"), "back", np.cosh),
        (dict(shape="cylinder", diameter="12cm"), "center", lambda z: special.iv(0, z)),
        (
            dict(shape="sphere", mass=np.pi / 6 * 0.12**3 * 8000, density=8000),
            "0cm",
            lambda z: np.sinh(z) / z,
        ),
    ],
)
def test_a_wave_that_meets_itself(body, inner, mode):
    run = swinging(mode(NUMBER * np.array([0.06, 0.04, 1e-9])) / mode(NUMBER * 0.06))
    result = daq.fit(run, model="periodic", **body, probes=["x0@surface", "x1@depth:2cm", f"x2@{inner}"])
    for name in ("alpha", "alpha_amplitude", "alpha_phase"):
        assert result.parameters[name].value == pytest.approx(ALPHA, rel=0.01)
    assert 0.03 < width(result.parameters["alpha"]) < 0.15
    assert not result.warnings


@pytest.mark.parametrize("outside", [{"ambient_column": "outside"}, {}])
def test_a_rod_between_baths(outside):
    probes = ["inside@center"] + ["outside@surface"] * (not outside)
    result = daq.fit(
        FAULTS / "radial-wave.csv",
        model="periodic",
        shape="cylinder",
        diameter="25.7mm",
        probes=probes,
        **outside,
    )
    assert result.parameters["alpha"].value == pytest.approx(1.745e-7, rel=0.01)
    assert any("h is taken as very large" in each for each in result.assumptions) == bool(outside)
    assert not result.warnings


def test_surroundings_that_the_surface_does_not_follow_are_warned_of():
    q, biot = NUMBER * 0.06, 1.0
    run = swinging([1, 1 / (np.cosh(q) + q * np.sinh(q) / biot)], sigma=0.01)
    result = daq.fit(
        run, model="periodic", shape="wall", thickness="12cm", probes=["x1@center"], ambient_column="x0"
    )
    assert "amplitude-phase-disagree" in codes(result)


def test_overall_is_the_rigs_errors_propagated():
    # α goes as the square of the spacing, and as one over the decay and the lag, which are both 1.085.
    alpha = daq.fit(bar(), **BAR, lag="0.5s").parameters["alpha"]
    places, probes = 2 * np.hypot(0.3, 0.6) / 30, np.hypot(0.005, 0.4 * 0.5 * 2 * np.pi / PERIOD)
    assert width(alpha) == pytest.approx(1.96 * np.hypot(places, 2**0.5 * probes / 1.085), rel=0.1)
    assert next(iter(alpha.budget)) == "distance:x1"
    ideal = daq.fit(bar(), **BAR, rig="ideal").parameters["alpha"]
    assert (ideal.value, *ideal.overall) == pytest.approx((alpha.value, *alpha.interval))


def test_what_is_stated_replaces_what_is_typical():
    exact = dict(model="periodic", probes=["x0@0cm+-0", "x1@3cm+-0"], lag="1s+-0")
    found = daq.fit(bar(), **exact, material="brass").parameters
    assert {each.partition(":")[0] for each in found["alpha"].budget} >= {"noise", "probe_gain"}
    assert width(found["alpha"]) < 0.02
    assert list(found["k"].budget)[:2] == ["specific_heat", "density"]


def test_the_first_probe_may_lie_on_either_side_of_its_mark():
    found = daq.fit(bar(), model="periodic", probes=["x0@0cm+-0.5mm", "x1@3cm"], rig="ideal").parameters
    assert np.divide(found["alpha"].interval, ALPHA) == pytest.approx([0.935, 1.065], abs=0.01)


def test_a_misplaced_probe_among_three_is_warned_of():
    result = daq.fit(bar((0, 0.015, 0.03)), model="periodic", probes=["x0@0cm", "x1@1cm", "x2@3cm"])
    assert "probes-disagree" in codes(result)


def test_intervals_hold_under_correlated_noise_and_a_warm_up():
    trials = [attempt("wave-ideal", waves.EXPERIMENTS["wave-ideal"], 0, seed) for seed in range(20)]
    score = scores(trials)["alpha"]
    assert score.interval >= 0.85
    assert score.width < 2 * score.error


def test_thousands_of_periods_lose_nothing():
    # The Cramér-Rao bound falls as 1/√n.
    short, long = (
        daq.fit(bar(time=np.arange(rows) * 2.03), **BAR, rig="ideal").parameters["alpha"]
        for rows in (800, 80_000)
    )
    assert holds(long, ALPHA)
    assert short.stderr / long.stderr == pytest.approx(10, rel=0.2)


def test_rounding_that_repeats_with_the_wave_does_not_average_away():
    run = bar(sigma=0)
    rounded = daq.Run(run.time, {name: run[name].round() for name in ("x0", "x1")})
    assert holds(daq.fit(rounded, **BAR, rig="ideal").parameters["alpha"], ALPHA, slack=1)


@pytest.mark.parametrize(
    ("run", "options", "said"),
    [
        (bar(time=np.arange(100.0)), BAR, "two whole periods"),
        (daq.Run(TIME, {f"x{i}": 60 * np.exp(-TIME / 100 / (i + 1)) for i in (0, 1)}), BAR, "no wave"),
        (bar(), dict(shape="sphere", diameter=0.1, probes=["x0@center", "x1@surface"]), "which column"),
        (bar(), dict(shape="cylinder", diameter=0.1, length=0.1, probes=["x0", "x1"]), "one axis"),
    ],
)
def test_refusals(run, options, said):
    with pytest.raises(InputError, match=said):
        daq.fit(run, **{"model": "periodic", **options})


def test_bursts_are_left_out_of_a_wave():
    result = daq.fit(FAULTS / "burst.csv", **FOIL, rig="ideal")
    assert [each["spikes"] for each in result.as_dict()["probes"]] == [12, 12, 12]
    assert result.parameters["alpha"].value == pytest.approx(2.5e-7, rel=0.005)
