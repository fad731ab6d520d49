"""What every method that estimates hands back."""

import dataclasses
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from fitting.notices import Notice
from fitting.parameter import Parameter


@dataclass(frozen=True, kw_only=True, eq=False)
class Finding:
    """Parameters with their uncertainty, and in words whatever the data could not determine."""

    model: str
    parameters: Mapping[str, Parameter]
    undetermined: Mapping[str, str] = field(default_factory=dict)
    rms: float | None = None
    warnings: tuple[Notice, ...] = ()
    assumptions: tuple[str, ...] = ()


def reported(
    finding: Finding, warnings: Iterable[Notice] = (), assumptions: Iterable[str] = ()
) -> dict[str, Any]:
    """Return the fields that every finding has, to make another of. What is added comes before its own."""
    own = {each.name: getattr(finding, each.name) for each in dataclasses.fields(Finding)}
    return own | dict(
        warnings=(*warnings, *finding.warnings), assumptions=(*assumptions, *finding.assumptions)
    )
