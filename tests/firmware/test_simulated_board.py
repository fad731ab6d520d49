"""The real sketch, compiled for an Uno and run in simavr against emulated chips, into the real `record`."""

import shutil
import subprocess
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from daq.cli.main import main
from daq.files.reader import read

ARDUINO = Path("/usr/share/arduino/hardware")
BUILDER_RULES = Path("/usr/share/arduino-builder")  # where Debian says how to run ctags
SIMAVR = Path("/usr/include/simavr")
INTERVAL = 0.3
WRAP_AFTER_MS = 1300

# For each probe: its chip and pin, then for each sample the chip's word and what must be recorded.
# Words are built from the chips' bit layouts; "-" unplugs the chip.
PROBES = {
    "a": ("6675", 10, [
        ("0C88", 100.25), ("0000", 0.0), ("0004", "open"), ("02F0", 23.5), ("-", "absent"),
        ("7FF8", "range"), ("02A8", 21.25), ("0C88", "absent"), ("0AA0", 85.0),
    ]),
    "b": ("6675", 9, [
        ("0320", 25.0), ("0328", 25.25), ("0330", 25.5), ("0338", 25.75), ("0340", 26.0),
        ("8340", "invalid"), ("0350", 26.5), ("0358", "absent"), ("0360", 27.0),
    ]),
    "c": ("31855", 8, [
        ("064C1900", 100.75), ("FC901900", -55.0), ("FFFCFF00", -0.25), ("00011901", "open"),
        ("00011902", "short-gnd"), ("00011904", "short-vcc"), ("-", "absent"), ("064C1900", "absent"),
        ("00001900", 0.0),
    ]),
    "d": ("31856", 7, [
        ("1900064F0000", 100.9375), ("FF00F0600000", -250.0), ("1900064F0001", "open"), ("-", "absent"),
        ("1900FFFF0000", -0.0625), ("190000000002", "voltage"), ("190019000040", "range"),
        ("1900064F0000", "absent"), ("190000000000", 0.0),
    ]),
}  # fmt: skip
STUCK_LOW = 7
SAMPLES = 9


def tool(*command):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


def build_sketch(folder):
    probes = [
        f"--probe={name}=max{chip}{':T' * (chip == '31856')}@{pin}" for name, (chip, pin, _) in PROBES.items()
    ]
    assert main(["firmware", "-o", str(folder), "--interval", str(INTERVAL), "--mains", "60", *probes]) == 0
    (build := folder / "build").mkdir()
    log = tool(
        *("arduino-builder", "-compile", "-fqbn", "arduino:avr:uno", "-tools", "/usr/bin"),
        *("-hardware", ARDUINO, "-hardware", BUILDER_RULES),
        # Debian's Arduino core does not compile without this.
        *("-prefs", "compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__"),
        *("-warnings", "all", "-build-path", build, folder / "thermodaq_logger/thermodaq_logger.ino"),
    )
    return build / "thermodaq_logger.ino.elf", log


def address_of(symbol, image):
    line = next(line for line in tool("avr-nm", image).splitlines() if line.endswith(f" {symbol}"))
    return int(line.split()[0], 16) & 0xFFFF


@pytest.fixture(scope="module")
def board(tmp_path_factory):
    missing = [name for name in ("arduino-builder", "avr-gcc", "gcc") if not shutil.which(name)]
    missing += [str(path) for path in (ARDUINO, SIMAVR, Path("/usr/include/libelf.h")) if not path.exists()]
    if missing:
        pytest.skip(f"the AVR simulation needs {', '.join(missing)}")
    folder = tmp_path_factory.mktemp("uno")
    image, log = build_sketch(folder)
    source = Path(__file__).with_name("uno.c")
    tool("gcc", "-O2", "-o", folder / "uno", source, f"-I{SIMAVR}", "-lsimavr", "-lelf", "-lutil")
    chips = [f"{chip}:{pin}:{','.join(word for word, _ in script)}" for chip, pin, script in PROBES.values()]
    arguments = [folder / "uno", image, address_of("timer0_millis", image), 2**32 - WRAP_AFTER_MS, STUCK_LOW]
    with subprocess.Popen([*map(str, arguments), *chips], stdout=subprocess.PIPE, encoding="utf-8") as uno:
        try:
            port = next(line for line in uno.stdout if line.startswith("port ")).split()[1]
            output = folder / "simulated.csv"
            stop = ["--samples", str(SAMPLES), "--duration", "60s"]
            assert main(["record", port, "-o", str(output), "--baud", "115200", *stop]) == 0
        finally:
            uno.kill()
        return SimpleNamespace(run=read(output), chip_log=uno.stdout.read(), build_log=log)


def test_the_sketch_compiles_without_warnings(board):
    assert "Sketch uses" in board.build_log
    assert not [
        line for line in board.build_log.splitlines() if "warning:" in line and str(ARDUINO) not in line
    ]


@pytest.mark.parametrize("name", PROBES)
def test_each_sample_is_its_own_chips_fresh_value_or_fault(board, name):
    expected = [outcome for _, outcome in PROBES[name][2]]
    temperatures = [np.nan if isinstance(outcome, str) else outcome for outcome in expected]
    assert_allclose(board.run[name], temperatures, rtol=0, atol=0.00051)
    faults = [event for event in board.run.events if event.kind == "fault" and event.channel == name]
    for time, outcome in zip(board.run.time, expected, strict=True):
        if isinstance(outcome, str):
            assert outcome in [event for event in faults if event.time <= time + 1e-6][-1].text


def test_cold_junctions_keep_their_sign_and_outlast_an_open_probe(board):
    assert board.run["c_cj"][:4].tolist() == [25, 25, -1, 25]
    assert board.run["d_cj"][:3].tolist() == [25, -1, 25]


def test_the_max31856_is_told_its_type_and_mains_even_after_losing_power(board):
    # One shot with open detection at 60 Hz, and type T.
    assert {line for line in board.chip_log.splitlines() if "converts" in line} == {
        "pin 7 converts with 50 07"
    }


def test_time_runs_evenly_through_the_wrap_of_millis(board):
    assert_allclose(np.diff(board.run.time), INTERVAL, atol=0.003)
    assert not {"reboot", "gap", "lost", "rejected"} & {event.kind for event in board.run.events}
