"""Options declared once, and read alike from flags, experiment files and Python keywords."""

import difflib
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from daq.text import start_of
from daq.units import is_duration, parse_guess, parse_quantity
from fitting.glossary import ANY, POSITIVE, Limits
from fitting.notices import InputError
from fitting.parameter import Parameter, as_quantity
from fitting.quantity import Quantity

# `data` is a path or a run; `times` is a time, or text that may hold several; `target` is likewise a
# temperature, or text that may name another figure.
_OR_TEXT = {"times": "time", "target": "temperature"}
_NOT_QUANTITIES = ("text", "path", "data", "integer", "switch", "model", *_OR_TEXT)
_KEYWORD = re.compile(r"`([a-z_0-9]+)=([^`]*)`")
# In characters. Other text may be a list of any length, with a quantity in each item.
_LONGEST_QUANTITY = 200
_LONGEST_ITEM = 10_000


@dataclass(frozen=True)
class Option:
    """One option. `kind` is one of `_NOT_QUANTITIES`, a key of `units.KINDS`, or else an SI unit."""

    name: str
    kind: str
    help: str
    metavar: str = ""
    choices: tuple[str, ...] = ()
    limits: Limits = ANY
    # A repeatable option is named in the plural, and its flag in the singular: probes, --probe.
    repeatable: bool = False
    guessable: bool = False  # whether it may end in a ?
    curved: bool = False  # whether it may be a list of values at temperatures, which stays as text

    @property
    def flag(self) -> str:
        return flag_of(self.name.removesuffix("s") if self.repeatable else self.name)

    @property
    def is_quantity(self) -> bool:
        return self.kind not in _NOT_QUANTITIES


def flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")


def with_flags(message: str) -> str:
    """Return a message from `fitting`, with the inputs that it names spelled as flags.

    >>> with_flags("Give `specific_heat=`, or use `model=series`.")
    'Give --specific-heat, or use --model series.'
    """
    return _KEYWORD.sub(lambda found: f"{flag_of(found[1])} {found[2]}".rstrip(), message)


def only(given: Mapping[str, Any], options: Iterable[Option]) -> dict[str, Any]:
    """Return those of the given values, by name, that belong to these options."""
    return {option.name: given[option.name] for option in options if option.name in given}


def merged(*groups: Iterable[Option]) -> tuple[Option, ...]:
    """Return each option once. A later one replaces an earlier one of its name, and takes its place."""
    return tuple({option.name: option for group in groups for option in group}.values())


def refuse(given: Mapping[str, Any], options: Iterable[Option], message: str) -> None:
    """Raise InputError, with the flag in place of {}, if any of these options was given."""
    for option in options:
        if given.get(option.name) is not None:
            raise InputError(message.format(option.flag))


UNITS = Option("units", "text", "Units to show. JSON is always SI.", choices=("si", "us"))
RIG = Option(
    "rig",
    "text",
    "typical allows for what rigs usually get wrong; ideal takes what is given as exact.",
    choices=("typical", "ideal"),
)


def is_ideal(options: Mapping[str, Any]) -> bool:
    return options.get(RIG.name) == "ideal"


def parse_options(given: Mapping[str, object], options: Iterable[Option]) -> dict[str, Any]:
    """Check and convert the options that were given. Quantities become `Quantity`; repeats, a tuple."""
    options = tuple(options)
    return {
        option.name: tuple(_parse(option, item) for item in as_list(value))
        if option.repeatable
        else _parse(option, value)
        for option, value in match_options(given, options).items()
    }


def match_options(given: Mapping[str, object], options: Iterable[Option]) -> dict[Option, object]:
    """Pair each given value with its option, whether spelled `from_`, `time-column` or `probe`."""
    known = {spelling: option for option in options for spelling in (option.name, _key(option.flag))}
    matched = {}
    for key, value in given.items():
        if _key(key) not in known:
            close = difflib.get_close_matches(_key(key), known, n=1)
            remedy = f"did you mean {close[0]!r}?" if close else "see the command's --help for its options."
            raise InputError(f"There is no option {start_of(key)!r} here: {remedy}")
        if value is not None and not (isinstance(value, tuple | list) and not value):
            matched[known[_key(key)]] = value
    return matched


