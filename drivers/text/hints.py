"""What a user can say about a device's lines, where they do not speak for themselves."""

from dataclasses import dataclass
from types import MappingProxyType

from drivers.base import Setting
from drivers.conventions.units import SCALES

TICKS = ("s", "ms", "us", "min")


def _count(text: str) -> int:
    if not 0 < int(text) <= 256:
        raise ValueError(text)
    return int(text)


SETTINGS = MappingProxyType(
    {
        "pattern": Setting("A regular expression with a group for each value."),
        "unit": Setting("The scale of temperatures that name none.", "C", choices=SCALES),
        "clock": Setting("The name or number of the column that holds the device's time, or none."),
        "clock_unit": Setting("The unit of that column.", choices=TICKS),
        "header": Setting("Names for columns that have none, like millis,oven (F),room."),
        "id": Setting("The name or number of the column that says which probe a line is from, or none."),
        "probes": Setting(
            "How many probes take turns in lines that look alike, from 1 to 256.", parse=_count
        ),
        "decimal": Setting("Whether 71,25 is one number (comma) or two (point).", choices=("point", "comma")),
        "millidegrees": Setting(
            "Whether bare temperatures are thousandths of a degree.", choices=("yes", "no")
        ),
    }
)


@dataclass(frozen=True)
class Hints:
    """The `SETTINGS` that were given."""

    pattern: str | None = None
    unit: str | None = None
    clock: str | None = None
    clock_unit: str | None = None
    header: str | None = None
    id: str | None = None
    probes: int | None = None
    decimal: str | None = None
    millidegrees: str | None = None

    @property
    def describe_lines(self) -> bool:
        """Whether they say something that only has a meaning for a device's lines, and none for a table."""
        return any(
            (self.pattern, self.clock, self.clock_unit, self.header, self.id, self.probes, self.decimal)
        )
