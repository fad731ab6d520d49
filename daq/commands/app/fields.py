"""A declared option as a field for the page to draw. The page knows these kinds of field, and no option."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from daq.case.layers import LAYER_FIELDS
from daq.case.options import MATERIAL, options_of
from daq.case.stages import STAGE_FIELDS
from daq.options import Option, with_flags
from daq.units import EVERYDAY_UNITS, unit_label, units_of
from drivers.registry import driver_names
from fitting.glossary import GLOSSARY, term
from fitting.materials import materials
from fitting.methods.time_of_death.factors import FACTORS
from fitting.models.registry import AUTO

# For people who have not met the option's own name.
_LABELS = {
    "alarms": "Alarms",
    "ambient": "Temperature of the surroundings",
    "ambient_column": "Column of the surroundings",
    "at": "Where",
    "back_column": "Column of the back face",
    "column_units": "Units of columns",
    "bauds": "Baud rate",
    "drivers": "Kind of device",
    "excludes": "Leave out",
    "factor": "Clothing and air",
    "flux_column": "Column of the heat flux",
    "found": "When it was measured",
    "from": "Fit from",
    "h_every": "h in intervals of",
    "initial": "Starting temperature",
    "measures": "Estimate anyway",
    "power_column": "Column of the heater's drive",
    "reach": "Temperature to reach",
    "readings": "Later readings",
    "sets": "Settings",
    "shows": "Also show",
    "size": "Sides",
    "start": "Start of the change",
    "starts": "Starts of the steps",
    "surface_column": "Column of the surface's temperature",
    "times": "After a time of",
    "time": "After a time of",
    "target_tau": "Time constant wanted",
    "to": "Fit to",
    "trigger": "Column of a trigger",
    "unit": "Temperature scale",
    "units": "Show results in",
    "inputs": "File of logged inputs",
    "until": "Stop on reaching",
}
_HINTS = {
    "model": "chosen to suit the data",
    "shape": "not given",
    "drivers": "arduino",
    "reach": "70C",
    "excludes": "30s..45s",
    "time_unit": "ms, s, min, h",
    "until": "70C",
    "units": "SI units",
    "from": "ms, s, min, h",
    "to": "ms, s, min, h",
    "size": "4cm x 6cm x 10cm",
    "found": "2026-03-01 17:00",
    "times": "5min, or 0..1h",
    "readings": "1h=29.1",
}
_OF_PARTS = {
    "material": MATERIAL,
    "resistance": Option("resistance", "resistance of a contact", "Of its contact with what lies beneath."),
    "at": Option("at", "time", "The time at which the stage begins."),
    "when": Option("when", "text", "Or the temperature at which it begins, like 500C or 500C@surface."),
    "wrapped": Option("wrapped", "text", "Whether the body then exchanges no heat.", choices=("yes",)),
}
_PARTS = {"layers": (LAYER_FIELDS, 2), "stages": (STAGE_FIELDS, 4)}  # and how many are shown at first


@dataclass(frozen=True)
class Field:
    name: str
    label: str
    kind: str  # quantity, choice, text, switch, column, file, probe, alarm or parts
    help: str = ""
    flag: str = ""
    repeatable: bool = False
    unit: str = ""  # of a bare number
    hint: str = ""  # shown while it is empty
    # The values to choose from, each with its label. A text may also be something else.
    choices: Sequence[tuple[str, str]] = ()
    uncertain: bool = False  # whether an uncertainty would count
    parts: Sequence["Field"] = ()
    group: str = ""
    main: bool = False  # whether it is shown while empty
    error: str = ""


def field_of(option: Option, label: str = "") -> Field:
    unit = units_of(option.kind)[0] if option.is_quantity else ""
    field = Field(
        option.name,
        label or _label(option),
        _kind(option),
        with_flags(option.help).replace(" Repeatable.", ""),
        option.flag,
        option.repeatable,
        unit_label(unit),
        _HINTS.get(option.name) or _hint(option, unit),
        _choices(option),
        option.is_quantity and (option.name in GLOSSARY or bool(term(option.name).help)),
    )
    if option.name not in _PARTS:
        return field
    names, shown = _PARTS[option.name]
    inner = [_OF_PARTS.get(name) or options_of({name: term(name)})[0] for name in names]
    parts = [
        replace(field_of(each, "Begins at" * (each.name == "at")), main=index < shown, flag="")
        for index, each in enumerate(inner)
    ]
    return replace(field, kind="parts", parts=parts, help=field.help.partition(", like")[0] + ".")


def _kind(option: Option) -> str:
    if option.is_quantity:
        return "quantity"
    if option.choices or option.name == "drivers":
        return "choice"
    by_form = {"COLUMN": "column", "COLUMN[@POSITION]": "probe", "[COLUMN:]CONDITION": "alarm"}
    return by_form.get(option.metavar) or {"switch": "switch", "path": "file", "data": "file"}.get(
        option.kind, "text"
    )


def _label(option: Option) -> str:
    entry = term(option.name)
    label = "Probe's column" if (option.flag, option.metavar) == ("--probe", "COLUMN") else entry.label
    label = _LABELS.get(option.name, label)
    if len(label) == 1 and entry.help:
        return f"{entry.help.partition(' of ')[0].rstrip('.')}, {label}"
    # A symbol keeps its case.
    return label if len(label.split()[0]) == 1 else label[0].upper() + label[1:]


def _hint(option: Option, unit: str) -> str:
    if option.name == "at" and not option.is_quantity:
        return option.choices[0] if option.choices else "depth:1mm"
    if option.kind == "temperature":
        return "°C, °F or K"
    everyday = [each for each in EVERYDAY_UNITS.get(option.kind, ()) if not each.startswith("u")]
    return ", ".join([*everyday[:3], unit_label(unit)]) if option.is_quantity else ""


def _choices(option: Option) -> list[tuple[str, str]]:
    if option.name.endswith("material"):
        return [(name, f"{name} ({each.group})") for name, each in materials().items()]
    if option.name == "factor":
        return [(name, f"{conditions} ({factor})") for name, (factor, conditions) in FACTORS.items()]
    if option.metavar == "POSITION":
        return [("center", "the centre"), ("surface", "the surface"), ("mean", "the mean")]
    if option.name == "units":
        return [("us", "US units")]
    # Where the usage line lists choices, the others are only other spellings of those.
    listed = option.metavar.split("|") if "|" in option.metavar else option.choices
    return [(each, each) for each in (driver_names() if option.name == "drivers" else listed) if each != AUTO]