def as_flags(given: Mapping[str, object], options: Iterable[Option]) -> list[str]:
    """Return the command-line words that say the same as `given`."""
    words = []
    for option, value in match_options(given, options).items():
        if option.kind == "switch":
            words += [option.flag] if value else []
            continue
        for item in as_list(value) if option.repeatable else [value]:
            words += [option.flag, _as_text(item)]
    return words


def _key(spelling: str) -> str:
    return spelling.replace("-", "_").strip("_")


def as_list(value: object) -> list[object]:
    several = isinstance(value, list | tuple | range) or getattr(value, "ndim", 0) == 1
    return list(value) if several and isinstance(value, Iterable) else [value]


def _as_text(value: object) -> str:
    if isinstance(value, Parameter):
        value = as_quantity(value)
    if isinstance(value, Quantity):
        return repr(float(value.value)) + f"+-{float(value.uncertainty)!r}" * value.stated
    if is_duration(value):
        return f"{parse_quantity(value, 'time', 'A duration').value!r}s"
    if is_table(value):
        return "RUN.csv"
    # A model is known by its name, and a path by all of it.
    return str(value.name if hasattr(value, "temperature") and hasattr(value, "name") else value)


def is_table(value: object) -> bool:
    """Whether a value is a run or one of pandas' tables."""
    return hasattr(value, "channels") or hasattr(value, "iloc")


def _parse(option: Option, value: object) -> Any:
    if option.kind == "switch":
        if not isinstance(value, bool):
            raise InputError(f"{option.name} is {value!r}: give true or false.")
        return value
    if option.kind in ("model", "data"):
        return value
    _check_length(option, value)
    if option.choices:
        return _choose(option, str(value))
    if option.kind == "integer":
        if not (text := str(value).strip()).removeprefix("-").isdecimal():
            raise InputError(f"{option.flag} {value} is not a whole number: give one such as 100.")
        _check_limits(option, int(text), value)
        return int(text)
    if option.curved and isinstance(value, str) and "@" in value:
        return value
    if option.is_quantity or (option.kind in _OR_TEXT and not isinstance(value, str)):
        parse = parse_guess if option.guessable else parse_quantity
        quantity = parse(value, _OR_TEXT.get(option.kind, option.kind), option.flag)
        _check_limits(option, quantity.value, value)
        return quantity
    if isinstance(value, Parameter) and option.metavar != "Q":
        raise InputError(
            f"{option.flag} takes text: write the parameter into it, like f'depth:{{p.value}}+-{{p.stderr}}'."
        )
    return _as_text(value)


def _check_length(option: Option, value: object) -> None:
    if not isinstance(value, str | list):
        return
    text = str(value)
    is_one = option.kind == "integer" or (option.is_quantity and not (option.curved and "@" in text))
    limit, items = (_LONGEST_QUANTITY, [text]) if is_one else (_LONGEST_ITEM, text.split(","))
    if len(longest := max(items, key=len)) > limit:
        raise InputError(
            f"{option.flag} {start_of(longest)!r} has {len(longest):,} characters, and the limit is {limit:,}: "
            "check what was given."
        )


def _choose(option: Option, text: str) -> str:
    for choice in option.choices:
        if choice.casefold() == text.strip().casefold():
            return choice
    raise InputError(f"{option.flag} {text!r} is not known: choose from {', '.join(option.choices)}.")


def _check_limits(option: Option, number: float, given: object) -> None:
    low, high = option.limits
    if number > high:
        raise InputError(f"{option.flag} cannot be above {high:g}: give a value from {low:g} to {high:g}.")
    if number < low:
        remedy = {POSITIVE[0]: "a value above zero", 0: "zero or more"}.get(low, f"{low:g} or more")
        raise InputError(f"{option.flag} cannot be {_as_text(given)}: give {remedy}.")


@dataclass(frozen=True)
class Command:
    """A command whose function takes these arguments and options, and returns a result to show."""

    help: str
    example: str
    options: tuple[Option, ...]
    arguments: tuple[str, ...] = ()  # as the usage line shows them: one in brackets may be left out
    reports: bool = True
    notes: str = ""
