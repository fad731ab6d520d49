"""A draft as an experiment file, and back.

What only the page uses goes in a block of comments, so that every release's commands can read the file.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import tomli_w

from daq.commands.app.draft import Draft, Typed, as_draft, listed
from daq.commands.app.options import ANALYSES, FORWARD, declared
from daq.experiment import VERSION, load_experiment, parse_toml, text_of
from daq.options import Option
from fitting.notices import InputError

_OPENS, _CLOSES = "# /// workbench", "# ///"
_BLOCK = re.compile(rf"^{_OPENS}\n((?:#.*\n)*?){_CLOSES}$", re.MULTILINE)
_NAMES_COMMAND = re.compile(rf"#.*\bthermodaq ({'|'.join(ANALYSES)})\b")


def as_text(draft: Draft, used: Typed) -> str:
    """Return the file of a draft, of whose options the command is given those that are `used`."""
    stored = {"format": VERSION, **({"data": draft.data} if draft.data else {}), **used}
    # Where the page holds more than is used, both are kept, so that a later edit of the file can be told.
    more = {name: value for name, value in draft.options.items() if used.get(name) != value}
    block = {
        "command": draft.command,
        "preset": draft.preset,
        "typed": more,
        "used": {name: used[name] for name in more if name in used},
        **{task: _to_keep(task, values) for task, values in draft.tasks.items()},
    }
    lines = tomli_w.dumps({key: value for key, value in block.items() if value}).split("\n")[:-1]
    how = "FILE.toml" if draft.data or draft.command == "time-of-death" else "DATA --experiment FILE.toml"
    return "\n".join(
        [
            f"# Run this with: thermodaq {draft.command} {how}",
            tomli_w.dumps(stored),
            *(_OPENS, *(f"# {line}".rstrip() for line in lines), _CLOSES, ""),
        ]
    )


def _to_keep(task: str, values: Typed) -> Typed:
    # An address may hold a password, and an experiment file gets handed in.
    return {name: value for name, value in values.items() if (task, name) != ("record", "port")}


def block_of(path: Path) -> dict[str, Any]:
    found = _BLOCK.search(text_of(path).replace("\r\n", "\n"))
    try:
        return parse_toml(re.sub(r"(?m)^# ?", "", found[1]), path) if found else {}
    except InputError:
        raise InputError(
            f"{path.name} has a damaged block after '{_OPENS}': mend it, or delete it."
        ) from None


def load(path: Path, name_of: Callable[[Path], str]) -> Draft:
    """Return the draft in an experiment file, with its files named by `name_of`."""
    block = block_of(path)
    command, task, data, stored = _for_command(path, block.get("command"))
    options, own = (
        {each.name: _as_typed(each, stored[each.name], name_of) for each in group if each.name in stored}
        for group in (declared(command), _only_of(task))
    )
    draft = as_draft({**block, "command": command, "options": options, "tasks": {task: own, **block}})
    typed, used = (as_draft({"options": block.get(key, {})}).options for key in ("typed", "used"))
    untouched = {name: value for name, value in typed.items() if draft.options.get(name) == used.get(name)}
    return replace(draft, data=name_of(data) if data else "", options=draft.options | untouched)


def _for_command(path: Path, stated: object) -> tuple[str, str, Path | None, Mapping[str, Any]]:
    """Read a file for the command that it names, or else for the first that takes all of its options.

    A file for `predict`, say, is a fit's experiment with the values of that task.
    """
    mentioned = _NAMES_COMMAND.search(text_of(path))
    first = str(stated) if str(stated) in ANALYSES else mentioned[1] if mentioned else "fit"
    kinds = [(first, ""), *((each, "") for each in ANALYSES), *(("fit", each) for each in FORWARD)]
    errors = []
    for command, task in dict.fromkeys(kinds):
        try:
            return command, task, *load_experiment(path, (*declared(command), *_only_of(task)))
        except InputError as error:
            errors.append(error)
    raise errors[0]


def _only_of(task: str) -> list[Option]:
    shared = {each.name for each in declared("fit")}
    return [each for each in declared(task) if each.name not in shared] if task else []


def _as_typed(option: Option, value: object, name_of: Callable[[Path], str]) -> object:
    if isinstance(value, Path):
        return name_of(value)
    if option.repeatable:
        return listed(value if isinstance(value, list) else [value])
    return "x".join(map(str, value)) if isinstance(value, list) else value
