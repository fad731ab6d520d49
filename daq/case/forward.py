"""Parsed options as a model that is ready to be worked forwards."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from daq.case.describe import describe
from daq.case.options import SWING
from daq.case.positions import innermost, parse_position
from daq.options import only
from fitting.methods.predict import Forward
from fitting.models.bodies import MEAN
from fitting.models.registry import model_for
from fitting.notices import InputError
from fitting.quantity import Quantity


def set_up(options: Mapping[str, Any], places: Sequence[str] = ()) -> Forward:
    """Return what parsed options describe, at these positions or the body's innermost."""
    case = describe(options).with_material()
    given = {**case.given, **only(options, SWING)}
    model = model_for(replace(case, given=given), options.get("model"))
    known = model.complete(case.values)
    defaults = {name: Quantity(value) for name, value in model.defaults.items() if name not in known}
    given, positions = given | defaults, {}
    for index, place in enumerate(dict.fromkeys(places or model.positions[:1] or [innermost(case.body)])):
        positions[place], lengths = parse_position(place, case, place if index else "", model)
        given |= lengths
    if MEAN in positions.values() and "mean" not in model.gives:
        raise InputError(f"The {model.name} model has no mean temperature: use --model series.")
    freezing_point = case.substance.freezing_point if case.substance else None
    return Forward(
        replace(case, given=given),
        model,
        positions,
        options["freezing_point"].value if "freezing_point" in options else freezing_point,
        bool(case.exposure) and case.boundary == "convection" and not {"h", "tau"} & given.keys(),
        defaults,
    )
