"""The conduction method against Henssge's curve, which is written out here."""

import math

import numpy as np
import pytest

import daq
from fitting.methods.time_of_death.calibration import CLOSE_UP_TO

HOUR = 3600
CASE = dict(body=27, ambient=15, mass=80, method="conduction")


def share(hours, ambient, mass):
    b = 0.0284 - 1.2815 * mass**-0.625
    if ambient <= 23:
        return 1.25 * np.exp(b * hours) - 0.25 * np.exp(5 * b * hours)
    return 1.11 * np.exp(b * hours) - 0.11 * np.exp(10 * b * hours)


def misses(ambient, mass, factor=1.0):
    """Return conduction's error, as a share of the time, for readings from Henssge's curve at 3 to 20 h."""
    hours = np.linspace(3, 20, 35)
    bodies = ambient + (37.2 - ambient) * share(hours, ambient, factor * mass)
    method = daq.time_of_death(body=bodies[0], ambient=ambient, mass=mass, factor=factor).methods[
        "conduction"
    ]
    # In a steady ambient one curve serves every reading.
    ages = np.linspace(0, 30, 3001)
    found = np.interp(-bodies, -method.curve(ages * HOUR - method.elapsed.value), ages)
    assert found[0] == pytest.approx(method.elapsed.value / HOUR, rel=1e-3)
    return found / hours - 1


def elapsed(**options):
    return daq.time_of_death(**CASE | options).parameters["elapsed"]


@pytest.mark.parametrize("ambient", [0, 18, 23, 23.5, 30])
@pytest.mark.parametrize("mass", [50, 75, 110])
@pytest.mark.usefixtures("few_draws")
def test_a_naked_body_is_within_15_percent_of_henssge(ambient, mass):
    assert np.abs(misses(ambient, mass)).max() < 0.15


@pytest.mark.parametrize("ambient", [12, 26])
@pytest.mark.parametrize(("mass", "factor"), [(70, 0.35), (110, 0.75), (80, 1.4), (CLOSE_UP_TO / 2.4, 2.4)])
@pytest.mark.usefixtures("few_draws")
def test_corrective_factors_carry_over(ambient, mass, factor):
    assert np.abs(misses(ambient, mass, factor)).max() < 0.15


@pytest.mark.usefixtures("few_draws")
def test_a_looser_match_is_warned_of():
    assert misses(15, 80, 2.4).min() < -0.15
    for factor, warned in ((2.4, True), (1.4, False)):
        warnings = daq.time_of_death(**CASE, factor=factor).warnings
        assert ("loose-calibration" in [each.code for each in warnings]) == warned


@pytest.mark.usefixtures("few_draws")
def test_henssges_curve_is_carried_to_a_changing_ambient(tmp_path):
    # Dead for 14 h at 20 °C, of which the last 6 h were at 5 °C: the sum of two of Henssge's steps.
    body = 5 + 17.2 * share(14, 20, 75) + 15 * share(6, 5, 75)
    room = tmp_path / "room.csv"
    room.write_text("time (h),room (C)\n-30,20\n-6.01,20\n-5.99,5\n0,5\n")
    result = daq.time_of_death(body=body, mass=75, ambient_file=room, method="conduction")
    assert result.parameters["elapsed"].value / HOUR == pytest.approx(14, rel=0.12)


def test_overall_adds_henssges_limits():
    found = elapsed(body=35.5)
    assert found.overall[1] - found.value >= math.hypot(2.8 * HOUR, found.interval[1] - found.value)


@pytest.mark.parametrize("doubt", [dict(mass="80+-15"), dict(factor="1+-0.2")])
def test_doubt_in_the_mass_or_factor_widens_the_interval(doubt):
    assert elapsed(**doubt).stderr > 1.2 * elapsed().stderr


@pytest.mark.parametrize(
    ("options", "calibrated"),
    [
        ({}, True),
        (dict(readings=["10s=27"]), True),
        (dict(readings=["1h=26.3", "2h=25.6"]), False),
        (dict(h=8), False),
        (dict(k=0.617), False),
        (dict(length=1.8), False),
        (dict(at="skin"), False),
    ],
)
@pytest.mark.usefixtures("few_draws")
def test_the_result_says_when_the_methods_are_not_independent(options, calibrated):
    found = daq.time_of_death(**CASE | options).as_dict()
    assert found["methods"]["conduction"]["calibrated"] is calibrated
    assert any("not independent evidence" in each for each in found["assumptions"]) == calibrated


@pytest.mark.usefixtures("few_draws")
def test_the_comparison_says_so_too(cli):
    shown = " ".join(cli("time-of-death", "--body", 27, "--ambient", 15, "--mass", 80).out.split())
    assert "not independent evidence" in shown.partition("Why they differ")[2].partition("Assumptions")[0]
