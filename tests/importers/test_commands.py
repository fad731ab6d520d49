"""`inspect` and `convert`."""

import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import daq
from daq.commands.convert import function as conversion
from daq.files import limits

LOG = "Probe: K\nNo;Zeit (min);Tee (°F);RH (%);note\n1;0;212;40;\n2;0,5;OPEN;41;lid off\n3;1;122;42;\n"
RUN_FILE = Path(__file__).parents[1] / "recording" / "run-format-1.csv"


@pytest.fixture
def log(tmp_path):
    (tmp_path / "log.txt").write_text(LOG, encoding="cp1252")
    return tmp_path / "log.txt"


def test_inspect_json(cli, log):
    found = cli("inspect", log, "--json").json
    assert (found["rows"], found["duration"], found["step"]) == (3, 60, 30)
    assert found["channels"][0] == dict(
        name="Tee", column=3, unit="C", count=2, missing=1, first=100, last=50, min=50, max=100
    )
    assert [warning["code"] for warning in found["warnings"]] == ["dead-readings"]


def test_inspect_shows_its_guesses_and_a_plot(cli, log):
    out = cli("inspect", log).out
    for said in (
        "cp1252",
        "semicolons, with decimal commas",
        "column 2 'Zeit (min)', in min",
        "lid off",
        "1 of 'Tee'",
    ):
        assert said in out
    assert "100 °C |*\n" in out
    assert f" 50 °C |{'*':>64}\n" in out


@pytest.mark.parametrize(
    "text",
    [
        "# thermodaq run format: 1\ntime (s),T (C)\n",
        "time,T\n0,1.5\n",
        "time,T\n0,1.5\n1,1.5\n",
        "time,T\n0,nan\n1,nan\n",
    ],
)
def test_files_with_little_in_them(cli, tmp_path, text):
    (tmp_path / "little.csv").write_text(text)
    assert cli("inspect", tmp_path / "little.csv").status == 0
    assert cli("convert", tmp_path / "little.csv", "-o", tmp_path / "run.csv").status == 0
    assert cli("inspect", tmp_path / "run.csv", "--json").json["rows"] == text.count("\n0") + text.count(
        "\n1"
    )


def test_text_from_a_file_stays_text(cli, tmp_path):
    source, output = tmp_path / "names.csv", tmp_path / "run.csv"
    source.write_text(
        "Owner: x,=1+1\ntime,=SUM(A1),[red]b[/red],\x1b]0;c\x07\n0,1.5,2.5,3.5\n1,1.6,2.6,3.6\n"
    )
    out = cli("inspect", source).out
    assert "[red]b[/red]" in out
    assert "\x1b" not in out
    cli("convert", source, "-o", output)
    assert not any(
        cell.startswith("=") for line in output.read_text().splitlines() for cell in line.split(",")
    )
    assert daq.read(output).channels[0].name == "=SUM(A1)"


def test_convert_writes_a_run_file(cli, log, tmp_path, monkeypatch):
    monkeypatch.setattr(conversion, "_BLOCK_ROWS", 2)
    assert cli("convert", log, "-o", tmp_path / "run.csv", "--json").json["channels"][0]["column"] == 2
    assert (tmp_path / "run.csv").read_text().splitlines() == [
        "# thermodaq run format: 1",
        "# converted from: log.txt",
        "# Probe: K",
        "time (s),Tee (C),RH (%)",
        "0.0,100.0,40.0",
        "30.0,,41.0",
        "# event: 30.0 | note | note | lid off",
        "# event: 30.0 | fault | Tee | invalid",
        "60.0,50.0,42.0",
    ]
    assert pd.read_csv(tmp_path / "run.csv", comment="#").shape == (3, 3)


def test_a_run_file_survives_conversion(cli, tmp_path):
    cli("convert", RUN_FILE, "-o", tmp_path / "run.csv")
    before, after = (cli("inspect", path, "--json").json for path in (RUN_FILE, tmp_path / "run.csv"))
    assert after["metadata"].pop("converted from") == RUN_FILE.name
    assert after == before
    assert after["simulated"]


def test_convert_turns_volts_into_temperatures(cli, tmp_path):
    (tmp_path / "raw.csv").write_text("time,tip (mV)\n0,4.096\n1,8.138\n")  # ITS-90, type K: 100 and 200 °C
    found = cli(
        "convert", tmp_path / "raw.csv", "-o", tmp_path / "run.csv", "--sensor", "K", "--cold-junction", "0C"
    )
    run = daq.read(tmp_path / "run.csv")
    assert (found.status, run["tip raw"].tolist()) == (0, [4.096, 8.138])
    assert run["tip"] == pytest.approx([100, 200], abs=0.05)


def test_convert_loses_nothing(cli, log, tmp_path):
    other = tmp_path / "other.csv"
    other.write_text("precious")
    for arguments, cause in [
        ((log, "-o", other), "--force"),
        ((log, "-o", log, "--force"), "being read"),
        ((log, "-o", tmp_path), "is a folder"),
        ((log, "-o", tmp_path / "run.xlsx"), "is CSV"),
        ((log, "-o", tmp_path / "no" / "run.csv"), "check the path"),
        ((tmp_path / "absent.csv", "-o", other, "--force"), "check the path"),
    ]:
        outcome = cli("convert", *arguments)
        assert (outcome.status, cause in outcome.err) == (2, True)
    assert (other.read_text(), log.read_text("cp1252")) == ("precious", LOG)
    assert cli("convert", log, "-o", other, "--force").status == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == ["log.txt", "other.csv"]


@pytest.mark.parametrize(("limit", "cause"), [("FILE_BYTES", "split it into parts"), ("CELLS", "cells")])
def test_a_file_past_a_limit_is_refused(cli, log, monkeypatch, limit, cause):
    monkeypatch.setattr(limits, limit, 10)
    outcome = cli("inspect", log)
    assert (outcome.status, cause in outcome.err, "the limit is 10" in outcome.err) == (2, True, True)


def test_a_small_file_loads_no_heavy_library(log):
    heavy = {"polars", "charset_normalizer", "pint", "scipy", "matplotlib", "python_calamine"}
    script = f"import sys, daq; daq.read(sys.argv[1]); print({heavy} & set(sys.modules))"
    done = subprocess.run([sys.executable, "-c", script, log], capture_output=True, text=True, check=True)
    assert done.stdout == "set()\n"
