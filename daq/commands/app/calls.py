"""What a draft asks of a command, as a call to make, a command line and a line of Python. All three agree."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

from daq.case.logs import COLUMNS
from daq.case.options import DRIVES, with_model
from daq.commands.app.checks import OF_A_FILE, Checked, place_in, split_probe
from daq.commands.app.draft import Draft, Typed, filled, listed
from daq.commands.app.options import FORWARD, declared
from daq.commands.sensor.options import BEAD
from daq.keywords import keywords
from daq.options import RIG, UNITS, Option, as_flags, match_options, only
from daq.report.provenance import command_line
from daq.results.result import Result
from fitting.notices import InputError

WINDOW = ("from", "to", "excludes", "start", "starts")
# The values of each task that are its arguments, or the page's own, and are no option of its command.
_NOT_OPTIONS = ("unknown", "files", "port", "simulator", "speed", "name")


@dataclass(frozen=True)
class Call:
    command: str
    arguments: tuple[str | list[str], ...]
    options: Typed

    @property
    def _declared(self) -> Iterable[Option]:
        return with_model(declared(self.command), self.options.get("model"))

    @property
    def files(self) -> list[str]:
        """The names of all the files that it reads."""
        paths = [each for each in self._declared if each.kind in ("path", "data")]
        named = [*(() if self.command == "solve" else self.arguments), *only(self.options, paths).values()]
        return [name for each in named for name in listed(each)]

    @property
    def line(self) -> str:
        words = [word for each in self.arguments for word in listed(each)]
        return command_line([self.command, *words, *as_flags(self.options, self._declared)])

    @property
    def python(self) -> str:
        given = match_options(self.options, self._declared)
        words = [
            *map(_literal, self.arguments),
            *(f"{keywords(k)[0]}={_literal(v)}" for k, v in given.items()),
        ]
        inner = "".join(f"    {each},\n" for each in words)
        return f"import daq\n\nresult = daq.{self._function}(\n{inner})\nprint(result)\n"

    @property
    def _function(self) -> str:
        return self.command.replace("-", "_")

    def make(self, **more: Any) -> Result:
        function = getattr(import_module(f"daq.commands.{self._function}.function"), self._function)
        return function(*self.arguments, **self.options, **more)


@dataclass(frozen=True)
class Order:
    """A call, the folder in which to make it, and the state of the files that it reads."""

    call: Call
    folder: Path
    stamps: tuple[str, ...]


def _literal(value: object) -> str:
    return repr(value) if isinstance(value, bool) else json.dumps(value, ensure_ascii=False)


def call_for(task: str, draft: Draft, checked: Checked) -> Call:
    """Return the call behind one of the page's tasks, or say what it still lacks."""
    used, own = checked.used, draft.own(task)
    if task == "fit":
        if not draft.data and draft.command != "time-of-death":
            raise InputError("There is no data to fit yet: choose a file under Data, or record a run.")
        return Call(draft.command, (draft.data,) if draft.data else (), used)
    if (task, draft.command) == ("plan", "sensor"):
        bead = only(used, [each for each in (*BEAD, RIG, UNITS) if each.name != "target_tau"])
        return Call("sensor", (), only(draft.own("guesses"), declared("sensor")) | bead)
    if draft.command != "fit" or task not in (*FORWARD, "batch"):
        raise InputError("This is for a body that warms or cools: choose such an experiment first.")
    if task == "batch":
        if not (files := listed(own.get("files", []))):
            raise InputError("No run is chosen yet: tick the files of the class, or drop them on the page.")
        # What was picked out in one run says nothing of the others, so a batch has a window of its own.
        alike = {name: value for name, value in used.items() if name not in WINDOW}
        return Call(task, (files,), alike | {name: own[name] for name in WINDOW if name in own})
    return _forward(task, draft, checked)


def described(checked: Checked) -> Typed:
    """Return the options that say what the body is and what acts on it, without reference to a file."""
    return {
        name: value
        for name, value in checked.used.items()
        if name not in (*OF_A_FILE, *COLUMNS, *WINDOW, "probes") and value != "?"
    }


def own_options(values: Typed) -> Typed:
    return {name: value for name, value in values.items() if name not in _NOT_OPTIONS}


def _forward(task: str, draft: Draft, checked: Checked) -> Call:
    options, own = with_model(declared(task), checked.used.get("model")), draft.own(task)
    known = only(described(checked), options)
    applying = [each for each in checked.options if each.name not in known and checked.applies(each)]
    guesses: Mapping[str, Any] = only(only(draft.own("guesses"), applying), options)
    # With a body of its own, a model says for itself what a fit finds.
    if task == "plan" and (checked.model is None or checked.model.shaped):
        guessable = {each.name for each in options if each.guessable}
        measured = [each.replace("-", "_") for each in listed(checked.used.get("measures"))]
        guesses = {**guesses, **{name: known[name] for name in measured if name in known}}
        guesses = {name: _as_guess(value) if name in guessable else value for name, value in guesses.items()}
    # A heater's log is part of the experiment, where the surroundings' can be guessed.
    if drives := only(checked.used, DRIVES):
        known |= drives | ({"inputs": draft.data} if draft.data else {})
    at: Typed = {}
    if (case := checked.case) and case.body.axes and task != "solve" and "probes" in draft.options:
        places = [split_probe(each)[1] or "center" for each in listed(draft.options["probes"])]
        at = filled({"at": [place_in(case.body, each) for each in places]})
    given = {**known, **guesses, **at, **only(own_options(own), options)}
    if task != "solve":
        return Call(task, (), given)
    unknown = str(own.get("unknown", "time"))
    return Call(
        task, (unknown,), {name: value for name, value in given.items() if name != unknown.replace("-", "_")}
    )


def _as_guess(value: object) -> object:
    """A plan is told what the fit will have to find by a question mark."""
    return f"{value.removesuffix('?')}?" if isinstance(value, str) and "@" not in value else value
