"""pandas' tables go wherever a run does. All the readings are simulated from closed forms."""

import subprocess
import sys
from datetime import UTC, datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import daq
from fitting import InputError
from tests.fit.simulated import codes, noise

EXAMPLES = Path(__file__).parents[2] / "examples"
TAU, TIME = 3000.0, np.arange(0, 10800, 60.0)
READINGS = 20 + 60 * np.exp(-TIME / TAU) + noise(TIME.size, 0.01)


def dates(start="2026-06-01 12:00", tz=None, unit="ns"):
    return pd.date_range(start, periods=TIME.size, freq="60s", tz=tz, unit=unit)


def tau(data, **options):
    return daq.fit(data, **options).parameters["tau"].value


INDEXES = {
    "seconds": pd.Index(TIME),
    "whole seconds": pd.Index(TIME.astype(int)),
    "nullable": pd.Index(TIME.astype(int), dtype="Int64"),
    "minutes by name": pd.Index(TIME / 60, name="time (min)"),
    **{f"dates in {unit}": dates(unit=unit) for unit in ("s", "ms", "us", "ns")},
    **{f"durations in {unit}": pd.to_timedelta(TIME, "s").as_unit(unit) for unit in ("s", "ms", "us", "ns")},
    "utc": dates(tz="UTC", unit="s"),
    "half-hour zone": dates(tz="Asia/Kolkata", unit="ms"),
    "into summer time": dates("2026-03-29 01:00", "Europe/Berlin"),
    "out of summer time": dates("2026-11-01 00:30", "America/New_York", "us"),
    "periods": pd.period_range("2026-06-01 12:00", periods=TIME.size, freq="min"),
    "text across summer time": dates("2026-03-29 01:00", "Europe/Berlin").astype(str),
    "objects": dates("2026-10-25 01:00", "Europe/Berlin").astype(object),
}


@pytest.mark.parametrize("index", INDEXES.values(), ids=INDEXES)
def test_any_index_gives_the_same_seconds(index):
    series = pd.Series(READINGS, index, name="mug")
    assert_allclose(daq.Run(series).time, TIME, atol=1e-9)
    assert_array_equal(daq.Run(series.to_frame())["mug"], READINGS)
    assert tau(series) == pytest.approx(TAU, rel=2e-3)


@pytest.mark.parametrize(
    "convert",
    [lambda it: it, pd.Series, list, lambda it: it.to_pydatetime(), lambda it: it.to_numpy("datetime64[ms]")],
    ids=["index", "series", "list", "datetimes", "numpy"],
)
def test_dates_beside_channels_are_seconds_too(convert):
    run = daq.Run(convert(INDEXES["into summer time"]), {"mug": pd.Series(READINGS)})
    assert_allclose(run.time, TIME)


def test_a_run_knows_when_it_began():
    run = daq.Run(pd.Series(READINGS, INDEXES["into summer time"]))
    assert run.started == datetime(2026, 3, 29, 0, 0, tzinfo=UTC)


def test_dates_with_no_zone_warn_of_summer_time():
    repeated = daq.Run(pd.Series(READINGS, INDEXES["out of summer time"].tz_localize(None)))
    assert_allclose(repeated.time, TIME)
    assert_array_equal(repeated.channels[0].values, READINGS)
    skipped = daq.Run(pd.Series(READINGS, INDEXES["into summer time"].tz_localize(None)))
    assert codes(repeated) == codes(skipped) == ["clock-change"]


@pytest.mark.parametrize("dtype", ["float64", "float32", "Float64", "object"])
def test_missing_readings_and_times_are_left_out(dtype):
    index = dates().where(np.arange(TIME.size) % 50 != 7)
    series = pd.Series(READINGS, index, name="mug").astype(dtype)
    series.iloc[[3, 40, 41]] = None if dtype.startswith("f") else pd.NA
    run = daq.Run(series)
    assert (run.time.size, run.channel("mug").count) == (176, 173)
    assert tau(series) == pytest.approx(TAU, rel=2e-3)


