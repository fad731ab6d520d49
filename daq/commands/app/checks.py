"""Which of a draft's options apply, and what is wrong with the others.

Nothing here knows the rules. Each option is put to the same code that the commands use, and its answer decides.
"""

import json
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from daq.case.describe import describe
from daq.case.logs import COLUMNS
from daq.case.options import CASE, with_model
from daq.case.positions import parse_position
from daq.case.request import read_request
from daq.commands.app.draft import Draft, Typed, filled, listed
from daq.commands.app.options import declared
from daq.commands.fit.options import NOT_FOR_WAVES, is_wave
from daq.files.options import CORRECTING, READING
from daq.options import Option, with_flags
from fitting.models.bodies import Body
from fitting.models.case import Case
from fitting.models.model import Model
from fitting.models.registry import candidates, find_model, model_for
from fitting.notices import InputError

SIZES = ("diameter", "thickness", "length", "size")
OF_A_FILE = tuple(each.name for each in (*READING, *CORRECTING))
_OF_A_CASE = {"model", *COLUMNS, *(each.name for each in CASE)}
# A harmless value of each option that is not a number or a choice.
_SAMPLES: Typed = {
    "size": "1x1x1",
    "material": "steel",
    "contact_material": "steel",
    "layers": ["thickness=1mm,material=pvc"],
    "stages": ["at=1s,ambient=20"],
}


@dataclass(frozen=True)
class Checked:
    options: tuple[Option, ...]  # all that the command takes, with the chosen model's own
    used: Typed  # what the command is given
    errors: Mapping[str, str] = field(default_factory=dict)  # by option, or under "" if none is to blame
    set_aside: Mapping[str, str] = field(default_factory=dict)  # why each does not apply
    skeleton: Typed = field(default_factory=dict)  # the model and shape, with made-up sizes
    sound: Typed = field(default_factory=dict)  # the skeleton, with all that could be added to it
    has_body: bool = False  # whether the command describes one as `fit` does

    @property
    def model(self) -> Model | None:
        return find_model(self.skeleton["model"]) if "model" in self.skeleton else None

    @cached_property
    def case(self) -> Case | None:
        return _described(self.sound)[0] if self.has_body else None

    @property
    def is_wave(self) -> bool:
        return self.has_body and is_wave(self.model, "period" in self.used)

    def unless_wrong(self) -> Typed:
        """Return what is used, or raise the first error."""
        for message in self.errors.values():
            raise InputError(message)
        return self.used

    def applies(self, option: Option) -> bool:
        if self.is_wave and option.name in NOT_FOR_WAVES:
            return option.name in self.used
        if option.name in self.used or option.name not in _OF_A_CASE or not self.has_body:
            return True
        if (model := self.model) and not model.shaped and option.name in model.parameters:
            return option.name not in model.aliases
        # One that only clashes with another value applies: its field then says which of the two must go.
        sized = self.skeleton | {name: value for name, value in self.sound.items() if name in SIZES}
        return any(_could_take(base, option) for base in (sized, self.sound))


def check(draft: Draft) -> Checked:
    options, given = declared(draft.command), filled(draft.options)
    if "model" in given and not parse_errors({"model": given["model"]}, options):
        options = tuple(with_model(options, given["model"]))
    known = {each.name for each in options}
    aside = {name: "This kind of experiment does not take it." for name in given if name not in known}
    if draft.command == "time-of-death":
        # It takes a log or typed readings, and never both.
        other = ("body", "readings") if draft.data else (*OF_A_FILE, "probe")
        why = (
            "The data holds the body's temperatures." if draft.data else "It is for a log, and there is none."
        )
        aside |= {name: why for name in given if name in other}
    given = {name: value for name, value in given.items() if name not in aside}
    errors = parse_errors(given, options)
    if draft.command not in ("fit", "flux"):
        return Checked(options, given, errors, aside)
    described = {name: value for name, value in given.items() if name in _OF_A_CASE and name not in errors}
    skeleton, sound, refused = _assemble(described)
    for option in (each for each in options if each.name in refused):
        could = option.name in ("model", "shape") or _could_take(skeleton, option)
        (errors if could else aside)[option.name] = refused[option.name]
    if not errors and (fault := objection({k: v for k, v in described.items() if k not in aside})):
        errors[blame(fault, options)] = fault
    used = {name: value for name, value in given.items() if name not in aside}
    if probes := _placed(listed(used.pop("probes", [])), sound, "period" in used, errors):
        used["probes"] = probes
    return Checked(options, used, errors, aside, skeleton, sound, has_body=True)


