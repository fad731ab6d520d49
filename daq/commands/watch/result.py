"""The running fit, as the live page is given it."""

from collections.abc import Sequence
from dataclasses import dataclass

from daq.report.document import Answer
from fitting.arrays import Array


@dataclass(frozen=True)
class Curve:
    """What a probe should read, and the band that holds 95 readings in 100."""

    name: str
    time: Array
    values: Array
    low: Array
    high: Array


@dataclass(frozen=True)
class Arrival:
    """When a probe reads the target, or infinity. It is on the run's clock, so the page can count down."""

    name: str
    time: float
    interval: tuple[float, float] | None
    overall: tuple[float, float] | None = None


@dataclass(frozen=True)
class RunningFit:
    verdict: str = "Starting the fit."
    enough: bool = False
    model: str = ""
    answers: Sequence[Answer] = ()
    arrivals: Sequence[Arrival] = ()
    caveats: Sequence[str] = ()  # the warnings, and what is not determined
    curves: Sequence[Curve] = ()
    target: float | None = None
