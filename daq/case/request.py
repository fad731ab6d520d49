"""What a command was asked: its data and options, from keywords, flags and an experiment file together."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from daq.case.options import with_model
from daq.experiment import EXPERIMENT, is_experiment, load_experiment
from daq.files.corrections import Corrections
from daq.files.options import READING, SELECTING
from daq.files.reader import read
from daq.files.run import Run, Source
from daq.files.window import moment_of
from daq.options import Option, as_flags, as_list, match_options, only, parse_options
from daq.units import is_date
from fitting.models.registry import find_model
from fitting.notices import InputError

_WALLS = ("plate", "slab", "plane-wall", "plane wall")
_MOMENTS = ("start", "starts", "fit_until")
_INFINITE = ("inf", "infinite", "infinity", "∞")


@dataclass(frozen=True)
class Request:
    data: Source | None
    typed: Mapping[str, Any]  # by name, as they were given
    options: Mapping[str, Any]  # the same, parsed
    flags: Sequence[str]  # the same, as words for the command line
    shared_file: bool = False  # whether the options are from an experiment file that has other data

    @property
    def system(self) -> str:
        """The units that people are shown: "si" or "us"."""
        return self.options.get("units", "si")

    @property
    def besides_reading(self) -> dict[str, Any]:
        """The options that are left once the data has been read."""
        reading = only(self.typed, READING)
        return {name: value for name, value in self.typed.items() if name not in reading}

    def read(self) -> Run:
        assert self.data is not None
        reading = only(self.typed, READING)
        if self.shared_file and isinstance(self.data, Run):
            # How the experiment's own file is read does not concern a run that has been read already.
            reading = only(reading, SELECTING)
        return Corrections.from_options(self.options).apply(read(self.data, **reading))


def read_request(
    source: Source | None,
    given: Mapping[str, object],
    declared: Sequence[Option],
    also_stored: Sequence[Option] = (),
    unknown: str = "",
) -> Request:
    """Return the options given, over those of any experiment file but for its value of the `unknown`.

    `source` is data or an experiment file. The option `experiment` names one to use with other data.
    `also_stored` are options that the file may hold for another command.
    """
    declared = with_model(declared, given.get("model"))
    named = {option.name: value for option, value in match_options(given, (*declared, EXPERIMENT)).items()}
    experiment = named.pop(EXPERIMENT.name, None)
    if is_experiment(source) and experiment:
        raise InputError(f"{source} and {experiment} are both experiment files: give one, and a data file.")
    if path := source if is_experiment(source) else experiment:
        data, stored = load_experiment(Path(str(path)), (*also_stored, *declared))
        if not experiment and data is None:
            raise InputError(f'{source} names no data file: add a line such as data = "run.csv".')
        stored.pop(unknown, None)
        source, named = source if experiment else data, only(stored, declared) | named
    typed, declared = _respelled(named, declared), with_model(declared, named.get("model"))
    if source is not None and any(map(has_dates, typed.items())):
        run = read(source, **only(typed, READING))
        typed |= {name: _in_run(run, name, value) for name, value in filter(has_dates, typed.items())}
    options = parse_options(typed, declared)
    if "model" in options:
        options["model"] = find_model(options["model"])
    return Request(source, typed, options, as_flags(typed, declared), bool(experiment))


def has_dates(option: tuple[str, Any]) -> bool:
    return option[0] in _MOMENTS and any(map(is_date, as_list(option[1])))


def _in_run(run: Run, name: str, dates: object) -> object:
    seconds = [moment_of(run, {name: each}, name) for each in as_list(dates)]
    return seconds if name == "starts" else seconds[0]


def _respelled(typed: Mapping[str, Any], declared: Iterable[Option]) -> dict[str, Any]:
    """Return unparsed options, with a textbook's words and a list of sides as the options have them.

    >>> from daq.case.options import CASE
    >>> _respelled({"shape": "cube", "size": "5cm", "h": float("inf")}, CASE)
    {'shape': 'box', 'size': '5cmx5cmx5cm', 'boundary': 'temperature'}
    """
    options, shape = dict(typed), str(typed.get("shape")).strip().casefold()
    if isinstance(size := options.get("size"), list | tuple):
        options["size"] = "x".join(map(str, size))
    if shape in _WALLS:
        options["shape"] = "wall"
    elif shape == "cube":
        options["shape"] = "box"
        if size and not re.search("[xX×*]", str(options["size"])):
            options["size"] = "x".join([str(options["size"])] * 3)
    if str(options.get("h")).strip().casefold() in _INFINITE and any(
        each.name == "boundary" for each in declared
    ):
        # The surface then stays at the ambient.
        del options["h"]
        options["boundary"] = "temperature"
    # A bare ? asks for what `measures` does.
    for choices in (each.choices for each in declared if each.name == "measures"):
        for name in [
            name for name, value in options.items() if isinstance(value, str) and value.strip() == "?"
        ]:
            del options[name]
            if (flag := name.replace("_", "-")) in choices:
                options["measures"] = [*as_list(options.get("measures", [])), flag]
    return options