def parse_errors(given: Typed, options: tuple[Option, ...]) -> dict[str, str]:
    errors = {}
    for name, value in given.items():
        try:
            read_request(None, {name: value}, options)
        except InputError as error:
            errors[name] = with_flags(str(error))
    return errors


def blame(message: str, options: Iterable[Option]) -> str:
    """Return the first option that a message names."""
    names = {each.flag: each.name for each in options}
    return next((names[flag] for flag in re.findall(r"--[a-z0-9-]+", message) if flag in names), "")


def split_probe(text: str) -> tuple[str, str]:
    column, at, place = text.rpartition("@")
    return (column, place.strip()) if at else (text, "")


def objection(described: Typed) -> str:
    """Return why a body and its conditions cannot be modelled, or nothing."""
    return _objection(json.dumps(described, sort_keys=True))


@lru_cache(4096)
def _objection(key: str) -> str:
    described = json.loads(key)
    try:
        case, model = _described(described)
        # What a model makes of a log or a wave is known only once the data has been read.
        if not (described.keys() & COLUMNS or (model and model.periodic)):
            model_for(case, model) if model else candidates(case)
    except InputError as error:
        return with_flags(str(error))
    return ""


def _described(described: Typed) -> tuple[Case, Model | None]:
    options = read_request(None, described, declared("fit")).options
    return describe(options), options.get("model")


def _assemble(described: Typed) -> tuple[Typed, Typed, dict[str, str]]:
    """Return the skeleton, that with as much as can be added, and why each of the rest cannot."""
    refused: dict[str, str] = {}
    frame: Typed = {name: described[name] for name in ("model", "shape") if name in described}
    while fault := objection(skeleton := _fleshed_out(frame)):
        refused[name := next(iter(frame))] = fault
        del frame[name]
    sizes = {name: value for name, value in skeleton.items() if name in (*SIZES, *frame)}
    rest = {name: value for name, value in described.items() if name not in refused}
    for whole in (rest, sizes | rest):
        if not objection(whole):
            return skeleton, whole, refused
    sound = dict(skeleton)
    # Twice, since one option may need another that comes after it.
    for name, value in [*rest.items()] * 2:
        if fault := objection(sound | {name: value}):
            refused[name] = fault
        else:
            sound[name] = value
            refused.pop(name, None)
    return skeleton, sound, refused


def _fleshed_out(frame: Typed) -> Typed:
    """Add made-up values for whatever the commands then ask for: sizes, and something to act on a rod."""
    found, options = dict(frame), {each.name: each for each in declared("fit")}
    while (name := blame(objection(found), options.values())) in (*SIZES, "h") and name not in found:
        found |= (
            {"ambient": "20"}
            if name == "h" and "ambient" not in found
            else {name: _samples(options[name])[0]}
        )
        if name == "size" and objection(found):
            found[name] = "1x1"
    return found


def _could_take(base: Typed, option: Option) -> bool:
    return option.name in base or any(not objection(base | {option.name: each}) for each in _samples(option))


def _samples(option: Option) -> list[str | bool | list[str]]:
    if option.choices:
        return [[each] if option.repeatable else each for each in option.choices]
    return [_SAMPLES.get(option.name, "1")]


def _placed(probes: list[str], sound: Typed, has_period: bool, errors: dict[str, str]) -> list[str]:
    """Return the probes that have a column, each with its place if the body has such places."""
    (case, model), kept = _described(sound), []
    for column, typed in (split_probe(each) for each in probes):
        place = place_in(case.body, typed)
        if model and not model.shaped:
            has_places = place.casefold() in map(str.casefold, model.positions)
        else:
            has_places = bool(case.body.axes) or is_wave(model, has_period)
        if column and place and has_places:
            kept.append(f"{column}@{place}")
            try:
                parse_position(place, case, column, model)
            except InputError as error:
                errors.setdefault("probes", with_flags(str(error).replace("`at=` or ", "")))
        elif column:
            kept.append(column)
    return kept


def place_in(body: Body, place: str) -> str:
    """Return a place with as many parts as the body needs, since it may have been given in another shape."""
    words, count = place.split(","), max(len(body.axes), 1)
    # A bare number after a comma is more likely to be a decimal, which the commands will say.
    if (
        not place
        or place.casefold() in ("corner", "end")
        or any(word[:1].isdigit() for word in words[count:])
    ):
        return place
    rest = ["center" if axis.bounded else "surface" for axis in body.axes[len(words) :]]
    return ",".join(words[:count] + (rest if "surface" in rest else []))
