"""The temperature and heat of a body at given times and positions."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from daq.case.forward import set_up
from daq.case.request import read_request
from daq.commands.fit.options import FIT_OPTIONS
from daq.commands.predict import assumptions
from daq.commands.predict.curves import Curves
from daq.commands.predict.options import PREDICT
from daq.commands.predict.ranges import parse_range
from daq.commands.predict.result import Prediction
from daq.commands.predict.sweep import parse_sweep, sweep
from daq.keywords import takes
from fitting.notices import InputError, distinct
from fitting.quantity import Quantity


@takes(PREDICT)
def predict(**options: Any) -> Prediction:
    """Return a body's temperature and heat transferred, at one or more times and positions.

    A value is a number, text with a unit and an uncertainty ("22mm+-0.5mm"), or a fitted parameter.

    >>> egg = dict(shape="sphere", diameter="5cm", k=0.627, alpha=1.51e-7, h=1200, initial=5, ambient=95)
    >>> round(predict(time=861.47, **egg).temperature, 2)
    70.0
    """
    request = read_request(None, options, PREDICT, FIT_OPTIONS)
    parsed = dict(request.options)
    swept = parse_sweep(parsed["sweep"], parsed.get("model")) if "sweep" in parsed else None
    notes = []
    if swept and swept[0].name not in parsed:
        parsed[swept[0].name] = swept[1][-1]
        notes.append(f"{swept[0].flag} is not given, so the single figures are for the sweep's last value.")
    setup = set_up(parsed, parsed.get("at", ()))
    usual = ["0"] if setup.model.periodic else []
    if "times" not in parsed and setup.at_contact:
        usual = ["1"]
        notes.append("The contact temperature is the same at any time. The other figures are for 1 s.")
    asked = _times(parsed.get("times", usual))
    setup.require(setup.case.values)
    values, times = setup.complete(setup.case.values), np.array([each.value for each in asked])
    series = sweep(parsed, *swept, asked[-1].value) if swept else None

    warnings = [
        *assumptions.warnings(setup, values, times.tolist(), request.system),
        *(series.warnings if series else ()),
    ]
    return Prediction(
        setup.at(asked[-1]),
        times,
        setup.curves(values, times),
        distinct(warnings),
        (*assumptions.assumptions(setup, values, request.system), *notes),
        series,
        Curves(setup, values, times.tolist(), request.system),
    )


def _times(texts: Sequence[str | Quantity]) -> list[Quantity]:
    times = [
        each
        for text in texts
        for each in (parse_range(text, "time", "--time") if isinstance(text, str) else [text])
    ]
    if not times:
        raise InputError("There is no time to predict for: give --time, like --time 10min.")
    if min(each.value for each in times) < 0:
        raise InputError("--time cannot be negative: count it from the moment the surroundings change.")
    return times
