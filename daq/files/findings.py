"""What the reader has to tell about a file, gathered on the way through it."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import SupportsInt

from fitting.notices import Notice


@dataclass
class Findings:
    notes: list[str] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)

    def note(self, text: str) -> None:
        """Record a guess or a decision."""
        if text not in self.notes:
            self.notes.append(text)

    def warn(self, code: str, message: str) -> None:
        """Record something that could spoil a result."""
        if (notice := Notice(code, message)) not in self.warnings:
            self.warnings.append(notice)


def counted(count: SupportsInt, noun: str) -> str:
    return f"{int(count):,} {noun}{'' if int(count) == 1 else 's'}"


def quoted(text: str) -> str:
    return repr(text if len(text) <= 60 else text[:57] + "...")


def listed(items: Iterable[str], most: int = 6) -> str:
    """Return the first few items.

    >>> listed("abcd", most=2)
    'a, b and 2 more'
    """
    items = list(items)
    return ", ".join(items[:most]) + (f" and {len(items) - most} more" if items[most:] else "")
