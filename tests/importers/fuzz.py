"""Fuzz a parser with atheris: python tests/importers/fuzz.py file|line|quantity -max_total_time=300

Anything but a result or an InputError is a fault. Add the input that atheris saves to test_hostile.py.
"""

import sys
import tempfile
import warnings
from contextlib import suppress
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["daq", "drivers"]):
    from daq.commands.inspect.result import Inspection
    from daq.files.reader import read
    from daq.units import KINDS, parse_quantity
    from drivers.text.parser import TextParser
    from fitting.notices import InputError


def file(data, folder):
    (folder / "input").write_bytes(data)
    with suppress(InputError):
        found = Inspection(read(folder / "input", interval=1 if len(data) % 5 == 0 else None))
        found.as_dict()
        found.document()


def line(data, folder):
    parser = TextParser()
    for number, text in enumerate(data.decode(errors="replace").split("\n") * 2):
        parser.feed(text, number / 10)
    parser.finish()


def quantity(data, folder):
    with suppress(InputError):
        parse_quantity(data[1:].decode(errors="replace"), list(KINDS)[sum(data[:1]) % len(KINDS)], "--value")


def write_seeds(target, folder):
    from test_exports import EXPORTS
    from test_text import SAME_TABLE

    seeds = [b"\n".join(export.content().split(b"\n")[:-34]) + b"\n" for export in EXPORTS.values()]
    seeds += [text.encode() for text in SAME_TABLE.values()]
    seeds.append((Path(__file__).parents[1] / "recording" / "run-format-1.csv").read_bytes())
    if target is quantity:
        texts = ("22mm+-0.5mm", "68°F±2%", "2.47Btu/h/ft^2/F", "1e-7 m²/s", "4.2kJ/(kg K)")
        seeds = [bytes([kind]) + text.encode() for kind in range(len(KINDS)) for text in texts]
    for number, seed in enumerate(seeds):
        (folder / str(number)).write_bytes(seed)


if __name__ == "__main__":
    warnings.simplefilter("error", RuntimeWarning)
    target = {"file": file, "line": line, "quantity": quantity}[sys.argv[1]]
    with tempfile.TemporaryDirectory() as seeds, tempfile.TemporaryDirectory() as scratch:
        write_seeds(target, Path(seeds))
        atheris.Setup(
            [sys.argv[0], seeds, "-timeout=10", *sys.argv[2:]], lambda data: target(data, Path(scratch))
        )
        atheris.Fuzz()
