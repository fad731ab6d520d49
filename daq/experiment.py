"""Experiment files: a command's options as TOML, with the path of the data file."""

import tomllib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from daq.options import Option, match_options
from fitting.notices import InputError

VERSION = 1
EXPERIMENT = Option("experiment", "path", "Take the options from this experiment file.", "FILE.toml")


def is_experiment(source: object) -> bool:
    return isinstance(source, str | Path) and Path(source).suffix.lower() == ".toml"


def load_experiment(path: Path, options: Iterable[Option]) -> tuple[Path | None, dict[str, Any]]:
    """Return an experiment's data file, if it names one, and its options by name, unparsed.

    Tables such as [body] only group options for the reader. Paths are relative to the file.
    """
    entries = _flatten(_read(path))
    version = entries.pop("format", VERSION)
    if not isinstance(version, int) or version > VERSION:
        raise InputError(
            f"{path} has format {version!r}, and this thermodaq reads up to {VERSION}: upgrade it."
        )
    data = entries.pop("data", entries.pop("file", None))
    try:
        matched = match_options(entries, options)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    given = {
        option.name: path.parent / str(value) if option.kind in ("path", "data") else value
        for option, value in matched.items()
    }
    return (None if data is None else path.parent / str(data)), given


def _read(path: Path) -> dict[str, Any]:
    raw = path.read_bytes()
    try:
        # Windows editors write a byte-order mark, and some write UTF-16.
        return tomllib.loads(raw.decode("utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"))
    except UnicodeDecodeError:
        raise InputError(f"{path} is not UTF-8 text: save it again with that encoding.") from None
    except tomllib.TOMLDecodeError as error:
        raise InputError(
            f'{path} is not valid TOML ({error}): put values with units in quotes, like diameter = "22mm".'
        ) from None


def _flatten(table: Mapping[str, Any]) -> dict[str, Any]:
    entries: dict[str, Any] = {}
    for key, value in table.items():
        inner = _flatten(value) if isinstance(value, dict) else {key: value}
        if repeated := inner.keys() & entries.keys():
            raise InputError(f"The experiment file gives {min(repeated)!r} twice: keep one.")
        entries |= inner
    return entries
