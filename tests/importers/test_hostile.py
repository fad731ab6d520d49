"""Inputs that once crashed or hung the reader, most of them found by fuzzing (see docs/fuzzing.md)."""

from contextlib import suppress

import pytest

from daq.commands.inspect.result import Inspection
from daq.files import body
from fitting.notices import InputError

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ('time,T\n0,"80,5"\n10,"71,25"\n20,"63,5"\n30,"', {}),
        ("t (ms);T;1e308\n250;1e308\n500;1e308\n", {}),
        ("1e999", {"interval": 1}),
        ("1e308", {"time_column": 1}),
        ("31.12.9999", {"time_column": 1}),
        ("time,T\n0,80.5\ninf,71.25\ninf,63.5\n", {}),
        ("No;time;T\n1;0;80.5\n2;1e308;77.5\n3;10;hour\n", {}),
        ("tea\n4:00\n0000/00/00\n0000/00/0:3:00 - 61.2\n1:30 - 70.12\n2:00 - \n6.9266:3:00 - 61.22\n", {}),
        (("0" * 90_000 + "x\n") * 3, {}),
        (("1:" * 45_000 + "x\n") * 3, {}),
        ('{"a":' * 10_000, {}),
    ],
    ids=lambda value: str(value)[:16],
)
def test_a_result_or_a_sentence(read, monkeypatch, content, options):
    monkeypatch.setattr(body, "SMALL_BYTES", 20)
    with suppress(InputError):
        found = Inspection(read(content, **options))
        assert found.as_dict()["duration"] is not None
        found.document()


def test_a_quote_left_open_swallows_no_rows(read, monkeypatch):
    monkeypatch.setattr(body, "SMALL_BYTES", 20)
    notes = {5: '"lid', 15: 'off"'}
    run = read("time,T,note\n" + "".join(f"{n},20.5,{notes.get(n, 'ok')}\n" for n in range(20)))
    assert {*range(5), *range(16, 20)} <= set(run.time)
    assert run.time.size == 20 or run.warnings
