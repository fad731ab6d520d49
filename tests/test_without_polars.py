"""polars only saves time, and must never be loaded where it would crash."""

import csv
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import daq
from daq.files import body, regular
from daq.report.document import Document
from daq.report.files import contents

ROOT = Path(__file__).parents[1]
HASWELL = dict.fromkeys("SSE2 SSE3 SSSE3 SSE41 SSE42 POPCNT AVX AVX2 FMA3 BMI BMI2 LZCNT MOVBE".split(), True)  # noqa: SIM905


@pytest.fixture
def fresh():
    regular.has_polars.cache_clear()
    yield
    regular.has_polars.cache_clear()


@pytest.mark.parametrize(
    ("features", "suits"),
    [
        (HASWELL, True),
        (HASWELL | {"AVX2": False, "FMA3": False}, False),  # Ivy Bridge
        (HASWELL | {"BMI2": False}, False),  # a virtual machine may hide any one
        (dict.fromkeys(HASWELL, False) | {"ASIMD": True}, True),  # 64-bit ARM
    ],
)
def test_which_processors_suit_it(features, suits):
    assert regular.suits_polars(features) == suits


@pytest.mark.parametrize(
    "source",
    [
        "raise ImportError('could not find its Rust module')",
        "raise OSError('a DLL failed to load')",
        "import warnings; warnings.warn('Missing required CPU features.', RuntimeWarning); raise SystemExit(132)",
    ],
)
def test_one_that_fails_to_load_is_done_without(fresh, monkeypatch, tmp_path, source):
    (tmp_path / "polars.py").write_text(source)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "polars", raising=False)
    assert not regular.has_polars()


def test_an_old_processor_reads_a_large_file_and_writes_curves_without_loading_it(tmp_path):
    (tmp_path / "polars.py").write_text("import os; os._exit(132)")  # as an illegal instruction does
    (tmp_path / "big.csv").write_text("time,T\n" + "".join(f"{n},{20 + n % 7}.25\n" for n in range(55_000)))
    script = """
from numpy._core._multiarray_umath import __cpu_features__
from daq.cli.main import main
__cpu_features__.update(SSE2=True, AVX2=False)
assert main(["inspect", "big.csv", "--json"]) == 0
assert main("predict --tau 60s --initial 80 --ambient 20 --time 60s --report x.csv".split()) == 0
"""
    where = dict(cwd=tmp_path, env={**os.environ, "PYTHONPATH": str(ROOT)})
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, **where)
    assert (done.returncode, done.stderr) == (0, "")
    assert '"rows": 55000' in done.stdout
    first = list(csv.reader((tmp_path / "x.csv").read_text(encoding="utf-8").splitlines()))[1]
    assert [float(cell) for cell in first[:2]] == [0, 80]


@pytest.mark.parametrize("row", ["{n},{value}", '{n};"{comma}"', "{n}\t{value}\t"])
def test_without_it_each_line_of_a_large_file_is_read_once(fresh, monkeypatch, tmp_path, row):
    monkeypatch.setitem(sys.modules, "polars", None)
    monkeypatch.setattr(body, "SMALL_BYTES", 500)
    seen, split = [], body.split_lines
    monkeypatch.setattr(body, "split_lines", lambda text: seen.append(len(text)) or split(text))
    values = [80.25 - n / 64 for n in range(1000)]
    lines = [row.format(n=n, value=each, comma=str(each).replace(".", ",")) for n, each in enumerate(values)]
    text = "\n".join([*lines[:600], "# stirred", *lines[600:], ""])
    (tmp_path / "big.csv").write_text(text)
    run = daq.read(tmp_path / "big.csv")
    assert_array_equal(run.time, range(1000))
    assert_array_equal(run.channels[0].values, values)
    assert max(seen) <= 500
    assert sum(seen) <= len(text)


def test_curves_are_spelled_as_polars_spelled_them():
    if not regular.has_polars():
        pytest.skip("polars cannot be loaded here")
    import polars

    values = np.r_[
        -1.2345678901234567 * 10.0 ** np.arange(-20, 15), 10.0 ** np.arange(-9, 9), 0, np.inf, np.nan
    ]
    curves = {"value": values, "used": np.arange(values.size) % 2}
    (written,) = contents(Document("", curves=lambda: curves), Path("x.csv")).values()
    assert written.decode() == polars.DataFrame(curves, nan_to_null=True).write_csv()
