"""A command's options as the keywords of its Python function, for completion and `help()`."""

import functools
import inspect
import keyword
import re
import textwrap
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from daq.options import Option, merged, with_flags
from daq.units import unit_label, units_of
from fitting.notices import InputError

Function = TypeVar("Function", bound=Callable[..., Any])
_TYPES = {
    "switch": "bool",
    "integer": "int | str",
    "model": "str | Model",
    "path": "str | PathLike[str]",
    "data": "Source",
}


def keywords(option: Option) -> list[str]:
    """Return an option's spellings: `probes` is also `probe`, and `from` is `from_`."""
    names = dict.fromkeys([option.name, option.flag[2:].replace("-", "_")])
    return [name + "_" * keyword.iskeyword(name) for name in names]


def annotation(option: Option) -> str:
    """Return the type of an option's value. `Value` is a number, text, a Quantity or a fitted Parameter."""
    one = _TYPES.get(option.kind, "str" if option.choices and not option.choices[-1].isdigit() else "Value")
    return f"{one} | Iterable[{one}] | None" if option.repeatable else f"{one} | None"


def takes(*groups: Iterable[Option]) -> Callable[[Function], Function]:
    """Give a function of `**options` these keywords in their place, and spell its errors' inputs as flags."""
    options = merged(*groups)

    def decorate(function: Function) -> Any:
        @functools.wraps(function)
        def call(*arguments: object, **given: object) -> object:
            try:
                return function(*arguments, **given)
            except InputError as error:
                error.args = (with_flags(str(error)),)
                raise

        own, only_by_name = inspect.signature(function), inspect.Parameter.KEYWORD_ONLY
        added = {
            name: inspect.Parameter(name, only_by_name, default=None, annotation=annotation(option))
            for option in options
            for name in keywords(option)
        }
        listed = "\n".join(map(_entry, options))
        call.__doc__ = f"{inspect.getdoc(function)}\n\nKeywords\n--------\n{listed}"
        signature = own.replace(parameters=[*list(own.parameters.values())[:-1], *added.values()])
        vars(call).update(__signature__=signature, options=options)
        return call

    return decorate


def _entry(option: Option) -> str:
    unit = units_of(option.kind)[0] if option.is_quantity else ""
    choices = ", ".join(option.choices)
    details = [f"One of {choices}."] * (choices not in option.help)
    details += [f"A bare number is in {unit_label(unit)}."] * bool(unit)
    text = re.sub(r"--([a-z-]+)", lambda flag: flag[1].replace("-", "_"), " ".join([option.help, *details]))
    return (
        " or ".join(keywords(option))
        + "\n"
        + textwrap.fill(text, 96, initial_indent="    ", subsequent_indent="    ")
    )
