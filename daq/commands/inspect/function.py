"""`inspect`: what is in a file, and how it was read."""

from daq.commands.inspect.result import Inspection
from daq.files.reader import read


def inspect(path: str, /, **options: object) -> Inspection:
    return Inspection(read(path, **options))
