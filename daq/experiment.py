"""Experiment files: a command's options as TOML, with the path of the data file."""

import tomllib
from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from daq.options import Option, match_options
from daq.spellings import respelled
from fitting.notices import InputError

if TYPE_CHECKING:
    from daq.files.run import Run

VERSION = 1
EXPERIMENT = Option("experiment", "path", "Take the options from this experiment file.", "FILE.toml")

Source: TypeAlias = "str | PathLike[str] | Run"


def is_experiment(source: object) -> bool:
    return isinstance(source, str | Path) and Path(source).suffix.lower() == ".toml"


def gather(
    source: Source, given: Mapping[str, object], options: Iterable[Option], also_stored: Iterable[Option] = ()
) -> tuple[Source, dict[str, Any]]:
    """Return the data, and the options by name, unparsed: an experiment file's, overridden by those given.

    `source` is a data file, a run, or an experiment file. The option `experiment` names an experiment
    file to use with other data. `also_stored` are options that the file may hold for another command.
    """
    options = tuple(options)
    named = {option.name: value for option, value in match_options(given, (*options, EXPERIMENT)).items()}
    experiment = named.pop(EXPERIMENT.name, None)
    if is_experiment(source) and experiment:
        raise InputError(f"{source} and {experiment} are both experiment files: give one, and a data file.")
    if not (path := source if is_experiment(source) else experiment):
        return source, respelled(named, options)
    data, stored = load_experiment(Path(str(path)), (*also_stored, *options))
    if not experiment and data is None:
        raise InputError(f'{source} names no data file: add a line such as data = "run.csv".')
    stored = {option.name: stored[option.name] for option in options if option.name in stored}
    return source if experiment or data is None else data, respelled(stored | named, options)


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
        option.name: path.parent / str(value) if option.kind == "path" else value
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
