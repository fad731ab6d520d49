"""What a result has to say, apart from how it is rendered. All text in it is plain text."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import matplotlib.figure
    from matplotlib.axes import Axes

    from fitting.arrays import Array
    from fitting.notices import Notice

# Written into every report and image, so that only these are ever replaced by a later one.
GENERATOR = "thermodaq report writer"

_NUMBER = re.compile(r"[-+−–±\d.e %\xa0]*")


@dataclass(frozen=True)
class Answer:
    """One headline figure: "h", "1910 W/(m² K)", "95 %: 1700 to 2080"."""

    label: str
    value: str
    detail: str = ""


@dataclass(frozen=True)
class Table:
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    caption: str = ""
    # Where every column but the first holds shares of a whole: those, from 0 to 1, to be drawn as bars.
    shares: Sequence[Sequence[float]] = ()

    @property
    def numeric(self) -> list[bool]:
        """For each column, whether it holds bare numbers, which read best aligned to the right."""
        return [
            all(_NUMBER.fullmatch(cell) for row in self.rows for cell in row[column : column + 1])
            for column in range(len(self.header))
        ]


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


@dataclass(frozen=True)
class Code:
    text: str


@dataclass(frozen=True)
class Figure:
    """A plot, drawn only when a renderer needs it. `name` goes into the image's file name."""

    name: str
    caption: str
    draw: Callable[[matplotlib.figure.Figure], None]
    size: tuple[float, float] = (6.6, 4.0)  # inches


Block = str | Table | Bullets | Code | Figure


@dataclass(frozen=True)
class Section:
    """With no heading, a section carries on from the one before."""

    heading: str
    blocks: Sequence[Block]
    in_terminal: bool = False


@dataclass(frozen=True)
class Document:
    """The terminal shows the title, answers, warnings and marked sections; a report shows everything."""

    title: str
    subtitle: str = ""
    answers: Sequence[Answer] = ()
    warnings: Sequence[Notice] = ()
    sections: Sequence[Section] = ()
    # Columns of equal length by header, computed only for a CSV export.
    curves: Callable[[], Mapping[str, Array]] | None = field(default=None, repr=False)
    # Draws the main plot alone, on someone's own axes.
    plot: Callable[[Axes], None] | None = field(default=None, repr=False)

    @property
    def figures(self) -> list[Figure]:
        return [block for section in self.sections for block in section.blocks if isinstance(block, Figure)]
