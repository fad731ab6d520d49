"""Made-up files that were once misread, with the values that they were made from."""

import json
from pathlib import Path

import numpy as np
import pytest

import daq

FAULTS = Path(__file__).parents[1] / "fixtures" / "faults"


def summary(name, **options):
    run = daq.read(FAULTS / name, **options)
    return [(channel.name, channel.unit, channel.count) for channel in run.channels]


@pytest.mark.parametrize(
    ("name", "channels"),
    [
        ("setpoint.txt", [("column 2", "C", 1200), ("column 3", "", 1200), ("column 4", "", 1200)]),
        ("sensor-names.csv", [("T1", "C", 300), ("T2", "C", 300), ("ValueSeconds", "s", 300)]),
        ("state.txt", [("V1", "C", 60), ("V2", "C", 60)]),
        ("alternating.txt", [("temperature", "C", 60)]),
        ("radio.csv", [("1", "C", 10), ("2", "C", 10)]),
        ("named-log.txt", [("mug", "C", 10), ("signal", "dB", 10), ("room", "C", 10)]),
        ("tuner.txt", [("out", "", 240), ("pv", "C", 240)]),
    ],
)
def test_the_channels(name, channels):
    assert summary(name) == channels


def test_settings_above_a_table_are_no_header():
    assert summary("camera.csv", interval=0.5) == [(f"column {n}", "C", 80) for n in (2, 3, 4)]


@pytest.mark.parametrize(("name", "step"), [("alternating.txt", 30), ("state.txt", 30), ("tuner.txt", 1)])
def test_the_times(name, step):
    assert set(np.diff(daq.read(FAULTS / name).time)) == {step}


@pytest.mark.parametrize("name", ["radio.csv", "named-log.txt"])
def test_each_probe_keeps_to_its_channel(name):
    hot, cool = (channel.values for channel in daq.read(FAULTS / name).channels if channel.is_temperature)
    assert (np.nanmin(hot) > 55, np.nanmax(cool) < 21) == (True, True)


def test_a_controllers_output_triggers_its_step(cli):
    found = cli("sensor", FAULTS / "tuner.txt", "--trigger", "out", "--json").json
    assert found["parameters"]["tau"]["value"] == pytest.approx(45, rel=0.03)


@pytest.mark.parametrize("wanted", ["temp_f", "temp", "column 2"])
def test_a_name_may_keep_or_lose_its_scale(read, wanted):
    run = read("".join(json.dumps({"time": n, "temp_f": 212.0, "air": 20.5}) + "\n" for n in range(3)))
    assert run[wanted].tolist() == [100] * 3


def test_a_setpoint_in_degrees_is_no_probe(read):
    run = read("time,oven (F),setpoint (F)\n0,68.9,212\n1,69.8,212\n")
    assert [(c.unit, c.values[0]) for c in run.channels] == [("C", 20.5), ("set C", 100)]


@pytest.mark.parametrize(("name", "stated"), [("header-pm-f.csv", "1 F"), ("header-pm-min.csv", "1 C")])
def test_an_uncertainty_in_the_header_hides_no_unit(name, stated):
    run = daq.read(FAULTS / name)
    assert (run["T"][0], run.time[1]) == (pytest.approx(82.2, abs=0.03), 60)
    assert run.metadata["uncertainty of T"] == stated


ROWS = [(n, 20 + n / 1000) for n in range(9000)]
ONE_LINE = {
    "objects": json.dumps([{"time": t, "T": value} for t, value in ROWS]),
    "rows": json.dumps(ROWS),
    "rows in an envelope": json.dumps({"columns": ["time", "T"], "data": ROWS}),
    "children": "<?xml version='1.0'?><log>{}</log>".format(
        "".join(f"<r><time>{t}</time><T unit='K'>{value + 273.15}</T></r>" for t, value in ROWS)
    ),
    "attributes": "<log><by>Kim</by><all>{}</all></log>".format(
        "".join(f"<r time='{t}' T='{value}'/>" for t, value in ROWS)
    ),
}


@pytest.mark.parametrize("name", ONE_LINE)
def test_a_long_document_on_one_line_is_read(read, name):
    run = read(ONE_LINE[name])
    np.testing.assert_allclose(np.transpose([run.time, run.channels[0].values]), ROWS)


def test_a_label_in_one_cell_does_not_make_a_table_a_log(read):
    assert read("time,oven (F),flag\n0,212.0,Q=1\n5,122.0,Q=1\n9,32.9,Q=2\n")["oven"].tolist() == [
        100,
        50,
        0.5,
    ]


@pytest.mark.parametrize("stamp", ["", "10:00:{:02}.100 -> "])
def test_a_restart_in_the_middle_loses_no_rows(read, stamp):
    lines = [f"{80.5 - n},21.5" for n in range(20)]
    lines.insert(6, "ets Jan  8 2013,rst cause:2, boot mode:(3,6)")
    run = read("".join(f"{stamp.format(n)}{line}\n" for n, line in enumerate(lines)), interval=1)
    assert [channel.count for channel in run.channels] == [20, 20]
