"""What Windows does differently, faked from its documentation. None of this has run on Windows."""

import ctypes
import io
import sys
import threading
from datetime import UTC, datetime
from types import SimpleNamespace
from zoneinfo import ZoneInfo

import pytest

import daq
from daq.cli.main import main
from daq.commands.time_of_death import clock
from daq.recording import interrupts
from daq.text import legible
from tests.meters.instruments import TCLab
from tests.recording.conftest import board, cleanup, new_board, output, start  # noqa: F401
from tests.recording.rig import rows, until

CTRL_C, CTRL_CLOSE = 0, 2


@pytest.fixture
def handlers(monkeypatch):
    """Return the console's control handlers, as kernel32 would keep them."""
    kept = []
    kernel = SimpleNamespace(
        SetConsoleCtrlHandler=lambda it, add: kept.append(it) if add else kept.remove(it)
    )
    monkeypatch.setattr(interrupts, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(ctypes, "WinDLL", {"kernel32": kernel}.get, raising=False)
    monkeypatch.setattr(ctypes, "WINFUNCTYPE", ctypes.CFUNCTYPE, raising=False)
    return kept


def test_closing_the_console_waits_until_the_heaters_are_off(handlers, board, output, start):  # noqa: F811
    lab = TCLab(25, 26)
    board.repeat(lambda: lab.receive(board.receive()))
    start(driver="tclab", set="heater1=60")
    until(lambda: rows(output))
    assert lab.heaters == [60, 0]
    handlers[0](CTRL_CLOSE)
    # Here Windows ends the process.
    assert lab.heaters == [0, 0]
    assert "on request" in output.read_text(encoding="utf-8")


def test_ctrl_c_is_left_to_pythons_own_handler(handlers):
    stopped = threading.Event()
    with interrupts.stop_on_signals(stopped.set):
        assert not handlers[0](CTRL_C)
    assert (stopped.is_set(), handlers) == (False, [])


def piped(monkeypatch, *arguments):
    """Return what a command prints into a pipe with the code page of Western Windows."""
    pipe = io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True)
    monkeypatch.setattr(sys, "stdout", pipe)
    monkeypatch.setattr(sys, "stderr", pipe)
    main(arguments)
    return pipe.buffer.getvalue().decode("cp1252")


def test_piped_output_spells_out_what_the_code_page_lacks(monkeypatch):
    case = "predict --tau 60s --initial 80 --ambient -20 --time 10min"
    text = piped(monkeypatch, *case.split())
    assert ("tau" in text, "°C" in text, "?" in text) == (True, True, False)
    assert "'tau'" in piped(monkeypatch, "predict", "--tau", "τ")


@pytest.mark.parametrize(
    ("text", "encoding", "shown"),
    [
        ("θ/θ₀ ≈ 10⁻¹⁴, ΔT ≤ 5 °C", "cp1252", "theta/theta0 ~ 10^-14, Delta T <= 5 °C"),
        ("Kühler: 8 W/(m² K), 5 µV, T∞", "ascii", "Kuhler: 8 W/(m^2 K), 5 uV, Tinf"),
        ("温度", "cp1252", r"\u6e29\u5ea6"),
        ("τ 温度", "utf-8", "τ 温度"),
    ],
)
def test_spellings(text, encoding, shown):
    assert legible(text, encoding) == shown


class InChicago(datetime):
    """Windows has no local time before 1970 or after 3000."""

    def astimezone(self, tz=None):
        if not (tz and self.tzinfo) and not 1970 <= self.year <= 3000:
            raise OSError(22, "Invalid argument")
        here = ZoneInfo("America/Chicago")
        return datetime.astimezone(self if self.tzinfo else self.replace(tzinfo=here), tz or here)


@pytest.fixture
def windows_dates(monkeypatch):
    monkeypatch.setattr(clock, "datetime", InChicago)


@pytest.mark.parametrize(
    ("found", "zone", "warned"),
    [
        ("1963-11-22 17:00", None, True),
        ("1963-11-22 17:00", "America/Chicago", False),
        ("1963-11-22 17:00-06:00", None, False),
    ],
)
def test_a_death_before_1970(windows_dates, found, zone, warned):
    result = daq.time_of_death(body=34, ambient=20, mass=70, found=found, timezone=zone, reading="18:00=33.2")
    assert result.evidence.clock.found == datetime(1963, 11, 22, 23, tzinfo=UTC)
    assert result.evidence.readings.time.tolist() == [0, 3600]
    assert result.evidence.clock.stamp(-4 * 3600) == "1963-11-22T13:00:00-06:00"
    assert "1963-11-22" in str(result)
    assert ("zone-rules" in [each.code for each in result.warnings]) == warned


@pytest.mark.parametrize(
    ("found", "earlier"),
    [("1970-01-01 03:00", "1969-12-31 15:00 CST"), ("3500-07-01 15:00", "3500-07-01 03:00 CDT")],
)
def test_the_ends_of_what_windows_knows(windows_dates, found, earlier):
    assert clock.Clock.parse(found, None).label(-12 * 3600) == earlier
