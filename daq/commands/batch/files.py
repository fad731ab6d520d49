"""The files that `batch` is given. Its other options are those of `fit`."""

import os
from collections.abc import Sequence
from pathlib import Path

from daq.commands.batch.summary import is_summary
from daq.files.capturefile.reader import is_capture_file

_NOT_DATA = (".toml", ".html", ".pdf", ".png", ".svg", ".jpg", ".md")


def data_files(files: Sequence[Path]) -> list[Path]:
    """Return each file once, less any earlier summary or capture that a wildcard has caught."""
    found: dict[str, Path] = {}
    for named in files:
        inside = named.iterdir() if named.is_dir() else ()
        data = [
            each
            for each in inside
            if each.is_file() and each.name[0] not in ".~" and each.suffix.lower() not in _NOT_DATA
        ]
        for path in sorted(data) or [named]:
            if not (path.is_file() and os.access(path, os.R_OK) and is_summary(path)):
                found.setdefault(os.path.realpath(path), path)
    # Given nothing but captures, the reader will say what to do with them.
    return [path for path in found.values() if not is_capture_file(path)] or list(found.values())
