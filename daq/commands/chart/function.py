"""Heisler and Gröber charts from the exact solution, with a case marked on them."""

from collections.abc import Mapping
from typing import Any

from daq.case.forward import set_up
from daq.case.options import SHAPES
from daq.case.request import read_request
from daq.commands.chart.options import CHART
from daq.commands.chart.result import Chart
from daq.commands.fit.options import FIT_OPTIONS
from daq.units import parse_quantity
from fitting.models.exact.charts import Mark
from fitting.models.exact.modes import GEOMETRIES
from fitting.models.exact.series import ONE_TERM_FROM
from fitting.models.finite import Finite
from fitting.notices import InputError, Notice

_FRACTIONS = {"center": 0.0, "centre": 0.0, "surface": 1.0}


def chart(**options: Any) -> Chart:
    """Return the charts of a shape: bare, marked at `biot` and `fourier`, or marked at a physical case."""
    parsed = read_request(None, options, CHART, FIT_OPTIONS).options
    if "shape" not in parsed:
        raise InputError("A chart is of one shape: give --shape wall, cylinder or sphere.")
    if not set(SHAPES[parsed["shape"]]) <= GEOMETRIES.keys():
        raise InputError("A body with no far side has no Heisler chart: use `thermodaq predict --report`.")
    if parsed.keys() <= {"shape"}:
        return Chart(((SHAPES[parsed["shape"]][0], None),))
    marks = [_dimensionless(parsed)] if parsed.keys() & {"biot", "fourier"} else _physical(parsed)
    early = min(mark.fourier for mark in marks)
    message = (
        f"Fo is {early:.3g}. The curves of θ/θ₀ hold only for Fo > 0.2, so the mark, which is exact, "
        "may lie off them: trust the mark."
    )
    warnings = (Notice("fourier-too-small", message),) if early < ONE_TERM_FROM else ()
    return Chart(tuple((mark.shape, mark) for mark in marks), warnings)


def _dimensionless(options: Mapping[str, Any]) -> Mark:
    if options.keys() - {"at"} != {"shape", "biot", "fourier"} or options["shape"] not in GEOMETRIES:
        raise InputError(
            "Give both --biot and --fourier, with only --at and a --shape of wall, cylinder or sphere; "
            "or give neither, and describe the case."
        )
    place = options.get("at", "surface").casefold()
    position = _FRACTIONS[place] if place in _FRACTIONS else parse_quantity(place, "number", "--at").value
    if not 0 <= position <= 1:
        raise InputError(f"--at {place} is outside the body: with --biot, give x/L or r/R from 0 to 1.")
    return Mark(options["shape"], options["biot"].value, options["fourier"].value, position)


def _physical(options: Mapping[str, Any]) -> list[Mark]:
    if "time" not in options:
        raise InputError("The case is marked at one time: give --time, or only --shape for bare charts.")
    setup = set_up({**options, "model": Finite()}, [options.get("at", "surface")])
    model = setup.model
    if not model.modal:
        raise InputError("The charts are for a single step: leave out --stage.")
    # θ does not depend on the temperatures, unless h is to be estimated from them.
    inputs = ({} if setup.expects_h else {"initial": 1.0, "ambient": 0.0}) | setup.case.values
    setup.require(inputs)
    values, marks = setup.complete(inputs), []
    for axis, coordinate in zip(model.body.axes, model.body.coordinates(setup.position), strict=True):
        position = axis.fraction(coordinate, values)
        if isinstance(position, str):
            raise InputError("The mean is read from Q/Qmax, which is always marked: give another --at.")
        if axis.faces:
            biot, rate = model.scales(axis, values)
            marks.append(Mark(axis.shape, biot, rate * options["time"].value, position))
    return marks
