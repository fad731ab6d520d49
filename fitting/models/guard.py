"""What lets a model's author hand the times straight to a solver, and names a slip in what comes back."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import numpy as np

from fitting.arrays import Array, Values
from fitting.notices import InputError, number


class NoTemperature(InputError):
    """A model has no answer at some values. A search over all that they can be steps over those."""


def guarded(temperature: Callable[..., Any]) -> Any:
    @wraps(temperature)
    def call(model: Any, values: Values, position: Any, time: Array, *more: Any, **named: Any) -> Array:
        rising, rows = np.unique(np.maximum(time, 0.0), return_inverse=True)
        if not rising.any():
            rising = np.array([0.0, 1.0])
        found = np.asarray(temperature(model, values, position, rising, *more, **named), dtype=float)
        if found.shape != rising.shape or not np.isfinite(found).all():
            at = ", ".join(f"{name} {number(values[name])}" for name in model.parameters if name in values)
            raise NoTemperature(
                f"The {model.name} model does not give one finite temperature for each time, with {at}: "
                "check its `temperature`, or narrow its parameters' limits."
            )
        return found[rows]

    return call
