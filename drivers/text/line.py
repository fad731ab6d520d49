"""One line from a device, while it waits to be understood."""

import re
from dataclasses import dataclass
from functools import cached_property

from drivers.conventions.roles import names_probe
from drivers.conventions.units import SCALES
from drivers.text.fields import STAMPED, TAG, Fields, numbers_in
from drivers.text.labels import meaning

Kind = tuple[tuple[str, str, bool, str], ...]


@dataclass
class Line:
    text: str
    stamp: float
    fields: Fields
    early: bool  # it came before any data was recognised
    subject: str = ""  # the probe that an earlier line named

    def __post_init__(self) -> None:
        self.kind: Kind = tuple(
            [(field.label, field.unit, field.value is None, field.owner) for field in self.fields]
        )

    @cached_property
    def positional(self) -> bool:
        return all(field.label in ("", STAMPED, TAG) for field in self.fields)

    @property
    def is_lone_quantity(self) -> bool:
        """Whether it is one value with a unit, which tells it from other lines as a label would."""
        valued = [field for field in self.fields if field.value is not None]
        return len(valued) == 1 and bool(valued[0].unit)

    @cached_property
    def names_temperature(self) -> bool:
        return any(
            names_probe(field.label) or meaning(field.label, field.unit).unit in SCALES
            for field in self.fields
            if field.value is not None
        )

    @property
    def shape(self) -> str:
        """What a row such as `soak,80.5` has in common with those that begin with another word."""
        return (
            re.sub(r"[^,;\t]+", "", self.text)
            if self.fields[0].loose and re.match(r"\w+[,;\t]", self.text)
            else ""
        )

    @property
    def has_number(self) -> bool:
        return bool(numbers_in([field.value for field in self.fields]))

    @property
    def written_time(self) -> str:
        """The date and time of day that the line itself gives."""
        stamps = [field.word for field in self.fields if field.label == STAMPED]
        whole = [stamp for stamp in stamps if ":" in stamp and len(stamp) > 14]
        return whole[-1] if whole else " ".join(sorted(stamps[:2], key=lambda stamp: ":" in stamp))
