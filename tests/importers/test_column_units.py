"""--column-unit, on every kind of source. 68, 77 and 86 °F are 20, 25 and 30 °C."""

import numpy as np
import pytest

import daq
from daq.commands.convert.function import convert
from fitting.notices import InputError

CELSIUS = pytest.approx([20, 25, 30])


@pytest.fixture
def read(tmp_path):
    def read(text, *units, **options):
        (path := tmp_path / "log.txt").write_text(text, encoding="utf-8")
        return daq.read(path, column_units=units, **options)

    return read


def table(heading, cells=("68.0", "77.0", "86.0")):
    return f"time (s),room (C),{heading}\n" + "".join(f"{10 * n},19.5,{c}\n" for n, c in enumerate(cells))


@pytest.mark.parametrize(
    ("text", "given"),
    [
        (table("skin"), "3=F"),
        (table("skin (C)"), "SKIN = °F"),
        (table("skin (mV)"), "skin (mV)=fahrenheit"),
        (table("skin", ["68 C", "77 K", "86 C"]), "skin=F"),
        (table("skin", [293.15, 298.15, 303.15]), "skin=K"),
        (table("Humidity", [20, 25, 30]), "3=C"),
        (table("count", [20, 25, 30]), "count=C"),
        (table("raw", [200, 250, 300]), "3=0.1 C"),
        (table("x=5mm"), "x=5mm=F"),
        (table("room (C)"), "room 2=F"),
        ("# thermodaq run format: 1\n" + table("skin (C)"), "skin=F"),
    ],
)
def test_a_temperature_overrules_the_file_and_unit(read, text, given):
    run = read(text, given, unit="K")
    channel = run.channel(3)
    assert (channel.values, channel.unit, channel.assumed_unit) == (CELSIUS, "C", "")
    assert run[2].tolist() == [19.5] * 3
    assert not run.warnings
    assert not any("assumed" in note for note in run.notes)
    assert any("--column-unit says" in note and "column 3" in note for note in run.notes)


@pytest.mark.parametrize(
    ("given", "unit"), [("%", "%"), ("millivolts", "mV"), ("W/m2", "W/m2"), ("None", "")]
)
def test_any_other_unit_keeps_the_numbers(read, given, unit):
    channel = read(table("skin (F)", [68, 9000, 86]), f"skin={given}").channel("skin")
    assert (channel.values.tolist(), channel.unit) == ([68, 9000, 86], unit)


def test_a_difference_has_no_offset(read):
    channel = read(table("rise", [9, 18, 27]), "rise=delta F").channel("rise")
    assert (channel.values, channel.unit) == (pytest.approx([5, 10, 15]), "delta C")


def test_dead_readings_are_found_on_the_given_scale(read):
    run = read(table("skin (mV)", [293.15, -5, 303.15]), "skin=K")
    assert np.isnan(run["skin"]).tolist() == [False, True, False]


def test_a_counter_is_kept_once_it_has_a_unit(read):
    text = table("n", range(1, 13))
    assert len(read(text).channels) == 1
    assert read(text, "3=C")["n"].tolist() == list(range(1, 13))


def test_a_long_table_by_sensor_or_by_its_column_of_values(read):
    rows = "".join(
        f"{10 * n},{who},{value}\n" for n, value in enumerate((68, 77, 86)) for who in ("pot", "lid")
    )
    text = "time (s),sensor,value\n" + rows
    run = read(text, "lid=F")
    assert (run["pot"].tolist(), run["lid"]) == ([68, 77, 86], CELSIUS)
    for every in ("3=F", "value=F"):
        assert [each.values for each in read(text, every).channels] == [CELSIUS, CELSIUS]
    with pytest.raises(InputError, match="holds no readings"):
        read(text, "sensor=F")


@pytest.mark.parametrize(
    ("printed", "given", "expected", "options"),
    [
        ("77.0", "F", 25, {}),
        ("77.0 C", "F", 25, {}),
        ("25.1 F", "C", 25.1, {}),
        ("25.1", "C", 25.1, {"unit": "F"}),
        ("298.15 F", "K", 25, {}),
        ("4100.5 C", "mV", 4100.5, {}),
        ("25100", "none", 25100, {}),
    ],
)
def test_a_terminal_log_goes_by_the_numbers_as_printed(read, printed, given, expected, options):
    text = "".join(f"12:00:{n:02}.000 -> room: 19.{n} C, temp: {printed}\n" for n in range(8))
    number = read(text, **options).channel("temp").column
    run = read(text, f"{number}={given}", **options)
    assert "terminal's log" in run.notes[0]
    assert run["temp"] == pytest.approx([expected] * 8)
    assert not run.warnings
    assert not any("assumed" in note for note in run.notes)


def test_a_workbook(tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    for row in (["time (s)", "skin (C)"], [0, 68], [10, 77], [20, 86]):
        book.active.append(row)
    book.save(tmp_path / "log.xlsx")
    assert daq.read(tmp_path / "log.xlsx", column_unit="2=F")["skin"] == CELSIUS


def test_a_pandas_table():
    pytest.importorskip("pandas")
    frame = daq.Run([0, 10, 20], {"skin": [68, 77, 86]}).to_pandas()
    for each in (frame, frame.reset_index()):
        assert daq.read(each, column_unit="2=F")["skin"] == CELSIUS
        with pytest.raises(InputError, match="--time-unit"):
            daq.read(each, column_unit="1=F")


def test_a_sensor_then_converts_the_column(tmp_path):
    (path := tmp_path / "log.csv").write_text(table("probe (C)", [4.096] * 3))  # NIST: type K at 100 °C
    run = convert(path, tmp_path / "run.csv", column_unit="probe=mV", sensor="K", cold_junction=0)
    assert run["probe"] == pytest.approx([100] * 3, abs=0.02)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ("9=F", "no column '9'.*2 'room', 3 'skin'"),
        ("1=min", "holds the time.*--time-unit"),
        ("time=F", "holds the time.*--time-unit"),
        ("F", "write COLUMN=UNIT"),
        ("skin=", "write COLUMN=UNIT"),
    ],
)
def test_a_bad_column_is_refused(read, given, cause):
    with pytest.raises(InputError, match=cause):
        read(table("skin"), given)


def test_a_misspelt_scale_is_refused_and_not_taken_for_another_unit(tmp_path):
    (path := tmp_path / "log.csv").write_text("time (s),mug (C)\n0,176\n1,175\n")
    with pytest.raises(InputError, match="If fahrenheit is meant, write F"):
        daq.read(path, column_unit="mug=farenheit")
