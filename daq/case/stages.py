"""Stages as people type them: at=10min,ambient=20C,h=10, or when=500C@center,h=10."""

import re
from collections.abc import Sequence

from daq.case.fields import OPEN, parse_fields, parse_value
from daq.case.positions import innermost, parse_position
from fitting.glossary import ANY, NON_NEGATIVE
from fitting.models.bodies import CENTER, Position
from fitting.models.case import Case, Stage
from fitting.models.conditions import FREE_BACK, FREE_FRONT
from fitting.notices import InputError
from fitting.quantity import Quantity

_OF_FRONT = ("ambient", "h", "power", "surface_temperature", "flux", "pulse", "emissivity")
_OF_BACK = ("back_ambient", "back_h", "back_temperature", "back_flux")
STAGE_FIELDS = ("at", "when", *_OF_FRONT, "generation", "side_h", *_OF_BACK, "wrapped")
_EXAMPLE = "at=10min,ambient=20C,h=10"
_CLASHES = {
    "surface_temperature": ("h", "flux", "pulse", "power", "wrapped"),
    "back_temperature": ("back_h", "back_flux", "back_ambient", "wrapped"),
    "wrapped": ("h", "flux", "pulse", "emissivity", "side_h", "back_h", "back_flux"),
}
_TEMPERATURE = re.compile(r"[^@]*[\d\s°][CFK]\b.*|.*@.*")


def parse_stages(texts: Sequence[str], case: Case) -> tuple[tuple[Stage, ...], dict[str, Quantity]]:
    """Return the stages after the first, and their values. One that is written as ? is left out."""
    given: dict[str, Quantity] = {}
    stages, latest = [], 0.0
    for number, text in enumerate(texts, start=2):
        name, fields = f"stage{number}", _fields(text, case)
        wrapped, start = fields.pop("wrapped", ""), "trigger" if "when" in fields else "switch"
        fields[start], _, place = fields.pop("when" if "when" in fields else "at").partition("@")
        values = {
            key: parse_value(
                value, key, _label(key), {"switch": ANY, "h": NON_NEGATIVE, "back_h": NON_NEGATIVE}.get(key)
            )
            for key, value in fields.items()
            if value != OPEN
        }
        still = "h" in values and not values["h"].value
        if still:
            del values["h"], fields["h"]
            # Where a fluid is all that acts, no h means no exchange at all.
            wrapped = "yes" if _only_in_a_fluid(case, texts) else ""
        if "switch" in values:
            if values["switch"].value <= latest:
                raise InputError(
                    f"--stage {text} begins no later than the stage before it: count each `at` from the very "
                    "start, and give the first stage with --ambient and --h."
                )
            latest = values["switch"].value
        watched, lengths = _watched(place, case, name) if start == "trigger" else ((), {})
        stage = Stage(
            name, tuple(key for key in fields if key != start), bool(wrapped), watched, still and not wrapped
        )
        stages.append(stage)
        given |= {stage.key(key): value for key, value in values.items()} | lengths
    _check_held(stages, case)
    return tuple(stages), given


def _only_in_a_fluid(case: Case, texts: Sequence[str]) -> bool:
    other = any(re.search("flux|pulse|emissivity|back", text, re.IGNORECASE) for text in texts)
    return not (other or case.back or case.body.is_rod or case.boundary in ("flux", "pulse"))


def _check_held(stages: Sequence[Stage], case: Case) -> None:
    """Refuse a new temperature for a fluid that no face is in."""
    front, back = False, case.back == "temperature"
    for stage in stages:
        changes = set(stage.changes)
        front = "surface_temperature" in changes or (front and not (changes & FREE_FRONT or stage.still))
        back = "back_temperature" in changes or (back and not changes & FREE_BACK)
        if "ambient" in changes and front and not (case.body.is_rod or case.back == "convection"):
            raise InputError(
                "A --stage gives an ambient while the surface is held: give an h too, or a surface-temperature."
            )
        if "back_ambient" in changes and back:
            raise InputError(
                "A --stage gives a back-ambient while the back is held: give a back-h too, or a back-temperature."
            )


def _watched(place: str, case: Case, stage: str) -> tuple[Position, dict[str, Quantity]]:
    return parse_position(place or innermost(case), case, stage) if case.body.axes else (CENTER, {})


def changes_back(texts: Sequence[str]) -> bool:
    return any(re.search(r"(^|,)\s*back[-_]", text, re.IGNORECASE) for text in texts)


def _label(name: str) -> str:
    return "--stage " + {"switch": "at", "trigger": "when"}.get(name, name.replace("_", "-"))


def _fields(text: str, case: Case) -> dict[str, str]:
    fields = parse_fields(
        re.sub(r"(?i)\bwrapped\s*(?=,|$)", "wrapped=yes", text), "--stage", STAGE_FIELDS, _EXAMPLE
    )
    if "when" not in fields and _TEMPERATURE.fullmatch(fields.get("at", "")):
        fields["when"] = fields.pop("at")
    if fields.keys() in ({"at"}, {"when"}):
        raise InputError(
            f"--stage {text!r} has a start, and nothing that changes: add that, like {_EXAMPLE}."
        )
    if ("at" in fields) == ("when" in fields):
        raise InputError(
            f"--stage {text!r} is not a stage: give its start, as a time with at= or a temperature with when=, "
            f"and what changes, like {_EXAMPLE}."
        )
    for one, others in _CLASHES.items():
        if one in fields and (other := next((each for each in others if each in fields), None)):
            both = " and ".join(each.replace("_", "-") for each in (one, other))
            raise InputError(f"--stage {text} gives {both}, which cannot both hold on one face: keep one.")
    if "side_h" in fields and not case.body.is_rod:
        raise InputError(
            f"--stage {text} has a side-h, and only a rod has sides: give --shape rod, or use h."
        )
    return fields