def test_rows_are_put_in_order_and_the_table_is_not_changed():
    frame = pd.DataFrame({"mug": READINGS}, dates()).sample(frac=1, random_state=0)
    before = frame.copy()
    assert_array_equal(daq.Run(frame)["mug"], READINGS)
    pd.testing.assert_frame_equal(frame, before)


@pytest.mark.parametrize("index", [pd.Index(TIME), pd.to_timedelta(TIME, "s")])
def test_shuffled_times_are_put_in_order(index):
    run = daq.Run(pd.Series(READINGS, index, name="mug").sample(frac=1, random_state=0))
    assert_array_equal(run.time, TIME)
    assert_array_equal(run["mug"], READINGS)


@pytest.mark.parametrize(
    ("time", "options"),
    [({"stamp": dates()}, {}), ({"Time (min)": TIME / 60}, {}), ({"x": TIME}, {"time_column": "x"})],
)
def test_time_may_be_a_column(time, options):
    frame = pd.DataFrame({**time, "mug (F)": READINGS * 1.8 + 32, "who": "A"})
    run = daq.read(frame, **options)
    assert_allclose(run.time, TIME)
    assert_allclose(run["mug"], READINGS)


def test_numbered_rows_ask_for_their_interval():
    series = pd.Series(READINGS)
    assert "time-assumed" in codes(daq.fit(series))
    assert tau(series, interval="1min") == pytest.approx(TAU, rel=2e-3)


@pytest.mark.parametrize(
    ("data", "remedy"),
    [
        (pd.Series(READINGS[:2], ["a", "b"]), "to_datetime"),
        (pd.Series(READINGS, dates().asi8), "--time-unit"),
        (pd.Series(READINGS[:2], pd.MultiIndex.from_tuples([(1, 2), (1, 3)])), "unstack"),
        (pd.DataFrame({"who": ["a", "b"]}, [0.0, 1.0]), "no temperature"),
        (pd.DataFrame(), "no readings"),
        (pd.Series([], pd.DatetimeIndex([]), float), "no readings"),
        (READINGS, "daq.Run"),
    ],
)
def test_what_cannot_be_a_run_says_why(data, remedy):
    with pytest.raises(InputError, match=remedy):
        daq.fit(data)


def test_moments_may_be_dates_and_durations():
    series = pd.Series(READINGS, INDEXES["into summer time"])
    run = daq.read(
        series, from_=timedelta(minutes=10), to=pd.Timestamp("2026-03-29 04:00", tz="Europe/Berlin")
    )
    assert (run.time[0], run.time[-1]) == (600, 7200)
    start = datetime(2026, 3, 29, 1, 0, tzinfo=ZoneInfo("Europe/Berlin"))
    fitted = daq.fit(series, start=start, lag=pd.Timedelta(0), fit_until=datetime(2026, 3, 29, 3, 30))
    assert fitted.parameters["initial"].value == pytest.approx(80, abs=0.02)
    assert fitted.as_dict()["holdout"]["count"] == (TIME > 5400).sum()


def test_a_run_comes_back_whole():
    channels = [daq.Channel("mug", READINGS), daq.Channel("heater", TIME / 100, "W")]
    started, events = datetime(2026, 6, 1, 12, tzinfo=UTC), (daq.Event(60, "mark", "plunge"),)
    frame = daq.Run(TIME, channels, events=events, started=started, metadata={"simulated": "yes"}).to_pandas()
    assert (list(frame), frame.index.tolist()) == (["mug", "heater (W)"], TIME.tolist())
    run = daq.Run(frame)
    assert (run.events, run.started, run.simulated) == (events, started, True)
    assert [(each.name, each.unit) for each in run.channels] == [("mug", "C"), ("heater", "W")]


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda data: daq.fit(data, experiment=EXAMPLES / "apple.toml"), "apple"),
        (lambda data: daq.compare(data, ambient=22, tau=4200), "soda"),
        (lambda data: daq.solve("time", data, reach=18, ambient=22), "soda"),
        (lambda data: daq.sensor(data), "sensor"),
        (lambda data: daq.flux(data, experiment=EXAMPLES / "flux.toml"), "flux"),
        (lambda data: daq.time_of_death(data, ambient=16, mass=75), "time-of-death"),
        (lambda data: daq.batch([data, data], ambient=22), "soda"),
    ],
    ids=["fit", "compare", "solve", "sensor", "flux", "time_of_death", "batch"],
)
def test_each_function_answers_as_it_does_for_the_file(call, name):
    path = EXAMPLES / f"{name}.csv"
    frame = pd.read_csv(path, comment="#", index_col=0)
    elapsed = pd.to_timedelta(frame.index, frame.index.name.removeprefix("time").strip(" ()"))
    frame.index = pd.Timestamp("2026-03-29 00:50", tz="Europe/London") + elapsed
    from_frame, from_file = (call(each).to_pandas().select_dtypes("number") for each in (frame, path))
    assert from_file.size
    assert_allclose(from_frame, from_file, rtol=1e-3, atol=1e-6)


