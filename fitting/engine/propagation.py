"""The uncertainty that inputs give to anything computed from them."""

import math
from collections.abc import Callable, Mapping

import numpy as np
from scipy import special

from fitting.arrays import Array, Values
from fitting.glossary import term
from fitting.notices import InputError
from fitting.parameter import Parameter
from fitting.quantity import Quantity

_DRAWS = 512
_SEARCH_STEPS = 4


def propagate(function: Callable[[Values], float], given: Mapping[str, Quantity], unit: str) -> Parameter:
    """Return `function` of the given values, with the 95 % interval that their uncertainties give it.

    Each end is the function's extreme over inputs that lie 1.96 standard uncertainties away in all
    (the first-order reliability method). That is exact for one input or a linear function, follows a
    skewed problem, and takes a few calls per input. Where the function has no answer it may raise
    InputError or return ±inf or NaN, and that end of the interval is open.

    >>> area = propagate(lambda v: v["x"] ** 2, {"x": Quantity(10.0, 1.0)}, "m2")
    >>> area.value, round(area.stderr, 3), [round(end, 1) for end in area.interval]
    (100.0, 20.0, [64.6, 143.0])
    """
    value = function({name: quantity.value for name, quantity in given.items()})
    names = _uncertain(given)
    if not names:
        return Parameter(value, None, None, unit)

    def at(scores: Array) -> float:
        return _attempt(function, _shifted(given, names, scores))

    slope = _slope(at, np.zeros(len(names)), value)
    if not slope.any():
        return Parameter(value, None, None, unit)
    reach = float(special.ndtri(0.975))
    low, high = (_extreme(at, slope, sign * reach) for sign in (-1, 1))
    return Parameter(value, float(np.linalg.norm(slope)), (min(low, value), max(high, value)), unit)


def propagate_each(
    function: Callable[[Values], Values], given: Mapping[str, Quantity], unit: Callable[[str], str]
) -> dict[str, Parameter]:
    """Return `propagate` of each value that the function names. They share the calls that they can."""
    results: dict[tuple[float, ...], Values] = {}

    def remembered(values: Values) -> Values:
        key = tuple(values.values())
        if key not in results:
            results[key] = function(values)
        return results[key]

    def one(name: str) -> Parameter:
        return propagate(lambda values: remembered(values).get(name, math.nan), given, unit(name))

    return {name: one(name) for name in remembered({name: each.value for name, each in given.items()})}


def distribution(
    function: Callable[[Values], float], given: Mapping[str, Quantity], draws: int = _DRAWS
) -> Array:
    """Return `function` at evenly spread, repeatable draws of the inputs; NaN where it has no answer."""
    from scipy.stats import qmc

    names = _uncertain(given)
    shares = qmc.Halton(max(len(names), 1), seed=0).random(draws)[:, : len(names)]
    return np.array([_attempt(function, _shifted(given, names, scores)) for scores in special.ndtri(shares)])


def _uncertain(given: Mapping[str, Quantity]) -> list[str]:
    return [name for name, quantity in given.items() if quantity.uncertainty]


def _shifted(given: Mapping[str, Quantity], names: list[str], scores: Array) -> Values:
    """Return the values with each named one moved by so many standard uncertainties."""
    values = {name: quantity.value for name, quantity in given.items()}
    for name, score in zip(names, scores.tolist(), strict=True):
        values[name] += score * given[name].uncertainty
        if not term(name).signed:
            values[name] = max(values[name], 1e-3 * given[name].value)
    return values


def _attempt(function: Callable[[Values], float], values: Values) -> float:
    try:
        return function(values)
    except InputError:
        return math.nan


def _slope(at: Callable[[Array], float], scores: Array, value: float) -> Array:
    """Return the change per standard uncertainty of each input, from whichever sides have an answer."""
    step = 0.01
    sides = np.array(
        [[(at(scores + s * unit) - value) / s for s in (step, -step)] for unit in np.eye(scores.size)]
    )
    usable = np.isfinite(sides)
    return np.where(usable, sides, 0.0).sum(axis=1) / np.maximum(usable.sum(axis=1), 1)


def _extreme(at: Callable[[Array], float], slope: Array, reach: float) -> float:
    """Return the highest value at this distance from the inputs, or the lowest if it is negative."""
    sign, found = math.copysign(1.0, reach), []
    scores = reach * slope / np.linalg.norm(slope)
    for _ in range(_SEARCH_STEPS):
        value = at(scores)
        if not math.isfinite(value):
            return sign * math.inf
        found.append(sign * value)
        if scores.size == 1 or not (slope := _slope(at, scores, value)).any():
            break
        previous, scores = scores, reach * slope / np.linalg.norm(slope)
        if np.linalg.norm(scores - previous) < 0.05:
            break
    return sign * max(found)
