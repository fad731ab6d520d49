"""Temperatures, lengths and times as a report shows them, in SI or US units."""

from dataclasses import dataclass
from typing import Any

from daq.report.digits import in_system, quantity
from daq.report.plots import time_axis
from daq.units import unit_label
from fitting.notices import number


@dataclass(frozen=True)
class Scale:
    """The unit that stands for an SI unit in a system. Call it to convert.

    >>> degrees = Scale("C", "us")
    >>> degrees.heading("Measured"), degrees(100)
    ('Measured (°F)', 212.0)
    """

    si_unit: str
    system: str

    @property
    def unit(self) -> str:
        return in_system(0.0, self.si_unit, self.system)[1]

    def heading(self, label: str) -> str:
        return f"{label} ({unit_label(self.unit)})" if self.unit else label

    def __call__(self, value: Any) -> Any:
        return in_system(value, self.si_unit, self.system)[0]


def length_unit(size: float, system: str) -> tuple[str, float]:
    """Return the unit that suits a length, and its size in metres."""
    return ("in", 0.0254) if system == "us" else ("mm", 1e-3) if size < 1 else ("m", 1.0)


def amount(value: float, unit: str, system: str, digits: int = 4) -> str:
    """Return a value with its unit, and a small length in millimetres.

    >>> amount(0.022, "m", "si"), amount(94, "C", "us")
    ('22 mm', '201.2 °F')
    """
    if unit != "m":
        return quantity(value, unit, system, digits)
    name, metres = length_unit(value, system)
    return f"{number(value / metres, digits)} {name}"


def duration(seconds: float, digits: int = 4) -> str:
    """Return a time in the unit that suits it.

    >>> duration(861.47), duration(3600), duration(43871)
    ('14.36 min', '60 min', '12.19 h')
    """
    axis = time_axis(seconds)
    return f"{number(axis(seconds), digits)} {axis.unit}"
