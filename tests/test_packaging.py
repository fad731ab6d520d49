import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder

ROOT = Path(__file__).parents[1]


def python(*arguments, **where):
    return subprocess.run(
        [sys.executable, *arguments], capture_output=True, text=True, check=True, **where
    ).stdout


def test_the_wheel_works_outside_the_checkout(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
    where = dict(cwd=tmp_path, env={**os.environ, "PYTHONPATH": str(tmp_path / "site")})
    assert python("-c", "import daq; print(daq.__file__)", **where).startswith(str(tmp_path))
    for command in (["demo", "thermocouple", "-o", "demo"], ["new", "apple"], ["firmware"]):
        python("-m", "daq", *command, **where)
    assert (tmp_path / "demo" / "thermocouple.html").exists()
    assert (tmp_path / "apple.csv").exists()
    assert list(tmp_path.glob("*/*.ino"))
    for folder in ("daq/web/static", "daq/commands/app/presets"):
        shipped, kept = (
            {each.name for each in (root / folder).rglob("*")} for root in (tmp_path / "site", ROOT)
        )
        assert shipped == kept
    assert "uplot" in (tmp_path / "site/daq/web/static/vendor/NOTICES.txt").read_text(encoding="utf-8")


def test_help_loads_nothing_heavy():
    script = "import sys; from daq.cli.main import main; main(['--help']); print(*sys.modules)"
    assert not {"numpy", "scipy", "lmfit", "pint", "polars", "matplotlib"} & set(python("-c", script).split())


def test_an_unusable_experiment_file_is_refused_before_numerical_code_loads(tmp_path):
    (tmp_path / "deep.toml").write_text("h = " + "[" * 5000)
    script = "import sys; from daq.cli.main import main; print(main(['fit', sys.argv[1]]), *sys.modules)"
    status, *modules = python("-c", script, tmp_path / "deep.toml").split()
    assert (status, "scipy.linalg" in modules) == ("2", False)


@pytest.mark.parametrize("command", ["app", "fit", "batch", "predict", "solve", "record"])
def test_a_commands_help_loads_no_numerical_code(command):
    script = f"import sys; from daq.cli.main import main; main([{command!r}, '--help']); print(*sys.modules)"
    assert not {"scipy.special", "scipy.linalg", "lmfit", "polars"} & set(python("-c", script).split())
