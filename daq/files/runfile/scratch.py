"""Short-lived files beside a run.

In a folder that Windows will not let it write to, `tempfile` tries two billion names (CPython issue 66305).
"""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


def scratch_name(folder: Path) -> Path:
    """Return a hidden name that is random enough to need only one try."""
    return folder / f".thermodaq-{os.urandom(8).hex()}"


@contextmanager
def scratch_folder(parent: Path) -> Iterator[Path]:
    folder = scratch_name(parent)
    try:
        folder.mkdir()
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(parent)) from None
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)
