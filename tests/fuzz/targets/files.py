"""A file read and described, as `inspect` does."""

import zlib
from pathlib import Path

import daq
from daq.commands.inspect.result import Inspection
from tests.fuzz.mutation import Mutator
from tests.fuzz.streams import VOCABULARY, streams
from tests.importers.test_exports import EXPORTS, ROWS
from tests.importers.test_text import SAME_TABLE

KEPT_ROWS = 4
OPTIONS = [{}] * 7 + [{"interval": 1}] * 3 + [{"time_column": "1"}, {"unit": "F"}, {"date_order": "dmy"}]
MARKUP = (
    b'[{"t":0,"T":80.5},{"t":10,"T":71.25},{"t":20,"T":63.5}]',
    b'{"unit":"F","data":{"time":[0,10,20],"T":[80.5,71.25,63.5]}}',
    b'<log><row t="0"><T>80.5</T></row><row t="10"><T>71.25</T></row><row t="20"><T>63.5</T></row></log>',
)


def shortened(export):
    lines = export.content().decode(export.encoding).split("\n")
    end = len(lines) - 1 - export.foot.count("\n")
    del lines[end - (ROWS - KEPT_ROWS) * (1 + export.row.count("\n")) : end]
    return "\n".join(lines).encode(export.encoding)


generate = Mutator(
    [
        *map(shortened, EXPORTS.values()),
        *(text.encode() for text in SAME_TABLE.values()),
        *streams(),
        *MARKUP,
        (Path(__file__).parents[2] / "recording" / "run-format-1.csv").read_bytes(),
    ],
    VOCABULARY,
    floods=0.002,
)


def run(data, folder):
    path, pick = folder / "input", zlib.crc32(data)
    path.write_bytes(data)
    found = Inspection(daq.read(path, **OPTIONS[pick % len(OPTIONS)]))
    found.as_dict()
    if pick % 4 == 0:  # it mostly lays out the same figures
        found.document()
    return True
