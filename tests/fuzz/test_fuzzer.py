"""A few cases of each target, and proof that the fuzzer notices what it is for."""

import signal
from random import Random
from types import SimpleNamespace

import numpy as np
import pytest
from click.testing import CliRunner

from fitting.notices import InputError
from tests.fuzz import command, runner

pytestmark = pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="the watch for hangs needs POSIX")


@pytest.mark.parametrize("name", runner.TARGETS)
def test_a_few_cases_find_nothing_and_some_get_through(name):
    batch = runner.run_batch(name, seed=0, start=0, size=300)
    assert [(each.data, each.traceback) for each in batch.findings] == []
    assert 15 < batch.accepted < batch.cases


def test_a_seed_always_gives_the_same_cases():
    generate = runner.load("lines").generate
    first, again, other = ([generate(dice) for _ in range(20)] for dice in map(Random, (1, 1, 2)))
    assert first == again != other


def faulty(data, folder):
    match data[:1]:
        case b"c":
            raise KeyError(data)
        case b"w":
            np.log(np.zeros(1))
        case b"r":
            raise InputError("Refused.")
    while data == b"hang":
        pass
    return True


def test_findings_are_saved_once_each_counted_and_replayed(monkeypatch, tmp_path):
    cases = iter([b"crash, at length", b"fine", b"crash", b"warn", b"hang", b"refuse"])
    target = SimpleNamespace(generate=lambda dice: next(cases), run=faulty)
    for module in (runner, command):
        monkeypatch.setattr(module, "load", lambda name: target)
    monkeypatch.setattr(runner, "PATIENCE", 0.2)
    outcome = CliRunner().invoke(command.fuzz, ["lines", "--cases=6", "--jobs=1", f"--save={tmp_path}"])
    assert (outcome.exit_code, "lines: 6 cases, 3 findings" in outcome.output) == (1, True)
    saved = {path.read_bytes(): path for path in tmp_path.glob("lines/*.input")}
    assert saved.keys() == {b"crash", b"warn", b"hang"}
    replayed = CliRunner().invoke(command.fuzz, ["lines", f"--replay={saved[b'crash']}"])
    assert (replayed.exit_code, "KeyError: b'crash'" in replayed.output) == (1, True)