def test_pandas_is_imported_only_when_used():
    script = (
        "import sys; sys.modules['pandas'] = None\n"
        "import daq\n"
        f"result = daq.fit({str(EXAMPLES / 'soda.toml')!r})\n"
        "repr(result), result.covariance, result.lmfit\n"
        "result.to_pandas()"
    )
    error = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stderr
    assert "pip install pandas" in error.splitlines()[-1]


def test_dates_in_the_index_outrank_those_that_a_run_left_there():
    frame = daq.Run(pd.Series(READINGS, dates()), events=[daq.Event(60, "mark")]).to_pandas()
    frame.index = dates().rename(frame.index.name)
    run = daq.Run(frame.iloc[60:])
    assert (run.started, run.events) == (datetime(2026, 6, 1, 13), ())


@pytest.mark.parametrize(("rows", "interval"), [(np.arange(180) % 9 != 4, 60), (slice(None, None, 2), 120)])
def test_row_numbers_with_gaps_are_still_row_numbers(rows, interval):
    series = pd.Series(READINGS)[rows]
    assert codes(daq.Run(series)) == ["time-assumed"]
    assert_allclose(daq.read(series, interval=interval).time, TIME[rows])


@pytest.mark.parametrize(
    "time",
    [
        {"when": dates("2026-06-01 23:00").astype(str)},
        {name: dates("2026-06-01 23:00").strftime(form) for name, form in (("Date", "%F"), ("Time", "%T"))},
        {"note": "none", "time": TIME},
    ],
    ids=["text", "date and time", "number"],
)
def test_a_table_straight_from_read_csv(time):
    run = daq.Run(pd.DataFrame({**time, "mug": READINGS}, np.arange(180.0)))
    assert_allclose(run.time, TIME)
    assert [each.name for each in run.channels] == ["mug"]


def test_dates_that_could_be_day_or_month_first_are_refused():
    with pytest.raises(InputError, match="to_datetime"):
        daq.Run(pd.DataFrame({"Date": "05/01/2026", "Time": dates().strftime("%T"), "mug": READINGS}))


def test_joined_pieces_are_put_in_order():
    series = pd.Series(READINGS, TIME, name="mug")
    assert_array_equal(daq.Run(pd.concat([series.iloc[::2], series.iloc[1::2]]))["mug"], READINGS)


@pytest.mark.parametrize(
    ("start", "zone"), [("2026-03-29 02:00", "Europe/Helsinki"), ("2026-10-29 22:30", "Africa/Cairo")]
)
def test_summer_time_is_noticed_at_other_hours(start, zone):
    assert codes(daq.Run(pd.Series(READINGS, dates(start, zone).tz_localize(None)))) == ["clock-change"]


def test_a_dictionary_names_a_batchs_runs():
    tables = dict.fromkeys(["first", "second"], pd.Series(READINGS, TIME))
    assert daq.batch(tables).to_pandas()[["file", "status"]].values.tolist() == [
        ["first", "ok"],
        ["second", "ok"],
    ]


def test_a_batch_takes_a_date_and_a_run_takes_a_series():
    series = pd.Series(READINGS, dates(), name="mug")
    pooled = daq.batch([daq.Run(series.index, series), series], start=series.index[0]).parameters
    assert pooled["tau"].value == pytest.approx(TAU, rel=2e-3)
