"""A thermocouple that a meter took for another type. Voltages are from NIST's ITS-90 tables."""

import numpy as np
import pytest

import daq
from daq.commands.convert.function import convert
from fitting.notices import InputError
from tests.thermometry.test_corrections import corrections, run_of

# Type J gives 1.277 mV at 25 °C and 5.269 at 100, and type T 0.992 at 25, 4.941 at 114 and 4.988 at 115.
J_AT_100 = 114 + (5.269 - 1.277 + 0.992 - 4.941) / (4.988 - 4.941)


@pytest.mark.parametrize(
    ("sensor", "junction", "shown", "true"),
    [
        ("J-as-T", 25, J_AT_100, 100),
        ("j as t", 0, 120 + (5.269 - 5.228) / (5.277 - 5.228), 100),
        ("T-as-J", 25, 100, J_AT_100),
        ("T-as-K", 0, 104 + (4.279 - 4.262) / (4.303 - 4.262), 100),
        ("K-as-J", 0, -10, -12.8),  # −0.501 mV, between K's −0.470 at −12 °C and −0.508 at −13
        ("K-as-J", 25, 25, 25),
    ],
)
def test_the_true_temperature_is_recovered(sensor, junction, shown, true):
    run = corrections(sensors=[sensor], cold_junction=junction).apply(run_of(("oven", "C", shown)))
    assert run["oven"] == pytest.approx(true, abs=0.04)
    assert (run["oven raw"], run.warnings) == (shown, ())


def test_a_logged_junction_is_used_and_left_alone():
    run = corrections(sensors=["J-as-T"]).apply(run_of(("oven", "C", J_AT_100), ("cold junction", "C", 25)))
    assert [each.values[0] for each in run.channels] == pytest.approx([100, 25, J_AT_100], abs=0.04)
    assert not run.warnings


def test_an_unknown_junction_is_assumed_and_its_effect_is_given(tmp_path):
    (log := tmp_path / "log.csv").write_text(f"time (s),oven (C),room (C)\n0,23,21\n1,{J_AT_100},21\n")
    (warning,) = convert(log, tmp_path / "run.csv", sensors=["oven=J-as-T"]).warnings
    # 5 K at the terminals leaves 5 (51.8 − 40.7) µV, and type J gives 51.7 µV/K at 23 °C.
    assert (warning.code, "off by up to 1.1 K" in warning.message) == ("cold-junction-assumed", True)
    run = daq.read(tmp_path / "run.csv")
    assert [*run["oven"], *run["room"]] == pytest.approx([23, 99.6, 21, 21], abs=0.04)
    assert run.metadata["sensor of oven"].endswith("read as T with its cold junction assumed at 23 C")


def test_rows_are_corrected_as_they_are_recorded():
    plan = corrections(sensors=["J-as-T"], cold_junction=25).plan([("oven", "C")])
    assert plan.apply([[J_AT_100], [450]])[:, 0] == pytest.approx([100, np.nan], abs=0.04, nan_ok=True)


@pytest.mark.parametrize(
    ("sensor", "message"),
    [
        ("J", "--sensor J-as-T"),
        ("oven=T", "--sensor T-as-K"),
        ("J-as-J", "needs no correction"),
        ("J-as-X", "is not known"),
    ],
)
def test_mistakes_are_explained(sensor, message):
    with pytest.raises(InputError, match=message):
        corrections(sensors=[sensor]).apply(run_of(("oven", "C", 100)))
