"""An experiment file read into a command's options."""

import re

from daq.case.request import read_request
from daq.commands.fit.options import FIT_OPTIONS
from daq.commands.record.options import STOPPING, WRITING
from tests.fuzz.mutation import NUMBERS, Mutator, words

SEEDS = [
    b'format = 1\ndata = "a.csv"  # simulated\n[body]\nshape = "sphere"\ndiameter = "8cm+-1mm"\n',
    b'data = "a.csv"\n[probes]\nprobes = ["centre@center", "skin@depth:2mm"]\nmeasure = ["k"]\n',
    b"file = 'a.csv'\nbody = { shape = 'cube', size = '5cm' }\nrig.h = inf\nambient = 22.5\n",
    b'data = "a.csv"\nmodel = "lumped"\nstart = "2min"\ntime-column = 1\nappend = true\nsamples = 10\n',
    b'data = "a.csv"\n[a.b]\nk = "0.5@0,0.6@80"\nh = "?"\nsize = [1, 2, 3]\ncalibration = """c.json"""\n',
    b'data = "a.csv"\nfrom = 2024-03-14T10:00:00\nunits = "us"\nambient = "68\\u00b0F"\n',
]
# Matching a key costs as much as there are options, so these stand for the rest: some of every kind.
NAMES = set(re.findall(r"\w+", b" ".join(SEEDS).decode().replace("-", "_"))) | {"measures", "boundary"}
OPTIONS = [option for option in (*FIT_OPTIONS, *STOPPING, *WRITING) if option.name in NAMES]
VALUES = [
    *words(
        r"""true "" "?" "\u0000" "\U0010FFFF" [] [[]] [1,"a"] [{a=1}] {} {a=1} [true] ["?"] -inf nan 0o7"""
    ),
    *words("1979-05-27 07:32:00 0001-01-01T00:00:00+23:59 9999-12-31T23:59:59Z [1979-05-27T07:32:00]"),
    b"0x" + b"f" * 5000,
    b"[" * 600 + b"]" * 600,
    b"{a=" * 30 + b"1" + b"}" * 30,
    *NUMBERS,
    *(b'"%s"' % number for number in NUMBERS),
]
KEYS = [name.encode() for name in (*(option.name for option in OPTIONS), "format", "data")]
_mutate = Mutator(SEEDS, [*KEYS, b"[[a]]", b"a.", b"{a="])


def generate(dice):
    """Most damage to TOML stops at its syntax, so half of the cases are sound TOML with odd values."""
    if dice.random() < 0.5:
        data = _mutate(dice)
        return data.decode(errors="replace").encode("utf-16") if dice.random() < 0.02 else data
    lines = dice.choice(SEEDS).splitlines()
    for _ in range(dice.randint(1, 2)):
        at = dice.randrange(len(lines))
        key, equals, value = lines[at].partition(b" = ")
        key = key if equals and dice.random() < 0.5 else dice.choice(KEYS)
        value = dice.choice(VALUES) if dice.random() < 0.7 else b"'%s'" % _mutate(dice, value.strip(b"\"'"))
        lines[at : at + bool(at)] = [key + b" = " + value]
    return b"\n".join(lines)


def run(data, folder):
    path = folder / "input.toml"
    path.write_bytes(data)
    return bool(read_request(path, {}, OPTIONS))
