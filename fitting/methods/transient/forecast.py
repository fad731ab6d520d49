"""How long ago a logged body began to change, and when it will reach a target."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from fitting.arrays import Array
from fitting.engine.extrapolation import EITHER, LONGER, SHORTER, extrapolated
from fitting.engine.forecast import arrival, crossing
from fitting.engine.intervals import MODEL, kept_positive, with_doubt, with_overall
from fitting.engine.optimum import Optimum, find_optimum
from fitting.engine.solution import Solution
from fitting.methods.flaws import Knowledge
from fitting.methods.transient.causes import Plateau, plateau
from fitting.methods.transient.fit import Fit, fit_model
from fitting.methods.transient.rig import real_rig
from fitting.methods.transient.setup import Setup
from fitting.models.bodies import CENTER, Axis, Body
from fitting.models.finite import Finite
from fitting.parameter import Parameter, converted
from fitting.quantity import Quantity
from fitting.signals.series import Series

_SLOW_PROBE = 0.05  # of τ: a longer lag may be conduction
_SHAPES = {"sphere": "diameter", "wall": "thickness"}  # the two extremes
_LAST_READINGS = 5


def since_start(fit: Fit, end: float, ideal: bool) -> Parameter | None:
    """Return the time from the start to `end`, if the readings determine it."""
    if (start := fit.solution.parameters.get("start")) is None:
        return None
    found, (first, last), values = converted(start, -1, end), fit.setup.span, fit.optimum.values
    if not ideal:
        scale = values.get("tau", last - start.value)
        found = extrapolated(
            found, first - start.value, last - first, scale, _biot(fit.setup, fit.optimum), SHORTER
        )
    return kept_positive(found)


class Forecast:
    """A fit carried beyond its last reading. `known` is None for an ideal rig."""

    def __init__(self, fit: Fit, known: Knowledge | None) -> None:
        self._fit, self._known, self._end = fit, known, fit.setup.span[1]

    def stalled_short_of(self, index: int, target: float) -> Plateau | None:
        """Return the plateau that a probe's record ends on, if it has yet to reach the target."""
        found, series = self._plateau, self._fit.setup.series[index]
        ends_there = found and found.probe == series.name and found.last >= series.time[-1]
        return found if ends_there and _is_ahead(series, target) else None

    @property
    def optimum(self) -> Optimum:
        return self._chosen[1]

    @property
    def conducts(self) -> bool:
        """Whether a body that was given no shape is taken to conduct."""
        return self._chosen[0] is not self._fit.setup

    def remaining(self, index: int, target: float, times: Array, last: bool = False) -> Parameter:
        """Return the time from the last reading until a probe first, or last, reads the target."""
        setup, optimum, widest = self._chosen
        found, series = arrival(optimum, index, target, times, last), setup.series[index]
        if math.isinf(found.value):
            return found
        if widest is not optimum:
            wide = arrival(widest, index, target, times, last)
            found = (
                with_overall(found, wide)
                if math.isfinite(wide.value)
                else with_doubt(found, MODEL, 0.0, math.inf)
            )
        found = converted(found, offset=-self._end)
        if not _is_ahead(series, target):
            return found
        # Where the curve has run ahead of the readings or behind them, it is off by as much from there on.
        recent = slice(-min(_LAST_READINGS, series.time.size // 4 + 1), None)
        there = crossing(optimum, index, float(series.values[recent].mean()), times, last)
        behind = float(series.time[recent].mean()) - there if math.isfinite(there) else 0.0
        if found.value <= 0:
            found = converted(found, offset=max(behind, -found.value))
        if self._known is None:
            return kept_positive(found)
        others = [
            crossing(each, index, target, times, last) - self._end - found.value for each in self._rivals
        ]
        found = with_doubt(found, MODEL, -min([0.0, behind, *others]), max([0.0, behind, *others]))
        seen = self._end - max(optimum.values["start"], setup.span[0])
        scale = optimum.values.get("tau", seen)
        # A fitted ambient takes up the change of h, and overdoes it, so the wait may then be shorter too.
        likely = LONGER if "ambient" in setup.given or setup.ambient else EITHER
        return kept_positive(
            extrapolated(found, found.value, seen, scale, _biot(setup, optimum), likely, ahead=True)
        )

    @cached_property
    def _plateau(self) -> Plateau | None:
        return plateau(self._fit.optimum)

    @cached_property
    def _conducting(self) -> list[tuple[Setup, Optimum]]:
        """Fit a body of no given shape as a sphere and as a wall, if its probe seems slow. The best comes first."""
        setup, values = self._fit.setup, self._fit.optimum.values
        plain = (
            setup.model.uniform
            and setup.model.linear
            and not setup.model.body.axes
            and len(setup.series) == 1
        )
        if (
            not plain
            or {"lag", "tau", "h"} & setup.given.keys()
            or values["lag"] < _SLOW_PROBE * values["tau"]
        ):
            return []
        given = {name: each for name, each in setup.given.items() if name in ("initial", "ambient", "start")}
        setups = [
            # With α free, the size does not matter.
            replace(
                setup,
                model=Finite(Body(shape, (Axis(shape, size),))),
                positions=(CENTER,),
                given={**given, size: Quantity(1.0, exact=True), "lag": Quantity(0.0, exact=True)},
            )
            for shape, size in _SHAPES.items()
        ]
        return sorted(
            ((each, fit_model(each).first_optimum) for each in setups), key=lambda pair: pair[1].rms
        )

    @cached_property
    def _chosen(self) -> tuple[Setup, Optimum, Optimum]:
        """The setup and the fit to go by, and that fit with the rig's imperfections."""
        fit = self._fit
        if not self._conducting or self._conducting[0][1].rms >= fit.first_optimum.rms:
            return fit.setup, fit.optimum, fit.solution.widest
        setup, optimum = self._conducting[0]
        if self._known is None:
            return setup, optimum, optimum
        return setup, optimum, find_optimum(real_rig(setup, Solution(optimum, {}, {}), self._known)[1])

    @property
    def _rivals(self) -> list[Optimum]:
        """Other laws that fit about as well."""
        allowed = self.optimum.rms * np.sqrt(1 + 20 / max(self.optimum.spread.noise.freedom, 1))
        return [each for _, each in self._conducting if each.rms < allowed]


def _is_ahead(series: Series, target: float) -> bool:
    """Whether the readings are moving towards a target that none has reached."""
    values = series.values
    return bool(target > values.max() if values[-1] > values[0] else target < values.min())


def _biot(setup: Setup, optimum: Optimum) -> float:
    return optimum.values.get("biot", math.inf) if setup.model.modal else 0.0
