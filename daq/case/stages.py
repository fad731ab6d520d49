"""Stages as people type them: at=10min,ambient=20C,h=10."""

from collections.abc import Sequence

from daq.units import parse_quantity
from fitting.models.case import Stage
from fitting.notices import InputError
from fitting.quantity import Quantity

_KINDS = {"at": "time", "ambient": "temperature", "h": "heat transfer coefficient", "power": "power"}


def parse_stages(texts: Sequence[str]) -> tuple[tuple[Stage, ...], dict[str, Quantity]]:
    """Return the stages after the first, and their values. One that is written as ? is left out."""
    given: dict[str, Quantity] = {}
    stages, latest = [], 0.0
    for number, text in enumerate(texts, start=2):
        fields = _fields(text)
        values = {
            name: parse_quantity(value, _KINDS[name], f"--stage {name}")
            for name, value in fields.items()
            if value != "?"
        }
        if "h" in values and values["h"].value < 0:
            raise InputError(f"--stage {text} has a negative h: give zero or more.")
        wrapped = "h" in values and not values["h"].value
        if wrapped:
            del values["h"], fields["h"]
        if "at" in values:
            if values["at"].value <= latest:
                raise InputError(
                    f"--stage {text} begins no later than the stage before it: count each `at` from the very "
                    "start, and give the first stage with --ambient and --h."
                )
            values["switch"] = values.pop("at")
            latest = values["switch"].value
        stage = Stage(f"stage{number}", tuple(name for name in fields if name != "at"), wrapped)
        stages.append(stage)
        given |= {stage.key(name): value for name, value in values.items()}
    return tuple(stages), given


def _fields(text: str) -> dict[str, str]:
    parts = ["h=0" if part.strip().casefold() == "wrapped" else part for part in text.split(",")]
    fields = {
        name.strip().casefold(): value.strip() for name, _, value in (part.partition("=") for part in parts)
    }
    if len(fields) != len(parts) or len(fields) < 2 or "at" not in fields or fields.keys() - _KINDS.keys():
        raise InputError(
            f"--stage {text!r} is not a stage: give its start and what changes "
            "(ambient, h, power or wrapped), like at=10min,ambient=20C,h=10."
        )
    return fields
