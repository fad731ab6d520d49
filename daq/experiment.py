"""Experiment files: a command's options as TOML, with the path of the data file."""

import errno
import re
import tomllib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from daq.options import Option, match_options
from daq.text import start_of
from fitting.notices import InputError

VERSION = 1
EXPERIMENT = Option("experiment", "path", "Take the options from this experiment file.", "FILE.toml")
_MOST_BYTES = 100_000
_DEEPEST = 32
# tomllib's time and memory grow as the square of the number of dots in a key.
_DEEP_KEY = re.compile(rf"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+){{{_DEEPEST}}}""")
_TOO_DEEP = (
    f"is nested more than {_DEEPEST} deep: write each option as key = value, under at most one [table]."
)
_TOO_LARGE = "holds a whole number of over 300 digits: check it, or write it like 1e20."


def is_experiment(source: object) -> bool:
    return isinstance(source, str | Path) and Path(source).suffix.lower() == ".toml"


def check_experiment(source: object) -> None:
    """Refuse an experiment file that is not TOML or is past the limits, and pass over anything else."""
    if is_experiment(source) and (path := Path(str(source))).is_file():
        _read(path)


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
        option.name: _beside(path, str(value)) if option.kind in ("path", "data") else value
        for option, value in matched.items()
    }
    return (None if data is None else _beside(path, str(data))), given


def _beside(experiment: Path, name: str) -> Path:
    path = experiment.parent / name
    try:
        path.stat()
    except OSError as error:  # any other failure matters only if the file is used
        if error.errno == errno.ENAMETOOLONG:
            raise InputError(
                f"{experiment}: {start_of(name)!r} is too long for a file's name: check it."
            ) from None
    return path


def text_of(path: Path) -> str:
    with path.open("rb") as file:
        raw = file.read(_MOST_BYTES + 1)
    if len(raw) > _MOST_BYTES:
        raise InputError(
            f"{path} is over the limit of {_MOST_BYTES:,} bytes for an experiment file: keep the readings in a "
            'file of their own, and name it with data = "run.csv".'
        )
    try:
        # Windows editors write a byte-order mark, and some write UTF-16.
        return raw.decode("utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        raise InputError(f"{path} is not UTF-8 text: save it again with that encoding.") from None


def _read(path: Path) -> dict[str, Any]:
    return parse_toml(text_of(path), path)


def parse_toml(text: str, path: Path) -> dict[str, Any]:
    """Return the tables in text from this file, if it is within the limits."""
    try:
        table = None if _DEEP_KEY.search(text) else tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(
            f'{path} is not valid TOML ({error}): put values with units in quotes, like diameter = "22mm".'
        ) from None
    except RecursionError:
        table = None
    except ValueError:  # Python converts at most 4300 digits
        raise InputError(f"{path} {_TOO_LARGE}") from None
    if table is None:
        raise InputError(f"{path} {_TOO_DEEP}")
    _check(table, path)
    return table


def _check(value: object, path: Path, depth: int = 0) -> None:
    """Refuse what TOML allows, and what could not then be printed or opened."""
    if depth > _DEEPEST:
        raise InputError(f"{path} {_TOO_DEEP}")
    if isinstance(value, dict | list):
        for inner in value.values() if isinstance(value, dict) else value:
            _check(inner, path, depth + 1)
    elif isinstance(value, int) and value.bit_length() > 1000:
        raise InputError(f"{path} {_TOO_LARGE}")
    elif isinstance(value, str) and "\0" in value:
        raise InputError(f"{path} holds the character \\u0000, which no name or value can: remove it.")


def _flatten(table: Mapping[str, Any]) -> dict[str, Any]:
    entries: dict[str, Any] = {}
    for key, value in table.items():
        inner = _flatten(value) if isinstance(value, dict) else {key: value}
        if repeated := inner.keys() & entries.keys():
            raise InputError(f"The experiment file gives {min(repeated)!r} twice: keep one.")
        entries |= inner
    return entries
