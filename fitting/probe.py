"""What a probe with a first-order lag reads of a body's temperature."""

from collections.abc import Callable

from fitting.arrays import Array
from fitting.models.relaxation import lagged, refined


def through_probe(temperature: Callable[[Array], Array], elapsed: Array, lag: float) -> Array:
    """Return the readings at times since the start, before which body and probe were at rest."""
    if lag <= 0:
        return temperature(elapsed)
    grid, index = refined(elapsed)
    true = temperature(grid)
    return lagged(grid, true, lag, true[0])[index]
