"""The options of `inspect`."""

from daq.files.options import READING
from daq.options import Command

COMMAND = Command(
    """Show what is in a file, and how it was read.

    FILE is delimited text, a workbook (xlsx, xls, ods) or a terminal's log. Every command reads it
    in this same way, so use the options here to correct any guess that is wrong.
    """,
    "logger.csv --unit F",
    READING,
    ("FILE",),
    reports=False,
)
