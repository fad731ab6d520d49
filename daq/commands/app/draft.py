"""An experiment as it stands on the page: everything as it was typed, whether or not it is right yet."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from daq.commands.app.options import ANALYSES
from fitting.notices import InputError

Typed = dict[str, str | bool | list[str]]
# Each has values of its own. `guesses` stand in for what a fit would find, in a plan or a prediction.
TASKS = ("guesses", "plan", "predict", "solve", "batch", "record")
_IN_PARTS = ("layers", "stages")
_EMPTY_PART = re.compile(r"(?:^|,)[\w -]+=\s*(?=,|$)")


@dataclass(frozen=True)
class Draft:
    command: str = "fit"
    data: str = ""  # the name of the data file
    preset: str = ""
    options: Typed = field(default_factory=dict)
    tasks: Mapping[str, Typed] = field(default_factory=dict)

    def own(self, task: str) -> Typed:
        return filled(self.tasks.get(task, {}))


def filled(values: Typed) -> Typed:
    """Return the values that say something. An empty one only keeps its field on the page."""
    kept: Typed = {}
    for name, value in values.items():
        if isinstance(value, list):
            items = (
                _EMPTY_PART.sub("", each).strip(" ,") if name in _IN_PARTS else each.strip() for each in value
            )
            value = list(filter(None, items))
        if value := value.strip() if isinstance(value, str) else value:
            kept[name] = value
    return kept


def listed(value: object) -> list[str]:
    return list(map(str, value)) if isinstance(value, list) else [str(value)] * bool(value)


def as_draft(content: object) -> Draft:
    """Return a draft from what a page sent, or a file held."""
    given = _table(content)
    command, tasks = str(given.get("command", "fit")), _table(given.get("tasks", {}))
    if command not in ANALYSES:
        raise InputError(f"The workbench does not run {command!r}: choose from {', '.join(ANALYSES)}.")
    return Draft(
        command,
        str(given.get("data", "")),
        str(given.get("preset", "")),
        _typed(given.get("options", {})),
        {task: _typed(tasks.get(task, {})) for task in TASKS},
    )


def _table(content: object) -> Mapping[str, object]:
    if not isinstance(content, Mapping):
        raise InputError("That is not an experiment as the workbench writes one: open the file again.")
    return content


def _typed(content: object) -> Typed:
    return {
        name: value if isinstance(value, bool) else listed(value) if isinstance(value, list) else str(value)
        for name, value in _table(content).items()
    }
