"""A probe's readings against time."""

from dataclasses import dataclass

from fitting.arrays import Array, Mask


@dataclass(frozen=True, eq=False)
class Series:
    """One probe's valid readings, at times that never go back."""

    name: str
    time: Array
    values: Array

    def where(self, kept: Mask) -> "Series":
        return self if kept.all() else Series(self.name, self.time[kept], self.values[kept])

    def between(self, first: float, last: float) -> "Series":
        return self.where((self.time >= first) & (self.time <= last))
