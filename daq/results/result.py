"""What all results share: JSON, a saved report, and display in a notebook."""

import dataclasses
import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from daq.report.document import Document


class Result(ABC):
    """Subclasses are frozen dataclasses that say what goes into their JSON and their document."""

    @abstractmethod
    def _json(self) -> Mapping[str, object]:
        """Return the JSON's content, which may still hold dataclasses, arrays and NaN."""

    @abstractmethod
    def document(self) -> Document:
        """Return the result laid out for people."""

    def as_dict(self) -> dict[str, Any]:
        """Return what `--json` prints: SI and °C, with None in place of NaN."""
        return plain(self._json())

    def save(self, path: str | PathLike[str]) -> list[Path]:
        """Write a report of the kind that the suffix names, and return the files written."""
        from daq.report.files import save

        return save(self.document(), Path(path))

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """Keep a notebook from storing every array as the plain-text form."""
        document = self.document()
        printer.text(
            "\n".join([document.title, *(f"{each.label}: {each.value}" for each in document.answers)])
        )

    def _repr_html_(self) -> str:
        from daq.report.html import fragment

        return fragment(self.document())


def plain(value: Any) -> Any:
    """Return nested dataclasses, mappings and arrays as JSON's own types."""
    if dataclasses.is_dataclass(value):
        return {field.name: plain(getattr(value, field.name)) for field in dataclasses.fields(value)}
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
