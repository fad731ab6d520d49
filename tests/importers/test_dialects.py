"""Any table, written in any dialect, is read back."""

from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import daq
from daq.commands.convert.function import convert
from daq.files import body
from fitting.notices import InputError

TIMES = {
    "time (s)": lambda t, at: f"{t:.1f}",
    "Zeit [ms]": lambda t, at: f"{t * 1000}",
    "t / min": lambda t, at: f"{t / 60:.7f}",
    "TIEMPO": lambda t, at: f"{t}",
    "Elapsed (mm:ss)": lambda t, at: f"{t // 60}:{t % 60:02}",
    "Clock": lambda t, at: f"{at:%H:%M:%S}",
    "Time": lambda t, at: f"{at:%I:%M:%S %p}",
    "timestamp": lambda t, at: f"{at:%Y-%m-%dT%H:%M:%S}+02:00",
    "Date Time": lambda t, at: f"{at:%m/%d/%Y %H:%M:%S}",
    "Datum": lambda t, at: f"{at:%d-%b-%y %H:%M:%S}",
    "epoch": lambda t, at: f"{at.replace(tzinfo=UTC).timestamp():.0f}",
}
SCALES = {"": (1, 0), " (°C)": (1, 0), " [degF]": (1.8, 32), " / °F": (1.8, 32), " (K)": (1, 273.15)}
NAMES = ["T1", "centre", "Température", "Fühler 2", "probe A", "SURFACE", "Water temp"]


@st.composite
def tables(draw):
    """Return times, and columns of temperatures in which some are missing."""
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    rows, step = draw(st.integers(4, 60)), draw(st.sampled_from([2, 5, 30, 60]))
    time = np.cumsum(step + rng.integers(0, draw(st.sampled_from([1, 3])), rows))
    start = rng.uniform(-40, 200, draw(st.integers(1, 4)))
    values = (start + np.cumsum(rng.normal(0, 2, (rows, start.size)), axis=0)).round(draw(st.integers(0, 3)))
    values[np.isin(values, (-1, 0, 85, 185))] += 2  # these may be codes
    values[2:][rng.random(values[2:].shape) < draw(st.sampled_from([0, 0.1]))] = np.nan
    return time - time[0], values


@st.composite
def files(draw):
    time, values = draw(tables())

    def pick(*choices):
        return draw(st.sampled_from(choices))

    separator, decimal = pick(",", ";", "\t", "   ", ", ", " | "), pick(".", ",")
    quoted = separator != " | " and (pick(False, True) or (decimal == "," and "," in separator))
    clock, scale = pick(*TIMES), pick(*SCALES)
    dead = pick("nan", "#N/A", "OPEN", "-9999", "-9.9E+37", *[""] * (separator != "   "))
    start = datetime(2024, 3, 14, pick(9, 11, 23), 50)
    notation = pick(".5f", ".9e", "+.10g")
    header = [name + scale for name in draw(st.permutations(NAMES))[: values.shape[1]]]
    factor, zero = SCALES[scale]
    rows = [[dead if np.isnan(v) else f"{v * factor + zero:{notation}}" for v in row] for row in values]
    place = draw(st.integers(0, len(header)))
    header.insert(place, clock)
    for t, row in zip(time.tolist(), rows, strict=True):
        row.insert(place, TIMES[clock](t, start + timedelta(seconds=t)))
    rows = [[cell.replace(".", decimal) for cell in row] for row in rows]
    if pick(False, True):
        header, rows = ["No.", *header], [[str(n), *row] for n, row in enumerate(rows, start=1)]
    ending = pick("", "", separator)
    lines = [separator.join(f'"{c}"' if quoted else c for c in row) + ending for row in (header, *rows)]
    lines.insert(draw(st.integers(1, len(lines))), pick("", "# stirred, twice", separator * 2))
    above = pick([], ["Cooling, run 2"], ["Operator: Kim", f"Mass{separator}250", ""], ["# 14 March 2024"])
    end = pick("\n", "\r\n", "\r")
    text = end.join([*above, *lines, *pick([], ["End of data"], ["", ""])]) + end
    return text.encode(pick("utf-8", "utf-8-sig", "utf-16", "cp1252")), time, values


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("dialects") / "table.txt"


@settings(max_examples=200)
@given(file=files(), by_blocks=st.booleans())
def test_a_table_is_read_back(path, file, by_blocks):
    content, time, values = file
    path.write_bytes(content)
    with pytest.MonkeyPatch.context() as patch:
        if by_blocks:  # the way that large files go
            patch.setattr(body, "SMALL_BYTES", 100)
        run = daq.read(path)
    assert_allclose(run.time, time, atol=1e-4)
    assert {channel.unit for channel in run.channels} == {"C"}
    assert_allclose(np.transpose([channel.values for channel in run.channels]), values, atol=1e-5)


@settings(max_examples=30)
@given(file=files())
def test_converting_changes_nothing(path, file):
    path.write_bytes(file[0])
    before = convert(path, path.with_suffix(".csv"), force=True)
    after = daq.read(path.with_suffix(".csv"))
    assert_array_equal(after.time, before.time)
    assert [(c.name, c.column) for c in after.channels] == [(c.name, c.column) for c in before.channels]
    assert_array_equal([c.values for c in after.channels], [c.values for c in before.channels])


@settings(max_examples=80)
@given(file=files(), place=st.floats(0, 1), length=st.integers(0, 30), noise=st.binary(max_size=8))
def test_a_damaged_file_is_read_or_refused(path, file, place, length, noise):
    cut = int(place * len(file[0]))
    path.write_bytes(file[0][:cut] + noise + file[0][cut + length :])
    try:
        run = daq.read(path)
    except InputError as error:
        assert str(error).startswith(path.name)
    else:
        assert not any(np.isinf(channel.values).any() for channel in run.channels)
