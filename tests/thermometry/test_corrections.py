from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

from daq.files.corrections import Corrections
from daq.files.entries import Channel
from daq.files.options import CORRECTING
from daq.files.run import Run
from daq.options import parse_options
from drivers.errors import SettingError
from fitting.notices import InputError

VERSION_1 = Path(__file__).parents[1] / "fixtures/thermometry/calibration-v1.json"


def corrections(**options):
    return Corrections.from_options(parse_options(options, CORRECTING))


def run_of(*channels):
    """Each channel is (name, unit, reading, ...)."""
    listed = [
        Channel(name, np.array(values, dtype=float), unit, column)
        for column, (name, unit, *values) in enumerate(channels, start=2)
    ]
    return Run(range(listed[0].values.size), listed)


@pytest.mark.parametrize(
    ("sensor", "unit", "raw", "celsius"),
    [
        ("K", "mV", 3.096, 100),
        ("t", "V", 0.003287, 100),
        ("K", "µV", 3096, 100),
        ("K", "VDC", 0.003096, 100),
        ("2=K:mV", "C", 3.096, 100),
        ("max31855", "C", -55.0, -61.70),
        ("pt100", "Ω", 138.51, 100),
        ("probe=Pt1000", "kOhms", 1.3851, 100),
        ("ntc:10k:3950", "ohm", 10_000, 25),
        ("ntc:1.129241e-3:2.341077e-4:8.775468e-8:kohm", "", 3.603, 50),
    ],
)
def test_a_channel_becomes_a_temperature_and_keeps_its_raw_values(sensor, unit, raw, celsius):
    given = run_of(("probe", unit, raw), ("Internal Temp", "C", 25))
    run = corrections(sensors=[sensor]).apply(given)
    assert [(c.name, c.is_temperature) for c in run.channels] == [
        ("probe", True),
        ("Internal Temp", True),
        ("probe raw", False),
    ]
    assert run["probe"] == pytest.approx(celsius, abs=0.03)
    assert (run["probe raw"], run["Internal Temp"], given["probe"]) == (raw, 25, raw)


def test_each_probe_uses_its_own_cold_junction():
    channels = [("T1", "mV", 0), ("T1 cj", "C", 20), ("T2", "mV", 0), ("T2 cj", "C", 30)]
    run = corrections(sensors=["K"]).apply(run_of(*channels))
    assert_allclose([run["T1"], run["T2"]], [[20], [30]], atol=1e-3)
    run = corrections(sensors=["K"], cold_junction="50F", cold_junction_columns=["T2=3"]).apply(
        run_of(*channels)
    )
    assert_allclose([run["T1"], run["T2"]], [[10], [20]], atol=1e-3)


def test_the_cold_junction_may_be_a_resistance_thermometer():
    asked = corrections(sensors=["K", "block=pt100"], cold_junction_columns=["block"])
    run = asked.apply(run_of(("tip", "mV", 3.096), ("block", "ohm", 109.735)))
    assert run["tip"] == pytest.approx(100, abs=0.03)


def test_out_of_range_readings_are_left_empty_with_a_warning():
    run = corrections(sensors=["T"], cold_junction=0).apply(run_of(("tip", "mV", 4.279, 30, np.nan)))
    assert_allclose(run["tip"], [100, np.nan, np.nan], atol=0.02)
    assert run["tip raw"][1] == 30
    assert run.warnings[0].message.startswith("1 of 2 readings of 'tip'")


def test_a_version_1_calibration_applies_by_channel_name():
    run = corrections(calibration=VERSION_1).apply(
        run_of(("T2", "C", 10), ("T1", "C", 25.5), ("air", "C", 20))
    )
    assert [c.values[0] for c in run.channels] == [10.5, 25, 20, 10, 25.5]


def test_calibration_follows_conversion_once_only():
    given = run_of(("T2", "mV", 4.096))
    converted = corrections(sensors=["K"], cold_junction=0).apply(given)
    stepwise = corrections(calibration=VERSION_1).apply(converted)
    at_once = corrections(sensors=["K"], cold_junction=0, calibration=VERSION_1).apply(given)
    for run in (stepwise, at_once):
        assert_allclose([c.values[0] for c in run.channels], [100.5, 4.096], atol=0.02)
        with pytest.raises(InputError, match="calibration of T2 has been applied already"):
            corrections(calibration=VERSION_1).apply(run)


def test_a_plan_corrects_one_row_or_many():
    plan = corrections(calibration=VERSION_1).plan([("T2", "C"), ("heater", "%")])
    assert plan.channels == [("T2", "C"), ("heater", "%"), ("T2 raw", "uncorrected C")]
    assert plan.apply([1.0, 50]).tolist() == [1.5, 50, 1.0]
    assert_allclose(plan.apply([[None, 50], [2, 0]]), [[np.nan, 50, np.nan], [2.5, 0, 2]])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"sensors": ["X"]}, "'X' is not known"),
        ({"sensors": ["ntc:ten:3950"]}, "is not known"),
        ({"sensors": ["ntc:-1:3950"]}, "above zero"),
        ({"sensors": ["K"]}, "cold junction of 'tip' is not known"),
        ({"sensors": ["pt100"]}, "No channel is in ohm"),
        ({"sensors": ["air=K"], "cold_junction": 20}, "'air' is not in mV"),
        ({"sensors": ["K"], "cold_junction": 298}, "add its unit"),
        ({"sensors": ["tip=K"], "cold_junction_columns": ["tip"]}, "cannot be the cold junction"),
        ({"cold_junction": 20}, "name its type"),
        ({"calibration": VERSION_1}, "is for 'T1', 'T2'"),
    ],
)
def test_mistakes_are_explained(options, message):
    with pytest.raises((InputError, SettingError), match=message):
        corrections(**options).apply(run_of(("tip", "mV", 1), ("air", "C", 20)))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("time,T1", "not a calibration file"),
        ("[1]", "not a calibration file"),
        ('{"thermodaq_calibration": 2}', "newer thermodaq"),
        ('{"thermodaq_calibration": 1, "channels": {"T1": [{"read": NaN, "true": 0}]}}', "one or two points"),
    ],
)
def test_an_unusable_calibration_file_is_refused(tmp_path, content, message):
    (path := tmp_path / "probes.json").write_text(content, encoding="utf-8")
    with pytest.raises(SettingError, match=message):
        corrections(calibration=path)
