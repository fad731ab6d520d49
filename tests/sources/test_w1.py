"""1-wire thermometers, in made-up folders. The temperatures follow the chips' data sheets."""

import json
import shutil
from contextlib import closing

import pytest

import daq
from drivers import Fault
from drivers.sources.w1_driver import decode
from tests.recording.rig import events
from tests.sources.rig import Stepper

A, B = "28-000004da2313", "10-000802b4c1d2"


def w1_slave(pad, thousandths, verdict="YES"):
    return f"{pad} : crc={pad[-2:]} {verdict}\n{pad} t={thousandths}\n"


WARM = w1_slave("91 01 4b 46 7f ff 0f 10 25", 25062)
WOKEN = w1_slave("50 05 4b 46 7f ff 0c 10 1c", 85000)


def plug(bus, probe, text, file="w1_slave"):
    (bus / probe).mkdir(parents=True, exist_ok=True)
    (bus / probe / file).write_text(text)


@pytest.fixture
def bus(tmp_path):
    plug(tmp_path / "bus", A, WARM)
    return tmp_path / "bus"


@pytest.mark.parametrize(
    ("family", "text", "reading"),
    [
        ("28", WARM, 25.062),
        ("22", w1_slave("5e ff 4b 46 7f ff 02 10 b6", -10125), -10.125),
        ("42", w1_slave("00 00 4b 46 7f ff 10 10 69", 0), 0.0),
        ("10", "-500\n", -0.5),
        ("28", w1_slave("91 01 4b 46 7f ff 0f 10 24", 25062, "NO"), Fault.INVALID),
        ("28", w1_slave("00 00 00 00 00 00 00 00 00", 0), Fault.NO_SENSOR),
        ("28", w1_slave("ff ff ff ff ff ff ff ff ff", -62, "NO"), Fault.NO_SENSOR),
        ("28", "", Fault.NO_SENSOR),
        ("28", WARM.splitlines()[0], Fault.INVALID),
        ("28", "crc=25 NO\nt=25062\n", Fault.INVALID),
        ("28", WOKEN, Fault.POWER_ON),
        ("28", "85000\n", Fault.POWER_ON),
        ("10", w1_slave("aa 00 4b 46 ff ff 0c 10 87", 85000), Fault.POWER_ON),
        ("28", w1_slave("50 05 4b 46 7f ff 10 10 bd", 85000), 85.0),
        ("28", w1_slave("ff 07 4b 46 7f ff 01 10 2f", 127937), Fault.INVALID),
        ("28", "4095937\n", Fault.OUT_OF_RANGE),
        ("3b", w1_slave("80 3e 00 19 f0 ff ff ff 3a", 1000000), 1000.0),
        ("3b", w1_slave("fd 7f 01 19 f0 ff ff ff 3a", 2047750), Fault.OPEN),
        ("3b", w1_slave("01 00 02 19 f0 ff ff ff 3a", 0), Fault.SHORT_TO_GROUND),
        ("3b", w1_slave("01 00 04 19 f0 ff ff ff 3a", 0), Fault.SHORT_TO_SUPPLY),
        ("3b", WARM, 25.062),
    ],
)
def test_a_probes_file(family, text, reading):
    assert decode(f"{family}-0000000000a1", text) == reading


def test_a_probe_may_pass_through_85_but_not_restart_there():
    assert decode(A, "85000\n", last=84.9) == 85.0
    assert decode(A, WOKEN, last=84.9) is Fault.POWER_ON


def test_probes_come_and_go(bus, cleanup):
    for other in ("w1_bus_master1", "00-400000000000", "1d-000000000001"):
        plug(bus, other, WARM)
    source = cleanup.enter_context(closing(Stepper(f"w1://{bus}", interval=0.001)))
    assert source.next_readings() == {A: 25.062}
    assert json.loads(source.heard) == {A: WARM}
    plug(bus, B, "19500\n", "temperature")
    assert source.next_readings() == {A: 25.062, B: 19.5}
    shutil.rmtree(bus / A)
    assert source.next_readings() == {A: Fault.NO_SENSOR, B: 19.5}
    plug(bus, A, WOKEN)
    assert source.next_readings() == {A: Fault.POWER_ON, B: 19.5}


def test_a_folder_that_vanishes_is_a_gap(bus, start):
    session = start(f"w1://{bus}", interval=0.02)
    session.has(2)
    away = bus.rename(bus.with_name("away"))
    session.until(lambda status: status.state == "reconnecting")
    away.rename(bus)
    session.until(lambda status: status.state == "recording")
    assert ["was disconnected" in gap.text for gap in events(session.stop(), "gap")] == [True]


def test_a_relative_folder_and_one_probe_beside_it(bus, output, monkeypatch):
    plug(bus, B, "19500\n", "temperature")
    monkeypatch.chdir(bus.parent)
    recording = daq.record(["all=w1://bus", f"one=w1://bus/{B}"], output, samples=2)
    assert recording.channels == (f"all.{B}", f"all.{A}", f"one.{B}")


def test_no_folder_and_no_probe(tmp_path, refusal, monkeypatch):
    assert "three slashes" in refusal(2, f"w1://{tmp_path}/none")
    assert "no thermometer" in refusal(1, f"w1://{tmp_path}", "--wait", "0.01s", "--interval", "0.02s")
    monkeypatch.setattr("drivers.sources.w1._DEFAULT_FOLDER", str(tmp_path / "none"))
    assert "raspi-config" in refusal(2, "w1://")
